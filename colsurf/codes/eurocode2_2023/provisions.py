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
        "ktc = 0.85. It may be 1 where strength is specified at 28 days and the "
        "design load comes after three months",
        "5.1.6(1)",
        "secondary",
        "k_tc",
    ),
    Provision("parabola-rectangle with 0.002 and 0.0035 for every class", "8.1.2", "program", "eps_c eps_cu"),
    Provision(
        "no pivot in compression, so the squash load is Ac fcd + As fyd. Set this to 1 for the pivot of 2004",
        "8.1.1(3)",
        "secondary",
        "pivot",
    ),
    Provision('`law = "block"`: fcd over 0.8 x', "8.1.2", "secondary", "lambda"),
    Provision(
        "10% less where that block narrows, as in 2004. The new edition may have dropped that",
        "",
        "unconfirmed",
        "narrowing",
    ),
    Provision("flat-topped steel, with no strain limit unless you set one", "5.2.4", "program", "eps_ud"),
    Provision("minimum eccentricity of h/30 and 20 mm", "(8.1)", "secondary", "e_min e_per_depth"),
    Provision(
        "steel from 0.2% and 0.10 NEd/fyd; 4 bars, or 6 in a circle, of at least 12 mm, up to 400 mm apart",
        "Table 12.3",
        "secondary",
        "rho_min steel_share min_bars min_diameter spacing_max",
    ),
    Provision(
        "C12 to C100, and up to B700; Ecm; it cracks at fctm",
        "5.1.3, 5.2.2, Table 5.1",
        "secondary",
        "fy_max fct",
    ),
    Provision(
        "steel up to 4%, a bar in each corner, clear spacing and cover as in 2004. No maximum ratio was "
        "found in this edition",
        "",
        "unconfirmed",
        "rho_max spacing spacing_per_diameter cover cover_per_diameter cover_allowance",
    ),
    Provision(
        "service stresses of 0.6 fck and 0.8 fyk; quasi-permanent, 0.40 fcm",
        "Tables 9.1 and 9.2",
        "secondary",
        "k1 k2 k3",
    ),
    Provision(
        "walls: steel from 0.2%; spacing up to 3t and 400 mm, as in 2004",
        "",
        "unconfirmed",
        "rho_min min_bars spacing_max",
        is_for_walls=True,
    ),
)
