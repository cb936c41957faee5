"""The steps of EN 1994-1-1's simplified method, as a report shows them."""

from colsurf.codes.slender.method import Step

STEPS = (
    Step("steel_EI", "Ea Ia", "of the steel shape", "stiffness"),
    Step("bar_EI", "Es Is", "of the bars", "stiffness"),
    Step("concrete_EI", "Ecm Ic", "of the concrete, net of all steel", "stiffness"),
    Step("crept_EI", "Ec,eff Ic", "Ecm Ic/(1 + φt times the sustained load ratio) (6.41)", "stiffness"),
    Step("Pno", "Npl,Rk", "the characteristic squash load", "force"),
    Step("slenderness", "λ", "√(Npl,Rk/Ncr), with EI = Ea Ia + Es Is + 0.6 Ec,eff Ic over k l (6.39)"),
    Step("EI", "EI", "0.9 (Ea Ia + Es Is + 0.5 Ec,eff Ic) (6.42)", "stiffness"),
    Step("Pc_sway", "Ncr, sway", "π² EI/(k l)²", "force"),
    Step("delta_s", "δs", "1/(1 − N/Ncr, sway), or the storey's if greater (5.2.2)"),
    Step("e_sway", "e, sway", "the frame's tilt times k l/2, at each end (5.3.2.2)", "length"),
    Step("Pc", "Ncr", "π² EI/l²", "force"),
    Step("Cm", "β", "0.66 + 0.44 M1/M2 ≥ 0.44 (Table 6.4)"),
    Step("delta", "k", "β/(1 − N/Ncr) ≥ 1; by default 1 while Ncr ≥ 10 N (6.43)"),
    Step("ei", "e0", "the bow: l/300, l/200 or l/150 (Table 6.5)", "length"),
    Step("Mc", "Mc", "k δs (M2 + N e, sway) + N e0/(1 − N/Ncr) (6.7.3.4)", "moment"),
    Step("chi", "χ", "of the buckling curve, for a load with no moment (6.7.3.5)"),
    Step("Pb", "χ Npl,Rd", "with any confinement by a round tube (6.33)", "force"),
)
