"""The steps of CSA A23.3's moment magnification, as a report shows them."""

from colsurf.codes.slender.method import Step

STEPS = (
    Step("r", "r", "√(Ig/Ag); or, as an option, 0.3 h or 0.25 D (10.14.2)", "length"),
    Step("slenderness", "kl/r", "k l / r"),
    Step("Mmin", "Mmin", "P (15 mm + 0.03 h) (10.15.3.1)", "moment"),
    Step(
        "limit",
        "limit",
        "short up to (25 − 10 M1/M2)/√(P/fc Ag) if braced, with M1/M2 ≥ −0.5, and 1 where Mmin governs "
        "(10.15.2)",
    ),
    Step("short_term_EI", "EI0", "a: 0.4 Ec Ig; b: 0.2 Ec Ig + Es Ise (10.15.3.1)", "stiffness"),
    Step("Pc_sway", "Pc, sway", "π² EI0/(1 + βd of the shear)/(k l)²", "force"),
    Step("delta_s", "δs", "1/(1 − 1.2 Q), or 1/(1 − ΣP/0.75 ΣPc) (10.16.3)"),
    Step("M_top_swayed", "M top, after sway", "Mns + δs Ms", "moment"),
    Step("M_bottom_swayed", "M bottom, after sway", "Mns + δs Ms", "moment"),
    Step("swayed_ratio", "M1/M2, after sway", "of those two"),
    Step("along_limit", "limit on l/r", "a sway member takes δ only past 35/√(P/fc Ag) (10.16.4)"),
    Step("EI", "EI", "EI0/(1 + the sustained load ratio)", "stiffness"),
    Step("Pc", "Pc", "π² EI/(k l)², with the braced k", "force"),
    Step("Cm", "Cm", "0.6 + 0.4 M1/M2 ≥ 0.4; by default 1 where Mmin governs (10.15.3.2)"),
    Step("delta", "δ", "Cm/(1 − P/0.75 Pc) ≥ 1; 1 if short (10.15.3.1)"),
    Step("Mc", "Mc", "δ times the larger end moment, or times Mmin if slender and braced", "moment"),
)
