"""Bad input on the command line gives one clear error."""

import shutil
import sys

import pytest


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("check none.toml loads.csv", "none.toml: no such file"),
        ("check column.toml .", "this is a folder"),
        ("check column.toml", "name a load file"),
        ("check loads.csv column.toml", "not valid TOML"),
        ("check column.toml column.toml", "no header row"),
        ("check column.toml loads.csv -o loads.csv", "already uses that file"),
        ("check column.toml loads.csv -o r.doc", "cannot tell the format"),
        ("check column.toml loads.csv --columns P", "NAME=VALUE"),
        ("check column.toml loads.csv --encoding none", "cannot decode"),
        ("check column.toml loads.csv --turn nan", "turn must be"),
        ("check column.toml loads.csv --service", "what kind of service load"),
        ("check column.toml loads.csv --combinations loads.csv", "not valid TOML"),
        ("check column.toml loads.csv --min-eccentricity", "no minimum eccentricity"),
        ("build column.toml -o none/c.h5", "does not exist"),
        ("build column.toml -o .", "not a plain file"),
        ("build column.toml -o c.h5 --tolerance -1", "tolerance is a fraction"),
        ("info none.h5", "no such file"),
        ("info column.toml --angle inf", "must be finite"),
        ("isobar column.toml --P 1e6", "out of range"),
        ("plot column.toml -o p.bmp", "cannot tell the format"),
        ("design column.toml loads.csv --counts 9:2", "--counts takes"),
        ("design column.toml loads.csv --sizes big", "unknown bar size"),
        ("batch column.toml loads.csv", "`section` column"),
        ("batch building building/forces.csv", "found no .toml"),
        ("batch column.toml building/forces.csv --assign loads.csv", "with the heading member"),
    ],
)
def test_bad_input_gives_one_clear_error(run, data, tmp_path, command, message):
    shutil.copytree(data, tmp_path, dirs_exist_ok=True)
    status, out, err = run(*command.split())
    assert (status, out) == (2, "")
    assert message in err.splitlines()[-1]


@pytest.mark.parametrize(
    ("module", "extra", "command"),
    [
        ("matplotlib.figure", "plot", "plot column.toml -o p.png"),
        ("openpyxl", "excel", "check column.toml loads-etabs.xlsx"),
        ("ezdxf", "dxf", "info drawn.toml"),
    ],
)
def test_a_missing_extra_gives_the_install_command(
    run, samples, tmp_path, monkeypatch, module, extra, command
):
    shutil.copytree(samples, tmp_path, dirs_exist_ok=True)
    (tmp_path / "drawn.toml").write_text('units = "SI"\n[shape]\ndxf = "column.dxf"')
    monkeypatch.setitem(sys.modules, module, None)
    status, _, err = run(*command.split())
    assert (status, "pip install" in err, f"[{extra}]" in err) == (2, True, True)
