"""Where IS 456's values were seen. Its text was read only in part, in a rough scan with no amendments."""

from colsurf.codes.provisions import Provision

_IS = "IS 456:2000, in a scan"

PROVISIONS = (
    Provision(
        "a parabola to 0.002, flat at 0.67 fck/γc to 0.0035; 0.002 in pure compression",
        "38.1, 39.1",
        "published",
        "alpha_cc eps_c eps_cu",
    ),
    Provision("γc = 1.5, γs = 1.15", "36.4.2", "published", "gamma_c gamma_s"),
    Provision(
        "the curve of cold-worked bars; those of up to 250 MPa are elastic and then flat",
        "Figure 23",
        "published",
        "mild_steel",
    ),
    Provision(
        "axial cap of 0.4 fck Ac + 0.67 fy Asc. The code gives it in place of the minimum eccentricity",
        "39.3",
        "text",
        "cap_concrete cap_steel",
        read_in=_IS,
    ),
    Provision(
        "minimum eccentricity of D/30 and 20 mm; a member adds l/500",
        "25.4",
        "text",
        "e_min e_per_depth",
        read_in=_IS,
    ),
    Provision(
        "steel from 0.8% to 6%; 4 bars, or 6 in a circle, of at least 12 mm, "
        "up to 300 mm apart; cover of 40 mm",
        "26.5.3.1, 26.4.2.1",
        "secondary",
        "rho_min rho_max min_bars min_diameter spacing_max cover",
    ),
    Provision(
        "clear spacing of 25 mm and db; fy up to 550 MPa; M15 to M80, with a doubt above M60",
        "26.3.2, 5.6, Table 2",
        "unconfirmed",
        "spacing spacing_per_diameter fy_max",
    ),
    Provision(
        "Ec = 5000 √fck; it cracks at 0.7 √fck; Mander's curve takes 0.8 fck",
        "6.2.2, 6.2.3.1",
        "secondary",
        "fct",
    ),
    Provision("walls: steel from 0.15%", "32.5", "secondary", "rho_min", is_for_walls=True),
    Provision(
        "walls: 2 bars, up to 3t and 450 mm apart; cover of 20 mm",
        "32.5, Table 16",
        "unconfirmed",
        "min_bars spacing_max cover",
        is_for_walls=True,
    ),
)
