"""Where the values of AISC 360-22 were seen."""

from colsurf.codes.provisions import Provision

_AISC = "AISC 360-22"

PROVISIONS = (
    Provision(
        "plastic method: 0.85 f'c, or 0.95 in a round tube; strain compatibility with ACI's block",
        "I1.2",
        "published",
        "C2 alpha1 beta1 eps_cu",
        read_in=_AISC,
    ),
    Provision("φc = 0.75; φb = φt = 0.90", "I2, I3", "published", "phi_c phi_b phi_t", read_in=_AISC),
    Provision(
        "Pno, with a tube's bars transformed; EIeff; Pn/Pno", "I2.1b, I2.2b", "published", read_in=_AISC
    ),
    Provision(
        "wall slenderness, with every wall of a box taken as a flange; H1-1 for thinner tubes",
        "Tables I1.1a, b; I5",
        "text",
        read_in=_AISC,
    ),
    Provision(
        "their Mn falls from Mp to first yield, with concrete up to 0.7 f'c. Set 0 for the steel alone",
        "I3.4b",
        "text",
        "first_yield_concrete",
        read_in=_AISC,
    ),
    Provision("the polygon A-C-B", "Commentary I5", "text", read_in=_AISC),
    Provision(
        "shape at least 1%; bars at least 0.4% if encased; f'c from 3 ksi. Strength uses f'c up to 10 ksi "
        "(6 if lightweight), Fy up to 75 and bars up to 80",
        "I1.3, I2.1a",
        "text",
        "rho_min fy_max",
        read_in=_AISC,
    ),
    Provision(
        "bars stand 1.5 in and 1.5 db clear of the steel; their number, spacing, cover and 8% are ACI 318's",
        "I1.1, I2.1e, I2.2e",
        "text",
        "min_bars spacing spacing_per_diameter cover rho_max",
        read_in=_AISC,
    ),
    Provision("cover of 1.5 in to an encased shape, as to ACI's ties", "", "unconfirmed"),
    Provision("modulus of rupture as in ACI 318", "ACI 318, 19.2.3.1", "secondary", "fct"),
)
