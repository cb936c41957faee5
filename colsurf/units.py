"""The two unit systems."""

from dataclasses import dataclass

from colsurf.errors import one_of

INCH = 25.4  # mm
KIP = 4448.2216152605  # N
KSI = KIP / INCH**2  # MPa
PCF = 0.45359237 / 0.3048**3  # kg/m³

SIGNS = (
    "P is positive in compression. Mx = -sum(F*y) and My = +sum(F*x): +Mx compresses the bottom, +My the "
    "right side. At a neutral-axis angle the compressed side lies toward (sin, cos): 0 top, 90 right. "
    "eps_t is positive in tension."
)


@dataclass(frozen=True)
class Units:
    """Labels of a system, and the size of each unit in N and mm."""

    name: str
    length: str
    stress: str
    force: str
    moment: str
    mm: float
    MPa: float
    N: float
    Nmm: float

    @property
    def length_in_words(self) -> str:
        """The unit of length for a message, in which "give it in in" would be hard to read."""
        return "inches" if self.is_us else self.length

    @property
    def is_us(self) -> bool:
        return self.name == "US"

    @property
    def density(self) -> str:
        return "lb/ft³" if self.is_us else "kg/m³"

    @property
    def kg_per_m3(self) -> float:
        """The size of the unit of density."""
        return PCF if self.is_us else 1.0

    @property
    def area(self) -> str:
        return f"{self.length}^2"

    @property
    def per_force(self) -> float:
        """From stress × area to the unit of force."""
        return self.MPa * self.mm**2 / self.N

    @property
    def per_moment(self) -> float:
        """From stress × area × length to the unit of moment."""
        return self.MPa * self.mm**3 / self.Nmm

    @property
    def stiffness(self) -> str:
        """Stress × length⁴."""
        return {"SI": "N*mm^2", "US": "kip*in^2"}[self.name]

    def of(self, variable: str) -> str:
        """The label for a result variable, which its name decides."""
        if variable.startswith(("P", "sum_P")) and "ratio" not in variable:
            return self.force
        if variable.startswith("M"):
            return self.moment
        if variable.startswith("curvature"):
            return f"1/{self.length}"
        if variable.startswith(("concrete", "bar", "shape_")):
            return self.stress
        if variable.startswith("EI"):
            return self.stiffness
        if variable == "I":
            return f"{self.length}^4"
        if variable in ("c", "ex", "ey", "x", "y"):
            return self.length
        return "degree" if variable in ("angle", "direction") else "1"


SYSTEMS = {
    "SI": Units(
        name="SI", length="mm", stress="MPa", force="kN", moment="kN*m", mm=1.0, MPa=1.0, N=1e3, Nmm=1e6
    ),
    "US": Units(
        name="US",
        length="in",
        stress="ksi",
        force="kip",
        moment="kip*ft",
        mm=INCH,
        MPa=KSI,
        N=KIP,
        Nmm=KIP * 12 * INCH,
    ),
}


def system(name: object) -> Units:
    return SYSTEMS[one_of("units", name, SYSTEMS)]


def pretty(label: str) -> str:
    """A unit's label as it is printed for people."""
    return label.replace("*", "·").replace("^2", "²").replace("^4", "⁴")
