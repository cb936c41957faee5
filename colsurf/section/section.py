"""The Section: validated once, then frozen."""

import copy
import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike

from colsurf import validate
from colsurf.arrays import dims_for, floats, labelled
from colsurf.codes import BUILT_IN, get_code
from colsurf.codes.rules import Code
from colsurf.display import thumbnail, wording
from colsurf.doubts import Doubt, announced
from colsurf.errors import InputError, one_of, warn
from colsurf.makeup import materials
from colsurf.makeup import regions as region_tables
from colsurf.makeup import shape as shapes
from colsurf.makeup.makeup import Makeup, place
from colsurf.makeup.regions import Piece
from colsurf.materials.law import Law
from colsurf.mechanics import states
from colsurf.mechanics.explain import Explanation, explain
from colsurf.mechanics.model import Model
from colsurf.mechanics.parts import DISPLACED
from colsurf.response.hoops import Hoops
from colsurf.response.moment_curvature import chosen, moment_curvature
from colsurf.response.stresses import stresses
from colsurf.section import keywords, plausibility, prestress
from colsurf.section.code_rules import METHODS, applied
from colsurf.section.internals import Internals
from colsurf.section.placement import check_placement
from colsurf.section.properties import Properties, properties
from colsurf.section.requested_states import find, find_one
from colsurf.units import Units, system

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_SAME: Any = ...  # an argument of `replace` that is left as it is
_REQUIRED = ("units", "code", "concrete", "shape")
_OPTIONAL = (
    "steel", "bars", "regions", "name", "kind", "method", "confinement", "about", "displaced", "probable",
    "factors", "doubts", "edition",
)  # fmt: skip


class Section:
    """A reinforced concrete cross-section, which cannot change. The arguments are the keys of its file.

    Args:
        shape: The outline, in mm or in: a [shape] table such as {"rectangle": [400, 600]}, or a Shapely
            polygon.
        bars: The bars: a list of [[bars]] tables, or rows of (x, y, area).
        units: "SI" for mm, MPa, kN and kN·m, or "US" for in, ksi, kip and kip·ft.
        code: A design code's name, or a `Code`.
        fc: The concrete's strength, in MPa or ksi.
        fy: The bars' yield stress, in MPa or ksi.
        Es: The bars' elastic modulus. The default is 200,000 MPa or 29,000 ksi.
        Ec: The concrete's elastic modulus. The default is the code's.
        law: The concrete's stress-strain law: "parabola", "block", "bilinear" or a `Law`. The default is the
            code's.
        confinement: "tied" or "spiral".
        about: The point about which moments are taken: "centroid", "plastic" or (x, y).
        displaced: How the concrete that a bar displaces is deducted: "point", "disc", "proportional" or
            "none".
        probable: Whether to compute probable strength, for capacity design.
        factors: Values to use in place of the code's own, by name, such as {"phi_c": 0.7}.
        name: A name for titles and tables.
        kind: "column" or "wall".
        doubts: Doubts that were raised when the section was read from its source.
        regions: Areas of another concrete or of structural steel, as a list of [[regions]] tables.
        steel_law: The bars' stress-strain `Law`.
        method: For a composite column, "plastic" or "strain compatibility".
        density: The concrete's density, in kg/m³ or lb/ft³. Give it for lightweight concrete.
        edition: "US" or "SI", to follow ACI's inch-pound or metric edition whatever the section's units are.

    >>> bars = [(x, y, 510) for x in (-140, 140) for y in (-240, 240)]
    >>> box = shapely.box(-200, -300, 200, 300)
    >>> Section(box, bars, units="SI", code="ACI 318-19", fc=35, fy=420)
    <Section: 400 × 600 mm, 4 bars (0.85%), fc 35 and fy 420 MPa, ACI 318-19>
    """

    def __init__(
        self,
        shape: shapely.Geometry | Mapping[str, Any],
        bars: Any = (),
        *,
        units: str,
        code: str | Code | Mapping[str, Any],
        fc: float,
        fy: float | None = None,
        Es: float | None = None,
        Ec: float | None = None,
        law: str | Law | Mapping[str, Any] | None = None,
        confinement: str = "tied",
        about: str | ArrayLike = "centroid",
        displaced: str = "point",
        probable: bool = False,
        factors: Mapping[str, float] | None = None,
        name: str = "",
        kind: str = "column",
        doubts: Sequence[Doubt | Mapping[str, str]] = (),
        regions: Sequence[Mapping[str, Any]] = (),
        steel_law: Law | Mapping[str, Any] | None = None,
        method: str | None = None,
        density: float | None = None,
        edition: str | None = None,
    ) -> None:
        unit = system(units)
        self.name = keywords.name(name)
        self.units = unit.name
        self.code = get_code(code)
        self.edition = keywords.edition(edition, unit, self.code)

        self._concrete = materials.concrete({"fc": fc, "Ec": Ec, "law": law, "density": density}, unit)
        self.fc = self._concrete.fc
        self.law = self._concrete.law
        self._steel = keywords.usual_steel(fy, Es, steel_law, unit)
        self.Es: float = self._steel.Es or 0.0

        self.method = None if method is None else one_of("method", method, METHODS)
        self.confinement = one_of("confinement", confinement, ("tied", "spiral"))
        self.kind = one_of("kind", kind, ("column", "wall"))
        self.displaced = one_of("displaced", displaced, DISPLACED)
        self.probable = validate.flag(probable, "probable")
        self.about = keywords.about(about)
        self.overrides = keywords.overrides(factors)
        spiral = self.confinement == "spiral"
        wall = self.kind == "wall"

        self.shape = shapes.parse(shape)
        groups = keywords.as_groups(bars)
        self._check_size(unit)
        self.regions = region_tables.parse(regions, self._concrete, keywords.usual_modulus(unit), unit)
        makeup = Makeup(
            shape=self.shape,
            pieces=region_tables.pieces(Piece(self.shape, self._concrete), self.regions),
            groups=place(groups, self.shape, unit, self._steel),
            units=unit,
        )
        self.bars = makeup.bars
        self._as_given = copy.deepcopy({"shape": shape, "bars": groups, "regions": regions})

        self._source_doubts = [keywords.doubt(each) for each in validate.items(doubts, "doubts")]
        found = [*self._source_doubts, *check_placement(self.shape, self.bars)]
        found += plausibility.doubts(makeup, spiral=spiral, wall=wall)

        by_concrete = applied(
            self.code,
            makeup,
            self._concrete,
            self.method,
            self.overrides,
            spiral=spiral,
            wall=wall,
            probable=probable,
            edition=self.edition,
        )
        origin = self.about if isinstance(self.about, str) else np.array(self.about)
        self._internals = Internals(self.code, makeup, by_concrete, self.displaced, origin)
        self.rules = self._internals.rules
        self.fy: float = self._steel.fy or self._internals.basis.fy
        self._warn_of_high_fy()
        found += self._doubts_under_the_code()
        self.doubts = tuple(announced(found))
        self._frozen = True

    def _check_size(self, unit: Units) -> None:
        left, bottom, right, top = self.shape.bounds
        size = np.hypot(right - left, top - bottom)
        if size * unit.mm < _SMALLEST:
            raise InputError(
                f"shape: it is only {size:g} {unit.length} across; is it in {unit.length_in_words}?"
            )

    def _warn_of_high_fy(self) -> None:
        makeup = self._internals.makeup
        highest = self.bars.fy[makeup.fse == 0].max(initial=0)
        limit = self.rules.fy_max
        if limit and not self.rules.counted_fy and highest > limit * 1.005:
            warn(
                f"fy is used as given, though {self.code.name} allows at most {limit:g} {makeup.units.stress}"
            )

    def _doubts_under_the_code(self) -> Iterator[Doubt]:
        internals = self._internals
        yield from plausibility.of_materials(internals.makeup, self.rules, internals.rules_by_piece)
        for each in internals.applied:
            for caution in each.rules.cautions:
                yield Doubt(caution.kind, caution.cause, caution.mend)
        yield from prestress.checked(internals.model, internals.makeup)

    @classmethod
    def from_dict(cls, mapping: Mapping[str, Any]) -> "Section":
        """A section from the contents of a section file.

        Args:
            mapping: With the keys of that file, in its own units.

        Returns:
            The section.

        >>> Section.from_dict(section.to_dict()) == section
        True
        """
        rest = dict(validate.table(mapping, "the section", (*_REQUIRED, *_OPTIONAL), _REQUIRED))
        concrete = validate.table(rest.pop("concrete"), "concrete", materials.CONCRETE_KEYS, ["fc"])
        steel = dict(validate.table(rest.pop("steel", {}), "steel", ("fy", "Es", "law")))
        steel_law = steel.pop("law", None)
        return cls(**rest, **concrete, **steel, steel_law=steel_law)

    def to_dict(self, *, patterns: bool = False) -> dict[str, Any]:
        """The mapping that `from_dict` takes. A code of your own is written as the rules that it gave.

        Args:
            patterns: Whether to keep the shape and the bars as they were given. Otherwise they become points.

        Returns:
            Plain lists and dictionaries, in the section's units.

        >>> section.to_dict(patterns=True)["shape"]
        {'rectangle': [400, 600]}
        """
        is_built_in = BUILT_IN.get(self.code.name) == self.code
        mapping: dict[str, Any] = {
            "name": self.name,
            "units": self.units,
            "code": self.code.name if is_built_in else self._internals.code_record(),
            "edition": self.edition,
            "kind": self.kind,
            "method": self.method,
            "confinement": self.confinement,
            "about": self.about if isinstance(self.about, str) else list(self.about),
            "displaced": self.displaced,
            "probable": self.probable,
            "concrete": materials.to_mapping(self._concrete),
            "steel": materials.to_mapping(self._steel),
            "shape": shapes.to_mapping(self.shape),
            "regions": [each.to_mapping() for each in self.regions],
            "bars": [group.to_mapping(self._steel) for group in self._internals.makeup.groups],
            "factors": dict(self.overrides),
            "doubts": [each.to_dict() for each in self._source_doubts],
        }
        if patterns:
            for key, given in self._as_given.items():
                if not isinstance(given, shapely.Geometry):
                    mapping[key] = copy.deepcopy(given)
        return {key: value for key, value in mapping.items() if value}

    def replace(
        self,
        *,
        shape: shapely.Geometry | Mapping[str, Any] = _SAME,
        bars: Any = _SAME,
        units: str = _SAME,
        code: str | Code | Mapping[str, Any] = _SAME,
        fc: float = _SAME,
        fy: float | None = _SAME,
        Es: float | None = _SAME,
        Ec: float | None = _SAME,
        law: str | Law | Mapping[str, Any] | None = _SAME,
        confinement: str = _SAME,
        about: str | ArrayLike = _SAME,
        displaced: str = _SAME,
        probable: bool = _SAME,
        factors: Mapping[str, float] | None = _SAME,
        name: str = _SAME,
        kind: str = _SAME,
        doubts: Sequence[Doubt | Mapping[str, str]] = _SAME,
        regions: Sequence[Mapping[str, Any]] = _SAME,
        steel_law: Law | Mapping[str, Any] | None = _SAME,
        method: str | None = _SAME,
        density: float | None = _SAME,
        edition: str | None = _SAME,
    ) -> "Section":
        """A copy with other values for some of the arguments of `Section`, which are in its units.

        Returns:
            The new section.

        >>> section.replace(fc=50).fc
        50.0
        """
        changes = {name: value for name, value in locals().items() if name != "self" and value is not _SAME}
        arguments = self.to_dict(patterns=True)
        arguments |= arguments.pop("concrete")
        arguments |= arguments.pop("steel")
        arguments["code"] = self.code
        arguments["law"] = self.law
        has_new_steel = "fy" in changes or "Es" in changes  # the old law would not fit it
        arguments["steel_law"] = None if has_new_steel else self._steel.law
        return Section(**(arguments | changes))

    @property
    def factors(self) -> Mapping[str, float | None]:
        """Every named value of the code as it is used here, overrides included."""
        return MappingProxyType(self._internals.basis.named)

    @cached_property
    def properties(self) -> Properties:
        """Area, centroids, second moments and steel ratio."""
        internals = self._internals
        Ec = self._concrete.Ec or self.rules.Ec
        return properties(internals.model, internals.makeup, self.fc, Ec, internals.moduli)

    def detailing(self, P: float = 0.0) -> "pd.DataFrame":
        """The code's detailing limits.

        Args:
            P: The maximum axial load, in kN or kip. In some codes the minimum steel depends on it.

        Returns:
            A DataFrame of rule, value, limit, units and ok.

        >>> bool(section.detailing().ok.all())
        True
        """
        import pandas as pd

        return pd.DataFrame(self._internals.detailing_checks(P))

    def state(
        self,
        angle: ArrayLike,
        *,
        c: ArrayLike | None = None,
        eps_t: ArrayLike | None = None,
        Pn: ArrayLike | None = None,
        Pr: ArrayLike | None = None,
    ) -> "xr.Dataset":
        """Exact states at ultimate strength. If several depths give one force, the smallest moment is used.

        Args:
            angle: The angle of the neutral axis, in degrees. At 0 the top is compressed. All the arguments
                can be arrays, and broadcast together.
            c: The depth of the neutral axis, in mm or in. Give only one of `c`, `eps_t`, `Pn` and `Pr`.
            eps_t: The strain of the farthest bar, with tension positive.
            Pn: The nominal axial force, in kN or kip.
            Pr: The design axial force.

        Returns:
            A Dataset of `c`, `eps_t`, `phi`, `Pn`, `Mnx`, `Mny`, `Pr`, `Mrx` and `Mry`, before the axial cap.

        >>> section.state(0, Pn=0).phi.item()
        0.9
        """
        model = model_of(self)
        one = find_one(model, angle, c=c, eps_t=eps_t, Pn=Pn, Pr=Pr)
        if one is not None:
            return one
        angles, cs = find(model, angle, c=c, eps_t=eps_t, Pn=Pn, Pr=Pr)
        found = states.states(model, angles.ravel(), cs.reshape(-1, 1))
        shaped = {name: values.reshape(angles.shape) for name, values in found.items()}
        dims = dims_for(angles.shape, "state")
        return labelled(shaped, dims, model.units, angle=(dims, angles.copy()))

    def control_points(self, angle: ArrayLike = 0.0) -> "xr.Dataset":
        """The named states of an interaction curve.

        Args:
            angle: The angle of the neutral axis, in degrees.

        Returns:
            The variables of `state`, along "point".

        >>> section.control_points(0).phi.sel(point="balanced").item()
        0.65
        """
        (angles,) = floats(angle=angle)
        flat = angles.ravel()
        dims = dims_for(angles.shape, "angle")
        model = model_of(self)
        found = states.states(model, flat, states.control_depths(model, flat))
        shaped = {name: value.reshape(*angles.shape, value.shape[1]) for name, value in found.items()}
        coords = {"angle": (dims, angles.copy()), "point": ("point", list(states.CONTROL_POINTS))}
        return labelled(shaped, (*dims, "point"), model.units, **coords)

    def explain(
        self,
        angle: float,
        *,
        c: float | None = None,
        eps_t: float | None = None,
        Pn: float | None = None,
        Pr: float | None = None,
    ) -> Explanation:
        """One state, set out like a hand calculation.

        Args:
            angle: The angle of the neutral axis, in degrees.
            c: The depth of the neutral axis, in mm or in. Give only one of `c`, `eps_t`, `Pn` and `Pr`.
            eps_t: The strain of the farthest bar, with tension positive.
            Pn: The nominal axial force, in kN or kip.
            Pr: The design axial force.

        Returns:
            An explanation to print, with the tables `bars` and `regions`.

        >>> len(section.explain(30, c=250).bars)
        10
        """
        model = model_of(self)
        makeup = makeup_of(self)
        angles, cs = find(model, angle, c=c, eps_t=eps_t, Pn=Pn, Pr=Pr)
        if angles.size != 1:
            raise InputError(f"explain takes one state, got {angles.size}")
        names = [each.name(model.units) for each in makeup.pieces]
        return explain(model, angles.item(), cs.item(), names, makeup.is_effective)

    def stresses(
        self,
        P: ArrayLike = 0.0,
        Mx: ArrayLike = 0.0,
        My: ArrayLike = 0.0,
        *,
        state: Literal["cracked", "uncracked", "nonlinear"] = "cracked",
        creep: float = 0.0,
        limits: Literal["characteristic", "quasi-permanent"] | None = None,
        at_transfer: bool = False,
    ) -> "xr.Dataset":
        """Stresses under given loads, with compression positive.

        Args:
            P: The axial loads, in kN or kip. P, Mx and My can be arrays, and broadcast together.
            Mx: The moments about x, in kN·m or kip·ft.
            My: The moments about y, in kN·m or kip·ft.
            state: "cracked" is elastic with no tension in the concrete. "uncracked" is fully elastic.
                "nonlinear" uses the section's stress-strain curves.
            creep: The creep coefficient φ. The concrete's strains are 1 + φ times as great.
            limits: The service combination, to check Eurocode's stress limits for it. That adds `ratio` and
                `ok` to the result.
            at_transfer: Whether `fse` is the strand's stress before the concrete shortens. Otherwise it is
                the stress after that.

        Returns:
            A Dataset along "load". `concrete` is the maximum compression in the concrete, and `bars` the
            stress in each bar, in MPa or ksi. It also has the strain plane, `angle`, `c`, `EI`, `I` and
            `M_cracking`. If no strain plane balances a load, its values are NaN, and `reason` says why.

        >>> round(float(section.stresses(P=300, Mx=200).concrete), 1)
        12.6
        """
        given = floats(P=P, Mx=Mx, My=My)
        at_transfer = validate.flag(at_transfer, "at_transfer")
        return stresses(self._internals.materials, given, state, creep, limits, at_transfer=at_transfer)

    def moment_curvature(
        self,
        P: ArrayLike = 0.0,
        angle: ArrayLike | None = None,
        *,
        direction: ArrayLike | None = None,
        hoops: Hoops | None = None,
        tension: bool = False,
        hardening: bool = False,
        expected: bool | tuple[float, float] = False,
        eps_cu: float | None = None,
        eps_su: float | None = None,
        spalling: float = 0.005,
        points: int = 100,
    ) -> "xr.Dataset":
        """Nominal moment against curvature, to failure, under a constant axial load.

        Args:
            P: The axial loads, in kN or kip. There is one curve for each, along the dimension "curve". They
                broadcast with `angle` or `direction`.
            angle: The angle at which the neutral axis is fixed, in degrees. The default is 0.
            direction: The direction of the moment, in place of `angle`. The neutral axis is then free to
                turn.
            hoops: The ties or spiral. They confine a core, which has its own strain limit, and the cover
                spalls.
            tension: Whether the concrete carries tension until it cracks.
            hardening: Whether bars that have no law of their own follow Caltrans' hardening curve, up to
                rupture.
            expected: True for Caltrans' expected strengths, or your own factors on the strengths of
                (concrete, steel).
            eps_cu: The ultimate strain of the concrete, or of a confined core. The default is the code's, or
                Priestley's for a core.
            eps_su: A strain at which any steel breaks.
            spalling: The strain at which the stress in unconfined concrete has fallen to zero.
            points: The number of points in each curve.

        Returns:
            A Dataset. Along "point" it has `curvature` in 1/mm or 1/in, `M`, `Mx` and `My` in kN·m or kip·ft,
            `c`, `eps_c`, `eps_t` and `event`. For each curve it has marked points such as `M_yield`, what the
            curve was `ended_by`, and the bilinear fit: `M_plastic`, `curvature_plastic`, `ductility` and
            `EI_effective`.

        >>> section.moment_curvature(P=1000).ended_by.item()
        'concrete'
        """
        if angle is not None and direction is not None:
            raise InputError(
                "give `angle` to fix the angle of the neutral axis, or `direction` to fix the direction of "
                "the moment, not both"
            )
        curves = chosen(
            makeup_of(self),
            hoops=hoops,
            spiral=self.confinement == "spiral",
            tension=tension,
            hardening=hardening,
            expected=expected,
            eps_cu=eps_cu,
            eps_su=eps_su,
            spalling=spalling,
        )
        if direction is None:
            loads, ways = floats(P=P, angle=0.0 if angle is None else angle)
        else:
            loads, ways = floats(P=P, direction=direction)
        twists = direction is not None
        return moment_curvature(self._internals.materials, loads, ways, curves, points, twists=twists)

    @cached_property
    def _fingerprint(self) -> str:
        return fingerprint(self.to_dict(), self._internals.code_record())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Section):
            return False
        return self.name == other.name and self._fingerprint == other._fingerprint

    def __hash__(self) -> int:
        return hash(self._fingerprint)

    def __setattr__(self, name: str, value: object) -> None:
        if "_frozen" in vars(self):
            raise AttributeError(f"a Section cannot change; use section.replace({name}=...)")
        super().__setattr__(name, value)

    if not TYPE_CHECKING:  # so that mypy refuses these names within colsurf

        def __getattr__(self, name: str) -> Any:
            if name == "fingerprint":
                return self._fingerprint
            if name in _FORMERLY_SHOWN:
                return getattr(self._internals, name)
            raise AttributeError(f"'Section' object has no attribute {name!r}", name=name, obj=self)

    def summary(self) -> str:
        """The section's size, steel, strengths and code, in one line."""
        parts = [wording.in_a_line(self._internals.makeup, self._concrete, self.fy), self.code.name]
        if self.code.is_composite:
            parts.append("plastic method" if self._internals.basis.plastic else "strain compatibility method")
        if self.edition:
            parts.append(f"{self.edition} edition")
        if self.kind == "wall":
            parts.append("wall")
        if self.probable:
            parts.append("probable strength")
        return ", ".join(parts)

    def __repr__(self) -> str:
        title = f"Section {self.name}".strip()
        return f"<{title}: {self.summary()}>"

    def _repr_html_(self) -> str:
        return thumbnail.captioned(self._internals.makeup, repr(self))


_SMALLEST = 20  # mm across; anything smaller was given in metres or feet
# Earlier releases showed these parts of `Internals` on the Section itself, and programs may use them.
_FORMERLY_SHOWN = (
    "model", "makeup", "rules_by_piece", "moduli", "materials", "code_record", "detailing_checks",
    "min_eccentricity",
)  # fmt: skip


def internals_of(section: Section) -> Internals:
    return section._internals


def model_of(section: Section) -> Model:
    """What `mechanics` works on."""
    return section._internals.model


def makeup_of(section: Section) -> Makeup:
    return section._internals.makeup


def units_of(section: Section) -> Units:
    return section._internals.makeup.units


def fingerprint_of(section: Section) -> str:
    """A digest of all that decides the strength. The name is no part of it."""
    return section._fingerprint


def refuse_probable(section: Section) -> None:
    if section.probable:
        raise InputError("probable strength is not a design capacity; remove `probable` from the section")


def fingerprint(mapping: Mapping[str, Any], code_record: Mapping[str, Any]) -> str:
    content = {**mapping, "name": "", "doubts": [], "code": code_record}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
