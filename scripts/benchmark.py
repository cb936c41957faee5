"""colsurf beside its peers, in one run. It prints the tables of docs/speed.md.

pip install -e ".[peers,dask]"
python scripts/benchmark.py [PART ...]
"""

import importlib.util
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import distributed
import numpy as np
import pandas as pd
import peers
import reference
import sections
import shapely
import tower
import walls
from small_jobs import small_jobs
from tables import show
from timing import Work, build, duration, many_sections, peak_MB, spread_loads, timed
from waits import response, waiting

import colsurf
from colsurf.errors import quietly


def side_by_side(name: str) -> dict[str, str]:
    section = reference.section(f"surface-{name}")
    surface, fibre = colsurf.build_surface(section), peers.structuralcodes(section, "fiber")
    loads, points = spread_loads(surface, 200_000), surface.dataset.Pr.size
    N, angles = 0.15 * section.fc * section.properties.area, np.arange(0.3, 6, 0.6)
    works: dict[str, Work] = {
        "their surface": lambda: fibre.calculate_nmm_interaction_domain(num_theta=36),
        "their capacities": lambda: [fibre.calculate_bending_strength(theta=a, n=-N) for a in angles],
        "geos": partial(build, section),
        "edges": partial(build, section, kernel="edges"),
        "interpolated": lambda: surface.check(*loads, exact=False),
        "auto": lambda: surface.check(*loads),
        "exact": lambda: surface.check(*loads[:, :20_000], exact=True),
    }
    t = timed(works)
    point = t["their surface"] / len(works["their surface"]().forces)
    capacity = t["their capacities"] / len(angles)

    def versus(ours: float, theirs: float) -> str:
        return f"{duration(ours)}, {theirs / ours:,.0f}×"

    column = {
        "structuralcodes, a point": duration(point),
        "structuralcodes, a capacity": duration(capacity),
        "default build, a point": versus(t["geos"] / points, point),
        '`kernel="edges"`, a point': versus(t["edges"] / points, point),
        "`check(exact=False)`, a load": versus(t["interpolated"] / 200_000, capacity),
        "`check()`, a load": versus(t["auto"] / 200_000, capacity),
        "`check(exact=True)`, a load": versus(t["exact"] / 20_000, capacity),
        "stored points": f"{points:,}",
        "default build, whole": duration(t["geos"]),
        "structuralcodes, 1,260 points": duration(t["their surface"]),
        "peak memory, default build": f"{peak_MB(works['geos']):.0f} MB",
        "peak memory, 200,000 loads": f"{peak_MB(works['auto']):.0f} MB",
        "peak memory, structuralcodes": f"{peak_MB(works['their surface']):.1f} MB",
    }
    if importlib.util.find_spec("concreteproperties"):
        other = peers.concreteproperties(section)
        curve = partial(
            other.moment_interaction_diagram, 0.5, control_points=[], n_points=8, progress_bar=False
        )
        u = timed({"curve": curve, "capacity": lambda: other.ultimate_bending_capacity(0.5, N)}, 2)
        each = u["curve"] / len(curve().results)
        column |= {
            "concreteproperties, a point": duration(each),
            "default build, against it": f"{each / t['geos'] * points:,.0f}×",
            "concreteproperties, a capacity": duration(u["capacity"]),
            "`check(exact=True)`, against it": f"{u['capacity'] / t['exact'] * 20_000:,.0f}×",
            "peak memory, concreteproperties": f"{peak_MB(curve):.1f} MB",
        }
    return column


def against_peers() -> None:
    table = pd.DataFrame({name: side_by_side(name) for name in reference.SURFACES})
    show("Beside the peers", ["work", *table.columns], table.itertuples())


def design() -> None:
    def row(name: str, section: colsurf.Section, path: Path) -> list[str]:
        surface = colsurf.build_surface(section)
        surface.save(path)
        loads = spread_loads(surface, 1000) * 0.9
        t = timed(
            {
                "build": partial(build, section),
                "open": lambda: colsurf.load_surface(path).check(*loads[:, 0]),
                "steel": lambda: colsurf.required_steel(section, *loads),
            }
        )
        return [name, *map(duration, t.values()), f"{t['steel'] / t['build']:.1f}"]

    with tempfile.TemporaryDirectory() as folder:
        chosen = {k: v for k, v in sections.awkward().items() if k in (*reference.SURFACES, "L")}
        rows = [row(name, section, Path(folder, "s.h5")) for name, section in chosen.items()]
    header = [
        "section",
        "default build",
        "open and check one load",
        "`required_steel`, 1,000 loads",
        "in builds",
    ]
    show("Opening and designing", header, rows)


def wall(vertices: int, bars: int) -> colsurf.Section:
    """A ring-shaped core, 20 m across, with a rippled face."""
    turn = np.linspace(0, 2 * np.pi, vertices // 2, endpoint=False)
    unit = np.column_stack([np.cos(turn), np.sin(turn)])
    shape = shapely.Polygon(unit * (10_000 + 20 * np.cos(9 * turn))[:, None], [unit * 9_200])
    rings = [{"pattern": "ring", "count": bars // 2, "radius": r, "area": 1e6 / bars} for r in (9_400, 9_800)]
    return colsurf.Section(shape, rings, **sections.MATERIALS)


def flanged_walls() -> None:
    """Each wall takes turns with the yardstick, so that the ratio holds on a busy machine."""
    yardstick = partial(build, colsurf.read_section(Path(__file__).parent.parent / "data/l-column.toml"))

    def row(name: str) -> list[str]:
        builds = (partial(build, walls.random_wall(seed, **walls.CODES[name])) for seed in range(24))
        times = np.array([list(timed({"wall": each, "L": yardstick}, 3).values()) for each in builds])
        ratio = times[:, 0] / times[:, 1]
        return [name, duration(times[:, 0].max()), f"{np.median(ratio):.1f}", f"{ratio.max():.1f}"]

    header = ["code", "slowest build", "median, in builds of data/l-column.toml", "maximum"]
    show("24 random walls", header, map(row, walls.CODES))


def growth() -> None:
    surface = colsurf.build_surface(reference.section("surface-rectangle"))
    loads = spread_loads(surface, 2_000_000)
    pairs = {
        "loads: 200,000 to 2,000,000": [partial(surface.check, *loads[:, :n]) for n in (200_000, None)],
        "bars: 500 to 5,000": [partial(build, wall(40, n)) for n in (500, 5000)],
        "vertices: 200 to 2,000": [partial(build, wall(n, 500)) for n in (200, 2000)],
        "the same, with edges": [partial(build, wall(n, 500), kernel="edges") for n in (200, 2000)],
    }
    times = {name: list(timed({"few": few, "many": many}, 3).values()) for name, (few, many) in pairs.items()}
    rows = [[name, duration(a), duration(b), f"{b / a:.1f}×"] for name, (a, b) in times.items()]
    show("Ten times the work", ["grown", "before", "after", "time"], rows)


def measure_memory(what: str) -> None:
    """Run in a process of its own, so that its peak resident size means something. Linux only."""

    def resident_MB(field: str) -> float:
        return int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0]) / 1e3

    if what == "loads":
        surface = colsurf.build_surface(reference.section("surface-rectangle"))
        loads = np.tile(spread_loads(surface, 100_000), 100)
        work: Work = partial(surface.check, *loads)
    else:
        loads, work = np.empty(0), partial(build, wall(2000, 5000))
    start = time.perf_counter()
    output = work().nbytes / 1e6
    beyond = resident_MB("VmHWM") - loads.nbytes / 1e6 - output
    print(f"{duration(time.perf_counter() - start)} | {beyond:.0f} MB")


def memory() -> None:
    cases = {"loads": "ten million loads", "wall": "build with 2,000 vertices and 5,000 bars"}
    run = partial(subprocess.check_output, text=True)
    rows = [[label, run([sys.executable, __file__, "--memory", key]).strip()] for key, label in cases.items()]
    show("Memory", ["work", "time", "whole process at its peak, less input and output"], rows)


def building() -> None:
    (named, loads), rows = many_sections(), []
    for workers in (1, 2):
        with tempfile.TemporaryDirectory() as cache:
            run = partial(colsurf.check_batch, named, cache=cache, workers=workers)
            works = {
                "cold": partial(run, loads),
                "same": partial(run, loads),
                "new": partial(run, loads.assign(P=loads.P * 1.01)),
            }
            rows.append([workers, *map(duration, timed(works, 1).values())])
    show("200 sections and a million loads", ["cores", "cold", "cached", "cached surfaces, new loads"], rows)


def from_a_model() -> None:
    def whole(model: Path, forces: Path, **options: Any) -> Any:
        building = colsurf.read_model(model)
        return colsurf.check_batch(building, building.read_loads(forces), sustained=0.6, **options)

    with tempfile.TemporaryDirectory() as folder:
        files = tower.write(Path(folder), 50)
        named, loads = colsurf.read_model(files[0]).sections, colsurf.read_loads(files[1], "SI", turn=0)
        storey, column = (loads[name].str[1:].astype(int) for name in ("storey", "member"))
        shares = {f"R{k}": some for k, some in loads.groupby(tower.section_of(storey, column))}
        surfaces = {name: colsurf.build_surface(section, kernel="edges") for name, section in named.items()}
        t = timed(
            {
                "reading the table": partial(colsurf.read_loads, files[1], "SI"),
                "building the surfaces": lambda: [build(each, kernel="edges") for each in named.values()],
                "checking the members in memory": lambda: [
                    colsurf.Member(surfaces[name], 3250).check(some, 0.6) for name, some in shares.items()
                ],
                "the whole, on one core": partial(whole, *files, workers=1),
                "the whole, on two": partial(whole, *files, workers=2),
            },
            2,
        )
        with distributed.Client(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as dask:
            t |= timed(
                {"the whole, on two Dask workers": partial(whole, *files, executor=dask.get_executor())}, 1
            )
        parts = sum(list(t.values())[:3])
        rows = [[name, duration(each), f"{each / parts:.2f}"] for name, each in t.items()]
        show(
            "5,000 columns, 50 sections and a million rows",
            ["work", "time", "over the sum of the parts"],
            rows,
        )
        peaks = [
            [f"{n * 20_000:,}", f"{peak_MB(partial(whole, *tower.write(Path(folder), n), workers=1)):.0f} MB"]
            for n in (12, 48)
        ]
        show("Its memory", ["rows", "peak"], peaks)


def start() -> None:
    command = [sys.executable, "-X", "importtime", "-m", "colsurf", "--help"]
    run = partial(subprocess.run, command, capture_output=True, text=True, check=True)
    heavy = [
        name for name in ("numpy", "shapely", "pandas", "xarray", "h5py") if f" {name}\n" in run().stderr
    ]
    row = ["`colsurf --help`", duration(timed({"help": run})["help"]), ", ".join(heavy) or "none"]
    show("Starting", ["command", "time", "numerical libraries loaded"], [row])


def members() -> None:
    def row(name: str, section: colsurf.Section) -> list[str]:
        surface, count = colsurf.build_surface(section), 100_000
        P, Mx, My = spread_loads(surface, count) * 0.7
        shape = np.random.default_rng(2).uniform(-1, 1, (2, count))
        ends = {"Mx_top": Mx, "Mx_bottom": Mx * shape[0], "My_top": My, "My_bottom": My * shape[1]}
        member = colsurf.Member(surface, 35 * (section.properties.I2 / section.properties.area) ** 0.5)
        checks = {
            "section": partial(surface.check, pd.DataFrame({"P": P, "Mx": Mx, "My": My}) / 0.7),
            "member": partial(member.check, pd.DataFrame({"P": P, **ends}), 0.6),
        }
        with quietly():  # some of the loads are under the Eurocode's minimum eccentricity
            t = timed(checks, 3)
        return [name, *(duration(each / count) for each in t.values()), f"{t['member'] / t['section']:.1f}"]

    chosen = sections.awkward()
    rows = [row(name, chosen[name]) for name in ("rectangle", "L", "c-core", "hollow-pier")]
    rows += [
        row(f"{name}, Eurocode", chosen[name].replace(code="EN 1992-1-1:2004")) for name in ("rectangle", "L")
    ]
    show("Members", ["section", "a section's load", "a member's load", "times"], rows)


PARTS = {
    "small": small_jobs,
    "peers": against_peers,
    "waiting": waiting,
    "response": response,
    "design": design,
    "members": members,
    "walls": flanged_walls,
    "growth": growth,
    "memory": memory,
    "building": building,
    "model": from_a_model,
    "start": start,
}

if __name__ == "__main__":
    if sys.argv[1:2] == ["--memory"]:
        measure_memory(sys.argv[2])
    else:
        for part in sys.argv[1:] or PARTS:
            PARTS[part]()
