"""The stored format: a netCDF-4 file, described in docs/format.md."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from colsurf import limits
from colsurf.arrays import Array
from colsurf.codes import BUILT_IN
from colsurf.codes.rules import Rules
from colsurf.doubts import Doubt
from colsurf.errors import InputError, quietly, within
from colsurf.files import PathLike, readable, replacing
from colsurf.mechanics.states import VARIABLES
from colsurf.mesh.grid import Grid
from colsurf.section.section import Section, fingerprint
from colsurf.surface import netcdf
from colsurf.surface.accuracy import Accuracy
from colsurf.units import SIGNS
from colsurf.version import VERSION

FORMAT = "colsurf surface"
FORMAT_VERSION = 5
_SIGNED_TEXT = ("section", "code_record")
_SIGNED_NUMBERS = ("error_max", "error_p99", "verdict_band")
_DESCRIBING = ("format", "format_version", "colsurf_version", "kernel", "tolerance", "sha256")
# A file's other attributes are for other programs, and say nothing that these do not.
_READ = (*_DESCRIBING, *_SIGNED_TEXT, *_SIGNED_NUMBERS)


class Contents(NamedTuple):
    """All that a surface is."""

    section: Section
    grid: Grid
    variables: dict[str, Array]
    accuracy: Accuracy
    kernel: str
    tolerance: float | None = None
    version: str = VERSION

    def attributes(self) -> dict[str, Any]:
        section = self.section
        attrs = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "colsurf_version": self.version,
            "name": section.name,
            "units": section.units,
            "sign_convention": SIGNS,
            "code": section.code.name,
            "code_record": json.dumps(section.code_record()),
            "section": json.dumps(section.to_dict()),
            "moment_origin": section.model.outline.centroid + section.model.about,
            "axial_cap": section.model.cap,
            "kernel": self.kernel,
            **dict(zip(_SIGNED_NUMBERS, self.accuracy, strict=True)),
        }
        if self.tolerance is not None:
            attrs |= {
                "tolerance": self.tolerance,
                "tolerance_met": int(self.accuracy.worst <= self.tolerance),
            }
        return attrs | {"sha256": _digest(attrs, self.arrays())}

    def arrays(self) -> dict[str, Array]:
        return {"angle": self.grid.angle, "depth": self.grid.depth, **self.variables}


def _digest(attrs: Mapping[str, Any], arrays: Mapping[str, Array]) -> str:
    digest = hashlib.sha256("".join(attrs[name] for name in _SIGNED_TEXT).encode())
    numbers = [attrs[name] for name in _SIGNED_NUMBERS]
    for values in (numbers, *(arrays[name] for name in ("angle", "depth", *VARIABLES))):
        digest.update(np.ascontiguousarray(values, dtype="<f8").data)
    return digest.hexdigest()


def write(contents: Contents, path: PathLike) -> None:
    arrays = contents.arrays()
    units = {name: contents.section.model.units.of(name) for name in arrays}
    with replacing(path) as scratch:
        netcdf.write(scratch, ("angle", "depth"), arrays, units, contents.attributes())


def is_surface(path: PathLike) -> bool:
    """Whether a file is meant as a stored surface, by its ending or its first bytes."""
    path = Path(path)
    if path.suffix.lower() in (".h5", ".hdf5", ".nc"):
        return True
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) == b"\x89HDF"


def read(path: PathLike, of: Section | None = None) -> Contents:
    """Everything is read into memory, so the file can be replaced at once.

    Where it must be `of` a section in hand, that is checked, and need not be made again.
    """
    with within(path):
        source = readable(path, limits.SURFACE_FILE_BYTES)
        try:
            attrs, arrays = _read_plain(source)
            if _digest(attrs, arrays) != attrs["sha256"]:
                raise ValueError("its contents do not match their checksum")
            described = attrs["kernel"], attrs.get("tolerance"), attrs["colsurf_version"]
        except InputError:
            raise
        except (OSError, KeyError, ValueError, TypeError, RuntimeError, AttributeError) as error:
            raise InputError(
                f"this surface file is damaged, or is not one ({error}); build it again"
            ) from None
        grid = Grid(arrays.pop("angle"), arrays.pop("depth"))
        accuracy = Accuracy(*(attrs[name] for name in _SIGNED_NUMBERS))
        stored = json.loads(attrs["section"]), json.loads(attrs["code_record"])
        if of and of.fingerprint != fingerprint(*stored):
            raise InputError("it is of another section")
        return Contents(of or _section(*stored), grid, arrays, accuracy, *described)


def _read_plain(path: Path) -> tuple[dict[str, Any], dict[str, Array]]:
    with netcdf.opened(path) as file:
        attrs = file.attributes(_READ)
        version = attrs.get("format_version")
        if attrs.get("format") != FORMAT or not isinstance(version, int):
            raise InputError("this is not a colsurf surface; make one with `colsurf build`")
        if version > FORMAT_VERSION:
            raise InputError(
                f"it has format version {version}, newer than the {FORMAT_VERSION} that this colsurf reads; "
                "upgrade colsurf"
            )
        arrays = {name: file.array(name) for name in ("angle", "depth", *VARIABLES)}
    if any(arrays[name].shape != (len(arrays["angle"]), len(arrays["depth"])) for name in VARIABLES):
        raise ValueError("its arrays do not fit its grid")
    return attrs, arrays


def _section(mapping: dict[str, Any], recorded: dict[str, Any]) -> Section:
    """The section under the very rules that built the surface, even if its code has since been corrected."""
    with quietly():
        if not (isinstance(mapping["code"], str) and mapping["code"] in BUILT_IN):
            return Section.from_dict(mapping | {"code": recorded})
        today = Section.from_dict(mapping)
        then = Rules(**recorded["rules"])
        if (
            today.model.reduction.for_light_steel(today.model.steel_ratio) == 1
        ):  # a rule that was added since, and does not bear on this section
            then = replace(then, rho_full=today.rules.rho_full)
        others = [Rules(**each["rules"]).strength() for each in recorded.get("regions", ())]
        now = [Rules(**each["rules"]).strength() for each in today.code_record().get("regions", ())]
        if _are_alike([then.strength(), others], [today.rules.strength(), now]):
            return today
    cause = f"the surface was built under rules of {mapping['code']} that have since been corrected"
    doubts = [*mapping.get("doubts", []), Doubt("code", cause, "build it again from the section file")]
    return Section.from_dict(mapping | {"code": recorded, "doubts": doubts})


def _are_alike(then: Any, now: Any) -> bool:
    """A formula that is written in another way can change a value's last digit."""
    if isinstance(then, dict):
        return _are_alike(list(then.values()), list(now.values()))
    if isinstance(then, list | tuple):
        return len(then) == len(now) and all(map(_are_alike, then, now))
    if isinstance(then, float | int) and isinstance(now, float | int):
        return math.isclose(then, now, rel_tol=1e-12)
    return bool(then == now)
