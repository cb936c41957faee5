"""ACI 318's materials, strength reduction and axial limits. Stresses are in ksi or MPa, as `us` says."""


def beta1(fc: float, us: bool, year: int) -> float:
    """Table 22.2.2.4.3. The SI table steps to 0.65 at 55 MPa from 2014; 318M-02 starts to fall at 30 MPa."""
    if us:
        steps = fc - 4
    elif year >= 2014 and fc >= 55:
        return 0.65
    else:
        start = 30 if year == 2002 else 28
        steps = (fc - start) / 7
    return min(0.85, max(0.65, 0.85 - 0.05 * steps))


def Ec(fc: float, us: bool, density: float | None) -> float:
    """19.2.2.1: (a) from the density in lb/ft³ or kg/m³, or else (b), for normal-weight concrete."""
    if density is None:
        return 57 * (1000 * fc) ** 0.5 if us else 4700 * fc**0.5
    if us:
        return 33 * density**1.5 * (fc / 1000) ** 0.5
    return 0.043 * density**1.5 * fc**0.5


def density_range(us: bool) -> tuple[float, float]:
    """19.2.2.1(a) applies between these."""
    return (90, 160) if us else (1440, 2560)


def lightweight_factor(pcf: float | None, year: int) -> float:
    """Table 19.2.4.1(a): λ. Before 2019 it depends on the unknown aggregate, so the minimum is used."""
    if pcf is None or pcf > 135:
        return 1.0
    if year < 2019:
        return 0.75
    return min(max(0.0075 * pcf, 0.75), 1.0)


def rupture_modulus(fc: float, us: bool) -> float:
    """19.2.3.1, before λ."""
    return 7.5 * (fc / 1000) ** 0.5 if us else 0.62 * fc**0.5


def min_fc(us: bool) -> float:
    """Table 19.2.1.1."""
    return 2.5 if us else 17


def max_fy(us: bool, year: int) -> float:
    """Table 20.2.2.4(a)."""
    if year >= 2019:
        return 100 if us else 690
    return 80 if us else 550


def compression_controlled_strain(bars_yield: float, has_strand: bool) -> float:
    """21.2.2.1 and 21.2.2.2: εty. With both bars and strand, the greater is on the safe side."""
    return max(bars_yield, 0.002) if has_strand else bars_yield


def tension_controlled_strain(eps_ty: float, year: int) -> float:
    """Table 21.2.2. The older fixed limit leaves no transition for steel that yields past it."""
    return eps_ty + 0.003 if year >= 2019 or eps_ty >= 0.005 else 0.005


def phi_compression(spiral: bool, year: int) -> float:
    """Table 21.2.2."""
    if not spiral:
        return 0.65
    return 0.75 if year >= 2008 else 0.70


def phi_line_start(fc: float, year: int, has_strand: bool) -> float | None:
    """21.2.2.3, from 2025: φ is limited by a line that starts at this stress on the gross area."""
    return 0.1 * fc if year >= 2025 and not has_strand else None


def axial_cap(spiral: bool) -> float:
    """Table 22.4.2.1: Pn,max / Po."""
    return 0.85 if spiral else 0.80


def fy_in_axial_cap(us: bool, year: int) -> float | None:
    """22.4.2.1, from 2019."""
    if year < 2019:
        return None
    return 80 if us else 550
