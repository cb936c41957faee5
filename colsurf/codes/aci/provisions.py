"""Where ACI 318's values were seen. CIRSOC 201-2025 is Argentina's adoption of ACI 318-19."""

from colsurf.codes.provisions import Provision

_25 = "ACI 318-25"
_CIRSOC = "CIRSOC 201-2025"
_BOTH = f"{_25} and {_CIRSOC}"
_COVER_CLAUSE = "20.5.1.3.1"
_COVER_CLAUSE_IN_2014 = "20.6.1.3.1"

COMBINATIONS = Provision(
    "load combinations, with the snow factors of 318-25. The 1.6W of editions before 318-11 is second-hand",
    "ACI 318, Table 5.3.1",
    "text",
    read_in=_BOTH,
)
_FY_FROM_2019 = Provision(
    "maximum fy 100 ksi. The SI value of 690 MPa could not be verified",
    "20.2.2.4",
    "text",
    "fy_max",
    read_in=_25,
)
_FY_BEFORE_2019 = Provision("maximum fy 80 ksi (550 MPa)", "20.2.2.4", "unconfirmed", "fy_max")

_FROM_2019 = (
    Provision(
        "ultimate strain 0.003; a stress block of 0.85 f'c over the depth β1·c",
        "22.2.2",
        "published",
        "eps_cu alpha1 beta1",
    ),
    Provision(
        "in SI, β1 starts to fall at 28 MPa. In 318-14 and later it steps to 0.65 at 55 MPa. The 30 MPa of "
        "318M-02 could not be verified",
        "Table 22.2.2.4.3",
        "text",
        read_in=_CIRSOC,
    ),
    Provision(
        "φ is 0.65 tied or 0.75 spiral up to εty = fy/Es. It rises to 0.90 at a strain of 0.005, or at εty "
        "+ 0.003 in 318-19 and later",
        "Table 21.2.2",
        "published",
        "phi_c phi_t eps_ty eps_tc",
        read_in=_BOTH,
    ),
    Provision(
        "before 318-08, the spiral φ is 0.70. This was verified only for 318-02",
        "9.3.2 of those editions",
        "secondary",
    ),
    Provision(
        "in 318-25, φ is limited by a straight line from 0.90 at Pn = 0.1 f'c Ag to the minimum φ at Pn,bal",
        "21.2.2.3",
        "text",
        read_in=_25,
    ),
    Provision("axial cap of 0.80 Po tied, 0.85 Po spiral", "22.4.2", "published", "cap", read_in=_BOTH),
    Provision(
        "in 318-19 and later, Po uses fy up to 80 ksi. The SI value of 550 MPa could not be verified",
        "22.4.2.1",
        "text",
        "cap_fy",
        read_in=_25,
    ),
    Provision("probable strength: 1.25 fy and φ = 1", "18.7.6.1.1", "text", "overstrength", read_in=_25),
    Provision(
        "steel ratio 1% to 8%; at least 4 bars, or 3 in a triangle, or 6 in a spiral",
        "10.6.1.1, 10.7.3.1",
        "text",
        "rho_min rho_max min_bars",
        read_in=_BOTH,
    ),
    Provision(
        "minimum clear spacing: the larger of 1.5 in (40 mm) and 1.5 db",
        "25.2.3",
        "text",
        "spacing spacing_per_diameter",
        read_in=_CIRSOC,
    ),
    Provision(
        "minimum cover to the ties: 1.5 in (40 mm), where not exposed",
        _COVER_CLAUSE,
        "text",
        "cover",
        read_in=_25,
    ),
    _FY_FROM_2019,
    Provision("minimum f'c 2,500 psi (17 MPa)", "Table 19.2.1.1", "text", read_in=_25),
    Provision(
        "Ec of normal-weight concrete; modulus of rupture of 7.5 √f'c psi, or 0.62 √f'c MPa",
        "19.2.2.1, 19.2.3.1",
        "text",
        "fct",
        read_in=_BOTH,
    ),
    Provision(
        "a `density` of 90 to 160 lb/ft³ gives Ec, and the factor λ of 0.75 to 1 on the modulus of rupture",
        "19.2.2.1(a), 19.2.4",
        "secondary",
    ),
    Provision(
        "walls: minimum steel ratio 0.25%", "11.6.2", "text", "rho_min", is_for_walls=True, read_in=_BOTH
    ),
    Provision(
        "walls: minimum clear spacing 1 in (25 mm) and db; maximum spacing 3h and 18 in (450 mm)",
        "11.7.2.1, 25.2.1",
        "text",
        "spacing spacing_per_diameter spacing_max",
        is_for_walls=True,
        read_in=_CIRSOC,
    ),
    Provision(
        "walls: at least 2 bars; maximum steel ratio 8%",
        "",
        "unconfirmed",
        "min_bars rho_max",
        is_for_walls=True,
    ),
    Provision(
        "walls: minimum cover ¾ in (20 mm), or 1.5 in (40 mm) for bars larger than No. 11 or D36",
        _COVER_CLAUSE,
        "text",
        "cover large_bar_cover",
        is_for_walls=True,
        read_in=_25,
    ),
    Provision(
        "strand: Po with prestress; tension limited to fpy; εty = 0.002; the limits on bars that do not "
        "apply with prestress",
        "21.2.2, 22.4.2.3, 22.4.3.1",
        "text",
        read_in=_BOTH,
    ),
    Provision("strand: the power formula of Devalapura and Tadros (1992)", "", "published"),
)


def provisions_of(year: int) -> tuple[Provision, ...]:
    if year >= 2019:
        return _FROM_2019
    return tuple(map(_before_2019, _FROM_2019))


def _before_2019(provision: Provision) -> Provision:
    if provision == _FY_FROM_2019:
        return _FY_BEFORE_2019
    if provision.clause == _COVER_CLAUSE:
        return provision._replace(clause=_COVER_CLAUSE_IN_2014)
    return provision
