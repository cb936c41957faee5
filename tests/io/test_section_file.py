"""Section files, read and written."""

import numpy as np
import pytest
import shapely
from sections import MATERIALS

import colsurf
from colsurf import InputError, Section


def test_errors_name_the_file(write, samples):
    text = (samples / "column.toml").read_text()
    with pytest.raises(InputError, match=r"a\.toml: not valid TOML.*line 6"):
        colsurf.read_section(write("a.toml", text.replace("fc = 35", "fc = 35,5")))
    with pytest.raises(InputError, match=r"b\.toml: bars, group 1: steel has no `fy`"):
        colsurf.read_section(write("b.toml", text.replace("fy = 420", "")))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_section_files_as_windows_saves_them(write, samples, column, encoding):
    text = (samples / "column.toml").read_text().replace("C1", "Stütze").replace("\n", "\r\n")
    assert colsurf.read_section(write("s.toml", text, encoding)) == column.replace(name="Stütze")


@pytest.mark.parametrize("suffix", ["toml", "json"])
def test_written_section_reads_back(tmp_path, data, suffix):
    drawn = Section(shapely.box(-200, -300, 200, 300), np.array([[0, 1 / 3, 500]]), **MATERIALS, name='a "b"')
    for section in (drawn, colsurf.read_section(data / "core-wall.toml")):
        colsurf.write_section(section, tmp_path / f"s.{suffix}")
        assert colsurf.read_section(tmp_path / f"s.{suffix}") == section
