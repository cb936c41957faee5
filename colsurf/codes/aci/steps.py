"""The steps of ACI 318's moment magnification, as a report shows them."""

from colsurf.codes.slender.method import Step

STEPS = (
    Step("r", "r", "√(Ig/Ag); or, as an option, 0.3 h or 0.25 D (6.2.5.2)", "length"),
    Step("slenderness", "kl/r", "k l / r"),
    Step("limit", "limit", "short up to 34 − 12 M1/M2 ≤ 40 if braced, and 22 in sway (6.2.5.1)"),
    Step("Mmin", "Mmin", "P (0.6 in or 15 mm + 0.03 h) (6.6.4.5.4)", "moment"),
    Step(
        "short_term_EI",
        "EI0",
        "by the formula that is named above. a: 0.4 Ec Ig; b: 0.2 Ec Ig + Es Ise; "
        "c: Ec Ig (0.8 + 25 Ast/Ag)(1 − M/Ph − 0.5 P/Po) (6.6.4.4.4)",
        "stiffness",
    ),
    Step("Pc_sway", "Pc, sway", "π² EI0/(1 + βds)/(k l)²", "force"),
    Step("delta_s", "δs", "1/(1 − Q), or 1/(1 − ΣP/0.75 ΣPc); 1 if short or braced (6.6.4.6.2)"),
    Step("M_top_swayed", "M top, after sway", "Mns + δs Ms (6.6.4.6.1)", "moment"),
    Step("M_bottom_swayed", "M bottom, after sway", "Mns + δs Ms", "moment"),
    Step("swayed_ratio", "M1/M2, after sway", "of those two"),
    Step("EI", "EI", "EI0/(1 + βdns), where βdns is the sustained load ratio", "stiffness"),
    Step("Pc", "Pc", "π² EI/(k l)², with the braced k (6.6.4.4.2)", "force"),
    Step(
        "Cm",
        "Cm",
        "0.6 + 0.4 M1/M2, and at least 0.4 in editions up to 2008; by default 1 where Mmin governs "
        "(6.6.4.5.3)",
    ),
    Step("delta", "δ", "Cm/(1 − P/0.75 Pc) ≥ 1; 1 if short (6.6.4.5.2)"),
    Step("Mc", "Mc", "δ times the larger end moment, or times Mmin if slender (6.6.4.5.1)", "moment"),
)
