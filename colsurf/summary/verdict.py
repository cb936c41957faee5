"""A result's verdict, and what stands beside it, in sentences."""

from collections.abc import Iterator

from colsurf.loads.columns import worst_first
from colsurf.member.trials import STATIONS
from colsurf.summary.text import ratio_text
from colsurf.verdict.result import Result

OF_A_DESIGN = "This is a design: those ratios are of new bars, which replace the ones that were given."


def verdict(result: Result, noun: str = "load") -> str:
    """The verdict, in words. It begins with "All" only if nothing went unchecked."""
    checked = int(result.is_checked.sum())
    unchecked = len(result) - checked
    failing = int((result.is_checked & ~result.values["ok"]).sum())
    were = "was" if unchecked == 1 else "were"
    if failing:
        fails = f"{failing:,} of {checked:,} {noun}s FAIL." if checked > 1 else f"The {noun} FAILS."
        return f"{fails} {unchecked:,} more {were} NOT CHECKED." if unchecked else fails
    if not checked:
        return f"No {noun} has a result: {unchecked:,} {were} NOT CHECKED."

    passes = "pass" if checked > 1 else "passes"
    if unchecked:
        others = f"The other {checked:,}" if checked > 1 else "The other one"
        return f"{unchecked:,} of {len(result):,} {noun}s {were} NOT CHECKED. {others} {passes}."
    those = f"{checked:,} {noun}s" if checked > 1 else noun
    if result.findings.leaves_something_out:
        return (
            f"Some input was LEFT OUT. The {those} that {'were' if checked > 1 else 'was'} checked {passes}."
        )
    if result.source.filtered:
        return f"The {those} in the selection {passes}."
    return f"All {those} pass." if checked > 1 else f"The {noun} passes."


def governing(result: Result) -> Iterator[str]:
    """The worst load that was checked, and what decides its ratio if no cross-section does."""
    checked = result.take(result.is_checked)
    if not len(checked):
        return
    position = int(worst_first(checked.ratio)[0])
    row = checked.row(position)
    yield f"Governing: {checked.label(position)}, ratio {ratio_text(row['ratio'])}"
    limit = limit_broken(row)
    if limit:
        said = f"What governs: {_LIMITS_IN_WORDS.get(limit, limit)}."
        if row["strength_ratio"] < row["ratio"]:
            said += f" The section's own strength_ratio is {ratio_text(row['strength_ratio'])}."
        yield said


_LIMITS_IN_WORDS = {"1.4 limit": "the limit of 1.4 on the second-order moment over the first-order moment"}


def limit_broken(values: dict) -> str:
    """What decides a member's ratio, if no cross-section does. `values` are the results of one load."""
    governed = values.get("governed", STATIONS[0])
    return "" if governed in STATIONS else str(governed)


def basis(result: Result) -> list[str]:
    return [f"Slenderness: {each}." for each in result.findings.basis]
