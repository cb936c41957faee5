"""No row or column of a load file is lost or mistaken. The files are in samples/verdicts."""

from pathlib import Path

import pandas as pd
import pytest

from tests.helpers.pages import text_of

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


def with_column(name, value):
    """forces.csv with one more column, as a file of that name."""
    title, header, units, *rows = Path("forces.csv").read_text().splitlines()
    lines = [title, f"{header},{name}", f"{units},", *(f"{row},{value}" for row in rows)]
    Path("more.csv").write_text("\n".join(lines))
    return "more.csv"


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


@pytest.mark.parametrize("name", ["C7", "31"])
def test_a_member_answers_to_its_label_and_its_unique_name(table, name):
    assert table(f"check column.toml label.csv --member {name}").ratio.max() == pytest.approx(0.864, abs=5e-4)
    Path("a.csv").write_text(f"member,section\n{name},column\n")
    assert table("batch column.toml label.csv --assign a.csv").ratio.item() == pytest.approx(0.864, abs=5e-4)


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
