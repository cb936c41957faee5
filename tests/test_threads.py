"""The limit on BLAS threads."""

from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
import sections
import threadpoolctl

import colsurf
from colsurf.mechanics.model import Model

pytestmark = pytest.mark.no_shortcuts


def test_one_blas_thread_within_and_the_hosts_own_after(monkeypatch):
    def threads():
        return {
            each["num_threads"] for each in threadpoolctl.threadpool_info() if "numpy" in each["filepath"]
        }

    seen, forces = set(), Model.bar_forces
    monkeypatch.setattr(Model, "bar_forces", lambda *a, **k: seen.update(threads()) or forces(*a, **k))
    section = sections.awkward()["L"]
    with threadpoolctl.threadpool_limits(2):
        before = threads()
        colsurf.build_surface(section)
        with ThreadPoolExecutor(2) as pool:
            loads = pd.DataFrame({"section": ["a", "b"], "P": 900, "Mx": 0, "My": 0})
            colsurf.check_batch({"a": section, "b": section.replace(fc=40)}, loads, executor=pool)
        assert (seen, threads()) == ({1} if before else set(), before)
