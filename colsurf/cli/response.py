"""The commands for stresses and for moment-curvature."""

from argparse import Namespace

import numpy as np
import pandas as pd
import xarray as xr

from colsurf import plot
from colsurf.arrays import Array
from colsurf.cli import inputs, output, verdicts
from colsurf.errors import InputError
from colsurf.io.result_files import write_results
from colsurf.loads.columns import LOAD, worst_first
from colsurf.response.hoops import Hoops
from colsurf.summary.section_tables import heading
from colsurf.summary.text import Table, number, ratio_text
from colsurf.units import pretty
from colsurf.verdict.findings import Findings
from colsurf.verdict.result import make_room

_MAX_ROWS = 30


_STRESSES_SHOWN = ("P", "Mx", "My", "concrete", "bar_least", "bar_most", "shape_least", "shape_most", "c")


def stresses(args: Namespace) -> int:
    section = inputs.section(args)
    if args.service:
        raise InputError(
            "--service makes factored loads for a strength check; for stresses, give your own factors with "
            "--combinations"
        )
    given = inputs.loads(args, section.units, [section.code])
    loads = given.table.reset_index(drop=True)
    source = given.source.without("unfactored")
    findings = Findings(known=[*section.doubts, *source.doubts], notes=source.notes)
    options = {name: getattr(args, name) for name in ("state", "creep", "limits", "at_transfer")}
    found = section.stresses(loads["P"], loads["Mx"], loads["My"], **options)

    table = _with_stresses(loads, found)
    table.attrs = source.attrs() | {"doubts": findings.doubts}
    if args.limits:
        passes = table["ok"].to_numpy()
        order = worst_first(table["ratio"])
    else:
        passes = ((table["reason"] == "") & ~table["overstressed"]).to_numpy()
        order = worst_first(table["concrete"])
    if args.output:
        write_results(table, args.output)
    if args.plot:
        worst_with_a_plane = next((k for k in order if np.isfinite(found.strain.values[k])), order[0])
        plot.save(plot.figure(plot.plot_stresses, section, found.isel(load=worst_with_a_plane)), args.plot)

    beside = verdicts.beside(args, findings)
    if args.format != "table":
        verdicts.as_data(args, table, beside)
    else:
        lead = [] if passes.all() else [f"{(~passes).sum():,} of {len(table):,} loads FAIL."]
        output.say(verdicts.lines(lead + beside), heading(section), *_on_screen(table, found, passes, order))
    return verdicts.status(args, passes.all(), findings)


def _with_stresses(loads: pd.DataFrame, found: xr.Dataset) -> pd.DataFrame:
    """The loads and their stresses, with a column for each bar."""
    values = pd.DataFrame(
        {str(name): each.values for name, each in found.items() if name not in ("bars", *LOAD)}
    )
    by_bar = pd.DataFrame(found.bars.values).rename(columns=lambda k: f"bar {k + 1}")
    values = values.join(by_bar)
    return make_room(loads, [*values, "ratio", "ok"]).join(values)


def _on_screen(table: pd.DataFrame, found: xr.Dataset, passes: Array, order: Array) -> tuple[Table, str]:
    """The worst loads, in the order given; and the remarks under them. `order` is from the worst."""
    failing_first = order[np.argsort(passes[order], kind="stable")]
    shown = np.sort(failing_first[:_MAX_ROWS])
    remarks = [f"Laws: {'; '.join(found.laws)}. Compression is positive. Strength was not checked."]
    if len(shown) < len(table):
        remarks.append(f"The worst {len(shown)} of {len(table):,} loads are shown.")
    units = {str(name): pretty(each.attrs.get("units", "")) for name, each in found.items()}
    return _listed(table.iloc[shown], units), "\n".join(remarks)


def _listed(table: pd.DataFrame, units: dict[str, str]) -> Table:
    columns = {"name": table["name"].astype(str)}
    for name in _STRESSES_SHOWN:
        if name in table:
            columns[f"{name} ({units[name]})"] = table[name].map(number)
    if "ratio" in table:
        columns["ratio"] = table["ratio"].map(ratio_text)
    remark = table["reason"]
    remark = remark.mask((remark == "") & table["overstressed"], "past fc or fy")
    if "ok" in table:
        remark = remark.mask((remark == "") & ~table["ok"], "FAILS")
    columns[""] = remark
    return Table(list(columns), pd.DataFrame(columns).to_numpy().tolist(), 1)


def curvature(args: Namespace) -> int:
    section = inputs.section(args)
    way = "direction" if args.direction else "angle"
    P, degrees = np.meshgrid(args.P, getattr(args, way) or [0.0], indexing="ij")
    names = ("tension", "hardening", "expected", "eps_cu", "eps_su", "spalling", "points")
    options = {name: getattr(args, name) for name in names}
    options[way] = degrees.ravel()
    curves = section.moment_curvature(P.ravel(), hoops=_hoops(args), **options)
    if args.output:
        write_results(curves, args.output)
    if args.plot:
        plot.save(plot.figure(plot.plot_moment_curvature, curves), args.plot)

    marks = curves.drop_dims("point").to_dataframe()
    columns = {name: marks[name].map(number) for name in ("P", way, "M_cracking", "M_yield", "M_peak")}
    for name in ("curvature_yield", "curvature_end"):
        columns[name] = marks[name].map("{:.4g}".format)
    columns["ductility"] = marks["ductility"].map(number)
    columns["ended by"] = marks["ended_by"] + marks["reason"]
    table = Table(list(columns), pd.DataFrame(columns).to_numpy().tolist(), 0)
    units = (
        f"Forces are in {curves.P.units} and {pretty(curves.M.units)}, "
        f"and curvatures in {curves.curvature.units}."
    )
    output.say(heading(section), table, "\n".join([units, *curves.laws]))
    return 1 if (marks["reason"] != "").any() else 0


def _hoops(args: Namespace) -> Hoops | None:
    if not args.hoops:
        if args.legs:
            raise InputError("--legs needs --hoops")
        return None
    (size, *numbers) = args.hoops
    (along_x, along_y) = args.legs or (2, 2)
    try:
        spacing, fy = map(float, numbers)
    except ValueError:
        raise InputError(
            f"--hoops takes a size, a spacing and fy, such as D12 100 420; got {' '.join(args.hoops)}"
        ) from None
    return Hoops(size=inputs.number_or_name(size), spacing=spacing, fy=fy, legs=(along_x, along_y))
