"""The steps of AASHTO's moment magnification, as a report shows them."""

from colsurf.codes.slender.method import Step

STEPS = (
    Step("slenderness", "KL/r", "k l / √(Ig/Ag)"),
    Step("limit", "limit", "short under 34 − 12 M1/M2 if braced, and 22 in sway (5.6.4.3)"),
    Step("moment_ratio", "sustained moment ratio", "the factored permanent moment over the factored total"),
    Step("beta_d", "βd", "that ratio; or, as an option, the axial load's if it is greater (5.6.4.3)"),
    Step("EI", "EI", "the greater of Ec Ig/5 + Es Ise and Ec Ig/2.5, over 1 + βd (5.6.4.3)", "stiffness"),
    Step("Pc", "Pe", "π² EI/(k l)², with the braced k", "force"),
    Step("Cm", "Cm", "0.6 + 0.4 M1/M2 if braced, and 1 in sway (4.5.3.2.2b)"),
    Step("delta", "δb", "Cm/(1 − P/0.75 Pe) ≥ 1; 1 if short"),
    Step("Pc_sway", "Pe, sway", "π² EI/(k l)²", "force"),
    Step("delta_s", "δs", "1/(1 − ΣP/0.75 ΣPe); 1 if short"),
    Step("Mc", "Mc", "δb M2b + δs M2s, each from its own larger end (4.5.3.2.2b)", "moment"),
)
