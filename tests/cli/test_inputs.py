"""Ordinary inputs that could pass a failing column, or hide what a verdict rests on."""

import csv
import html
import io
import os
import re
import shutil
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import colsurf
from colsurf import InputError, Member, read_loads
from colsurf.building import runner
from colsurf.codes.aci import ACI318
from colsurf.codes.aci.slenderness import ACIMagnifier

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")

SWAY = "--service --length 192 --sway --joints 1.8 1.0 --storey-data Q=0.10/0.14 --sustained L=0.25"


@pytest.fixture
def command(run, samples, tmp_path):
    """The command line, among the sample files."""
    shutil.copytree(samples / "verdicts", tmp_path, dirs_exist_ok=True)
    return lambda words: run(*words.split())


@pytest.fixture
def table(command):
    return lambda words: pd.read_csv(io.StringIO(command(f"{words} --format csv")[1]))


@pytest.fixture(scope="module")
def c18(samples):
    return colsurf.build_surface(colsurf.read_section(samples / "verdicts/c18.toml"))


def text_of(path):
    """A page's words, with a bar between its cells."""
    page = re.sub(r"<img[^>]*>|<style>.*</style>", "", Path(path).read_text("utf-8"), flags=re.S)
    return html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>", "|", page)))


def with_column(name, value):
    """forces.csv with one more column, as a file of that name."""
    title, header, units, *rows = Path("forces.csv").read_text().splitlines()
    lines = [title, f"{header},{name}", f"{units},", *(f"{row},{value}" for row in rows)]
    Path("more.csv").write_text("\n".join(lines))
    return "more.csv"


# ---- Rows and columns of a table


@pytest.mark.parametrize("name", ["Services", "Envelope", "Reservoir", "Modal"])
def test_a_case_that_is_named_like_a_combination(command, table, name):
    Path("l.csv").write_text(Path("services-case.csv").read_text().replace("Services", name))
    status, out, _ = command("check column.toml l.csv --service --strict")
    assert (status, out.count(f"Doubt: the rows of {name} are left out")) == (2, 1)
    assert out.startswith("Some input was LEFT OUT.")
    assert table(f"check column.toml l.csv --service --kind {name}=D").ratio.max() == pytest.approx(
        1.036, abs=5e-4
    )
    assert command(f"check column.toml l.csv --service --strict --kind {name[:3]}*=combination")[0] == 0


def test_a_programs_table_keeps_its_sustained_column(table):
    found = table(f"batch model.e2k {with_column('Sustained', 1)}")
    assert found.ratio.max() == pytest.approx(2.606, abs=5e-4)


def test_a_programs_table_keeps_its_Q(table):
    flags = "--sway --k 1.2 --sustained 0.7"
    by_column = table(f"batch model.e2k {with_column('Q', 0.03)} {flags}")
    by_flag = table(f"batch model.e2k forces.csv {flags} --storey-data Q=0.03")
    assert by_column.ratio.tolist() == pytest.approx(by_flag.ratio.tolist())
    assert by_column.delta_s_x.max() == pytest.approx(1 / 0.97)


def test_service_loads_keep_their_Q(table):
    found = table("member c18.toml service-Q.csv --service --length 150 --sway x --k 1.4 1").set_index("name")
    assert found.delta_s_x["1.2D+1.0W+1.0L"] == pytest.approx(1 / (1 - 1.2 * 0.06 - 0.04))


@pytest.mark.parametrize("name", ["C7", "31"])
def test_a_member_answers_to_its_label_and_its_unique_name(table, name):
    assert table(f"check column.toml label.csv --member {name}").ratio.max() == pytest.approx(0.864, abs=5e-4)
    Path("a.csv").write_text(f"member,section\n{name},column\n")
    assert table("batch column.toml label.csv --assign a.csv").ratio.item() == pytest.approx(0.864, abs=5e-4)


@pytest.mark.parametrize(
    "text",
    [
        "name,P,Mx top,Mx bottom,Sustained\nU,560,105,90,1",
        "name;P;Mx top;Mx bottom;SUSTAINED\nU;560,0;105;90;1,00",
        "name\tP\tMx top\tMx bottom\tsustained (%)\nU\t560\t105\t90\t100",
        "name,P,Mx top,Mx bottom,beta dns\n,560,105,90,1",
    ],
)
def test_the_sustained_column_is_read_as_the_loads_are(c18, write, text):
    member = Member(c18, 180)
    expected = member.check(pd.DataFrame({"P": [560], "Mx_top": 105, "Mx_bottom": 90}), 1.0).ratio.item()
    assert member.check(read_loads(write("l.csv", text), "US")).ratio.tolist() == [expected]


def test_a_blank_name_does_not_split_a_load(c18, write):
    loads = read_loads(write("l.csv", "name,P,Mx top,Mx bottom\nU1,500,90,-90\n,600,120,-120\n"), "US")
    found = Member(c18, 200).check(loads, 0.7)
    assert found[["name", "Mx_top", "Mx_bottom"]].to_numpy().tolist() == [["U1", 90, -90], ["2", 120, -120]]


def test_parts_are_converted_and_turned_with_their_forces(write):
    text = (
        "Story,Column,Output Case,Station,P,M2,M3,M2 sway,M3 Sway,P_sway,Sum P\n"
        ",,,m,kN,kN-m,kN-m,,N-m,,MN\n"
        "L1,C1,U1,0,-900,50,80,20,30000,-100,9\n"
    )
    row = read_loads(write("l.csv", text), "US", turn=90).iloc[0]
    kip, kip_ft = 4.4482216, 1.3558179
    assert row[["P", "P_sway", "sum_P"]].tolist() == pytest.approx([900 / kip, 100 / kip, 9000 / kip])
    assert row[["Mx", "My", "Mx_sway", "My_sway"]].tolist() == pytest.approx(
        np.array([-80, -50, -30, -20]) / kip_ft
    )


def test_combined_loads_can_be_written_and_read_again(c18, samples, tmp_path):
    section = c18.section.replace(code="AASHTO LRFD 9")
    cases = read_loads(samples / "verdicts/service-sway.csv", "US")
    combined = colsurf.combine_loads(cases, "ACI 318-19", sustained={"L": 0.5})
    colsurf.write_results(combined, tmp_path / "c.csv")
    member = Member(section, 150, 1.3, braced=False)
    storey = {"sum_P_ratio": 1, "sum_Pc_ratio": 2}
    again = member.check(read_loads(tmp_path / "c.csv", "US"), storey=storey)
    assert again.ratio.tolist() == pytest.approx(member.check(combined, storey=storey).ratio.tolist())
    assert again.attrs["doubts"] == []


def test_a_corner_brings_its_own_sway_part(write):
    text = "name,P,Mx,Mx_sway,sustained\nU Max,900,80,70,0.5\nU Min,500,-60,-55,0.9\n"
    loads = read_loads(write("l.csv", text), "SI", corners=True)
    assert set(zip(loads.Mx, loads.Mx_sway, strict=True)) == {(80, 70), (-60, -55)}
    assert set(zip(loads.P, loads.sustained, strict=True)) == {(900, 0.5), (500, 0.9)}


def test_a_long_table_keeps_its_member_data(write):
    rows = "".join(f"U{k};{k + 1},5;10;20;0,75\n" for k in range(500))
    loads = read_loads(write("l.csv", f"name;P;Mx;My;Sustained\n{rows}"), "SI")
    assert (set(loads.sustained), loads.P.iloc[-1]) == ({0.75}, 500.5)


def test_an_assignment_may_have_a_row_of_units(table):
    Path("a.csv").write_text("member,storey,length,turn\n,,ft,deg\nC1,L2,21,0\n")
    found = table("batch model.e2k forces.csv --assign a.csv --sustained 0.7")
    assert (found.length_x[0], found.ratio[0]) == (pytest.approx(252), pytest.approx(2.252, abs=5e-4))


def test_several_files_keep_their_units_and_their_loads_apart(surface, write):
    first = write("a.csv", "name,station,P (kip),Mx (kip-ft)\nU,top,1000,300\nU,bottom,1000,-300\n")
    second = write("b.csv", "name,station,P (kN),Mx (kN-m)\nU,top,500,50\nU,bottom,500,50\n")
    with pytest.raises(InputError, match="the loads are in US units"):
        surface.check(read_loads([first, second], "US"))
    found = Member(surface, 3000).check(read_loads([first, second], "SI"), 0.6)
    assert (found.P.round().tolist(), found.ok.tolist()) == ([4448, 500], [False, True])


@pytest.mark.parametrize(
    "name", ["governed", "error", "Q", "Mx_checked", "ratio", "ok", "status", "rule", "loads"]
)
@pytest.mark.parametrize(
    "words",
    [
        "check column.toml l.csv",
        "member column.toml l.csv --length 3000 --sustained 0.6 --working",
        "batch column.toml l.csv --report r.html",
        "batch column.toml l.csv --length 3000 --sustained 0.6 --schedule s.html",
    ],
)
def test_a_users_column_is_never_taken_for_a_result(command, name, words):
    if "--report" in words and name not in ("governed", "error", "Mx_checked"):
        words = words.removesuffix(" --report r.html")
    Path("l.csv").write_text(f"section,member,name,P,Mx,My,{name}\ncolumn,C1,U1,4000,600,0,see note\n")
    status, out, _ = command(words)
    assert (status, "FAILS" in out.splitlines()[0], "NOT CHECKED" in out) == (1, True, False)


def test_our_own_results_can_be_checked_again(command, table):
    flags = "--length 200 --sustained 0.7"
    command(f"member c18.toml noise.csv {flags} -o out.csv")
    first = pd.read_csv("out.csv")
    again = table(f"member c18.toml out.csv {flags}")
    assert (again.ratio.tolist(), "doubts" in again) == (pytest.approx(first.ratio.tolist()), False)
    assert command("check c18.toml out.csv --strict")[0] == 0
    assert command("report c18.toml out.csv -o r.html")[0] == 0
    assert "1.4 limit" not in text_of("r.html")


def test_a_plot_checks_a_file_that_has_old_results(surface, write):
    loads = read_loads(write("l.csv", "name,P,Mx,My,ratio,governed\nU,4000,600,0,0.1,old\n"), "SI")
    ax = colsurf.plot_curves(surface, 0, loads)
    assert "FAILING loads: 1" in ax.get_legend_handles_labels()[1]


# ---- One verdict for loads that are physically the same


@pytest.mark.parametrize(("option", "ratio"), [("single", 1.234), ("given", 1.234), ("double", 0.735)])
def test_rounding_noise(table, option, ratio):
    found = table(f"member c18.toml noise.csv --length 200 --sustained 0.7 --option negligible={option}")
    assert found.ratio.tolist() == pytest.approx([ratio, ratio], abs=5e-4)


def test_a_round_column_has_no_axes_of_its_own(table):
    found = table("member r22.toml round.csv --length 205 --sustained 0.7")
    assert found.ratio.tolist() == pytest.approx([1.166, 1.166], abs=5e-4)


def test_the_units_of_the_results_change_no_ratio(table):
    own, other = (
        table(f"batch model.e2k forces.csv --sustained 0.7 --units {units}") for units in ("US", "SI")
    )
    assert other.ratio.tolist() == pytest.approx(own.ratio.tolist(), rel=2e-5)
    assert other.detailing.isna().all()


@pytest.mark.parametrize("kind", ["column", "wall"])
def test_a_section_can_follow_the_edition_of_other_units(tmp_path, kind):
    inch, ksi = 25.4, 6.894757293168
    bars = np.array([(x, y, 0.79) for x in (-6, 6) for y in (-30, 0, 30)])
    same = {"code": "ACI 318-25", "kind": kind}
    us = colsurf.Section(
        {"rectangle": [16, 64]}, bars, units="US", fc=9, fy=90, density=120, factors={"cover": 2}, **same
    )
    si = colsurf.Section(
        {"rectangle": [16 * inch, 64 * inch]},
        bars * [inch, inch, inch**2],
        units="SI",
        fc="9 ksi",
        fy="90000 psi",
        Es="29000 ksi",
        density=120 * 16.018463374,
        factors={"cover": 2 * inch},
        edition="US",
        **same,
    )
    colsurf.build_surface(si).save(tmp_path / "s.h5")
    stored = colsurf.load_surface(tmp_path / "s.h5")
    assert (stored.section, stored.section.rules.Ec) == (si, pytest.approx(us.rules.Ec * ksi))
    assert si.detailing().ok.tolist() == us.detailing().ok.tolist()
    assert (si.detailing().value / si.detailing().limit).tolist() == pytest.approx(
        (us.detailing().value / us.detailing().limit).tolist(), rel=1e-3
    )
    loads = pd.DataFrame({"P": [300, 2500, 4000], "Mx_top": [900, 100, 0], "Mx_bottom": 0})
    in_SI = loads * [4.4482216152605, 1.3558179483314, 1]
    expected = Member(us, 150).check(loads, 0.6, exact=True).ratio.tolist()
    assert Member(stored, 150 * inch).check(in_SI, 0.6, exact=True).ratio.tolist() == pytest.approx(expected)


# ---- What is assumed


def test_separate_walls_are_a_doubt(command):
    status, out, _ = command("member two.toml two-walls.csv --length 6000 --sustained 0.7 --strict")
    assert (status, "by itself one of them has kl/r = 104" in out) == (2, True)


def test_one_sustained_ratio_for_service_loads_is_a_doubt(command):
    status, out, _ = command("member c18.toml service.csv --service --length 180 --sustained 0.25 --strict")
    assert (status, "fails with a ratio of 1.048" in out, "--sustained L=0.25" in out) == (2, True, True)


def test_a_member_with_no_design_cannot_pass_the_recheck(command, table):
    assert command("batch model.e2k forces.csv --assign assign-tall.csv --sustained 0.7 --design d")[0] == 2
    recheck = "batch model.e2k d/sections forces.csv --assign d/members.csv --sustained 0.7"
    found = table(recheck).set_index(["member", "storey"])
    assert (found.status["C1", "L2"], (found.status == "passed").sum()) == ("not checked", 17)
    status, out, _ = command(recheck)
    assert (status, out.splitlines()[0]) == (2, "1 of 18 members was NOT CHECKED. The other 17 pass.")


@dataclass(frozen=True, repr=False)
class Softer(ACI318):
    """It keeps the built-in name."""

    def slenderness(self):
        return ACIMagnifier(2019, EI="a", sustained_shear=0.5)


def test_a_users_own_slenderness_is_never_lost(c18, tmp_path):
    @dataclass(frozen=True)
    class Halved(ACIMagnifier):  # no worker can import this
        def respond(self, column, actions):
            return super().respond(column._replace(Ig=column.Ig / 2), actions)

    @dataclass(frozen=True, repr=False)
    class Local(ACI318):
        def slenderness(self):
            return Halved(2019)

    codes = {
        "built in": "ACI 318-19",
        "softer": Softer("ACI 318-19", 2019),
        "local": Local("ACI 318-19", 2019),
    }
    sections = {name: c18.section.replace(code=code) for name, code in codes.items()}
    loads = pd.DataFrame({"P": [400], "Mx_top": 60, "Mx_bottom": 60})
    expected = {
        name: Member(each, 230).check(loads, 0.7, exact=True).ratio.item() for name, each in sections.items()
    }
    assert len(set(expected.values())) == 3
    every = pd.concat(loads.assign(section=name) for name in sections)
    for _ in range(2):
        options = {
            "member": {"length": 230},
            "sustained": 0.7,
            "exact": True,
            "cache": tmp_path,
            "workers": 2,
        }
        result = colsurf.check_batch(sections, every, **options)
        assert result.members.set_index("section").ratio.to_dict() == pytest.approx(expected)

    colsurf.build_surface(sections["softer"]).save(tmp_path / "s.h5")
    with pytest.raises(InputError, match="your own version of ACI 318-19"):
        Member(colsurf.load_surface(tmp_path / "s.h5"), 230)
    with pytest.raises(InputError, match="another code"):
        Member(c18, 230).on(sections["softer"])


def test_a_true_strength_can_be_insisted_on(c18, column, tmp_path):
    with pytest.raises(InputError, match='write it with its unit, as "152 MPa"'):
        column.replace(fc=152)
    strong = column.replace(fc="152 MPa", fy="1080 MPa")
    colsurf.write_section(strong, tmp_path / "s.toml")
    colsurf.build_surface(strong).save(tmp_path / "s.h5")
    for again in (colsurf.read_section(tmp_path / "s.toml"), colsurf.load_surface(tmp_path / "s.h5").section):
        assert (again.fc, again.fy, again.replace(name="other").fc) == (152, 1080, 152)
    assert c18.section.replace(fc="6000 psi").fc == 6
    with pytest.raises(InputError, match="beyond any material"):
        column.replace(fc="35000 MPa")
    with pytest.raises(InputError, match=r"change `units`$"):
        column.replace(fc=5000)


# ---- Files, and Windows


def test_every_section_gets_a_file_of_its_own(column, run, tmp_path):
    names = ["C40/50", "C40:50", "CON", "nul.1", "柱" * 90, "x" * 100 + "a", "x" * 100 + "b"]
    sections = {name: column.replace(fc=30 + k) for k, name in enumerate(names)}
    loads = pd.DataFrame({"section": names, "member": list("abcdefg"), "P": 2500, "Mx": 200, "My": 0})
    loads.drop(columns="section").to_csv("l.csv", index=False)
    for folder, result in {
        "checked": colsurf.check_batch(sections, loads, exact=True, workers=1),
        "designed": colsurf.design_batch(sections, loads, sizes=["D25"], workers=1),
    }.items():
        colsurf.write_schedule(result, folder)
        files = os.listdir(f"{folder}/sections")
        assert len(files) == len(names)
        assert all(
            len(each.encode()) <= 255 and each.split(".")[0].upper() not in ("CON", "NUL") for each in files
        )
        out = run(
            "batch", f"{folder}/sections", "l.csv", "--assign", f"{folder}/members.csv", "--format", "csv"
        )[1]
        assert pd.read_csv(io.StringIO(out)).ratio.tolist() == pytest.approx(result.members.ratio.tolist())


def test_a_script_with_no_main_guard_still_gets_its_results(samples, tmp_path):
    script = f"""
        import multiprocessing, pandas as pd, colsurf
        multiprocessing.set_start_method("spawn", force=True)
        section = colsurf.read_section({str(samples / "column.toml")!r})
        loads = pd.DataFrame({{"section": ["a", "b"], "P": 2500, "Mx": 180, "My": -60}})
        result = colsurf.check_batch({{"a": section, "b": section.replace(fc=50)}}, loads, workers=2)
        print(result.errors, round(result.members.ratio.max(), 2))
    """
    (tmp_path / "s.py").write_text(textwrap.dedent(script))
    done = subprocess.run([sys.executable, "s.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (0, "{} 0.59\n")
    assert 'if __name__ == "__main__"' in done.stderr


def test_windows_has_at_most_61_workers(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert runner.Runner(None, None, 128).workers == 61


def test_an_old_console_loses_no_sign_or_unit(command):
    words = ["member", "col.toml", "service-sway.csv", *SWAY.split(), "--working"]
    environment = os.environ | {
        "PYTHONIOENCODING": "cp1252",
        "PYTHONPATH": str(Path(colsurf.__file__).parents[1]),
    }
    done = subprocess.run([sys.executable, "-m", "colsurf", *words], env=environment, capture_output=True)
    out = done.stdout.decode("cp1252")
    assert (done.returncode, "?" in out, "\\u" in out) == (0, False, False)
    assert all(each in out for each in ("(in^4)", "1/(1 - Q)", "deltas", "sum P"))


def test_an_error_of_the_system_names_its_own_file(command):
    Path("blocked").write_text("")
    status, _, err = command("batch model.e2k forces.csv --sustained 0.7 --schedule blocked/d -o out.csv")
    assert (status, err.splitlines()[-1]) == (2, "error: blocked/d/sections: Not a directory")


def test_a_carriage_return_in_a_name_stays_in_its_cell(surface, tmp_path):
    results = surface.check(pd.DataFrame({"name": ["a\rb", "c"], "P": 900, "Mx": 0, "My": 0}))
    colsurf.write_results(results, tmp_path / "r.csv")
    with (tmp_path / "r.csv").open(newline="") as file:
        assert [row[0] for row in csv.reader(file)] == ["name", "a\rb", "c"]


# ---- Reports, and the terminal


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
    assert f"resultant moment over its capacity, {np.hypot(*checked):.1f}" in page
    assert "Project: Depot Member: C3" in page


def test_a_buildings_report_says_what_it_is(command):
    flags = "--sway --k 1.2 --storey-data Q=0.03 --sustained 0.7 --storey Roof --member C1 --project Tower"
    command(f"batch model.e2k forces.csv {flags} --design d --report r.html")
    page = text_of("r.html")
    for said in (
        "model: design",
        "This is a design",
        "C16|8 × #7|",
        "Project: Tower Member: only member C1; storey Roof",
        "Project: Tower Member: C1 at Roof",
        "only storey Roof is checked",
        "every member is checked as part of a sway frame",
        "with #3 ties",
    ):
        assert said in page
    assert not re.search("strength check|members are braced|Member: all|All 1 ", page)
    assert "Project: Tower" in text_of("d/schedule.html")
    assert "This is a design" in openpyxl.load_workbook("d/schedule.xlsx")["basis"]["A2"].value


def test_a_round_columns_working_is_about_one_pair_of_axes(command):
    Path("l.csv").write_text("\n".join(Path("round.csv").read_text().splitlines()[::2]))
    command("report r22.toml l.csv --length 205 --sustained 0.7 -o r.html")
    page = text_of("r.html")
    assert re.search(r"M top \(kip·ft\)\|[^|]*\|-?202.98\|0\|", page)
    assert re.search(r"Mc \(kip·ft\)\|[^|]*\|202.98\|109.2\d?\|", page)
    assert "the axes of bending" in page
    assert "the section's own ratio is 0.778" in page


def test_the_terminal_leads_with_the_verdict(command):
    out = command("member c18.toml noise.csv --length 200 --sustained 0.7")[1]
    assert out.splitlines()[:3] == [
        "2 of 2 loads FAIL.",
        "Governing: zero, ratio 1.234",
        "What decides: 1.4 limit. The section's own strength_ratio is 0.841.",
    ]
    assert "Pc" not in out
    assert "Pc (kip)" in command("member c18.toml noise.csv --length 200 --sustained 0.7 --working")[1]


def test_a_building_says_each_doubt_once(command):
    _, out, err = command("batch model.e2k forces.csv --sway --k 1.2 --storey-data Q=0.03 --length 170")
    assert [
        (out + err).count(each) for each in ("is taken as sustained", "the sway part of the moments")
    ] == [1, 1]


def test_no_verdict_begins_with_all_when_members_have_no_forces(command):
    rows = [line for line in Path("forces.csv").read_text().splitlines() if not line.startswith(("L2", "L3"))]
    Path("roof.csv").write_text("\n".join(rows))
    out = command("batch model.e2k roof.csv --sustained 0.7")[1]
    assert out.startswith("12 of 18 members were NOT CHECKED. The other 6 pass.")


# ---- More of the same kinds


def test_an_earlier_designs_file_does_not_stand_for_one_that_failed(command):
    Path("l.csv").write_text("section,P,Mx,My\ncolumn,1000,50,0\n")
    assert command("batch column.toml l.csv --design d")[0] == 0
    Path("l.csv").write_text("section,P,Mx,My\ncolumn,1000,5000,0\n")
    assert command("batch column.toml l.csv --design d")[0] == 2
    assert os.listdir("d/sections") == ["column.toml.old"]


def test_the_results_of_a_load_in_the_span_are_doubted_as_loads(command):
    Path("l.csv").write_text("name,station,P,My\nU,0,1500,20\nU,2,1500,450\nU,4,1500,-20\n")
    flags = "--length 3000 --sustained 0.6 --strict"
    assert command(f"member column.toml l.csv {flags} -o out.csv")[0] == 1
    status, out, _ = command(f"member column.toml out.csv {flags}")
    assert (status, "lack the moments that it had in its span" in out) == (2, True)


def test_one_sway_part_for_both_ends_is_refused(write):
    with pytest.raises(InputError, match="'Mx sway' does not say which end"):
        read_loads(write("l.csv", "P,Mx top,Mx bottom,Mx sway\n1500,200,-270,200\n"), "SI")


def test_a_blank_sway_part_names_its_load(c18, write):
    loads = read_loads(
        write("l.csv", "name,P,Mx top,Mx bottom,Mx top sway,Mx bottom sway\nU,1,2,3,,\n"), "US"
    )
    with pytest.raises(InputError, match=r"^U \(station bottom\) has no Mx_sway"):
        Member(c18, 100).check(loads)


@pytest.mark.parametrize(
    ("heading", "name", "value", "doubts"),
    [
        ("Q (x)", "Q_x", 0.2, 0),
        ("Q [ratio]", "Q", 0.2, 0),
        ("Q (kN/kN)", "Q", 0.2, 0),
        ("sum P (ratio)", "sum_P_ratio", 0.2, 0),
        ("sustained (fraction)", "sustained", 0.2, 0),
        ("sustained (percent)", "sustained", 0.002, 0),
        ("Q (kN)", "Q (kN)", "0.2", 0),
        ("q (kN/m)", "q (kN/m)", "0.2", 0),
        ("Q (ACI)", "Q (ACI)", "0.2", 1),
        ("sustained (kN)", "sustained (kN)", "0.2", 1),
    ],
)
def test_brackets_in_a_heading_of_member_data(write, heading, name, value, doubts):
    loads = read_loads(write("l.csv", f"P,Mx,{heading}\n1500,200,0.2\n"), "SI")
    assert (loads[name].item(), len(loads.attrs["doubts"])) == (value, doubts)


def test_a_models_detailing_does_not_depend_on_the_units(data):
    for units in ("SI", "US"):
        section = colsurf.read_model(data / "office/model.e2k", units=units).sections["C400"]
        assert all(check.ok for check in section.detailing_checks())


@pytest.mark.parametrize(
    ("repeated", "at_once"),
    [
        (
            "--sustained L=1 --sustained W=0.2 --sway --storey-data Q=0.1",
            "--sustained L=1 W=0.2 --sway --storey-data Q=0.1",
        ),
        ("--sway x --sway y --storey-data Q=0.1", "--sway xy --storey-data Q=0.1"),
        (
            "--sway --storey-data sum_P=9000 --storey-data sum_Pc=5e4",
            "--sway --storey-data sum_P=9000 sum_Pc=5e4",
        ),
        ("--sustained 0.1 --sustained 0.9", "--sustained 0.9"),
    ],
)
def test_a_flag_that_is_repeated(table, repeated, at_once):
    usual = "member col.toml service-sway.csv --service --length 192 --k 1.3"
    pd.testing.assert_frame_equal(table(f"{usual} {repeated}"), table(f"{usual} {at_once}"))


def test_a_typed_flag_takes_the_place_of_the_projects(table):
    lines = (
        'model = "model.e2k"',
        'loads = "forces.csv"',
        'sway = "x"',
        "k = 1.2",
        "storey_data = { Q = 0.1 }",
    )
    Path("p.toml").write_text("\n".join(lines))
    found = table("batch p.toml --member C1 --sway y")
    assert ("delta_s_x" in found, "delta_s_y" in found) == (False, True)
