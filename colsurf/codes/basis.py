"""What a design code is told of a section."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from colsurf.units import Units


class Wall(NamedTuple):
    """A part of the structural steel that could buckle locally."""

    kind: str  # "flange", or a "round" or "rectangular" tube
    flat: float  # the width of a tube's flat, or its diameter, or a flange's width, over its thickness
    overall: float  # the same with a tube's whole width
    fy: float
    Es: float
    cover: float


class Composite(NamedTuple):
    """The structural steel in a section, and what it acts with. Of several grades, the strongest."""

    kind: str  # "encased", or a filled "round" or "rectangular" tube
    fy: float
    Es: float
    area: float
    force: float  # at yield
    gross: float  # the whole section's area
    bars: float  # their area, and their force at yield
    bar_force: float
    concrete_force: float  # fc times the net area
    walls: tuple[Wall, ...]
    cover: float
    symmetrical: bool  # about both axes


class Core(NamedTuple):
    """Where the structural steel lies in the concrete. The sizes are those of its largest shape."""

    width: float  # along the flanges
    depth: float
    side_cover: float  # the thickest concrete beside the flange tips
    face_cover: float  # and over the flanges
    shapes: int  # that are not connected
    aspect: float  # the whole section's greater size over its lesser


@dataclass(frozen=True)
class Basis:
    """What a code may know of a section, in the section's units. With mixed steel, the latest to yield."""

    units: Units
    fc: float
    fy: float
    Es: float
    spiral: bool
    law: str | None
    probable: bool
    thickness: float
    factors: Mapping[str, float]
    wall: bool = False
    named: dict[str, float | None] = field(default_factory=dict, compare=False)
    composite: Composite | None = None
    plastic: bool = False  # whether a composite section is computed by the plastic method
    prestress: float = 0.0  # the mean over the gross section. With strand alone, fy and Es are its own,
    has_bars: bool = True  # and this is false
    steel_ratio: float = 0.0  # given only with strand
    is_round: bool = False
    hollow: float = 0.0  # the maximum clear width of a wall around a void, over its thickness
    density: float | None = None  # in kg/m³ or lb/ft³, if it is given
    peak_strain: float | None = None  # at which a concrete law of the user's own reaches its peak
    is_triangle: bool = False
    has_one_layer: bool = False  # whether all the bars lie near the middle of the thickness
    core: Core | None = None  # given with `composite`
    edition: str | None = None  # the units of the code's edition, where they are not the section's

    @property
    def kg_per_m3(self) -> float | None:
        """The density in that unit, whatever the section's is."""
        return None if self.density is None else self.density * self.units.kg_per_m3

    def value(self, name: str, default: Any) -> Any:
        """Declare a named value of the code, and return the user's override or else `default`."""
        self.named[name] = self.factors.get(name, default)
        return self.named[name]
