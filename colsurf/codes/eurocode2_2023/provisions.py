"""Where the values of EN 1992-1-1:2023 were seen. Its own text was not found."""

from colsurf.codes.provisions import Provision

PROVISIONS = (
    Provision(
        "fcd = ηcc ktc fck/γC, with ηcc = (40/fck)^⅓ up to 1; γC = 1.5, γS = 1.15",
        "5.1.6, Table 4.3",
        "program",
        "eta_cc gamma_c gamma_s",
    ),
    Provision(
        "ktc = 0.85. It may be 1 if the strength is specified at 28 days and the design load is applied "
        "after three months",
        "5.1.6(1)",
        "secondary",
        "k_tc",
    ),
    Provision(
        "the parabola-rectangle law, with the strains 0.002 and 0.0035 for every class",
        "8.1.2",
        "program",
        "eps_c eps_cu",
    ),
    Provision(
        "pure compression has no lower strain limit, so its strength is Ac fcd + As fyd. `pivot = 1` "
        "restores the limit of the 2004 edition",
        "8.1.1(3)",
        "secondary",
        "pivot",
    ),
    Provision('with `law = "block"`, the stress is fcd over the depth 0.8 x', "8.1.2", "secondary", "lambda"),
    Provision(
        "the block's stress is 10% less if the compression zone narrows, as in the 2004 edition. The 2023 "
        "edition may have removed this rule",
        "",
        "unconfirmed",
        "narrowing",
    ),
    Provision(
        "the steel diagram has a horizontal top branch. It has no strain limit unless you set `eps_ud`",
        "5.2.4",
        "program",
        "eps_ud",
    ),
    Provision(
        "minimum eccentricity: the larger of h/30 and 20 mm", "(8.1)", "secondary", "e_min e_per_depth"
    ),
    Provision(
        "minimum steel: the larger of 0.2% and 0.10 NEd/fyd (`steel_share` is the 0.10); at least 4 bars, "
        "or 6 in a circle; minimum bar 12 mm; maximum spacing 400 mm",
        "Table 12.3",
        "secondary",
        "rho_min steel_share min_bars min_diameter spacing_max",
    ),
    Provision(
        "concrete C12 to C100; steel up to B700; Ecm; the concrete cracks at fctm",
        "5.1.3, 5.2.2, Table 5.1",
        "secondary",
        "fy_max fct",
    ),
    Provision(
        "as in the 2004 edition: maximum steel ratio 4%, a bar in each corner, clear spacing and cover. No "
        "maximum ratio was found in the 2023 edition",
        "",
        "unconfirmed",
        "rho_max spacing spacing_per_diameter cover cover_per_diameter cover_allowance",
    ),
    Provision(
        "service stress limits: 0.6 fck (`k1`), 0.8 fyk (`k3`), and 0.40 fcm under quasi-permanent loads. "
        "`k2` is that last limit divided by fck",
        "Tables 9.1 and 9.2",
        "secondary",
        "k1 k2 k3",
    ),
    Provision(
        "walls, as in the 2004 edition: minimum steel ratio 0.2%; maximum spacing 3t and 400 mm",
        "",
        "unconfirmed",
        "rho_min min_bars spacing_max",
        is_for_walls=True,
    ),
)
