"""Every way to a verdict gives the same one, on members that are drawn at random."""

import io
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf import Member
from tests.helpers.sweeps import sweep

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
# Each code, with some options of its method. A member is checked with one of them, or with none.
CODES = {
    "ACI 318-19": [{"EI": "a"}, {"negligible": "given"}, {"radius": "approximate"}],
    "ACI 318-05": [{"Cm_at_minimum": "ends"}],
    "CSA A23.3-19": [{"EI": "a"}, {"sustained_shear": 0.2}],
    "EN 1992-1-1:2004": [{"creep": 2.0}, {"method": "stiffness"}],
    "EN 1992-1-1:2023": [{"phi_ef": 1.0}],
    "AS 3600:2018": [{"biaxial": "surface"}],
    "IS 456:2000": [{"axes": "each"}],
    "AASHTO LRFD 9": [{"beta_d": "greater"}],
}
SEEDS = range(16)


class Case(NamedTuple):
    section: colsurf.Section
    loads: pd.DataFrame  # a row for each station
    held: dict | None  # the arguments of its Member
    options: dict  # of its check


def draw(seed):
    """Every fourth case is a bare section."""
    random = np.random.default_rng(seed)
    code = list(CODES)[(seed + seed // len(CODES)) % len(CODES)]
    units = str(random.choice(["SI", "US"]))
    mm, MPa, kN, kNm = (1, 1, 1, 1) if units == "SI" else (1 / 25.4, 1 / 6.895, 1 / 4.448, 1 / 1.356)
    b, h = (random.integers(35, 70, 2) * 10 * mm).tolist()
    shape = [{"rectangle": [b, h]}, {"circle": b}, {"L": [1.5 * b, 1.5 * h, 250 * mm]}][random.integers(3)]
    bars = {"pattern": "outline", "spacing": 160 * mm, "size": "D20", "cover": 55 * mm}
    fc = float(random.integers(25, 50) * MPa)
    section = colsurf.Section(shape, bars, units=units, code=code, fc=fc, fy=450 * MPa, name="S")

    count = 6
    moments = random.normal(0, 70 * kNm, (2 * count, 2)) * random.choice(
        [0, 1e-5, 0.02, 1, 1], (count, 2)
    ).repeat(2, 0)
    loads = pd.DataFrame(
        {
            "name": np.repeat([f"U{k}" for k in range(count)], 2),
            "station": ["top", "bottom"] * count,
            "P": random.uniform(-100, 2200, count).repeat(2) * kN,
            "Mx": moments[:, 0],
            "My": moments[:, 1],
        }
    )
    if seed % 4 == 3:
        has_minimum = section.rules.e_min is not None
        options = {"method": str(random.choice(["radial", "moment"])), "min_eccentricity": has_minimum}
        return Case(section, loads, None, options)

    held = {
        "length": (random.integers(25, 60, 2) * 100 * mm).tolist(),
        "transverse": bool(random.random() < 0.2),
    }
    choices = [{}, *CODES[code]]
    held["options"] = choices[random.integers(len(choices))]
    options = {"sustained": None, "storey": None}
    if random.random() < 0.5:
        options["sustained"] = round(random.random(), 2)
    else:
        loads["sustained"] = random.uniform(0, 1, count).repeat(2)
    if random.random() < 0.5:
        held |= {"braced": [False, bool(random.random() < 0.5)], "joints": random.uniform(0.3, 2, 2).tolist()}
        options["storey"] = {"sum_P_ratio": 10.0, "sum_Pc_ratio": 14.0}
        loads[["Mx_sway", "My_sway"]] = moments * random.uniform(0, 1, moments.shape)
    return Case(section, loads, held, options)


def flags_of(case):
    if case.held is None:
        flags = ["--method", case.options["method"]]
        return [*flags, "--min-eccentricity"] if case.options["min_eccentricity"] else flags
    held = case.held
    flags = ["--length", *held["length"]]
    flags += [f"--option={name}={value}" for name, value in held["options"].items()]
    if held["transverse"]:
        flags.append("--transverse")
    if case.options["sustained"] is not None:
        flags += ["--sustained", case.options["sustained"]]
    if "joints" in held:
        flags += ["--joints", *held["joints"], "--sway", "x" if held["braced"][1] else "xy"]
        flags += ["--storey-data", *(f"{name}={value}" for name, value in case.options["storey"].items())]
    return flags


def from_python(case, given, loads=None):
    subject = Member(given, **case.held) if case.held else given
    return subject.check(case.loads if loads is None else loads, exact=True, **case.options)


def batch_of(case, **options):
    loads = case.loads.assign(section="S", member="C1")
    options = {"member": case.held, "exact": True, "rows": True, **case.options} | options
    return colsurf.check_batch({"S": case.section}, loads, **options)


@pytest.fixture(scope="module")
def spawned():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.mark.parametrize("seed", sweep(SEEDS, always=range(len(CODES))))
def test_every_way_gives_the_same_ratio(seed, run, tmp_path, spawned, monkeypatch):
    case = draw(seed)
    surface = colsurf.build_surface(case.section, kernel="edges")
    expected = from_python(case, surface)
    surface.save("S.h5")
    colsurf.write_section(case.section, "S.toml")
    case.loads.assign(section="S").to_csv("l.csv", index=False)
    command = "member" if case.held else "check"
    run("batch", "S.toml", "l.csv", *flags_of(case), "--rows", "rows.csv", "--no-cache")

    found = {
        "stored surface": from_python(case, colsurf.load_surface("S.h5")),
        "file": from_python(case, surface, colsurf.read_loads("l.csv", case.section.units)),
        "command": pd.read_csv(
            io.StringIO(run(command, "S.h5", "l.csv", *flags_of(case), "--format", "csv")[1])
        ),
        "batch command": pd.read_csv("rows.csv"),
    }
    for name, skipped in (("cold", 0), ("cached", 1)):
        result = batch_of(case, cache=tmp_path, workers=1)
        assert result.skipped == skipped
        found[name] = result.rows
    with monkeypatch.context() as patch:
        patch.setattr("colsurf.building.jobs.Job.run", None)  # so it must be the worker that checks it
        found["spawned"] = batch_of(case, executor=spawned).rows
    monkeypatch.setattr("colsurf.report.calculation.Calculation.pictures", lambda *_: [])
    given = Member(surface, **case.held) if case.held else surface
    found["report"] = colsurf.write_report(given, case.loads, "r.html", **case.options)
    colsurf.write_batch_report(result, "b.html")

    for name, table in found.items():
        assert table.ratio.tolist() == pytest.approx(expected.ratio.tolist(), rel=1e-6), name
    for name in ("stored surface", "cold", "cached", "spawned", "report"):
        assert [each.kind for each in found[name].attrs["doubts"]] == [
            each.kind for each in expected.attrs["doubts"]
        ]
    for page in ("r.html", "b.html"):
        assert f"ratio {expected.ratio.max():.3f}" in (tmp_path / page).read_text("utf-8")


@pytest.mark.parametrize(
    "seed", sweep([seed for seed in SEEDS if seed % 4 != 3], always=[0, 1, 2, 4, 5, 6, 10, 14])
)
def test_the_order_of_the_rows_and_their_rounding_change_nothing(seed):
    case = draw(seed)
    surface = colsurf.build_surface(case.section, kernel="edges")
    expected = from_python(case, surface).set_index("name").ratio
    shuffled = (
        from_python(case, surface, case.loads.sample(frac=1, random_state=seed)).set_index("name").ratio
    )
    assert shuffled[expected.index].tolist() == pytest.approx(expected.tolist(), rel=1e-9)

    noisy = case.loads.copy()
    moments = [name for name in noisy if name.startswith("M")]
    noisy[moments] += np.random.default_rng(seed).normal(0, 3e-4, noisy[moments].shape)
    assert from_python(case, surface, noisy).ratio.tolist() == pytest.approx(expected.tolist(), abs=2e-3)
