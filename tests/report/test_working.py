"""A member's working can be followed from its report."""

import re
from pathlib import Path

import numpy as np
import pytest

from tests.helpers.pages import text_of

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
SWAY = "--service --length 192 --sway --joints 1.8 1.0 --storey-data Q=0.10/0.14 --sustained L=0.25"


def test_a_sway_column_can_be_worked_again_from_its_report_alone(command):
    command(f"report col.toml service-sway.csv {SWAY} --project Depot -o r.html")
    page = text_of("r.html")

    def row(name, axis):
        line = next(line for line in page.splitlines() if line.startswith(f"{name}|"))
        return float(line.split("|")[-3 + axis].replace(",", ""))

    assert "D|D|no|1|" in page and "L|L|no|0.25|" in page and "Wy|W|yes|0|" in page
    assert (
        row("flexibility of the joint at the top", 0),
        row("flexibility of the joint at the bottom", 0),
    ) == (1.8, 1)
    assert row("sustained ratio", 0) == pytest.approx((1.2 * 380 + 0.25 * 140) / row("P (kip)", 0), rel=1e-4)
    checked = []
    for axis in (0, 1):
        P = row("P (kip)", axis)
        length = row("unsupported length l (in)", axis)
        gross = row("Ec (ksi)", axis) * row("Ig, of the gross section (in⁴)", axis)
        EI = 0.2 * gross + row("Es (ksi)", axis) * row("Ise, of the bars (in⁴)", axis)
        Pc_sway = np.pi**2 * EI / (row("k", axis) * length) ** 2
        k_braced = row("k along the length, with the ends braced", axis)
        Pc = np.pi**2 * EI / (1 + row("sustained ratio", axis)) / (k_braced * length) ** 2
        delta_s = 1 / (1 - row("Q", axis))
        ends = [
            row(f"Mns {end} (kip·ft)", axis) + delta_s * row(f"Ms {end} (kip·ft)", axis)
            for end in ("top", "bottom")
        ]
        M1, M2 = sorted(ends, key=abs)
        M_min = P * (0.6 + 0.03 * row("depth h (in)", axis)) / 12
        Cm = 1 if abs(M2) < M_min else 0.6 + 0.4 * M1 / M2
        delta = max(Cm / (1 - P / (0.75 * Pc)), 1)
        checked.append(delta * max(abs(M2), M_min))
        printed = [row(name, axis) for name in ("Pc, sway (kip)", "Pc (kip)", "δs", "Cm", "δ", "Mc (kip·ft)")]
        assert printed == pytest.approx([Pc_sway, Pc, delta_s, Cm, delta, checked[-1]], rel=2e-4)
    assert f"resultant moment divided by its capacity, {np.hypot(*checked):.1f}" in page
    assert "Project: Depot Member: C3" in page


def test_a_round_columns_working_is_about_one_pair_of_axes(command):
    Path("l.csv").write_text("\n".join(Path("round.csv").read_text().splitlines()[::2]))
    command("report r22.toml l.csv --length 205 --sustained 0.7 -o r.html")
    page = text_of("r.html")
    assert re.search(r"M top \(kip·ft\)\|[^|]*\|-?202.98\|0\|", page)
    assert re.search(r"Mc \(kip·ft\)\|[^|]*\|202.98\|109.2\d?\|", page)
    assert "the axes of bending" in page
    assert "the section's own ratio is 0.778" in page
