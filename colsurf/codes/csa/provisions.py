"""Where CSA A23.3's values were seen. Its own text was not found."""

from colsurf.codes.provisions import Provision

COMBINATIONS = Provision(
    "load combinations, with roof live load as L and rain as S", "NBCC 2020, Table 4.1.3.2-A", "secondary"
)
PROVISIONS = (
    Provision(
        "ultimate strain 0.0035; α1 = 0.85 − 0.0015 f'c; β1 = 0.97 − 0.0025 f'c",
        "10.1.3, 10.1.7",
        "published",
        "eps_cu alpha1 beta1",
    ),
    Provision("α1 and β1 are at least 0.67", "10.1.7", "secondary"),
    Provision("φc = 0.65, φs = 0.85", "8.4.2, 8.4.3", "published", "phi_c phi_s"),
    Provision(
        "axial cap of (0.2 + 0.002 h) Pro, and at most 0.80 Pro. The 0.90 Pro of a spiral column is "
        "unconfirmed",
        "10.10.4",
        "secondary",
        "cap h",
    ),
    Provision(
        "steel ratio 1% to 8%; at least 4 bars, or 6 in a spiral; maximum fy 500 MPa. The source is for an "
        "earlier edition",
        "10.9, 8.5.1",
        "secondary",
        "rho_min rho_max min_bars fy_max",
    ),
    Provision(
        "a column may have a steel ratio of 0.5% (`rho_reduced`) to 1% (`rho_full`). All its resistances "
        "are then multiplied by 0.5 (1 + ρ/0.01)",
        "10.10.5",
        "unconfirmed",
        "rho_reduced rho_full",
    ),
    Provision(
        "minimum clear spacing: the larger of 30 mm and 1.4 db",
        "A23.1, 6.6.5.2",
        "unconfirmed",
        "spacing spacing_per_diameter",
    ),
    Provision(
        "minimum cover: the larger of 30 mm and db",
        "A23.1, Table 17",
        "unconfirmed",
        "cover cover_per_diameter",
    ),
    Provision(
        "f'c 20 to 80 MPa. Ec = 4500 √f'c up to 40 MPa, and (3300 √f'c + 6900)(γc/2300)^1.5 above that",
        "8.6.1.1, 8.6.2",
        "unconfirmed",
    ),
    Provision("modulus of rupture of 0.6 √f'c", "8.6.4", "unconfirmed", "fct"),
    Provision(
        "walls: axial cap of (0.15 + 0.002 h) Pro, and at most 0.75 Pro",
        "10.10.4",
        "unconfirmed",
        "cap",
        is_for_walls=True,
    ),
    Provision(
        "walls: minimum steel ratio 0.15%; maximum spacing 3h and 500 mm",
        "14.1.8",
        "secondary",
        "rho_min min_bars spacing_max",
        is_for_walls=True,
    ),
    Provision("walls: minimum cover 20 mm", "A23.1, Table 17", "unconfirmed", "cover", is_for_walls=True),
)
