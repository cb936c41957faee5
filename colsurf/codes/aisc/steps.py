"""The steps of AISC 360's length effect and second-order analysis, as a report shows them."""

from colsurf.codes.slender.method import Step

STEPS = (
    Step("steel_EI", "Es Is", "of the steel shape", "stiffness"),
    Step("bar_EI", "Es Isr", "of the bars", "stiffness"),
    Step("concrete_EI", "Ec Ic", "of the concrete, net of all steel", "stiffness"),
    Step("C", "C1 or C3", "0.25 + 3 ρ ≤ 0.7 if encased, and 0.45 + 3 ρ ≤ 0.9 if filled, with ρ of all steel"),
    Step("EI", "EIeff", "Es Is + Es Isr + C Ec Ic (I2.1b, I2.2b)", "stiffness"),
    Step("Pc", "Pe", "π² EIeff/(k l)²", "force"),
    Step("Pno", "Pno", "the nominal squash load", "force"),
    Step("axial", "Pn/Pno", "0.658^(Pno/Pe) up to Pno/Pe = 2.25, and then 0.877 Pe/Pno (I2.1b)"),
    Step("Pe1", "Pe1", "0.64 π² EIeff/(k l)², with the braced k (A-8-5)", "force"),
    Step("Cm", "Cm", "0.6 + 0.4 M1/M2, of the non-sway moments (A-8-4)"),
    Step("delta", "B1", "Cm/(1 − P/Pe1) ≥ 1 (A-8-3)"),
    Step(
        "delta_s", "B2", "1/(1 − Q/0.85), or 1/(1 − ΣP/0.64 ΣPe) (A-8-6). It acts on the sway part of P too"
    ),
    Step("Mc", "Mr", "B1 Mnt + B2 Mlt, each from its own larger end (A-8-1)", "moment"),
)
