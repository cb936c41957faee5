"""One checked load, set out like a hand calculation."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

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
    explained = surface.section.explain(row["angle"], c=row["c"])
    M = np.hypot(Mx, My)
    if M:
        quotient = (
            f"resultant moment divided by its capacity, {M:.2f} / {np.hypot(row['Mrx'], row['Mry']):.2f}"
        )
    else:
        quotient = f"P divided by its capacity, {P:.2f} / {row['Pr']:.2f}"
    steps = [[name, pretty(text)] for name, text in explained.steps()]
    yield Table(["step", "calculation"], [*steps, ["Ratio", f"{quotient} = {ratio}"]], 2)
    if abs(explained.state["Pr"] - row["Pr"]) > 1e-5 * rays_of(surface).mesh.forces[0].max():
        yield (
            "A bar lies at the block's edge. The ratio takes it to be on the side that gives less strength."
        )
    if not explained.bars.empty:
        yield "For each bar, compression is positive and force = area × (stress − displaced)."
        yield _bars(explained, each=has_few_bars(surface))


def has_few_bars(surface: Surface) -> bool:
    return len(surface.section.bars.x) <= _FEW_BARS


def bar_table(surface: Surface, row: Any) -> Table:
    return _bars(surface.section.explain(row["angle"], c=row["c"]), each=True)


_DECIMALS = {  # in the table of bars
    "x": 1, "y": 1, "area": 2, "depth": 2, "strain": 5, "stress": 2, "displaced": 2,
    "force": 2, "Mx": 2, "My": 2,
}  # fmt: skip
_SUMMED = ("force", "Mx", "My")


def _limit(surface: Surface, load: Array, ratio: str) -> Table:
    """The calculation of whichever of the code's limits governs."""
    model = model_of(surface.section)
    P = load[0, 0]
    just_under_worst = model.limit_ratio(load).item() * (1 - 1e-9)
    if P / model.cap >= just_under_worst:
        rows = [*_cap(surface), ["Ratio", f"{P:.2f} / {model.cap:.2f} = {ratio}"]]
        return Table(["step", "the axial cap governs"], rows, 2)
    if model.interaction is None or P / model.floor >= just_under_worst:
        rows = [["Ratio", f"{P:.2f} / {model.floor:.2f} = {ratio}"]]
        return Table(["step", "the cap on tension governs"], rows, 2)
    return _interaction(model.interaction, model.from_user @ load, model.units)


def of_member(member: MemberSubject, surface: Surface, row: Any) -> list[Table | str]:
    """The calculation of what governs a row of a member's results, or nothing if that is its section's own
    surface.
    """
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
            f" For its length, every strength in compression is multiplied by {axial:.4f}, so P is checked "
            f"as {forces[0, 0] * units.per_force:.2f} {units.force}."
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
    rows = []
    for axis in "xy":
        chi = row[f"chi_{axis}"]
        resistance = row[f"Pb_{axis}"]
        rows.append(
            [
                f"About {axis}",
                f"χ = {chi:.4f} on {resistance / chi:.2f} {force} gives {resistance:.2f} {force}",
            ]
        )
    rows.append(["Ratio", f"P divided by the lesser = {ratio_text(row['ratio'])}"])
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
        rows = [["Ratio", f"{measured}; divided by the limit of {limit:g} = {ratio}"]]
    else:
        rows = [["Ratio", f"{governed}: the value divided by that limit = {ratio}"]]
    if np.isfinite(row["strength_ratio"]):
        rows.append(["Strength", f"the section's own ratio is {ratio_text(row['strength_ratio'])}"])
    yield Table(["step", "calculation"], rows, 2)


def _buckling_rows(row: Any, fraction: float, force: str) -> Iterator[list[str]]:
    for axis in "xy":
        if f"Pc_{axis}" in row:
            limit = fraction * row[f"Pc_{axis}"]
            quotient = f"{row['P']:.2f} / {limit:.2f} {force} = {row['P'] / limit:.3f}"
            yield [f"About {axis}", f"P divided by {fraction:g} Pc = {quotient}"]
        if f"delta_s_{axis}" in row:
            yield [f"Sway about {axis}", f"1 − 1/δs = {1 - 1 / row[f'delta_s_{axis}']:.3f}"]


def _interaction(interaction: Interaction, load: Array, units: Units) -> Table:
    rule = interaction.rule
    ratio = interaction.ratio(load).item()
    at_limit = load / ratio
    N = at_limit[0]
    P = N.item() * units.per_force
    rows = [["Limit", f"the load divided by {ratio_text(ratio)}, at which P = {P:.2f} {units.force}"]]

    moments = interaction.moments(at_limit)[:, 0] * units.per_moment
    resistances = interaction.resistances(N)[:, 0] * units.per_moment
    for axis, M, R in zip("xy", moments, resistances, strict=True):
        rows.append([f"About {axis}", f"{M:.2f} / {R:.2f} {pretty(units.moment)} = {M / max(R, 1e-9):.3f}"])

    if rule.is_round:
        in_words = f"their resultant may reach {rule.each:g}"
    else:
        exponent = interaction.power(N).item()
        usual = {1: "their sum", 2: "their resultant"}
        together = usual.get(exponent, f"the sum of each to the power {exponent:.3f}")
        in_words = f"{together} may reach 1"
        if rule.each < 1:
            in_words += f", and each {rule.each:g}"
    rows += [["Rule", in_words], ["Ratio", ratio_text(ratio)]]
    return Table(["step", f"{kind_of(rule).words} governs"], rows, 2)


def _cap(surface: Surface) -> list[list[str]]:
    """Each region net of its bars, and then the bars."""
    section = surface.section
    model = model_of(section)
    makeup = makeup_of(section)
    units = model.units
    reduction = model.reduction
    in_compression, _ = reduction.axial
    phi = reduction.phi_c * in_compression * reduction.for_light_steel(model.steel_ratio)
    squash = model.cap / (phi * (reduction.cap or 1))

    bars_in_piece = np.bincount(makeup.hosts, section.bars.area, len(makeup.pieces))
    net_areas = np.array([each.area for each in makeup.outlines]) - bars_in_piece
    forces = np.array(model.squash) * net_areas * units.per_force
    rows = []
    for piece, stress, area, force in zip(makeup.pieces, model.squash, net_areas, forces, strict=True):
        product = f"{number(stress)} {units.stress} × {number(area, 6)} {pretty(units.area)} net"
        rows.append(
            ["Steel shape" if piece.is_steel else "Concrete", f"{product} = {force:.2f} {units.force}"]
        )
    if model.bars:
        steel = f"{number(section.properties.steel_area)} {pretty(units.area)}"
        rows.append(["Bars", f"{steel}, carrying {squash - forces.sum():.2f} {units.force}"])
    rows.append(["Axial cap", f"{reduction.cap:g} × {phi:g} × {squash:.2f} = {model.cap:.2f} {units.force}"])
    return rows


def _bars(explained: Explanation, *, each: bool) -> Table:
    """A row for `each` bar, or else for the two most strained and for those in compression and in tension."""
    bars = explained.bars

    def sums(label: str, some: pd.DataFrame) -> list[str]:
        return [label, *(fixed(some[name].sum(), 2) if name in _SUMMED else "" for name in _DECIMALS)]

    shown = bars if each else bars.loc[[bars["strain"].idxmax(), bars["strain"].idxmin()]]
    rows = []
    for bar_number, bar in zip(shown.index, shown.to_dict("records"), strict=True):
        rows.append([str(bar_number), *(fixed(bar[name], places) for name, places in _DECIMALS.items())])
    if not each:
        in_tension = bars["strain"] < 0
        rows.append(sums(f"all {(~in_tension).sum()} in compression", bars[~in_tension]))
        rows.append(sums(f"all {in_tension.sum()} in tension", bars[in_tension]))
    rows.append(sums("sum", bars))
    return Table(["bar", *_bar_headings(explained.units)], rows)


def _bar_headings(units: Units) -> list[str]:
    unit_of = dict.fromkeys(("x", "y", "depth"), units.length)
    unit_of |= dict.fromkeys(("stress", "displaced"), units.stress)
    unit_of |= {"area": units.area, "force": units.force, "Mx": units.moment, "My": units.moment}
    return [f"{name} ({pretty(unit_of[name])})" if name in unit_of else name for name in _DECIMALS]
