"""The steps of EN 1992-1-1's simplified methods, as a report shows them. The clauses are those of 2004."""

from colsurf.codes.slender.method import Step

K_FORMULA = (
    "with each end's flexibility k1, k2 ≥ 0.1. Braced: 0.5 √((1 + "
    "k1/(0.45 + k1))(1 + k2/(0.45 + k2))) (5.15). "
    "In sway: the greater of √(1 + 10 k1 k2/(k1 + k2)) and (1 + k1/(1 + k1))(1 + k2/(1 + k2)) (5.16)"
)
STEPS = (
    Step("slenderness", "λ", "l0/i, with l0 = k l and i = √(Ig/Ag) (5.14)"),
    Step("fcd", "fcd", "αcc fck/γc", "stress"),
    Step("fyd", "fyd", "fyk/γs", "stress"),
    Step("n", "n", "N/(Ag fcd)"),
    Step("omega", "ω", "As fyd/(Ag fcd)"),
    Step(
        "ei", "ei", "αh l0/400, with αh = 2/√l from 2/3 (0.4 from 2023) to 1, and l in metres (5.2)", "length"
    ),
    Step(
        "P_long_term",
        "N, quasi-permanent",
        "the unfactored sum of each case's sustained fraction; or else the sustained load ratio times N. It "
        "is used only with the option `creep`",
        "force",
    ),
    Step("M_long_term", "M, quasi-permanent", "found in the same way; the maximum at any station", "moment"),
    Step("phi_ef", "φef", "as given; or φ M0Eqp/M0Ed, both with N ei; or else 2.14 (5.19)"),
    Step(
        "rm",
        "rm",
        "M1/M2, without or with N ei at both ends. By default it is the greater of those, and 1 for moments "
        "less than N ei",
    ),
    Step(
        "limit",
        "λlim",
        "20 A B C/√n, with A = 1/(1 + 0.2 φef), B = √(1 + 2ω), and C = 1.7 − rm or 0.7 in sway (5.13N)",
    ),
    Step("d", "d", "h/2 + √(Ise/As) (5.35)", "length"),
    Step("r0", "r0", "0.45 d Es/fyd (5.8.8.3); from 2023, (2d − h) Es/2 fyd", "length"),
    Step("Kr", "Kr", "(1 + ω − n)/(1 + ω − nbal) ≤ 1 (5.36)"),
    Step("Kphi", "Kφ", "1 + (0.35 + fck/200 − λ/150) φef ≥ 1 (5.37)"),
    Step("c_curvature", "c", "10, and down to 8 under a constant moment (5.8.8.2)"),
    Step("e2", "e2", "Kr Kφ l0²/(c r0); 0 if short (5.33, 5.34)", "length"),
    Step(
        "EI",
        "EI",
        "k1 k2 (Ec/1.2) Ig/(1 + φef) + Es Ise, with k1 = √(fck/20), k2 = n λ/170 ≤ 0.2",
        "stiffness",
    ),
    Step("Pc", "NB", "π² EI/l0²; under nominal curvature, with EI = (Ec/1.2) Ig/(1 + φef) + Es Ise", "force"),
    Step("delta", "magnifier", "1 + (π²/c0)/(NB/N − 1); 1 if short (5.28)"),
    Step("Mmin", "Mmin", "N h/30, and at least N × 20 mm (6.1)", "moment"),
    Step(
        "Mc",
        "MEd",
        "the maximum of Mmin, M2 + N ei, and (0.6 M2 + 0.4 M1 + N ei ≥ 0.4 M2) × magnifier + N e2; each end "
        "has its own M + N ei, which in sway takes the magnifier or N e2; if braced the lesser end takes N "
        "e2/2. N ei acts either way, the same at both ends, and the worse way is used",
        "moment",
    ),
)
