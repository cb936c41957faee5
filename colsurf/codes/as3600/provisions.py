"""Where AS 3600's values were seen. Its own text was not found."""

from colsurf.codes.provisions import Provision

PROVISIONS = (
    Provision(
        "ultimate strain 0.003; α2 = 0.85 − 0.0015 f'c and γ = 0.97 − 0.0025 f'c, each at least 0.67",
        "10.6.1, 10.6.2.5",
        "published",
        "eps_cu alpha2 gamma",
    ),
    Provision(
        "α2 is multiplied by 0.95 for a circle, and by 0.90 for any other compression zone that narrows. "
        "One source gives 0.95 for both",
        "10.6.2.5, note",
        "secondary",
        "narrowing",
    ),
    Provision(
        "Nuo uses α1 = 1 − 0.003 f'c, between 0.72 and 0.85, and a bar strain of 0.0025. There is no axial "
        "cap",
        "10.6.2.2",
        "published",
        "alpha1",
    ),
    Provision(
        "the strength is a straight line from decompression to Nuo. Decompression is zero strain at the far "
        "face. `decompression = 0` puts it at the outer bars, as one textbook does",
        "10.6.2.3, 10.6.2.4",
        "secondary",
        "decompression",
    ),
    Provision(
        "in pure bending, φ = 1.24 − 13 kuo/12, between 0.65 and 0.85. φ varies linearly with Nu from that "
        "value to φo at Nub",
        "Table 2.2.2",
        "program",
        "phi_t",
    ),
    Provision(
        "φo = 0.60 (`phi_c`). In a member check, φo = 0.65 (`phi_short`) if the member is short and Q/G is "
        "0.25 or more",
        "Table 2.2.2(d)",
        "secondary",
        "phi_c phi_short",
    ),
    Provision(
        "minimum moment 0.05 D N*. In a rectangle whose ratio of sides is at most 3 (`e_apart`), it acts "
        "with no moment about the other axis",
        "10.1.2, 10.6.3",
        "secondary",
        "e_per_depth e_apart",
    ),
    Provision(
        "a column with concrete above 50 MPa may need special confinement. Set `confined = 1` once you have "
        "checked the confinement",
        "10.7.3",
        "secondary",
        "confined",
    ),
    Provision("steel ratio 1% to 4%; f'c 20 to 120 MPa", "10.7.1, 3.1.1.1", "secondary", "rho_min rho_max"),
    Provision(
        "at least 4 bars, or 6 in a helix; minimum clear spacing 30 mm and db; minimum cover 20 mm and db; "
        "maximum fsy 600 MPa",
        "10.7, 4.10, 3.2.1",
        "unconfirmed",
        "min_bars spacing spacing_per_diameter cover cover_per_diameter fy_max",
    ),
    Provision(
        "Ec depends on the grade; the concrete cracks at 0.6 √f'c", "Table 3.1.2, 3.1.1.3", "secondary", "fct"
    ),
    Provision(
        "walls: minimum steel ratio 0.25%; maximum spacing 2.5t and 350 mm",
        "11.7",
        "unconfirmed",
        "rho_min min_bars spacing_max",
        is_for_walls=True,
    ),
)
