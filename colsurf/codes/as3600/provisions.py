"""Where AS 3600's values were seen. Its own text was not found."""

from colsurf.codes.provisions import Provision

PROVISIONS = (
    Provision(
        "strain of 0.003; α2 = 0.85 − 0.0015 f'c and γ = 0.97 − 0.0025 f'c, each at least 0.67",
        "10.6.1, 10.6.2.5",
        "published",
        "eps_cu alpha2 gamma",
    ),
    Provision(
        "α2 times 0.95 in a circle, and 0.90 in any other zone that narrows. One source has 0.95 for both",
        "10.6.2.5, note",
        "secondary",
        "narrowing",
    ),
    Provision(
        "Nuo with α1 = 1 − 0.003 f'c, from 0.72 to 0.85, and bars at a strain of 0.0025; no cap",
        "10.6.2.2",
        "published",
        "alpha1",
    ),
    Provision(
        "a straight line to Nuo from decompression: at the far face (1), "
        "or as a textbook has it at the outer bars (0)",
        "10.6.2.3, 10.6.2.4",
        "secondary",
        "decompression",
    ),
    Provision(
        "φ = 1.24 − 13 kuo/12 in bending, from 0.65 to 0.85, and straight in Nu from there to φo at Nub",
        "Table 2.2.2",
        "program",
        "phi_t",
    ),
    Provision(
        "φo = 0.60. A member takes 0.65 under each load for which it is short and Q/G is 0.25 or more",
        "Table 2.2.2(d)",
        "secondary",
        "phi_c phi_short",
    ),
    Provision(
        "minimum moment of 0.05 D N*. In a rectangle of up to 3 to 1, it acts with no other moment",
        "10.1.2, 10.6.3",
        "secondary",
        "e_per_depth e_apart",
    ),
    Provision(
        "a column over 50 MPa may need special confinement. Set this to 1 once you have checked that",
        "10.7.3",
        "secondary",
        "confined",
    ),
    Provision(
        "steel from 1% to 4%; f'c from 20 to 120 MPa", "10.7.1, 3.1.1.1", "secondary", "rho_min rho_max"
    ),
    Provision(
        "4 bars, or 6 in a helix; clear spacing of 30 mm and db; cover of 20 mm and db; fsy up to 600 MPa",
        "10.7, 4.10, 3.2.1",
        "unconfirmed",
        "min_bars spacing spacing_per_diameter cover cover_per_diameter fy_max",
    ),
    Provision("Ec by grade; it cracks at 0.6 √f'c", "Table 3.1.2, 3.1.1.3", "secondary", "fct"),
    Provision(
        "walls: steel from 0.25%; spacing up to 2.5t and 350 mm",
        "11.7",
        "unconfirmed",
        "rho_min min_bars spacing_max",
        is_for_walls=True,
    ),
)
