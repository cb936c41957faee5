"""From a model's frame sections to Sections. A section's x lies along ETABS' local 2, which is its depth."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from colsurf.codes.rules import Code
from colsurf.doubts import Doubt
from colsurf.errors import InputError, quietly, within
from colsurf.io.models.records import ModelFile, Record
from colsurf.makeup.bar_sizes import BarSize, bar_size
from colsurf.names import fold
from colsurf.section.keywords import usual_modulus
from colsurf.section.section import Section
from colsurf.units import SYSTEMS, Units

_SHAPES = {"rectangular": "rectangle", "circle": "circle"}
_BY_FILE = "give a section file of its name"
_USUAL_TIE = 12.0  # mm, where the model gives none
_USUAL_COVER = 40.0  # mm, where the model gives none
# The design preferences that are named values of a code. Some keys end in the year of an edition.
_FACTORS = {
    r"PHITENSIONCTRL": "phi_t",
    r"PHICONCRETE\d*": "phi_c",
    r"PHISTEEL\d*": "phi_s",
    r"EUROGAMMAC\d*": "gamma_c",
    r"EUROGAMMAS\d*": "gamma_s",
    r"EUROALPHACC\d*": "alpha_cc",
}
# Bars in a rectangle, or in a circle.
_PATTERN = re.compile(r"(?i)R-(?P<along_x>\d+)-(?P<along_y>\d+)|C-(?P<around>\d+)")
_PHI_C = {"tied": r"PHICOMPRESSIONCTRLTIED|PHICOMP\(T\)", "spiral": r"PHICOMPRESSIONCTRLSPIRAL|PHICOMP\(S\)"}


class NotConcreteError(InputError):
    """The section is of steel or timber, so it is no fault that its members have no forces in the table."""


class Maker(NamedTuple):
    """Makes the Sections of one model."""

    model: ModelFile
    units: Units
    code: Code
    own_code: bool  # whether that is the model's, so that its design preferences apply

    @property
    def _own_units(self) -> Units:
        """The model's. They choose the code's edition, so that the units of the results change no ratio."""
        return SYSTEMS["US" if self.model.imperial else "SI"]

    def section(self, frame: Record, material: str = "") -> Section:
        """The section with the model's bars. `material` takes the place of the section's own concrete."""
        given = self._concrete(frame, material)
        if fold(frame.text("TYPE")) == "beam" or not frame.text("PATTERN"):
            raise InputError(f"{frame.where}: {frame.name!r} has no column bars; define them, or {_BY_FILE}")
        bars = self._bars(frame, given["shape"])
        doubts = list(self._doubts(frame))
        is_spiral = fold(frame.text("TRANSREINF")).startswith("spiral") and bars[0].get("pattern") == "ring"
        given |= {"bars": bars, "doubts": doubts, "confinement": "spiral" if is_spiral else "tied"}
        return self._made(frame, given)

    def blank(self, frame: Record, material: str = "") -> Section:
        """The section with placeholder bars, if the model gives it none."""
        given = self._concrete(frame, material)
        bars = {
            "pattern": "ring" if "circle" in given["shape"] else "rectangle",
            "count": 8,
            "size": "D16" if self.units.name == "SI" else "#5",
            "clear_cover": self._length(frame.number("COVER", _USUAL_COVER)),
        }
        return self._made(frame, given | {"bars": [bars], "confinement": "tied"})

    def _made(self, frame: Record, given: dict[str, Any]) -> Section:
        Ec = given.pop("Ec")
        with within(f"{frame.where}: {frame.name!r}"), quietly():
            section = Section(
                **given, name=frame.name, units=self.units.name, code=self.code, edition=self._own_units.name
            )
            changes: dict[str, Any] = {}
            if 0 < Ec < 0.99 * section.rules.Ec:  # the model's is used only where it is the lower
                changes["Ec"] = Ec
            factors = dict(self._factors(section))
            if factors:
                changes["factors"] = factors
            return section.replace(**changes) if changes else section

    def _concrete(self, frame: Record, material: str) -> dict[str, Any]:
        concrete = self.model.materials.named("material", material or frame.text("MATERIAL"), frame.where)
        kind = concrete.text("DESIGNTYPE") or concrete.text("TYPE")
        if "FC" not in concrete and fold(kind) not in ("", "concrete"):
            raise NotConcreteError(f"{frame.where}: {frame.name!r} is of {kind.lower()}, not of concrete")
        shape = _SHAPES.get(fold(frame.text("SHAPE")).removeprefix("concrete"))
        if shape is None:
            raise InputError(
                f"{frame.where}: {frame.name!r} has the shape {frame.text('SHAPE')!r}, which is not read; "
                + _BY_FILE
            )
        depth = self._length(frame.number("D"))
        size = [depth, self._length(frame.number("B"))] if shape == "rectangle" else depth
        # Up to version 9, the bars' strength stands on the concrete.
        steel = concrete
        name = frame.text("LONGBARMATERIAL")
        if name:
            steel = self.model.materials.named("material", name, frame.fields["LONGBARMATERIAL"].where)
        Es = self._stress(steel.number("E", 0)) if name else 0
        return {
            "shape": {shape: size},
            "fc": self._stress(concrete.number("FC")),
            "Ec": self._stress(concrete.number("E", 0)),
            "fy": self._stress(steel.number("FY")),
            "Es": Es or self._stress(usual_modulus(self._own_units) * self._own_units.MPa),
        }

    def _bars(self, frame: Record, shape: dict[str, Any]) -> list[dict[str, Any]]:
        pattern = _PATTERN.fullmatch(frame.text("PATTERN"))
        if pattern is None or (pattern["along_x"] and "circle" in shape):
            where = frame.fields["PATTERN"].where
            raise InputError(f"{where}: cannot place the bars {frame.text('PATTERN')!r}; {_BY_FILE}")
        bar = self._bar(frame, "LONGBARAREA", "REBAR")
        if bar is None:
            raise InputError(f"{frame.where}: {frame.name!r} gives no size of bar; complete it in the model")
        cover = self._length(frame.number("COVER"))
        placed: dict[str, float] = {"cover": cover}
        if not self._covers_centres(frame):
            tie = self._bar(frame, "CONFINEBARAREA", "TIE")
            placed = {"clear_cover": cover, "tie": self._length(tie.diameter if tie else _USUAL_TIE)}
        if pattern["around"]:
            ring = {"pattern": "ring", "count": int(pattern["around"]), "rotation": 90}  # one bar on local 2
            return [ring | self._size(bar) | placed]
        count = [int(pattern["along_x"]), int(pattern["along_y"])]
        corner = self._bar(frame, "CORNERBARAREA", "CORNERREBAR")
        if corner is None or math.isclose(corner.area, bar.area, rel_tol=1e-4):
            return [{"pattern": "rectangle", "count": count, **self._size(bar), **placed}]
        corners = {"pattern": "rectangle", "count": [2, 2], **self._size(corner), **placed}
        between = {"pattern": "rectangle", "count": count, "corners": False, **self._size(bar), **placed}
        return [corners, between] if max(count) > 2 else [corners]

    def _covers_centres(self, frame: Record) -> bool:
        """Version 9 gives cover to the bars' centres, and later ones clear to the ties."""
        if self.model.version is not None:
            return self.model.version <= 9
        return self.model.units is not None and "LONGBARAREA" not in frame and "LONGBARMATERIAL" not in frame

    def _bar(self, frame: Record, by_area: str, by_name: str) -> BarSize | None:
        """A bar's size in mm, from the key that gives its area, or else from the key that gives its name."""
        area = frame.number(by_area, 0)
        if area:
            return BarSize(diameter=(4 * abs(area) / math.pi) ** 0.5, area=area)
        name = frame.text(by_name)
        if fold(name) in self.model.bar_sizes:
            size = self.model.bar_sizes[fold(name)]
            area = size.number("AREA")
            return BarSize(diameter=size.number("DIA", (4 * area / math.pi) ** 0.5), area=area)
        if not name:
            return None
        metric = re.fullmatch(r"(?i)(?:[dnthyøφ]|db|hd)?\s*(\d+(?:\.\d+)?)\s*(?:[døφ]|mm)?", name)
        our_name = f"D{metric[1]}" if metric else name.replace("#10", "#10US")
        with within(frame.fields[by_name].where):
            return bar_size(our_name, SYSTEMS["SI"])

    def _size(self, bar: BarSize) -> dict[str, float]:
        return {"area": _rounded(bar.area / self.units.mm**2), "diameter": self._length(bar.diameter)}

    def _doubts(self, frame: Record) -> Iterator[Doubt]:
        if fold(frame.text("DESIGNCHECK")) != "check":
            cause = 'the model marks its bars "to be designed", so they may be only placeholders'
            yield Doubt("placeholder", cause, "mark them as to be checked, or design them (--design)")
        if not (self._covers_centres(frame) or "CONFINEBARAREA" in frame or "TIE" in frame):
            yield Doubt("bars", f"the model gives no tie, so {_USUAL_TIE:g} mm is assumed", "give its size")

    def _factors(self, section: Section) -> Iterator[tuple[str, float]]:
        """The model's design preferences, where they differ from the code's own values."""
        if not self.own_code:
            return
        preferences = self.model.preferences
        forms = _FACTORS | {_PHI_C[section.confinement]: "phi_c"}
        for key in preferences.fields:
            for form, name in forms.items():
                if re.fullmatch(form, key):
                    value = preferences.number(key)
                    ours = section.factors.get(name)
                    if ours is not None and ours != value:
                        yield name, value

    def _length(self, mm: float) -> float:
        return _rounded(mm / self.units.mm)

    def _stress(self, MPa: float) -> float:
        return _rounded(MPa / self.units.MPa)


def _rounded(value: float) -> float:
    """A model stores seven digits, and converting its units spoils the last."""
    return float(f"{value:.6g}")
