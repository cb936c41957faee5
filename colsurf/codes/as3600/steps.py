"""The steps of AS 3600's moment magnifier, as a report shows them."""

from colsurf.codes.slender.method import Step

STEPS = (
    Step("r", "r", "0.3 D or 0.25 D; or √(Ig/Ag) (10.5.2)", "length"),
    Step("slenderness", "Le/r", "k l / r"),
    Step("Mmin", "Mmin", "0.05 D N*; for smaller moments M1/M2 is taken as 1 (10.1.2)", "moment"),
    Step("alpha_c", "αc", "√(2.25 − 2.5 n), or √(1/3.5 n) under 0.15, with n = N*/0.65 Po (10.3.1)"),
    Step("limit", "limit", "short up to αc (38 − fc/15)(1 − M1/M2) ≥ 25 if braced, and 22 in sway"),
    Step("long_term_ratio", "G/(G + Q)", "unfactored, with any sustained part of Q in G"),
    Step("dead_ratio", "G/(G + Q), dead load", "it decides φo of a short member (Table 2.2.2(d))"),
    Step("beta_d", "βd", "G/(G + Q); 0 if Le/r ≤ 40 and N* ≤ M*/2D (10.4.3)"),
    Step("do", "do", "the depth of the outer bars, in the weaker sense", "length"),
    Step("Mub", "Mub", "the section's nominal moment at ku = 0.545", "moment"),
    Step("EI", "EI", "182 do φMub/(1 + βd) (10.4.4)", "stiffness"),
    Step("Pc", "Nc", "π² EI/(k l)², with the braced k", "force"),
    Step("Cm", "km", "0.6 + 0.4 M1/M2 ≥ 0.4 (10.4.2)"),
    Step("delta", "δb", "km/(1 − N*/Nc) ≥ 1; 1 if short (10.4.2)"),
    Step("Pc_sway", "Nc, sway", "π² EI/(k l)²", "force"),
    Step("delta_s", "δs", "1/(1 − ΣN*/ΣNc); 1 if short (10.4.3)"),
    Step("Mc", "Mc", "the greater of δb and δs, times the larger end moment or Mmin (10.4.1)", "moment"),
)
