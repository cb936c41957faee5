"""What a newcomer meets: docstrings, signatures, errors for the wrong kind of argument, and the report."""

import hashlib
import inspect
import re
import shlex
import shutil

import materials
import pandas as pd
import pytest

import colsurf
from colsurf import InputError
from colsurf.cli.arguments import parser

METHODS = {
    "Section": "from_dict to_dict detailing state control_points explain stresses moment_curvature",
    "Surface": (
        "save check ratio capacity_table isocline pm_curve isobar moment_capacity axial_capacity approximate"
    ),
    "Member": "on check",
}
PUBLIC = {name: getattr(colsurf, name) for name in colsurf.__all__}
PUBLIC |= {
    f"{kind}.{name}": getattr(PUBLIC[kind], name) for kind, names in METHODS.items() for name in names.split()
}
COMMANDS = next(action.choices for action in parser()._actions if action.dest == "command")


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_gives_its_parameters_and_an_example(name):
    given, text = PUBLIC[name], inspect.getdoc(PUBLIC[name])
    assert ">>>" in text
    if name not in ("Code", "Law", "Rules", "Surface", "InputError", "ColsurfWarning"):
        assert inspect.isclass(given) or "Returns:" in text
        for parameter in inspect.signature(given).parameters.values():
            assert parameter.kind is not parameter.VAR_KEYWORD
            assert parameter.name == "self" or f"\n    {parameter.name}: " in text


def test_replace_takes_what_the_constructor_does():
    ours, theirs = (
        set(inspect.signature(each).parameters)
        for each in (colsurf.Section.replace, colsurf.Section.__init__)
    )
    assert ours == theirs


@pytest.mark.parametrize(
    "wrong", [None, 3.5, {"a": []}, object()], ids=["None", "number", "mapping", "object"]
)
def test_a_wrong_kind_of_argument_is_an_input_error(wrong, surface, data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    section, loads = surface.section, colsurf.read_loads(data / "loads.csv", "SI").assign(section="C1")
    member, batch = colsurf.Member(surface, 3000), colsurf.check_batch({"C1": section}, loads)
    calls = [
        (colsurf.build_surface, section),
        (colsurf.load_surface, "s.h5"),
        (colsurf.read_section, "s.toml"),
        (colsurf.write_section, section, "s.toml"),
        (colsurf.read_loads, data / "loads.csv", "SI"),
        (colsurf.read_model, "m.e2k"),
        (colsurf.write_results, loads, "r.csv"),
        (colsurf.get_code, "ACI 318-19"),
        (colsurf.write_report, surface, loads, "r.html"),
        (colsurf.export_surface, surface, "s.stl"),
        (colsurf.write_schedule, batch, "s.html"),
        (colsurf.write_batch_report, batch, "b.html"),
        (colsurf.check_batch, {"C1": section}, loads),
        (colsurf.design_batch, {"C1": section}, loads),
        (colsurf.combine_loads, loads, "ACI 318-19"),
        (colsurf.Member, section, 3000),
        (member.check, loads),
        (member.on, section),
        (surface.save, "s.h5"),
        (colsurf.Section.from_dict, {}),
        (lambda given: colsurf.required_steel(given, 100), section),
        (lambda given: colsurf.choose_bars(given, 100), section),
        (colsurf.plot_section, section),
        (colsurf.plot_curves, surface),
        (colsurf.plot_contours, surface),
        (colsurf.plot_surface, surface),
        (colsurf.plot_moment_curvature, None),
    ]
    missed = []
    for function, *arguments in calls:
        for k in range(len(arguments)):
            try:
                function(*arguments[:k], wrong, *arguments[k + 1 :])
            except (InputError, colsurf.ColsurfWarning):
                continue
            except Exception as error:
                missed.append((function.__name__, k, repr(error)[:80]))
    assert not missed


@pytest.mark.parametrize("command", COMMANDS)
def test_each_commands_help_ends_with_an_example_that_runs(command, run, data, tmp_path):
    shutil.copytree(data, tmp_path / "data")
    words = shlex.split(COMMANDS[command].format_help().strip().splitlines()[-1])
    assert words[:2] == ["colsurf", command]
    assert run(*words[1:])[0] == 0


def text_of(path):
    return re.sub(r"<img[^>]*>|<style>.*</style>", "", path.read_text("utf-8"), flags=re.S)


def test_a_report_can_be_signed_and_traced(run, data, tmp_path):
    files = [data / "tutorials" / name for name in ("slender.toml", "slender-loads.csv")]
    options = (
        "--service",
        "--length",
        240,
        "--project",
        "<b>Depot",
        "--checker",
        "checker's initials",
        "--date",
        "1 May",
    )
    assert run("report", *files, *options, "-o", "r.html")[0] == 0
    page = text_of(tmp_path / "r.html")
    wanted = [
        "&lt;b&gt;Depot",
        "1 May",
        "12 #9 with #4 ties",
        "Service loads",
        "1.2D+1.6L",
        "φ<sub>c</sub> = 0.65",
        "Table 21.2.2",
    ]
    assert all(each in page for each in wanted)
    assert all(hashlib.sha256(each.read_bytes()).hexdigest() in page for each in files)
    assert "--" not in page and str(data) not in page


def test_a_report_keeps_a_circle_and_lists_every_bar(data, tmp_path):
    loads = pd.DataFrame({"P": [2000], "Mx": [250], "My": [0]})
    colsurf.write_report(materials.filled_circle(), loads, tmp_path / "tube.html")
    assert "406.4 mm circle" in text_of(tmp_path / "tube.html")
    core = colsurf.read_section(data / "tutorials/core.toml")
    colsurf.write_report(core, 100 * loads.assign(P=100), tmp_path / "core.html")
    main, appendices = text_of(tmp_path / "core.html").split('class="appendices"')
    assert main.count("<tr") < 60 < len(core.bars.x) < appendices.count("<tr")


def test_a_members_working_ends_on_its_own_ratio(tmp_path):
    loads = pd.DataFrame({"P": [1170], "Mx_top": 600, "Mx_bottom": -300})
    results = colsurf.write_report(colsurf.Member(materials.encased(), 168), loads, tmp_path / "r.html")
    assert (results.governed.item(), results.rule.item()) == ("top", "A-C-B")
    assert (
        f">{results.ratio.item():.3f}<" in text_of(tmp_path / "r.html").partition("polygon A-C-B governs")[2]
    )


@pytest.mark.filterwarnings("ignore:the worst ratio")
@pytest.mark.parametrize(
    ("P", "length", "shown"),
    [(1100, 360, "P over 0.75 Pc = 1100.00 / 86"), (600, 300, "over the limit of 1.4 = 1.375")],
)
def test_a_member_that_fails_by_a_limit_shows_no_passing_working(data, tmp_path, P, length, shown):
    member = colsurf.Member(colsurf.read_section(data / "tutorials/slender.toml"), length)
    colsurf.write_report(
        member, pd.DataFrame({"P": [P], "Mx_top": 60, "Mx_bottom": 60}), tmp_path / "r.html", sustained=0.6
    )
    page = text_of(tmp_path / "r.html")
    assert shown in page and "What decides" in page and "over its capacity" not in page
