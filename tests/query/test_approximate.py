"""The classic approximations."""

import pytest

import colsurf


def test_approximations_follow_their_formulas(surface):
    P, Mx, My = 2500, -250, 120
    found = surface.approximate([P, -300, 50], Mx, My, alpha=1.4, beta=0.6)
    first, (Mox, Moy) = found.isel(load=0), surface.moment_capacity(P, [180, 90]).Mr.values
    u, v = -Mx / Mox, My / Moy
    assert first.ratio_contour == pytest.approx((u**1.4 + v**1.4) ** (1 / 1.4))
    assert first.ratio_pca == pytest.approx(u + v * 0.4 / 0.6)
    Pox, Poy = surface.axial_capacity([0, 48], [100, 0]).Pr.values
    assert first.P_reciprocal == pytest.approx(1 / (1 / Pox + 1 / Poy - 0.8 / surface.axial_cap))
    assert first.ratio_reciprocal == pytest.approx(P / first.P_reciprocal.item())
    assert found.ratio_reciprocal[1:].isnull().all()  # in tension, and under 0.1 Po


def test_best_exponent(surface):
    ring = {"pattern": "ring", "count": 24, "cover": 60, "size": 20}
    round_ = colsurf.build_surface(surface.section.replace(shape={"circle": 700}, bars=ring), kernel="edges")
    assert round_.contour_exponent(3000).alpha == pytest.approx(2, abs=0.01)
    assert round_.contour_exponent(3000).beta == pytest.approx(0.5**0.5, abs=0.002)
    fit = surface.contour_exponent([2500, 1e5], 135)
    assert 1.15 < fit.alpha[0] < 1.8
    assert fit.misfit[0] < 0.03
    assert fit.alpha[1].isnull()
