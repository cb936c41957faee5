"""The steps of IS 456's additional moments, as a report shows them."""

from colsurf.codes.slender.method import Step

STEPS = (
    Step("D", "D", "the depth; for other shapes than rectangles and circles, at most √12 r", "length"),
    Step("slenderness", "le/D", "k l / D"),
    Step("limit", "limit", "slender at or above this value (25.1.2)"),
    Step("Mmin", "Mmin", "P (l/500 + h/30), and at least P × 20 mm (25.4)", "moment"),
    Step("Puz", "Puz", "0.45 fck Ac + 0.75 fy Asc (39.6)", "force"),
    Step("P_balanced", "Pb", "the section's axial force at a strain of 0.002 in the outer bars", "force"),
    Step("Kr", "k", "(Puz − P)/(Puz − Pb) ≤ 1 (39.7.1.1)"),
    Step("e2", "ea", "k le²/2000 D; 0 if short (39.7.1)", "length"),
    Step("Pc", "Pc", "π² (Ec Ig + Es Ise)/le², which no member may reach", "force"),
    Step(
        "Mc",
        "Mc",
        "P ea, added to at least Mmin; to 0.6 M2 + 0.4 M1 ≥ 0.4 M2 if braced, and to M2 in sway (39.7.1)",
        "moment",
    ),
)
