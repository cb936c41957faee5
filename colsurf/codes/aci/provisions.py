"""Where ACI 318's values were seen. CIRSOC 201-2025 is Argentina's adoption of ACI 318-19."""

from colsurf.codes.provisions import Provision

_25 = "ACI 318-25"
_CIRSOC = "CIRSOC 201-2025"
_BOTH = f"{_25} and {_CIRSOC}"
_COVER_CLAUSE = "20.5.1.3.1"
_COVER_CLAUSE_IN_2014 = "20.6.1.3.1"

COMBINATIONS = Provision(
    "load combinations, with the snow factors of -25. The 1.6W before 2011 is secondary",
    "ACI 318, Table 5.3.1",
    "text",
    read_in=_BOTH,
)
_FY_FROM_2019 = Provision(
    "fy up to 100 ksi. The 690 MPa of SI was not seen", "20.2.2.4", "text", "fy_max", read_in=_25
)
_FY_BEFORE_2019 = Provision("fy up to 80 ksi or 550 MPa", "20.2.2.4", "unconfirmed", "fy_max")

_FROM_2019 = (
    Provision("strain of 0.003; a block of 0.85 f'c over β1·c", "22.2.2", "published", "eps_cu alpha1 beta1"),
    Provision(
        "β1 in SI falls from 28 MPa, and steps to 0.65 at 55 MPa from 2014. 318M-02's 30 MPa was not seen",
        "Table 22.2.2.4.3",
        "text",
        read_in=_CIRSOC,
    ),
    Provision(
        "φ from 0.65 tied or 0.75 spiral at εty = fy/Es, to 0.90 at 0.005; at εty + 0.003 from 2019",
        "Table 21.2.2",
        "published",
        "phi_c phi_t eps_ty eps_tc",
        read_in=_BOTH,
    ),
    Provision("spiral φ of 0.70 before 2008, as seen for -02", "9.3.2 of those editions", "secondary"),
    Provision(
        "-25: φ is at most the line from 0.90 at Pn = 0.1 f'c Ag to its minimum at Pn,bal",
        "21.2.2.3",
        "text",
        read_in=_25,
    ),
    Provision("axial cap of 0.80 Po tied, 0.85 Po spiral", "22.4.2", "published", "cap", read_in=_BOTH),
    Provision(
        "from 2019, Po uses fy up to 80 ksi. The 550 MPa of SI was not seen",
        "22.4.2.1",
        "text",
        "cap_fy",
        read_in=_25,
    ),
    Provision("probable strength: 1.25 fy and φ = 1", "18.7.6.1.1", "text", "overstrength", read_in=_25),
    Provision(
        "steel from 1% to 8%; 4 bars, or 3 in a triangle, or 6 in a spiral",
        "10.6.1.1, 10.7.3.1",
        "text",
        "rho_min rho_max min_bars",
        read_in=_BOTH,
    ),
    Provision(
        "clear spacing of 1.5 in or 40 mm, and 1.5 db",
        "25.2.3",
        "text",
        "spacing spacing_per_diameter",
        read_in=_CIRSOC,
    ),
    Provision(
        "cover of 1.5 in or 40 mm, to the ties, where not exposed",
        _COVER_CLAUSE,
        "text",
        "cover",
        read_in=_25,
    ),
    _FY_FROM_2019,
    Provision("f'c from 2,500 psi or 17 MPa", "Table 19.2.1.1", "text", read_in=_25),
    Provision(
        "Ec of normal-weight concrete; modulus of rupture of 7.5 √f'c psi, or 0.62 √f'c MPa",
        "19.2.2.1, 19.2.3.1",
        "text",
        "fct",
        read_in=_BOTH,
    ),
    Provision(
        "with a `density` from 90 to 160 lb/ft³: Ec from it, and λ from 0.75 to 1 on the modulus of rupture",
        "19.2.2.1(a), 19.2.4",
        "secondary",
    ),
    Provision("walls: steel from 0.25%", "11.6.2", "text", "rho_min", is_for_walls=True, read_in=_BOTH),
    Provision(
        "walls: spacing from 1 in or 25 mm and db, up to 3h and 18 in or 450 mm",
        "11.7.2.1, 25.2.1",
        "text",
        "spacing spacing_per_diameter spacing_max",
        is_for_walls=True,
        read_in=_CIRSOC,
    ),
    Provision("walls: 2 bars, and steel up to 8%", "", "unconfirmed", "min_bars rho_max", is_for_walls=True),
    Provision(
        "walls: cover of ¾ in or 20 mm; above No. 11 or D36, of 1.5 in or 40 mm",
        _COVER_CLAUSE,
        "text",
        "cover large_bar_cover",
        is_for_walls=True,
        read_in=_25,
    ),
    Provision(
        "strand: Po; tension at fpy; εty = 0.002; the limits that do not apply with prestress",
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
