"""The commands for stresses and for moment-curvature."""

from argparse import Namespace

import numpy as np
import pandas as pd

from colsurf import plot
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

_MOST_ROWS = 30


def stresses(args: Namespace) -> int:
    section = inputs.section(args)
    if args.service:
        raise InputError("--service makes loads for strength; give your own factors with --combinations")
    given = inputs.loads(args, section.units, [section.code])
    loads = given.table.reset_index(drop=True)
    source = given.source.without("unfactored")
    findings = Findings(known=[*section.doubts, *source.doubts], notes=source.notes)
    options = {name: getattr(args, name) for name in ("state", "creep", "limits", "at_transfer")}
    found = section.stresses(loads["P"], loads["Mx"], loads["My"], **options)
    values = pd.DataFrame(
        {str(name): each.values for name, each in found.items() if name not in ("bars", *LOAD)}
    )
    values = values.join(pd.DataFrame(found.bars.values).rename(columns=lambda k: f"bar {k + 1}"))
    table = make_room(loads, [*values, "ratio", "ok"]).join(values)
    table.attrs = source.attrs() | {"doubts": findings.doubts}
    holds = (table["ok"] if args.limits else (table["reason"] == "") & ~table["overstressed"]).to_numpy()
    order = worst_first(table["ratio" if args.limits else "concrete"])
    if args.output:
        write_results(table, args.output)
    if args.plot:
        drawn = next((k for k in order if np.isfinite(found.strain.values[k])), order[0])
        plot.save(plot.figure(plot.plot_stresses, section, found.isel(load=drawn)), args.plot)
    beside = verdicts.beside(args, findings)
    if args.format != "table":
        verdicts.as_data(args, table, beside)
    else:
        shown = np.sort(order[np.argsort(holds[order], kind="stable")][:_MOST_ROWS])
        remarks = [f"Laws: {'; '.join(found.laws)}. Compression is positive. Strength was not checked."]
        if len(shown) < len(table):
            remarks.append(f"The worst {len(shown)} of {len(table):,} loads are shown.")
        lead = [] if holds.all() else [f"{(~holds).sum():,} of {len(table):,} loads FAIL."]
        units = {str(name): pretty(each.attrs.get("units", "")) for name, each in found.items()}
        output.say(
            verdicts.lines(lead + beside),
            heading(section),
            _listed(table.iloc[shown], units),
            "\n".join(remarks),
        )
    return verdicts.status(args, holds.all(), findings)


def _listed(table: pd.DataFrame, units: dict[str, str]) -> Table:
    names = [
        name
        for name in ("P", "Mx", "My", "concrete", "bar_least", "bar_most", "shape_least", "shape_most", "c")
        if name in table
    ]
    columns = {f"{name} ({units[name]})": table[name].map(number) for name in names}
    if "ratio" in table:
        columns["ratio"] = table["ratio"].map(ratio_text)
    remark = table["reason"].mask(table["overstressed"] & (table["reason"] == ""), "past fc or fy")
    remark = remark.mask((remark == "") & ~table.get("ok", pd.Series(True, table.index)), "FAILS")
    columns = {"name": table["name"].astype(str), **columns, "": remark}
    return Table(list(columns), pd.DataFrame(columns).to_numpy().tolist(), 1)


def curvature(args: Namespace) -> int:
    section = inputs.section(args)
    held = "direction" if args.direction else "angle"
    P, way = (each.ravel() for each in np.meshgrid(args.P, getattr(args, held) or [0.0], indexing="ij"))
    names = ("tension", "hardening", "expected", "eps_cu", "eps_su", "spalling", "points")
    curves = section.moment_curvature(
        P, **{held: way}, hoops=_hoops(args), **{name: getattr(args, name) for name in names}
    )
    if args.output:
        write_results(curves, args.output)
    if args.plot:
        plot.save(plot.figure(plot.plot_moment_curvature, curves), args.plot)
    marks = curves.drop_dims("point").to_dataframe()
    shown = ("P", held, "M_cracking", "M_yield", "M_peak", "curvature_yield", "curvature_end", "ductility")
    columns = {name: marks[name].map("{:.4g}".format if name[0] == "c" else number) for name in shown}
    columns["ended by"] = marks["ended_by"] + marks["reason"]
    units = (
        f"Forces are in {curves.P.units} and {pretty(curves.M.units)}, "
        f"and curvatures in {curves.curvature.units}."
    )
    table = Table(list(columns), pd.DataFrame(columns).to_numpy().tolist(), 0)
    output.say(heading(section), table, "\n".join([units, *curves.laws]))
    return int((marks["reason"] != "").any())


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
