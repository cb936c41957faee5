"""CSA A23.3's materials and axial limits, in MPa and mm."""


def alpha1(fc: float) -> float:
    """10.1.7, equation 10.1."""
    return max(0.85 - 0.0015 * fc, 0.67)


def beta1(fc: float) -> float:
    """10.1.7, equation 10.2."""
    return max(0.97 - 0.0025 * fc, 0.67)


def Ec(fc: float, density: float | None) -> float:
    """8.6.2.3 applies to normal density up to 40 MPa. Beyond, 8.6.2.2, with the density in kg/m³."""
    if density is None and fc <= 40:
        return 4500 * fc**0.5
    return (3300 * fc**0.5 + 6900) * ((density or 2300) / 2300) ** 1.5


def rupture_modulus(fc: float) -> float:
    """8.6.4."""
    return 0.6 * fc**0.5


def axial_cap(spiral: bool, wall: bool, h: float) -> float:
    """10.10.4: Pr,max / Pro, where h is the wall's thickness or the column's least dimension."""
    if wall:
        return min(0.15 + 0.002 * h, 0.75)
    return 0.90 if spiral else min(0.2 + 0.002 * h, 0.80)
