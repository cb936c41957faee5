"""Where IS 456's values were seen. Its text was read only in part, in a rough scan with no amendments."""

from colsurf.codes.provisions import Provision

_IS = "IS 456:2000, in a scan"

PROVISIONS = (
    Provision(
        "the stress is a parabola up to a strain of 0.002, and then 0.67 fck/γc up to 0.0035. The strain in "
        "pure compression is 0.002",
        "38.1, 39.1",
        "published",
        "alpha_cc eps_c eps_cu",
    ),
    Provision("γc = 1.5, γs = 1.15", "36.4.2", "published", "gamma_c gamma_s"),
    Provision(
        "bars follow the curve for cold-worked steel. Bars with fy up to 250 MPa (`mild_steel`) are elastic "
        "and then perfectly plastic",
        "Figure 23",
        "published",
        "mild_steel",
    ),
    Provision(
        "axial cap of 0.4 fck Ac + 0.67 fy Asc. The code gives this cap as an alternative to the minimum "
        "eccentricity",
        "39.3",
        "text",
        "cap_concrete cap_steel",
        read_in=_IS,
    ),
    Provision(
        "minimum eccentricity: the larger of D/30 and 20 mm. A member check uses l/500 + D/30 in place of "
        "D/30",
        "25.4",
        "text",
        "e_min e_per_depth",
        read_in=_IS,
    ),
    Provision(
        "steel ratio 0.8% to 6%; at least 4 bars, or 6 in a circle; minimum bar 12 mm; maximum spacing 300 "
        "mm; minimum cover 40 mm",
        "26.5.3.1, 26.4.2.1",
        "secondary",
        "rho_min rho_max min_bars min_diameter spacing_max cover",
    ),
    Provision(
        "minimum clear spacing 25 mm and db; maximum fy 550 MPa; concrete M15 to M80, with a doubt above M60",
        "26.3.2, 5.6, Table 2",
        "unconfirmed",
        "spacing spacing_per_diameter fy_max",
    ),
    Provision(
        "Ec = 5000 √fck; the concrete cracks at 0.7 √fck; Mander's curve uses a cylinder strength of 0.8 fck",
        "6.2.2, 6.2.3.1",
        "secondary",
        "fct",
    ),
    Provision("walls: minimum steel ratio 0.15%", "32.5", "secondary", "rho_min", is_for_walls=True),
    Provision(
        "walls: at least 2 bars; maximum spacing 3t and 450 mm; minimum cover 20 mm",
        "32.5, Table 16",
        "unconfirmed",
        "min_bars spacing_max cover",
        is_for_walls=True,
    ),
)
