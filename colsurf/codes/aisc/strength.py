"""AISC 360-22's strength of a composite cross-section. Stresses are in ksi or MPa, as `us` says."""

from colsurf.codes.basis import Basis, Composite, Wall


def Ec(fc: float, us: bool, density: float | None) -> float:
    """I2.1b, from the density in lb/ft³ or kg/m³. If none is given, the concrete is of normal weight."""
    if us:
        return (density or 145) ** 1.5 * fc**0.5
    return 0.043 * (density or 2320) ** 1.5 * fc**0.5


def max_fc(us: bool, is_lightweight: bool) -> float:
    """I1.3(a). More may count for stiffness, but not for strength."""
    if is_lightweight:
        return 6 if us else 41
    return 10 if us else 69


def max_shape_fy(us: bool) -> float:
    """I1.3(b)."""
    return 75 if us else 525


def max_bar_fy(us: bool) -> float:
    """I1.3(c)."""
    return 80 if us else 550


def concrete_stress_factor(kind: str) -> float:
    """I1.2a and I2.2b: C2."""
    return 0.95 if kind == "round" else 0.85


def exposed_tubes(basis: Basis, steel: Composite) -> list[Wall]:
    """I1.4 classifies filled tubes. One under 1.5 in (38 mm) of concrete or more is encased."""
    return [wall for wall in steel.walls if wall.kind != "flange" and wall.cover * basis.units.mm < 38]


def wall_limits(wall: Wall, *, bending: bool) -> tuple[float, ...]:
    """Tables I1.1a and I1.1b: λp, λr and the maximum. Any wall of a rectangle may be its flange."""
    stiffness = wall.Es / wall.fy
    if wall.kind == "rectangular":
        return tuple(each * stiffness**0.5 for each in (2.26, 3.00, 5.00))
    coefficients = (0.09, 0.31, 0.31) if bending else (0.15, 0.19, 0.31)
    return tuple(each * stiffness for each in coefficients)


def past_compact(wall: Wall, *, bending: bool) -> float:
    """(λ − λp)/(λr − λp) of I2.2b and I3.4b: from 0 for a compact wall to 1 for a slender one."""
    compact, noncompact, _ = wall_limits(wall, bending=bending)
    return min(max((wall.flat - compact) / (noncompact - compact), 0), 1)


def buckling_fraction(wall: Wall, *, bending: bool) -> float:
    """I2.2b(c), which I3.4b(c) uses for bending too: Fn / Fy."""
    _, noncompact, _ = wall_limits(wall, bending=bending)
    if wall.flat <= noncompact:
        return 1.0
    stiffness = wall.Es / wall.fy
    if wall.kind == "rectangular":
        return 9 * stiffness / wall.flat**2
    return min(0.72 / (wall.flat / stiffness) ** 0.2, 1)


def axial_stress_factor(C2: float, past_compact: float) -> float:
    """I2.2b(b): the concrete's stress in Pno falls from C2 f'c to 0.7 f'c."""
    return C2 - (C2 - 0.7) * past_compact**2
