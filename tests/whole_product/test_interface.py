"""What a newcomer meets: docstrings, signatures, and errors for the wrong kind of argument."""

import inspect
import shlex
import shutil
from pathlib import Path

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


def test_a_surface_for_a_section_and_the_reverse(surface):
    with pytest.raises(InputError, match="must be a Section"):
        colsurf.required_steel(surface, 1000)
    with pytest.raises(InputError, match="must be a Surface"):
        colsurf.plot_curves(surface.section)


@pytest.mark.parametrize("kind", ["Section", "Surface", "Member"])
def test_the_api_page_lists_every_public_method(kind):
    page = (Path(__file__).parents[2] / "docs" / "api.md").read_text("utf-8").lower()
    for name in vars(PUBLIC[kind]):
        assert name.startswith("_") or f"`{kind}.{name}".lower() in page


def test_internals_that_were_released_still_work_but_are_not_shown(surface):
    section = surface.section
    assert section.model.cap == pytest.approx(surface.axial_cap)
    assert section.makeup.shape.equals(section.shape)
    assert section.code_record()["name"] == section.code.name
    assert all(check.ok for check in section.detailing_checks(0))
    assert section.rules_by_piece[0] == section.rules
    assert section.moduli.tolist() == [section.rules.Ec]
    assert section.fingerprint != section.replace(fc=50).fingerprint
    assert section.materials is not None
    with pytest.raises(InputError, match="no minimum eccentricity"):
        section.min_eccentricity()
    assert surface.rays().model.cap == section.model.cap
    assert {"model", "makeup", "code_record", "rays"}.isdisjoint([*dir(section), *dir(surface)])
