"""Where the values of EN 1994-1-1:2004 were seen. Italy's NTC 2018 parallels it, but is no adoption of it."""

from colsurf.codes.eurocode2 import provisions as eurocode2
from colsurf.codes.provisions import Provision, borrowed

PROVISIONS = (
    Provision(
        "plastic resistance, with 0.85 fcd if encased and fcd if filled. The case's input was inferred",
        "6.7.3.2",
        "published",
        "alpha_cc gamma_a",
    ),
    Provision(
        "the plastic method uses cover up to 0.4 b beside the flanges and 0.3 h over them",
        "6.7.3.1(2)",
        "secondary",
        "cover_per_width cover_per_depth",
    ),
    Provision(
        "αM of 0.9, or 0.8 above S355, by either method; the straight line between the axes",
        "6.7.3.6, 6.7.3.7",
        "secondary",
        "alpha_M",
    ),
    Provision("μd at most 1. Raise it only where N itself causes M", "6.7.3.6", "unconfirmed", "mu_max"),
    Provision(
        "d/t, h/t and b/tf; an encased flange needs cover of 40 mm and b/6", "Table 6.3, 6.7.5.1", "secondary"
    ),
    Provision(
        "δ from 0.2 to 0.9; doubly symmetrical; depth over width up to 5; λ up to 2; "
        "bars from 0.3% of the concrete if encased, up to 6% of it",
        "6.7.1, 6.7.3.1, 6.7.5.2",
        "secondary",
        "rho_min rho_max steel_share",
    ),
    Provision("one encased shape, and not several that are unconnected", "6.7.3.1(1)", "unconfirmed"),
    Provision("up to S460, and C20 to C50", "6.7.1", "secondary"),
    *borrowed(eurocode2.PROVISIONS, "EN 1992-1-1"),
)
