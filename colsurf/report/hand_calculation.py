"""One checked load, worked like a hand calculation."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.slender.method import UNSTABLE
from colsurf.loads.columns import LOAD
from colsurf.mechanics.biaxial_rule import Interaction, kind_of
from colsurf.mechanics.explain import Explanation
from colsurf.member.column import formula_rule
from colsurf.member.member_subject import MemberSubject
from colsurf.member.ratios import BUCKLING, BUCKLING_CURVE, LENGTH_EFFECT
from colsurf.member.strength import SHORTENED, member_rule, shortened
from colsurf.member.trials import STATIONS
from colsurf.member.working import LIMIT
from colsurf.section.section import makeup_of, model_of, units_of
from colsurf.summary.text import Table, fixed, number, ratio_text
from colsurf.surface.surface import Surface, rays_of
from colsurf.units import Units, pretty

_FEW_BARS = 24  # more would push the rest of the calculation off its page


def of_section(surface: Surface, row: Any) -> Iterator[Table | str]:
    """`row` has the load's name, the forces on the section, and their results."""
    units = units_of(surface.section)
    P, Mx, My = (row[name] for name in LOAD)
    ratio = ratio_text(row["ratio"])
    moments = f"Mx = {Mx:z.2f} and My = {My:z.2f} {pretty(units.moment)}"
    yield f"{row['name']}: P = {P:.2f} {units.force}, {moments}."
    if row["capped"]:
        yield _limit(surface, np.array([[P], [Mx], [My]]), ratio)
        return
    worked = surface.section.explain(row["angle"], c=row["c"])
    if M := np.hypot(Mx, My):
        quotient = f"resultant moment over its capacity, {M:.2f} / {np.hypot(row['Mrx'], row['Mry']):.2f}"
    else:
        quotient = f"P over its capacity, {P:.2f} / {row['Pr']:.2f}"
    steps = [[name, pretty(text)] for name, text in worked.steps()]
    yield Table(["step", "working"], [*steps, ["Ratio", f"{quotient} = {ratio}"]], 2)
    if abs(worked.state["Pr"] - row["Pr"]) > 1e-5 * rays_of(surface).mesh.forces[0].max():
        yield "A bar lies at the block's edge. The ratio counts it on the side of less strength."
    if not worked.bars.empty:
        yield "For each bar, compression is positive and force = area × (stress − displaced)."
        yield _bars(worked, each=has_few_bars(surface))


def has_few_bars(surface: Surface) -> bool:
    return len(surface.section.bars.x) <= _FEW_BARS


def bar_table(surface: Surface, row: Any) -> Table:
    return _bars(surface.section.explain(row["angle"], c=row["c"]), each=True)


def _limit(surface: Surface, load: Array, ratio: str) -> Table:
    """The working of whichever of the code's limits governs."""
    model = model_of(surface.section)
    P = load[0, 0]
    units = model.units
    worst = model.limit_ratio(load)[0]
    if P / model.cap >= worst * (1 - 1e-9):
        return Table(
            ["step", "the axial cap governs"],
            [*_cap(surface), ["Ratio", f"{P:.2f} / {model.cap:.2f} = {ratio}"]],
            2,
        )
    if model.interaction is None or P / model.floor >= worst * (1 - 1e-9):
        return Table(
            ["step", "the cap on tension governs"], [["Ratio", f"{P:.2f} / {model.floor:.2f} = {ratio}"]], 2
        )
    return _interaction(model.interaction, model.from_user @ load, units)


def of_member(member: MemberSubject, surface: Surface, row: Any) -> list[Table | str]:
    """Of whatever decides a row of a member's results, or nothing if that is its section's own surface."""
    if row["governed"] == BUCKLING_CURVE:
        return list(_buckling_curve(member, row))
    if row["governed"] not in (*STATIONS, LENGTH_EFFECT):
        return list(_member_limit(member, row))
    return list(_member_rule(member, surface, row)) if row["rule"] else []


def _member_rule(member: MemberSubject, surface: Surface, row: Any) -> Iterator[Table | str]:
    model = model_of(surface.section)
    units = model.units
    P, Mx, My = (row[f"{name}_checked"] for name in LOAD)
    axial = min(row.get("axial_x", 1), row.get("axial_y", 1))
    forces = shortened(model.from_user @ np.array([[P], [Mx], [My]]), axial)
    said = (
        f"{row['name']}: P = {P:.2f} {units.force}, Mx = {Mx:z.2f} and My = {My:z.2f} {pretty(units.moment)}."
    )
    if axial < 1:
        said += (
            f" For its length, every strength in compression is times {axial:.4f}, "
            f"so P counts as {forces[0, 0] * units.per_force:.2f} {units.force}."
        )
    yield said
    if row["rule"] == SHORTENED:
        yield f"With that load the section's ratio is {ratio_text(row['ratio'])}."
        return
    own = member_rule(model, row["rule"]) if row["rule"] == member.method.interaction_rule else None
    interaction = own or model.under(formula_rule(surface.section, row["rule"]))
    yield _interaction(interaction, forces, units)


def _buckling_curve(member: MemberSubject, row: Any) -> Iterator[Table | str]:
    force = units_of(member.section).force
    yield f"{row['name']}: P = {row['P']:.2f} {force}, with no moment."
    rows = [
        [
            f"About {axis}",
            f"χ = {row[f'chi_{axis}']:.4f} on {row[f'Pb_{axis}'] / row[f'chi_{axis}']:.2f} {force} "
            f"gives {row[f'Pb_{axis}']:.2f} {force}",
        ]
        for axis in "xy"
    ]
    rows.append(["Ratio", f"P over the lesser = {ratio_text(row['ratio'])}"])
    yield Table(["step", "the buckling curve governs"], rows, 2)


def _member_limit(member: MemberSubject, row: Any) -> Iterator[Table | str]:
    """For a row whose ratio is that of a limit on the member, whatever its section could carry."""
    force = units_of(member.section).force
    method = member.method
    governed = row["governed"]
    ratio = ratio_text(row["ratio"])
    verdict = "Its nearness to buckling gives its ratio" if row["ok"] else "The member FAILS"
    said = f"{row['name']}: P = {row['P']:.2f} {force}. {verdict}, whatever its section could carry."
    yield said
    if governed in (UNSTABLE, BUCKLING):
        rows = list(_buckling_rows(row, method.buckling_share, force))
        rows.append(["Rule", "it is unstable once it, or a storey that sways, reaches its buckling load"])
    elif governed in method.LIMITS:
        words, limit = method.LIMITS[governed]
        axis = max("xy", key=lambda axis: row.get(f"{LIMIT}{governed}_{axis}", 0))
        measured = f"{words}, about {axis}, is {limit * row['ratio']:.3f}"
        rows = [["Ratio", f"{measured}; over the limit of {limit:g} = {ratio}"]]
    else:
        rows = [["Ratio", f"{governed}: the value over that limit = {ratio}"]]
    if np.isfinite(row["strength_ratio"]):
        rows.append(["Strength", f"the section's own ratio is {ratio_text(row['strength_ratio'])}"])
    yield Table(["step", "working"], rows, 2)


def _buckling_rows(row: Any, share: float, force: str) -> Iterator[list[str]]:
    for axis in "xy":
        if f"Pc_{axis}" in row:
            limit = share * row[f"Pc_{axis}"]
            quotient = f"{row['P']:.2f} / {limit:.2f} {force} = {row['P'] / limit:.3f}"
            yield [f"About {axis}", f"P over {share:g} Pc = {quotient}"]
        if f"delta_s_{axis}" in row:
            yield [f"Sway about {axis}", f"1 − 1/δs = {1 - 1 / row[f'delta_s_{axis}']:.3f}"]


def _interaction(interaction: Interaction, load: Array, units: Units) -> Table:
    rule = interaction.rule
    worst = interaction.ratio(load)[0]
    forces = load / worst
    ratio = ratio_text(worst)
    moments, resistances = (
        each[:, 0] * units.per_moment
        for each in (interaction.moments(forces), interaction.resistances(forces[0]))
    )
    exponent = 2 if rule.is_round else interaction.power(forces[0]).item()
    usual = {1: "their sum", 2: "their resultant"}
    together = usual.get(exponent, f"the sum of each to the power {exponent:.3f}")
    rows = [
        ["Limit", f"the load over {ratio}, at which P = {forces[0, 0] * units.per_force:.2f} {units.force}"],
        *(
            [f"About {axis}", f"{M:.2f} / {R:.2f} {pretty(units.moment)} = {M / max(R, 1e-9):.3f}"]
            for axis, M, R in zip("xy", moments, resistances, strict=True)
        ),
        [
            "Rule",
            f"{together} may reach {rule.each if rule.is_round else 1:g}"
            + f", and each {rule.each:g}" * (rule.each < 1 and not rule.is_round),
        ],
        ["Ratio", ratio],
    ]
    return Table(["step", f"{kind_of(rule).words} governs"], rows, 2)


def _cap(surface: Surface) -> list[list[str]]:
    """Each region net of its bars, and then the bars."""
    section = surface.section
    model = model_of(surface.section)
    units = model.units
    reduction = model.reduction
    makeup = makeup_of(section)
    phi = reduction.phi_c * reduction.axial[0] * reduction.for_light_steel(model.steel_ratio)
    squash = model.cap / (phi * (reduction.cap or 1))
    area = pretty(units.area)
    force = units.force
    net = np.array([each.area for each in makeup.outlines]) - np.bincount(
        makeup.hosts, section.bars.area, len(makeup.pieces)
    )
    forces = np.array(model.squash) * net * units.per_force
    rows = [
        [
            "Steel shape" if piece.is_steel else "Concrete",
            f"{number(stress)} {units.stress} × {number(each, 6)} {area} net = {total:.2f} {force}",
        ]
        for piece, stress, each, total in zip(makeup.pieces, model.squash, net, forces, strict=True)
    ]
    bars = [
        "Bars",
        f"{number(section.properties.steel_area)} {area}, carrying {squash - forces.sum():.2f} {force}",
    ]
    return [
        *rows,
        *[bars] * bool(model.bars),
        ["Axial cap", f"{reduction.cap:g} × {phi:g} × {squash:.2f} = {model.cap:.2f} {force}"],
    ]


def _bars(worked: Explanation, *, each: bool) -> Table:
    """A row for each, or else for the two most strained and for the sums."""
    u = worked.units
    bars = worked.bars
    units = [u.length, u.length, u.area, u.length, "", u.stress, u.stress, u.force, u.moment, u.moment]
    places = [1, 1, 2, 2, 5, 2, 2, 2, 2, 2]
    is_pulled = bars["strain"] < 0
    shown = bars if each else bars.loc[[bars["strain"].idxmax(), bars["strain"].idxmin()]]
    rows = [[str(k), *map(fixed, values, places)] for k, *values in shown.itertuples()]
    groups = {
        f"all {(~is_pulled).sum()} in compression": bars[~is_pulled],
        f"all {is_pulled.sum()} in tension": bars[is_pulled],
    }
    for label, some in (({} if each else groups) | {"sum": bars}).items():
        rows.append([label, *[""] * 7, *(fixed(some[name].sum(), 2) for name in ("force", "Mx", "My"))])
    header = [f"{name} ({pretty(unit)})" if unit else name for name, unit in zip(bars, units, strict=True)]
    return Table(["bar", *header], rows)
