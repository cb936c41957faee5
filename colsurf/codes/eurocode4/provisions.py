"""Where the values of EN 1994-1-1:2004 were seen. Italy's NTC 2018 parallels it, but is no adoption of it."""

from colsurf.codes.eurocode2 import provisions as eurocode2
from colsurf.codes.provisions import Provision, borrowed

PROVISIONS = (
    Provision(
        "plastic resistance, with 0.85 fcd if encased and fcd if filled. The published example gives only "
        "results, so its input was inferred",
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
        "αM is 0.9, or 0.8 above S355, for both methods. Biaxial bending is checked by a straight line "
        "between the two axes",
        "6.7.3.6, 6.7.3.7",
        "secondary",
        "alpha_M",
    ),
    Provision(
        "μd is at most 1. Set a higher `mu_max` only if the moment is caused by the axial force itself",
        "6.7.3.6",
        "unconfirmed",
        "mu_max",
    ),
    Provision(
        "limits on d/t, h/t and b/tf. An encased flange needs a cover of 40 mm and b/6",
        "Table 6.3, 6.7.5.1",
        "secondary",
    ),
    Provision(
        "scope: δ is 0.2 to 0.9; the section is doubly symmetrical; depth/width is at most 5; λ is at most "
        "2. Bars are at most 6% of the concrete, and at least 0.3% if encased",
        "6.7.1, 6.7.3.1, 6.7.5.2",
        "secondary",
        "rho_min rho_max steel_share",
    ),
    Provision(
        "the section has one encased shape, and not several unconnected shapes", "6.7.3.1(1)", "unconfirmed"
    ),
    Provision("steel up to S460; concrete C20 to C50", "6.7.1", "secondary"),
    *borrowed(eurocode2.PROVISIONS, "EN 1992-1-1"),
)
