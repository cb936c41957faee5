"""Where AASHTO LRFD's values were seen."""

from colsurf.codes.provisions import Provision

COMBINATIONS = Provision(
    "load combinations: Strength I, III, IV and V, and Extreme Event I and II",
    "AASHTO LRFD, Tables 3.4.1-1 and -2",
    "secondary",
)
PROVISIONS = (
    Provision(
        "ultimate strain 0.003; α1 is 0.85 up to 10 ksi, and then falls to 0.75; β1 is 0.85 up to 4 ksi, "
        "and then falls to 0.65",
        "5.6.2.1, 5.6.2.2",
        "program",
        "eps_cu alpha1 beta1",
    ),
    Provision("φ rises from 0.75 at the strain εcl to 0.90 at εtl", "5.5.4.2", "program", "phi_c phi_t"),
    Provision(
        "φ is at least 0.9 under an extreme event, as in seismic zones 2 to 4. Elsewhere the code allows 1",
        "1.3.2.1, 5.11.4.1.2",
        "text",
        "phi_extreme",
        read_in="the 10th edition, in a transcription",
    ),
    Provision(
        "εcl rises from 0.002 at fy = 60 ksi to 0.004 at 100 ksi. εtl rises from 0.005 at 75 ksi to 0.008 "
        "at 100 ksi. Below 60 ksi, one source has εcl = fy/Es",
        "5.6.2.1",
        "secondary",
        "eps_ty eps_tc",
    ),
    Provision("axial cap of 0.80 Po tied, 0.85 Po spiral, with kc = α1", "5.6.4.4", "program", "cap"),
    Provision(
        "in a hollow section, φ is multiplied by φw = 1 − 0.025 (λw − 15), between 0.75 and 1. The wall "
        "slenderness λw may be at most 35",
        "5.6.4.7",
        "unconfirmed",
        "phi_w",
    ),
    Provision(
        "steel ratio 0.135 f'c/fy to 8%; minimum bar #5; at least 4 bars, or 6 in a circle; maximum fy 100 "
        "ksi",
        "5.6.4.2, 5.4.3",
        "secondary",
        "rho_min rho_max min_diameter min_bars fy_max",
    ),
    Provision(
        "minimum clear spacing 1.5 in and 1.5 db; minimum cover 1.5 in; f'c 2.4 to 15 ksi",
        "5.10.3.1, 5.10.1, 5.4.2.1",
        "unconfirmed",
        "spacing spacing_per_diameter cover",
    ),
    Provision(
        "Ec for 145 pcf, or for the given `density`; the concrete cracks at 0.24 √f'c",
        "5.4.2.4, 5.4.2.6",
        "secondary",
        "fct",
    ),
)
