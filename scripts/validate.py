"""Prints the tables of docs/validation.md.

pip install -e ".[dev]"
python scripts/validate.py [WALLS]
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import peers
import reference
import response
import sections
import slender
import walls
from tables import show
from walls import CODES, EC2

import colsurf
from colsurf.arrays import Array


def cases(title: str, names: tuple[str, ...]) -> None:
    rows = []
    for name in names:
        case, found = reference.case(name), reference.compare(name)
        worst = max(each.error for each in found)
        rows.append([name, case["source"], len(found), f"{worst:.3%}", f"{case['tolerance']:.2%}"])
    show(title, ["case", "source", "values", "worst difference", "tolerance"], rows)


def marin() -> None:
    rows = []
    for name in ("rectangle", "L", "twin-cell"):
        section = sections.awkward()[name].replace(code=EC2, displaced="none", factors={"eps_ud": 0.0225})
        worst = peers.marin_difference(section, [17, 63, 130, 245, 310], [0.03, 0.15, 0.3, 0.45, 0.6])
        rows.append([name, f"{worst:.0e}"])
    show("Against structuralcodes' Marin integrator", ["section", "worst relative difference"], rows)


def errors(surface: colsurf.Surface, loads: Array) -> Array:
    rough, exact = (surface.check(*loads, exact=exact).ratio.values for exact in (False, True))
    return abs(rough / exact - 1)


def interpolation() -> None:
    rows = []
    for name, section in sections.awkward().items():
        cells = []
        for changes in CODES.values():
            error = errors(
                colsurf.build_surface(section.replace(**changes)), sections.random_loads(section, 20_000)
            )
            cells.append(f"{100 * np.quantile(error, 0.99):.2f} / {100 * error.max():.2f}")
        rows.append([name, *cells])
    show("Interpolation error in %: 99% of loads / worst", ["section", *CODES], rows)


def hard_places() -> None:
    rows = []
    for name, section in sections.awkward().items():
        surface, points = colsurf.build_surface(section), sections.surface_points(section, 20_000)
        step = surface.check(*points, exact=True).ratio.values - 1
        rough = abs(surface.check(*points, exact=False).ratio.values - 1)
        smooth = section.replace(displaced="none")
        exact = (
            colsurf.build_surface(smooth)
            .check(*sections.surface_points(smooth, 20_000), exact=True)
            .ratio.values
        )
        shares = f"{(step > 1e-6).mean():.1%}", f"{step.max():.2%}", f"{max(-step.min(), 0):.3%}"
        rows.append(
            [name, f"{abs(exact - 1).max():.0e}", *shares, f"{rough.max():.2%}", (rough > 0.01).sum()]
        )
    header = [
        'exact, "none"',
        "in an overlap",
        "largest step",
        "weaker sheet missed by",
        "interpolated",
        "over 1%",
    ]
    show("At 20,000 exact states", ["section", *header], rows)


def one_wall(seed: int) -> list[list[float]]:
    """Under each code: the least exact ratio of its states, and how many pass at 1.001 times."""
    rows = []
    for changes in CODES.values():
        section = walls.random_wall(seed, **changes)
        surface = colsurf.build_surface(section)
        states = walls.hard_states(section, 600, seed)
        least = surface.check(*states, exact=True).ratio.values.min()
        rows.append([least, surface.check(*1.001 * states).ok.sum().item()])
    return rows


def flanged_walls(count: int) -> None:
    with ProcessPoolExecutor() as pool:
        found = np.array(list(pool.map(one_wall, range(count))))
    rows = [
        [name, f"{least.min():.6f}", int(passed.sum())]
        for name, (least, passed) in zip(CODES, found.transpose(1, 2, 0), strict=True)
    ]
    show(f"{count} random walls", ["code", "minimum exact ratio", "passed at 1.001"], rows)


def slender_cases() -> None:
    rows = []
    for name in slender.NAMES:
        expected, got = np.array([row[2:4] for row in slender.compare(name)]).T
        worst = (abs(got - expected) / np.maximum(abs(expected), 1e-9)).max()
        rows.append([name, slender.case(name)["evidence"], len(got), f"{worst:.2%}"])
    show("Slender columns", ["case", "evidence", "values", "worst difference"], rows)


def responses() -> None:
    rows = []
    for name, case in response.CASES.items():
        ours, theirs, tolerance = np.array([row[1:] for row in case()]).T
        rows.append([name, len(ours), f"{abs(ours / theirs - 1).max():.2%}", f"{tolerance.max():.1%}"])
    show("Stresses and moment-curvature", ["case", "values", "worst difference", "tolerance"], rows)


def tables() -> None:
    rows = []
    for name in ("rectangle", "L", "c-core", "one-sided"):
        table = colsurf.build_surface(sections.awkward()[name]).capacity_table()
        rows.append([name, *(f"{table.attrs[f'ratio_{key}']:.3f}" for key in ("max", "p01", "min"))])
    show("The exported table", ["section", "maximum ratio", "99% are above", "minimum"], rows)


if __name__ == "__main__":
    cases("Published results", reference.PUBLISHED)
    show("NMSE against PCACOL", ["angle", "NMSE of Mn"], [[a, f"{reference.nmse(a):.1e}"] for a in (0, 25)])
    cases("Other programs' output", reference.PROGRAMS)
    cases("Computed traps", reference.TRAPS)
    slender_cases()
    responses()
    tables()
    marin()
    interpolation()
    hard_places()
    flanged_walls(int(sys.argv[1]) if sys.argv[1:] else 200)
