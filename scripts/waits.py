"""The benchmark's tables for stresses and curves, and for the places where users wait."""

import importlib.util
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import peers
import reference
import sections
import walls
from tables import show
from timing import Work, build, duration, many_sections, spread_loads, timed

import colsurf


def response() -> None:
    """All have Eurocode's design laws here, and no displaced concrete."""
    given = reference.section("surface-rectangle").replace(code="EN 1992-1-1:2004", displaced="none")
    section, fibre = (
        given.replace(fc=given.fc / 1.5, fy=given.fy / 1.15),
        peers.structuralcodes(given, "fiber"),
    )
    loads = sections.surface_points(given, 10_000) * np.random.default_rng(0).uniform(0.2, 0.9, 10_000)
    curve, few = section.moment_curvature(1500), loads[:, :20].T * [-1e3, 1e6, 1e6]
    works: dict[str, tuple[Work, int]] = {
        "structuralcodes, a load": (lambda: [fibre.calculate_strain_profile(*each) for each in few], 20),
        "`stresses`, non-linear, a load of 10,000": (
            partial(section.stresses, *loads, state="nonlinear"),
            10_000,
        ),
        "`stresses`, cracked, a load of 10,000": (partial(section.stresses, *loads), 10_000),
        "`stresses`, non-linear, one load": (partial(section.stresses, *loads[:, 0], state="nonlinear"), 1),
        "structuralcodes, a point": (partial(fibre.calculate_moment_curvature, n=-1.5e6), 20),
        "`moment_curvature`, a point of one curve": (partial(section.moment_curvature, 1500), 100),
        "`moment_curvature`, a point of 50 curves": (
            partial(section.moment_curvature, np.linspace(0, 4000, 50)),
            5000,
        ),
    }
    if importlib.util.find_spec("openseespy"):
        theirs = partial(peers.opensees_curve, given, 1500, curve.curvature_end.item(), 100)
        works["OpenSeesPy, a point"] = theirs, 100
        assert abs(theirs()[-1] / curve.M_end - 1) < 0.01
    t = {name: time / works[name][1] for name, time in timed({k: v[0] for k, v in works.items()}).items()}
    peer = {name: t[f"structuralcodes, a {'load' if 'load' in name else 'point'}"] for name in t}
    rows = [[name, duration(each), f"{peer[name] / each:,.1f}×"] for name, each in t.items()]
    show("Stresses and moment-curvature", ["work", "time", "against structuralcodes"], rows)


def waiting() -> None:
    """Each line is one work over another, taken in turns."""
    rectangle, pier = (reference.section(f"surface-{name}") for name in ("rectangle", "hollow-pier"))
    surface, hollow, rows = colsurf.build_surface(rectangle), colsurf.build_surface(pier), []

    def line(
        work: str, measure: str, ours: Work, other: Work, counts: tuple[int, int] = (1, 1), rounds: int = 7
    ) -> None:
        a, b = np.array(list(timed({"ours": ours, "other": other}, rounds).values())) / counts
        rows.append(
            [work, duration(a), measure, duration(b), f"{a / b:,.1f}" if a > b else f"1/{b / a:,.1f}"]
        )

    def capacities(section: colsurf.Section) -> Work:
        fibre, N = peers.structuralcodes(section, "fiber"), 0.15 * section.fc * section.properties.area
        return lambda: [fibre.calculate_bending_strength(theta=a, n=-N) for a in np.arange(0.3, 6, 0.6)]

    loads = spread_loads(surface, 1_000_000)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "loads.csv")
        frame = pd.DataFrame(dict(zip(("P", "Mx", "My"), loads.round(1), strict=True)))
        frame.rename("L{}".format).rename_axis("name").to_csv(path)
        line(
            "`read_loads`, a million rows",
            "`pandas.read_csv`",
            partial(colsurf.read_loads, path, "SI"),
            partial(pd.read_csv, path),
            rounds=3,
        )
        peak = subprocess.check_output(
            [sys.executable, "-c", _WHOLE_CHECK, path], text=True, cwd=Path(__file__).parents[1]
        )
        rows.append(
            [
                f"reading and checking those {path.stat().st_size / 1e6:.0f} MB",
                "",
                "the process at its peak",
                "",
                peak.strip(),
            ]
        )
    edge = loads[:, :200] / surface.ratio(*loads[:, :200], exact=True)
    far, near = (0.7 * edge).T.tolist(), (0.999 * edge).T.tolist()
    line(
        "`surface.ratio`, one load",
        "a load of `check()` in bulk",
        lambda: [surface.ratio(*each) for each in far],
        partial(surface.check, *loads[:, :200_000]),
        (200, 200_000),
    )
    line(
        "the same at a ratio of 0.999",
        "structuralcodes, a capacity",
        lambda: [surface.ratio(*each) for each in near],
        capacities(rectangle),
        (200, 10),
        3,
    )
    fibre = peers.structuralcodes(rectangle, "fiber")
    line(
        "a rectangle's whole build",
        "structuralcodes, 1,260 points",
        lambda: build(rectangle.replace()),
        partial(fibre.calculate_nmm_interaction_domain, num_theta=36),
    )
    line(
        "`check(exact=True)` on the pier, a load",
        "structuralcodes, a capacity",
        partial(hollow.check, *spread_loads(hollow, 20_000), exact=True),
        capacities(pier),
        (20_000, 10),
    )
    pulled = pulled_loads(rectangle)
    line(
        "`surface.ratio`, solved within 10 mm of pure tension",
        "structuralcodes, a capacity",
        lambda: [surface.ratio(*each, exact=True) for each in pulled],
        capacities(rectangle),
        (len(pulled), 10),
        3,
    )
    for name, section in ready_shapes().items():
        line(
            f"default build, {name}",
            "a rectangle's under ACI",
            partial(build, section),
            partial(build, rectangle),
            rounds=3,
        )
    named, table = many_sections()
    surfaces, shares = (
        {name: colsurf.build_surface(each, kernel="edges") for name, each in named.items()},
        dict(list(table.groupby("section"))),
    )
    with tempfile.TemporaryDirectory() as cache:
        colsurf.check_batch(named, table.iloc[::500], cache=cache)
        scales = iter(np.linspace(1.001, 1.01, 9))  # so that no result is in the cache
        line(
            "200 cached surfaces, a million loads, one core",
            "the checks alone",
            lambda: colsurf.check_batch(
                named, table.assign(P=table.P * next(scales)), cache=cache, workers=1
            ),
            lambda: [surfaces[name].check(some.P, some.Mx, some.My) for name, some in shares.items()],
            rounds=2,
        )
    show("Where users wait", ["work", "time", "beside", "its time", "ratio"], rows)


_WHOLE_CHECK = """
import sys, colsurf
colsurf.build_surface(colsurf.read_section("data/column.toml")).check(colsurf.read_loads(sys.argv[1], "SI"))
print(int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) // 1000, "MB")
"""


def pulled_loads(section: colsurf.Section) -> list[list[float]]:
    """In tension, with eccentricities from 0.01 to 10 mm in all directions."""
    random = np.random.default_rng(0)
    arm = 10 ** random.uniform(-2, 1, 40) / 1000
    turn = random.uniform(0, 2 * np.pi, 40)
    tension = section.bars.area.sum() * section.fy / 1000
    return (tension * np.column_stack([-np.ones(40), arm * np.cos(turn), arm * np.sin(turn)])).tolist()


def ready_shapes() -> dict[str, colsurf.Section]:
    """Under Eurocode, which is the slowest."""

    def circle(count: int, fc: float = 35) -> colsurf.Section:
        bars = {"pattern": "ring", "count": count, "size": 25, "cover": 60}
        return colsurf.Section({"circle": 600}, bars, units="SI", code=walls.EC2, fc=fc, fy=500)

    flanged = {
        kind: sections.outlined({kind: [800, 600, 250]}, 200, "D20").replace(code=walls.EC2) for kind in "LTC"
    }
    circles = {f"a circle with {count} bars": circle(count) for count in (12, 8, 10, 7)}
    tube = {"shape": {"tube": [600, 12]}, "steel": {"fy": 355}}
    composite = {"code": "EN 1994-1-1:2004", "method": "strain compatibility", "regions": [tube]}
    return circles | {
        "a circle with 12 bars, in C70": circle(12, 70),
        "a circle with 7 bars, in C70": circle(7, 70),
        "a filled tube with 12 bars, by strain compatibility": circle(12).replace(**composite),
        "the same with 7 bars, in C60": circle(7, 60).replace(**composite),
        **flanged,
    }
