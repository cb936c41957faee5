"""The quadratic-polynomial design of a rectangular column under one moment.

After Gunadi, Parung, Djamaluddin and Amiruddin (2017), IOP Conf. Ser.: Mater. Sci. Eng. 271 012098, whose
equation numbers are given. Force and moment equilibrium each yield ξ = c/d at three steel ratios; a
parabola through their differences crosses zero at the answer. Equations 24 and 44 are corrected here.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from colsurf import validate
from colsurf.codes.aci import strength as aci
from colsurf.errors import InputError, warn
from colsurf.units import SYSTEMS

_WINDOWS = ((0.010, 0.015, 0.020), (0.020, 0.025, 0.030), (0.030, 0.035, 0.040))
_ELSE = "use required_steel, which has no such limit"


@dataclass(frozen=True, eq=False)
class QuadraticDesign:
    rho: float  # Ast / (b d), not Ast / Ag
    area: float
    region: str  # "II" above the balanced load, "III" below it
    Pn: float
    Pb: float
    table: pd.DataFrame  # three rows a window: rho, N, xi_N, M, xi_M, Y; then its A, B, C and root


class _Column(NamedTuple):
    fc: float
    fy: float
    beta1: float
    R: float  # d' / d
    n: float  # Pn / (b d)
    m: float  # Pn (2e + d - d') / (b d²)


def quadratic_design(
    *,
    fc: float,
    fy: float,
    b: float,
    d: float,
    d_prime: float,
    e: float,
    Pu: float,
    sides: int = 2,
    phi: float = 0.65,
) -> QuadraticDesign:
    """Steel for a rectangle under one moment, by the quadratic-polynomial method.

    It ignores the concrete that bars displace, so it asks for less steel than `required_steel`.

    Args:
        fc: The concrete's strength, in MPa.
        fy: The bars' yield stress, in MPa.
        b: The width, in mm.
        d: The depth to the tension bars, in mm.
        d_prime: The depth to the compression bars, in mm.
        e: The eccentricity of the load, in mm.
        Pu: The factored load, in kN.
        sides: The number of faces that have bars: 2 or 4.
        phi: The strength reduction factor.

    Returns:
        The steel ratio `rho`, the steel `area` in mm², and the steps of the calculation as a `table`.

    >>> round(quadratic_design(fc=40, fy=420, b=800, d=850, d_prime=150, e=300, Pu=10530).rho, 6)
    0.021742
    """
    validate.strength(fc, "fc", SYSTEMS["SI"])
    validate.strength(fy, "fy", SYSTEMS["SI"])
    for key, value in {"b": b, "d": d, "d_prime": d_prime, "e": e, "Pu": Pu, "phi": phi}.items():
        validate.positive(value, key)
    if sides not in (2, 4) or d_prime >= d / 2 or phi > 1 or min(b, d) < 20 or fc < 17:
        raise InputError(
            "the method needs sides = 2 or 4, d_prime < d / 2, phi ≤ 1, fc ≥ 17 MPa and lengths in mm"
        )
    Pn = 1e3 * Pu / phi
    h = d + d_prime
    beta1 = aci.beta1(fc, us=False, year=2011)  # (1)
    Pb = 0.85 * beta1 * fc * b * d * 600 / (600 + fy)  # (3), (5)

    if Pn <= Pb:
        if sides == 4:
            raise InputError(f"below the balanced load the method covers two-sided steel only; {_ELSE}")
        a = Pn / (0.85 * fc * b)  # (12)
        c = a / beta1
        rho = Pn * (2 * e - h + a) / (fy * (d - d_prime)) / (b * d)  # (13)
        table = pd.DataFrame()
        if not 0 < rho * d / h <= 0.08:
            raise InputError(f"equation 13 gives rho = {rho:.4f}, outside the range of a column; {_ELSE}")
    else:
        column = _Column(
            fc=fc,
            fy=fy,
            beta1=beta1,
            R=d_prime / d,
            n=Pn / (b * d),
            m=Pn * (2 * e + d - d_prime) / (b * d**2),
        )
        rho_for_cap = (Pn / 0.8 - 0.85 * fc * b * h) / ((fy - 0.85 * fc) * b * d)  # at which Pn,max is Pn
        region_I = InputError(f"the load is in region I, near or over the axial cap; {_ELSE}")
        if rho_for_cap > _WINDOWS[-1][-1]:
            raise region_I
        rho, table = _by_windows(column, sides)
        last_window = table[-3:]
        c = d * float(np.interp(rho, last_window.rho, last_window.xi_N))
        if rho < rho_for_cap or beta1 * c > h:
            raise region_I
    if 600 * (c - d_prime) / c < fy:
        warn(
            "the method takes the compression steel as yielded, and here it is not; check with required_steel"
        )
    return QuadraticDesign(
        rho=rho, area=rho * b * d, region="II" if Pn > Pb else "III", Pn=Pn / 1e3, Pb=Pb / 1e3, table=table
    )


def _by_windows(column: _Column, sides: int) -> tuple[float, pd.DataFrame]:
    equilibrium = _two_sided if sides == 2 else _four_sided
    rows = []
    for number, window in enumerate(_WINDOWS, 1):
        states = [equilibrium(column, rho) for rho in window]
        low, middle, high = (state["xi_N"] - state["xi_M"] for state in states)
        # (37) to (39), (46) to (48) and (55) to (57) are one formula in the window's middle ratio.
        k = 200 * window[1]
        A = high - 2 * middle + low
        B = high - low - 2 * k * A
        C = middle - k * (high - low) / 2 + k**2 * A / 2
        with np.errstate(invalid="ignore", divide="ignore"):
            root = float(-C / (50 * B * (1 + np.sqrt(1 - 8 * A * C / np.float64(B) ** 2))))  # (40)
        for rho, state, Y in zip(window, states, (low, middle, high), strict=True):
            rows.append({"window": number, "rho": rho, **state, "Y": Y, "A": A, "B": B, "C": C, "root": root})
        if low > 0 and number == 1:
            raise InputError(f"under 1% of steel is enough, which is below the method's windows; {_ELSE}")
        if low <= 0 <= high:
            if not window[0] - 1e-9 <= root <= window[2] + 1e-9:
                break
            return root, pd.DataFrame(rows)
    raise InputError(f"the method finds no steel ratio from 1% to 4% for this load; {_ELSE}")


def _two_sided(column: _Column, rho: float) -> dict[str, float]:
    fc, fy, beta1, R, n, m = column
    N = rho * (0.5 * fy + 300) - n  # (26)
    M = m - rho * fy * (1 - R)  # (29)
    xi_N = (-N + (N**2 + 1020 * rho * beta1 * fc) ** 0.5) / (1.7 * beta1 * fc)  # (27)
    xi_M = (1 - (1 - M / (0.85 * fc)) ** 0.5) / beta1 if 0.85 * fc >= M else np.nan  # (30)
    return {"N": N, "xi_N": xi_N, "M": M, "xi_M": xi_M}


def _four_sided(column: _Column, rho: float) -> dict[str, float]:
    fc, fy, beta1, R, n, m = column
    N = rho * (0.25 * fy + 150) - n  # (60)
    M = m - 0.5 * rho * fy * (1 - R)  # (62)
    force = [0.85 * beta1 * fc, N, 250 * rho * (1 - 1.6 * R), -200 * rho]  # (59)
    constant = 400 / 3 * rho * (2 * R**3 - 3 * R**2 + 1)
    moment = [0.85 * beta1**2 * fc, -1.7 * beta1 * fc, M, -400 * (1 - R) ** 2 * rho, constant]  # (61)
    xi_N = _real_roots(force)[-1]
    # As in (30), the quartic's greatest root puts the block's centre past the tension steel.
    roots = _real_roots(moment)
    xi_M = roots[-2] if len(roots) > 1 else np.nan
    return {"N": N, "xi_N": xi_N, "M": M, "xi_M": xi_M}


def _real_roots(polynomial: list[float]) -> list[float]:
    return sorted(root.real for root in np.roots(polynomial) if abs(root.imag) < 1e-9)
