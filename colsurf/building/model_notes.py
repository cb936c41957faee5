"""What a building's model says of the places that have loads, and of the members that have none."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.building.building import Building
from colsurf.doubts import Doubt
from colsurf.io.models.frame_sections import NotConcreteError
from colsurf.loads.loads import Loads
from colsurf.member.stations import level_of
from colsurf.names import fold, folded, listing, text_column
from colsurf.section.section import Section, model_of

_ALIKE = 0.02  # two sizes that differ by a smaller fraction than this are one size, rounded
# A pier's true area may be so much larger, as the model's walls end on centre lines.
_PAST_CENTRE_LINES = 1.25


def _index(table: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_arrays([folded(table["member"]), folded(table["storey"])])


def _where(places: pd.DataFrame) -> pd.Series:
    return text_column(places["member"]) + " at " + text_column(places["storey"])


def names(places: pd.DataFrame) -> str:
    return listing(_where(places), 5)


def is_from_a_file(model: Building, sections: pd.Series) -> Array:
    return np.isin(folded(sections), [fold(name) for name in model.files])


def described(model: Building, places: pd.DataFrame, loads: Loads, place: Array) -> pd.DataFrame:
    """The model's row for each place. `place` gives the place of each load.

    Three columns are added. `missing` says why a place has no section. `span` is the distance from its first
    station to its last. `by_stations` is true where the span is used because the model gives no length.
    """
    in_model = _index(model.members)
    is_repeat = in_model.duplicated()
    row = in_model[~is_repeat].get_indexer(_index(places))
    found = model.members[~is_repeat].reset_index(drop=True).reindex(row).reset_index(drop=True)
    is_absent = row < 0
    is_pier = (found["kind"] == "pier").to_numpy()
    where = _where(places)

    found["span"], has_both_kinds = _spans(loads, place)
    is_twice = _index(places).isin(in_model[is_repeat]) | has_both_kinds
    found["fault"] = text_column(found["fault"]).mask(
        is_twice, "there is both a frame and a pier " + where + "; rename one"
    )

    # A pier has no section in the model, and a workbook need not list it at all.
    files = {fold(name): name for name in model.files}
    own_file = [files.get(name, "") for name in folded(places["member"])]
    found["section"] = text_column(found["section"]).mask(is_absent | is_pier, own_file)
    missing = pd.Series("", found.index, dtype=object)
    missing[is_absent] = (
        where
        + " is not in the model; export the model and the forces together, or give a pier its section file"
    )
    missing[is_pier] = (
        "the pier " + places["member"] + " has no section; give a section file of its name, or assign one"
    )
    missing[found["kind"] == "beam"] = where + " is a beam; export the forces of columns and piers only"
    found["missing"] = missing

    # A model text gives every length, so there one that is missing shows damage.
    may_lack_length = is_absent | (model.own_units is None)
    length = found["length"].astype(float)
    found["by_stations"] = length.isna() & (found["span"] > 0) & may_lack_length
    heights = {fold(name): height for name, height in model.storeys.items()}
    height = pd.Series([heights.get(name, np.nan) for name in folded(places["storey"])])
    length = length.mask(found["by_stations"], found["span"])
    found["length"] = length.fillna(height.where(is_absent | is_pier))
    return found


def _spans(loads: Loads, place: Array) -> tuple[Array, Array]:
    """For each place, the distance that its stations cover, and whether they are of two kinds.

    A column's stations are numbers. A pier's are Top and Bottom, so its distance is NaN. A place that has
    both kinds is a column and a pier of one name.
    """
    level = np.full(len(loads), np.nan)
    if "station" in loads.table:
        codes, stations = loads.table["station"].factorize(use_na_sentinel=False)
        level = np.array(list(map(level_of, stations)))[codes]
    is_named = np.isinf(level)
    numbered = pd.Series(np.where(is_named, np.nan, level)).groupby(place)
    span = (numbered.max() - numbered.min()).to_numpy()
    has_both_kinds = (np.bincount(place, is_named) > 0) & ~np.isnan(span)
    return span * (loads.source.station_unit or np.nan), has_both_kinds


def without_forces(model: Building, places: pd.DataFrame) -> pd.DataFrame:
    """The model's columns and piers that have no loads: the `error` of each, and if it is `concrete`."""
    members = model.members[model.members["kind"].isin(["column", "pier"])]
    idle = members[~_index(members).isin(_index(places))]
    refused = {name: each for name, each in model.sections.items() if not isinstance(each, Section)}
    reasons = [refused.get(name, fault) for name, fault in zip(idle["section"], idle["fault"], strict=True)]
    no_forces = "the table has no forces for it"
    return idle[["section", "member", "storey"]].assign(
        error=[f"{no_forces}; {reason}" if reason else no_forces for reason in reasons],
        concrete=np.array([not isinstance(reason, NotConcreteError) for reason in reasons], dtype=bool),
    )


def doubts(
    model: Building, places: pd.DataFrame, stated: pd.DataFrame, sections: Mapping[str, Section]
) -> Iterator[Doubt]:
    """Where the loads, or a section from a file, disagree with the model."""
    is_longer = stated["span"] > (1 + _ALIKE) * places[["length_x", "length_y"]].max(axis=1)
    if is_longer.any():
        cause = (
            f"the stations of {names(places[is_longer])} cover more than the length that it is checked with"
        )
        yield Doubt("model", cause, "correct the length, or export the model and the forces together")

    compared = stated[["depth", "width", "area", "fc"]].assign(
        section=places["section"], turn=places["turn"].fillna(0)
    )
    is_compared = is_from_a_file(model, places["section"]) & places["section"].isin(list(sections))
    for at, row in compared[is_compared].drop_duplicates().iterrows():
        differs = _difference(sections[row["section"]], row)
        if differs:
            cause = f"section {row['section']} has {differs} for {names(places.loc[[at]])}"
            fix = (
                "make the section file agree with the model. The section's x lies along ETABS's depth, "
                "unless the member is given a turn"
            )
            yield Doubt("assignment", cause, fix)

    for code in dict.fromkeys(section.code.name for section in sections.values()):
        if code != model.code.name:
            theirs = listing(name for name, section in sections.items() if section.code.name == code)
            cause = f"section {theirs} is checked under {code}, and the rest under {model.code.name}"
            yield Doubt("code", cause, "give its file the same code")


def _difference(section: Section, stated: pd.Series) -> str:
    outline = model_of(section).outline
    turn = np.radians(stated["turn"])
    depth = np.ptp(outline.hull @ [np.cos(turn), np.sin(turn)])
    width = np.ptp(outline.hull @ [-np.sin(turn), np.cos(turn)])
    has_other_depth = abs(depth / stated["depth"] - 1) > _ALIKE
    has_other_width = abs(width / stated["width"] - 1) > _ALIKE
    if has_other_depth or has_other_width:
        return (
            f"a depth and width of {depth:.5g} and {width:.5g}, "
            f"where the model has {stated['depth']:.5g} and {stated['width']:.5g}"
        )
    if outline.area > _PAST_CENTRE_LINES * stated["area"]:
        return f"an area of {outline.area:,.0f}, where the model has {stated['area']:,.0f}"
    if section.fc > (1 + _ALIKE) * stated["fc"]:
        return f"fc = {section.fc:g}, where the model has {stated['fc']:.4g}"
    return ""
