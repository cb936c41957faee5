"""Batches on threads and in worker processes."""

import subprocess
import sys
import textwrap
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import pandas as pd
import pytest

import colsurf
from colsurf import InputError, Member
from colsurf.building import runner
from colsurf.codes.aci import ACI318
from colsurf.codes.aci.slenderness import ACIMagnifier

pytestmark = pytest.mark.no_shortcuts


def test_a_batch_on_threads_leaves_warnings_alone(column):
    sections = {str(fc): column.replace(fc=fc) for fc in range(30, 38)}
    before = warnings.filters[:], warnings.showwarning
    with ThreadPoolExecutor(4) as executor:
        colsurf.check_batch(
            sections, pd.DataFrame({"section": list(sections), "P": 900, "Mx": 0, "My": 0}), executor=executor
        )
    assert (warnings.filters, warnings.showwarning) == before


@dataclass(frozen=True, repr=False)
class Softer(ACI318):
    """It keeps the built-in name."""

    def slenderness(self):
        return ACIMagnifier(2019, EI="a", sustained_shear=0.5)


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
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


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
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


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_windows_has_at_most_61_workers(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert runner.Runner(None, None, 128).workers == 61
