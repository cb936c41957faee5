"""The worked cases in data/slender, and colsurf's values for them. Tests and the validation share this."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import colsurf
from colsurf.errors import quietly

FOLDER = Path(__file__).parents[1] / "data" / "slender"
NAMES = sorted(path.stem for path in FOLDER.glob("*.json"))
_COLUMNS = {
    "klu_r": "slenderness", "lambda": "slenderness", "limit": "limit", "lambda_lim": "limit", "EI": "EI",
    "Pc": "Pc", "NB": "Pc", "Cm": "Cm", "delta": "delta", "delta_s": "delta_s", "Pc_sway": "Pc_sway",
    "M2_min": "Mmin", "M_min": "Mmin", "Mc": "Mc", "MEd": "Mc", "ei": "ei", "Kr": "Kr", "Kphi": "Kphi",
    "e2": "e2", "along_length_limit": "along_limit",
}  # fmt: skip


def case(name: str) -> dict[str, Any]:
    return json.loads((FOLDER / f"{name}.json").read_text())


def compare(name: str) -> list[tuple[str, str, float, float, float]]:
    """Run, key, expected, got and tolerance, for each of the source's figures that a result shows."""
    given, rows = case(name), []
    if "loads" in given:
        return _compare_as_given(given)
    with quietly():
        surface = colsurf.build_surface(colsurf.Section.from_dict(given["section"]), kernel="edges")
        for run, own in given["given"]["runs"].items():
            if own.get("method") == "general":  # which colsurf does not have
                continue
            got = _combined(own) if "service" in own else _checked(surface, given["given"] | own)
            rows += [
                (
                    run,
                    key,
                    float(value),
                    float(got[key]),
                    given.get("tolerance_of", {}).get(key, given["tolerance"]),
                )
                for key, value in given["expected"][run].items()
                if key in got
            ]
    return rows


def _compare_as_given(given: dict[str, Any]) -> list[tuple[str, str, float, float, float]]:
    """For a case that has the arguments of its `member`, and its `loads`."""
    with quietly():
        surface = colsurf.build_surface(colsurf.Section.from_dict(given["section"]), kernel="edges")
        member = colsurf.Member(surface, **given["member"])
        loads = pd.DataFrame(given["loads"])
        got = _figures(member, loads, given.get("exterior_length"))
    return [("", key, float(value), got[key], given["tolerance"]) for key, value in given["expected"].items()]


def _figures(member: colsurf.Member, loads: pd.DataFrame, exterior_length: float | None) -> dict[str, Any]:
    """Under the names that those cases use."""
    results = member.check(loads, exact=True)
    first = results.iloc[0]
    got = first.to_dict()
    got["NRd"] = first.P / first.ratio
    got["buckling_limit"] = member.method.buckling_share * first.Pc_x
    for axis in "xy":
        got[f"Ma_{axis}"] = first.P * first.get(f"e2_{axis}", 0) / 1000
    for k, row in results.iterrows():
        got[f"Mc_x_{k}"] = row.Mc_x
        got[f"section_ratio_{k}"] = member.surface.ratio(row.P, row.Mc_x, 0, exact=True)
    if exterior_length:
        got["Pc_x_exterior"] = (
            colsurf.Member(member.surface, exterior_length, options={"phi": 0.6})
            .check(loads.drop(columns=["sum_P", "sum_Pc"]))
            .Pc_x[0]
        )
    if "phi_c" in first:
        at_its_phi = member.section.replace(factors={"phi_c": first.phi_c}).state([0, 90], Pr=first.P)
        got["phiMux"] = abs(at_its_phi.Mrx[0].item())
        got["phiMuy"] = abs(at_its_phi.Mry[1].item())
    return got


def _combined(given: dict[str, Any]) -> dict[str, float]:
    rows = [
        {"name": name, "station": end, "P": P, "Mx": M, "My": 0}
        for name, (P, *ends) in given["service"].items()
        for end, M in zip(("top", "bottom"), ends, strict=True)
    ]
    found = colsurf.combine_loads(pd.DataFrame(rows), {"U": given["factors"]}, sustained={}).set_index(
        "station"
    )
    sway = {f"Ms_{end}": row.Mx_sway for end, row in found.iterrows()}
    return {
        "Pu": found.P["top"],
        **sway,
        **{f"Mns_{end}": row.Mx - row.Mx_sway for end, row in found.iterrows()},
    }


def _options(given: dict[str, Any]) -> dict[str, Any]:
    if "NEd" not in given:
        radius = "approximate" if given.get("r") == "0.3h" else "gross"
        return {
            "radius": radius,
            "EI": given.get("EI_option", "b"),
            "sustained_shear": given.get("beta_ds", 0),
        }
    same = {
        key: given[key]
        for key in ("method", "phi_ef", "c", "c0", "n_bal", "d", "A", "B", "C", "Kr")
        if key in given
    }
    rm = {True: "imperfection", False: "bare", None: "safer"}[given.get("rm_includes_imperfection")]
    imperfection = "l0/400" if given.get("ei") == "l0/400" else "theta"
    return (
        same
        | {"rm": rm, "imperfection": imperfection}
        | ({"c": np.pi**2} if given.get("c") == "pi^2" else {})
    )


def _checked(surface: colsurf.Surface, given: dict[str, Any]) -> dict[str, float]:
    braced, axis = given.get("braced", not given.get("sway")), given.get("about", "x")
    length, k = given.get("lu", given.get("l", 200)), given.get("k_nonsway" if braced else "k_sway")
    joints = [
        given.get(f"joint_{end}", given.get(f"psi_{end}", given.get(key)))
        for end, key in (("top", "k1"), ("bottom", "k2"))
    ]
    held: dict[str, Any] = {"joints": joints} if k is None and None not in joints else {"k": k or 1.0}
    held |= {} if braced else {"k_braced": given.get("k_nonsway")}
    member = colsurf.Member(surface, length, braced=braced, options=_options(given), **held)

    P = given.get("Pu", given.get("NEd", given.get("Pf", 100)))
    loads = {"P": [P]}
    for end in ("top", "bottom"):
        sway = given.get(f"Ms_{end}", 0)
        loads |= {
            f"M{axis}_{end}": [given.get(f"M_{end}", given.get(f"Mns_{end}", 0)) + sway],
            f"M{axis}_{end}_sway": [sway],
        }
    storey = {"sum_P": given.get("sum_Pu", P)}
    storey |= (
        {"sum_Pc": given["sum_Pc"]} if "sum_Pc" in given else {"sum_Pc_ratio": given.get("sum_Pc_over_Pc", 1)}
    )
    row = member.check(pd.DataFrame(loads), given.get("beta_dns", 0), storey=None if braced else storey).iloc[
        0
    ]

    got = {key: row[f"{name}_{axis}"] for key, name in _COLUMNS.items() if f"{name}_{axis}" in row}
    got |= {
        "slender": got["lambda"] > got["limit"],
        "l0": member.k[0] * length,
        "lu_r": got["lambda"] / member.k[0],
    }
    if "e2" in got:
        got["M2"] = P * got["e2"] / 1000
    if "delta_s" in got:
        for end in ("top", "bottom"):
            got[f"M_{end}"] = row[f"M{axis}_{end}"] + (got["delta_s"] - 1) * row[f"M{axis}_{end}_sway"]
    if None not in joints:
        for key, is_braced in (("k_nonsway", True), ("k_sway", False)):
            got[key] = colsurf.Member(surface, length, joints=joints, braced=is_braced).k[0]
    if given.get("want_MRd"):
        got["MRd"] = abs(surface.section.state({"x": 0, "y": 90}[axis], Pr=P)[f"Mr{axis}"].item())
    return got
