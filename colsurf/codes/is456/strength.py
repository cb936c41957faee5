"""IS 456:2000's materials, in MPa. fck is the cube strength."""


def Ec(fck: float) -> float:
    """6.2.3.1."""
    return 5000 * fck**0.5


def flexural_strength(fck: float) -> float:
    """6.2.2."""
    return 0.7 * fck**0.5


def cold_worked_curve() -> tuple[tuple[float, float], ...]:
    """Figure 23A: each fraction of the yield stress, with its inelastic strain."""
    return (0.8, 0), (0.85, 0.0001), (0.9, 0.0003), (0.95, 0.0007), (0.975, 0.001), (1, 0.002)


def yield_strain(elastic: float, is_cold_worked: bool) -> float:
    """Figure 23: a cold-worked bar reaches its yield stress at a proof strain of 0.002."""
    return elastic + 0.002 if is_cold_worked else elastic
