"""Which rows of a force table are loads to check, and what its Max and Min rows stand for."""

import re

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.io.tables.cells import mapped
from colsurf.io.tables.context import Reading
from colsurf.loads import cases
from colsurf.loads.cases import COMBINE
from colsurf.loads.columns import CORNERS, LOAD, MEMBER_DATA, first_of_each, groups, label, places
from colsurf.names import folded, listing

SET_ASIDE = "\0set aside"  # no heading can have this name

_STEP_IN_NAME = re.compile(r"(?i)(?P<case>.*\S)(?:\s+|\s*\(|_)(?P<step>max|min)\)?")
_USE_CORNERS = "check all eight corners with corners=True (--corners)"


def _is(column: pd.Series, form: str) -> Array:
    return mapped(folded(column), lambda name: bool(re.fullmatch(form, name))).astype(bool)


def select(rows: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """Combination rows, or with `service` the unfactored cases. Never mode shapes.

    A row of service loads that only its name speaks against stays, and is marked in the column SET_ASIDE.
    """
    blank = pd.Series("", rows.index, dtype=object)
    kind = rows.get("case type", blank)
    step = rows.get("step", blank)
    case = rows.get("case", blank)

    is_modal = _is(kind, ".*(eigen|ritz|modal|buckl).*") & ~_is(kind, ".*(hist|resp).*")
    is_modal |= _is(step, "mode")
    is_combination = _is(kind, "comb.*") & ~is_modal
    is_unfactored = _is(kind, "(lin|non|static|resp|time).*") & ~is_modal  # an unknown kind is checked
    is_untyped = (kind == "").to_numpy() & ~is_modal
    like_a_mode = is_untyped & _is(case, r"(modal|mode)[\d_-]*")
    like_a_combination = mapped(case.to_numpy(), _is_named_like_a_combination).astype(bool)

    left_out = {"mode shapes": is_modal}
    aside = np.zeros(len(rows), dtype=bool)
    if reading.service:
        left_out["combinations"] = is_combination
        aside = like_a_mode | (is_untyped & like_a_combination)
    else:
        left_out["mode shapes"] = is_modal | like_a_mode
        if like_a_mode.any():
            cause = f"left out {listing(case[like_a_mode])}, as it is named like a mode shape"
            reading.doubt("left out", cause, "rename it if it is a load, and otherwise do not export it")
        if is_combination.any():
            left_out["unfactored cases"] = is_unfactored
            # Second-order analysis runs each factored combination as a case, mostly a nonlinear one.
            may_be_factored = is_unfactored & (_is(kind, "non.*") | like_a_combination)
            if may_be_factored.any():
                cause = f"left out the cases {listing(case[may_be_factored])}, which may be factored"
                reading.doubt("left out", cause, "put each in a combination, or export them by themselves")
        elif is_unfactored.any() and (is_unfactored | left_out["mode shapes"]).all():
            cause = "there are no combination rows, so unfactored cases are checked as they are"
            reading.doubt("unfactored", cause, COMBINE)

    for what, which in left_out.items():
        if which.any():
            reading.left_out(f"{what}: {listing(case[which])} ({which.sum()} of {len(rows)} rows)")
    kept = ~np.any(list(left_out.values()), axis=0)
    _account_for_members(rows, kept & ~aside, reading)

    is_spectrum = _is(kind, ".*resp.*") & (step == "").to_numpy()  # with its step deleted
    if is_spectrum.any():
        rows = rows.assign(step=step.mask(is_spectrum, "Max"))
    if aside.any():
        rows = rows.assign(**{SET_ASIDE: aside})
    return rows[kept]


def _is_named_like_a_combination(name: str) -> bool:
    return cases.is_combination(name) and not cases.kind_of(name)


def _account_for_members(rows: pd.DataFrame, kept: Array, reading: Reading) -> None:
    if not kept.any():
        wanted = "load cases" if reading.service else "loads"
        raise InputError(f"no {wanted} remain; export the table with them selected")
    member = groups(rows, "member", "storey")
    is_lost = np.bincount(member, kept)[member] == 0
    if is_lost.any():
        names = rows[[name for name in ("member", "storey") if name in rows]][is_lost].drop_duplicates()
        cause = f"no rows remain for {listing(' at '.join(name) for name in names.to_numpy())}"
        reading.doubt("left out", f"{cause}, which will not be checked", "export the same cases for all")


def with_steps(rows: pd.DataFrame, *, from_program: bool) -> pd.DataFrame:
    """The rows with "U5 MAX" split into its case and its step, as tables with no step column write an
    envelope.
    """
    source = "case" if "case" in rows else "name"
    if source not in rows:
        return rows
    matches = _names_with_steps(rows[source], from_program=from_program)
    if not matches and ("step" not in rows or source == "case"):
        return rows
    step = rows.get("step", pd.Series("", rows.index, dtype=object))
    is_split = (step == "") & rows[source].isin(list(matches))
    case_in_name = rows[source].map({name: match["case"] for name, match in matches.items()})
    step_in_name = rows[source].map({name: match["step"] for name, match in matches.items()})
    columns = {"case": rows[source].mask(is_split, case_in_name), "step": step.mask(is_split, step_in_name)}
    if not from_program and "name" not in rows:
        columns = {"name": rows[source], **columns}
    return rows.assign(**columns)


def _names_with_steps(names: pd.Series, *, from_program: bool) -> dict[str, re.Match[str]]:
    all_text = "".join(names.tolist()).lower()
    if "max" not in all_text and "min" not in all_text:  # spares a million matches
        return {}
    matches = {}
    for name in names.unique():
        if match := _STEP_IN_NAME.fullmatch(name):
            matches[name] = match
    if from_program:
        return matches
    # In a user's table, "Wind max" is an envelope only if it has a partner, and "P max" never is.
    cases = pd.Series([match["case"].casefold() for match in matches.values()], list(matches), dtype=object)
    is_envelope = cases.duplicated(keep=False) & ~_is(cases, r"[pnmv][uf]?[xy23]?|axial|moment|")
    return {name: matches[name] for name in cases.index[is_envelope]}


def with_elements(rows: pd.DataFrame) -> pd.DataFrame:
    """Where a station repeats, as in a meshed column, an `element` column tells its rows apart."""
    keys = "name", "case", "step", "step number"
    rest = rows.drop(columns="element", errors="ignore")
    if not pd.Series(places(rest, *keys)).duplicated().any():
        return rest
    rows = rows.assign(element=rows.get("element", rows.get("unique", "")))
    place = places(rows, *keys)
    turn = pd.Series(place).groupby(place).cumcount().to_numpy()
    if turn.any():
        suffixes = np.array(["", *(f"#{k + 2}" for k in range(turn.max()))], dtype=object)
        rows = rows.assign(element=rows["element"].to_numpy(object) + suffixes[turn])
    return rows


def envelopes(rows: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """Max and Min rows, whose forces need not act together, as their corners if that is asked for."""
    if reading.service:  # the combinations take the corners
        return rows
    bound = np.zeros(len(rows), dtype=bool)
    if "step" in rows and "case" in rows:
        bound = _is(rows["step"], "max|min")
    if not bound.any():
        if reading.corners:
            cause = "no Max and Min rows were found, so there are no corners to check"
            reading.doubt(
                "left out",
                cause,
                "end the names of an envelope's rows with Max and Min, or remove corners= (--corners)",
            )
        return rows
    bounds = rows[bound]
    names = listing(rows["case"][bound])
    pair = places(bounds, "case")
    is_max = _is(bounds["step"], "max")
    has_both = (np.bincount(pair, is_max) > 0) & (np.bincount(pair, ~is_max) > 0)
    alone = np.flatnonzero(~has_both[pair])
    if alone.size:
        where = label(bounds.assign(name=bounds["case"]), alone[0])
        if reading.corners:
            raise InputError(
                f"{where}: corners need both the Max and the Min row at each station; export both"
            )
        cause = f"{where} has only one of its Max and Min rows, so its other signs are not checked"
        reading.doubt("envelope", cause, "export both, or for a response spectrum use --service", loud=False)
    if not reading.corners:
        cause = f"the Max and Min rows of {names} are envelopes, whose forces are not concurrent"
        reading.note(cause, _USE_CORNERS)
        reading.guess("envelope", cause, _USE_CORNERS)
        return rows

    count = (~bound).sum() + len(CORNERS) * (pair.max() + 1)
    limits.at_most(limits.TABLE_ROWS, count, "loads with their corners")
    reading.note(f"the Max and Min rows of {names} were replaced by their eight corners")
    return pd.concat([rows[~bound], _corners(bounds, pair)])


def _corners(bounds: pd.DataFrame, pair: Array) -> pd.DataFrame:
    """Each moment brings its parts from its own row. All other member data come from the row of P."""
    first = first_of_each(pair)
    boxes = bounds.iloc[first.repeat(len(CORNERS))].assign(step=list(CORNERS) * len(first))
    data = [name for name in MEMBER_DATA if name in bounds]
    for k, force in enumerate(LOAD):
        by_pair = pd.Series(bounds[force].to_numpy()).groupby(pair)
        row_of = {"max": by_pair.idxmax(), "min": by_pair.idxmin()}
        rows = np.column_stack([row_of[ends[k]] for ends in CORNERS.values()]).ravel()
        brought = data if force == "P" else [name for name in data if name.startswith(force)]
        boxes = boxes.assign(**{name: bounds[name].to_numpy()[rows] for name in (force, *brought)})
    if "name" in boxes:
        boxes["name"] = boxes["case"] + " " + boxes["step"]
    return boxes
