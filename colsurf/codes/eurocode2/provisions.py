"""Where the values of EN 1992-1-1:2004 were seen. Anejo 19 of Spain's Código Estructural adopts it."""

from colsurf.codes.provisions import Provision

_SPAIN = "Spain's Anejo 19"

PROVISIONS = (
    Provision(
        "fcd = αcc fck/γc, with αcc = 1 and γc = 1.5; γs = 1.15",
        "3.1.6, Table 2.1N",
        "published",
        "alpha_cc gamma_c gamma_s",
    ),
    Provision(
        "the default law is the parabola-rectangle, with the strain limits of pivots B and C. Its values "
        "above C50 are second-hand",
        "3.1.7(1), Table 3.1, 6.1",
        "published",
        "eps_c eps_cu n",
    ),
    Provision(
        'with `law = "bilinear"`, the mean compressive strain is at most εc3',
        "3.1.7(2), 6.1(5)",
        "text",
        read_in=_SPAIN,
    ),
    Provision(
        'with `law = "block"`, the stress is η fcd over the depth λ x. Its values above C50 are second-hand',
        "3.1.7(3)",
        "published",
        "eta lambda",
    ),
    Provision(
        "the block's stress is 10% less if the compression zone narrows toward the extreme fibre",
        "3.1.7(3), note",
        "secondary",
        "narrowing",
    ),
    Provision(
        "with the block, the strain in pure compression is εc3. The standard does not say which strain to "
        "use",
        "6.1(5)",
        "unconfirmed",
    ),
    Provision(
        "the steel diagram has a horizontal top branch. It has no strain limit (pivot A) unless you set "
        "`eps_ud`",
        "3.2.7(2)",
        "program",
        "eps_ud",
    ),
    Provision(
        "minimum eccentricity: the larger of h/30 and 20 mm",
        "6.1(4)",
        "text",
        "e_min e_per_depth",
        read_in=_SPAIN,
    ),
    Provision(
        "minimum steel: the larger of 0.2% and 0.10 NEd/fyd (`steel_share` is the 0.10); minimum bar 8 mm. "
        "Spain's adoption has other values",
        "9.5.2(1), (2)",
        "secondary",
        "rho_min steel_share min_diameter",
    ),
    Provision(
        "maximum steel ratio 4%; a bar in each corner, or 4 bars in a circle",
        "9.5.2(3), (4)",
        "text",
        "rho_max min_bars",
        read_in=_SPAIN,
    ),
    Provision(
        "minimum clear spacing: the larger of 20 mm and db",
        "8.2(2)",
        "secondary",
        "spacing spacing_per_diameter",
    ),
    Provision(
        "maximum fyk 600 MPa; minimum concrete class C12", "3.2.2(3), Table 3.1", "unconfirmed", "fy_max"
    ),
    Provision(
        "minimum cover to bars and to ties: the larger of db + 10 mm and 20 mm",
        "4.4.1",
        "secondary",
        "cover cover_per_diameter cover_allowance",
    ),
    Provision("the concrete cracks at fctm", "Table 3.1", "secondary", "fct"),
    Provision(
        "service stress limits: 0.6 fck (`k1`), 0.45 fck under quasi-permanent loads (`k2`), 0.8 fyk (`k3`) "
        "and 0.75 fpk (`k5`)",
        "7.2(2), (3), (5)",
        "secondary",
        "k1 k2 k3 k5",
    ),
    Provision(
        "with a `density` below 2200 kg/m³: αlcc = 0.85; εcu and fctm are multiplied by η1, and Ecm by ηE; "
        "maximum class LC80; 5 mm more cover; maximum bar 32 mm",
        "11.3, 11.4.2, 11.9",
        "text",
        "max_diameter",
        read_in=_SPAIN,
    ),
    Provision(
        "walls: steel ratio 0.2% to 4%; maximum spacing 3t and 400 mm. The minimum of 2 bars is not in the "
        "standard",
        "9.6.2",
        "text",
        "rho_min rho_max min_bars spacing_max",
        is_for_walls=True,
        read_in=_SPAIN,
    ),
    Provision(
        "strand: a horizontal top branch at fp0.1k/γs; fp0.1k = 0.9 fpk; Ep = 195 GPa", "3.3.6", "secondary"
    ),
)
