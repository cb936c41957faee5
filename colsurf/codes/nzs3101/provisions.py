"""Where NZS 3101's values were seen. Its own text was not found."""

from colsurf.codes.provisions import Provision

PROVISIONS = (
    Provision(
        "ultimate strain 0.003; α1 is 0.85 up to 55 MPa, and then falls to 0.75; β1 is 0.85 up to 30 MPa, "
        "and then falls to 0.65",
        "7.4.2.7",
        "program",
        "eps_cu alpha1 beta1",
    ),
    Provision(
        "φ = 0.85. The code has φ = 1 for capacity-design actions, and 0.7 for in-plane bending of a singly "
        "reinforced wall. Set `phi` yourself for those",
        "2.3.2.2",
        "program",
        "phi",
    ),
    Provision(
        "axial cap of 0.85 φ Nn,max. In capacity design, the code's cap is 0.7 Nn,max",
        "10.3.4.2",
        "secondary",
        "cap",
    ),
    Provision(
        "overstrength: 1.35 fy, f'c + 15 MPa and φ = 1", "2.6.5.5", "secondary", "overstrength fc_added"
    ),
    Provision(
        "maximum fy 500 MPa; f'c 20 to 100 MPa; Ec = 4700 √f'c; the concrete cracks at 0.6 √f'c",
        "5.2, 5.3.3",
        "secondary",
        "fy_max fct",
    ),
    Provision(
        "steel ratio 0.8% to 8%; at least 8 bars; minimum clear spacing 40 mm and 1.5 db; minimum cover 25 "
        "mm",
        "10.3.8, 8.3, 3.11",
        "unconfirmed",
        "rho_min rho_max min_bars spacing spacing_per_diameter cover",
    ),
    Provision("walls: axial cap of 0.3 φ f'c Ag", "11.3.1.6", "secondary", "cap", is_for_walls=True),
    Provision(
        "walls: minimum steel ratio √f'c/4fy; minimum clear spacing 25 mm and db; maximum spacing 3t and "
        "450 mm",
        "11.3.12",
        "unconfirmed",
        "rho_min min_bars spacing spacing_per_diameter spacing_max",
        is_for_walls=True,
    ),
)
