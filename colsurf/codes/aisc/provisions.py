"""Where the values of AISC 360-22 were seen."""

from colsurf.codes.provisions import Provision

_AISC = "AISC 360-22"

PROVISIONS = (
    Provision(
        "the plastic method uses 0.85 f'c, or 0.95 f'c in a round tube (`C2`). Strain compatibility uses "
        "ACI's stress block",
        "I1.2",
        "published",
        "C2 alpha1 beta1 eps_cu",
        read_in=_AISC,
    ),
    Provision("φc = 0.75; φb = φt = 0.90", "I2, I3", "published", "phi_c phi_b phi_t", read_in=_AISC),
    Provision(
        "Pno, in which the bars in a tube are transformed into concrete; EIeff; the length effect Pn/Pno",
        "I2.1b, I2.2b",
        "published",
        read_in=_AISC,
    ),
    Provision(
        "limits on a tube's wall slenderness, with every wall of a box taken as a flange. Noncompact and "
        "slender tubes use the equations H1-1",
        "Tables I1.1a, b; I5",
        "text",
        read_in=_AISC,
    ),
    Provision(
        "the Mn of those tubes falls from Mp to the moment at first yield, with concrete up to 0.7 f'c. "
        "`first_yield_concrete = 0` uses the steel alone",
        "I3.4b",
        "text",
        "first_yield_concrete",
        read_in=_AISC,
    ),
    Provision(
        "by default, a member check uses the simplified interaction diagram, which is straight between the "
        "points A, C and B",
        "Commentary I5",
        "text",
        read_in=_AISC,
    ),
    Provision(
        "the steel shape is at least 1% of the section, and the bars at least 0.4% if it is encased; "
        "minimum f'c 3 ksi. Strength uses f'c up to 10 ksi (6 ksi if lightweight), Fy up to 75 ksi and bars "
        "up to 80 ksi",
        "I1.3, I2.1a",
        "text",
        "rho_min fy_max",
        read_in=_AISC,
    ),
    Provision(
        "bars are at least 1.5 in and 1.5 db clear of the steel shape. Their number, spacing, cover and "
        "maximum of 8% follow ACI 318",
        "I1.1, I2.1e, I2.2e",
        "text",
        "min_bars spacing spacing_per_diameter cover rho_max",
        read_in=_AISC,
    ),
    Provision("minimum cover to an encased shape: 1.5 in, as for ties in ACI 318", "", "unconfirmed"),
    Provision("modulus of rupture as in ACI 318", "ACI 318, 19.2.3.1", "secondary", "fct"),
)
