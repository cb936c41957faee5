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
from colsurf.files import PathLike, existing_file, replacing
from colsurf.mechanics.states import VARIABLES
from colsurf.mesh.grid import Grid
from colsurf.section.section import Section, fingerprint, fingerprint_of, internals_of, model_of, units_of
from colsurf.surface import netcdf
from colsurf.surface.accuracy import Accuracy
from colsurf.units import SIGNS
from colsurf.version import VERSION

FORMAT = "colsurf surface"
FORMAT_VERSION = 5
# The checksum covers these attributes, and every array.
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
            "code_record": json.dumps(internals_of(section).code_record()),
            "section": json.dumps(section.to_dict()),
            "moment_origin": model_of(section).outline.centroid + model_of(section).about,
            "axial_cap": model_of(section).cap,
            "kernel": self.kernel,
            "error_max": self.accuracy.worst,
            "error_p99": self.accuracy.p99,
            "verdict_band": self.accuracy.band,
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
    units = {name: units_of(contents.section).of(name) for name in arrays}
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

    If the caller already has the section, it can give that as `of`. The file is then checked against it, and
    the section need not be made again.
    """
    with within(path):
        source = existing_file(path, limits.SURFACE_FILE_BYTES)
        try:
            attrs, arrays = _read_plain(source)
            if _digest(attrs, arrays) != attrs["sha256"]:
                raise ValueError("its contents do not match their checksum")
            kernel = attrs["kernel"]
            version = attrs["colsurf_version"]
        except InputError:
            raise
        except (OSError, KeyError, ValueError, TypeError, RuntimeError, AttributeError) as error:
            raise InputError(f"this file is damaged, or is not a surface ({error}); build it again") from None
        grid = Grid(arrays.pop("angle"), arrays.pop("depth"))
        mapping = json.loads(attrs["section"])
        code_record = json.loads(attrs["code_record"])
        if of and fingerprint_of(of) != fingerprint(mapping, code_record):
            raise InputError("it belongs to another section")
        return Contents(
            section=of or _section(mapping, code_record),
            grid=grid,
            variables=arrays,
            accuracy=Accuracy(worst=attrs["error_max"], p99=attrs["error_p99"], band=attrs["verdict_band"]),
            kernel=kernel,
            tolerance=attrs.get("tolerance"),
            version=version,
        )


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
    is_built_in = isinstance(mapping["code"], str) and mapping["code"] in BUILT_IN
    with quietly():
        if not is_built_in:
            return Section.from_dict(mapping | {"code": recorded})
        today = Section.from_dict(mapping)
        if _has_same_strength(today, recorded):
            return today
    cause = f"the surface was built under rules of {mapping['code']} that have since been corrected"
    doubts = [*mapping.get("doubts", []), Doubt("code", cause, "build it again from the section file")]
    return Section.from_dict(mapping | {"code": recorded, "doubts": doubts})


def _has_same_strength(today: Section, recorded: dict[str, Any]) -> bool:
    """Whether today's rules for each concrete would give the same surface as the recorded ones."""
    then = [Rules(**each["rules"]) for each in (recorded, *recorded.get("regions", ()))]
    now = [each.rules for each in internals_of(today).applied]
    # Older files have no `rho_full`. That makes no difference unless the section has so little steel.
    model = model_of(today)
    if model.reduction.for_light_steel(model.steel_ratio) == 1:
        then[0] = replace(then[0], rho_full=today.rules.rho_full)
    return _are_alike([each.strength() for each in then], [each.strength() for each in now])


def _are_alike(then: Any, now: Any) -> bool:
    """A formula that is written in another way can change a value's last digit."""
    if isinstance(then, dict):
        return all(_are_alike(then[name], now[name]) for name in then)
    if isinstance(then, list | tuple):
        return len(then) == len(now) and all(map(_are_alike, then, now))
    if isinstance(then, float | int) and isinstance(now, float | int):
        return math.isclose(then, now, rel_tol=1e-12)
    return bool(then == now)
