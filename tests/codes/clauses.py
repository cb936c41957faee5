"""What the tests of the clauses share. Nothing here builds a section, so they run in moments.

Every expected value in this folder is worked from the standard's formula, and none is copied from a result.
"""

import dataclasses
from contextlib import contextmanager

import numpy as np
import pytest

from colsurf import InputError, get_code
from colsurf.codes.basis import Basis, Composite, Core, Wall
from colsurf.codes.rules import Rules, apply
from colsurf.codes.slender.method import Actions, Column, Shape, Sustained
from colsurf.units import SYSTEMS

SI = SYSTEMS["SI"]
US = SYSTEMS["US"]
KSI = 6.894757293168  # MPa
PCF = 16.01846337396  # kg/m³
PI2 = np.pi**2
INF = np.inf
LOADS = 3  # the one under test, and two that must not disturb it


def same(got, expected, where=""):
    """Numbers to nine digits, through dictionaries, lists and arrays."""
    if isinstance(expected, dict):
        assert set(got) == set(expected), where
        for name in expected:
            same(got[name], expected[name], f"{where} {name}")
    elif isinstance(expected, list | tuple | np.ndarray):
        assert len(got) == len(expected), where
        for pair in zip(got, expected, strict=True):
            same(*pair, where)
    elif expected is None or isinstance(expected, str):
        assert got == expected, where
    elif isinstance(expected, bool):
        assert isinstance(got, bool | np.bool_) and got == expected, where
    else:
        assert got == pytest.approx(expected, rel=1e-9, abs=1e-12), where


def has(got, **expected):
    """The same for some of the fields of a record, or the keys of a dictionary."""
    fields = got if isinstance(got, dict) else vars(got)
    same({name: fields[name] for name in expected}, expected)


@contextmanager
def refused(message):
    with pytest.raises(InputError) as caught:
        yield
    assert str(caught.value) == message


def at(*values):
    return np.array(values, dtype=float)


# ---- Sections


def basis(units=SI, **changes):
    """A tied column of 30 MPa or 4 ksi, which is 400 mm or 16 in thick."""
    usual = {"fc": 30, "fy": 400, "Es": 200_000, "thickness": 400}
    if units is US:
        usual = {"fc": 4, "fy": 60, "Es": 30_000, "thickness": 16}
    return Basis(
        **{"units": units, "spiral": False, "law": None, "probable": False, "factors": {}} | usual | changes
    )


def rules(code, units=SI, **changes):
    return apply(get_code(code), basis(units, **changes))


def everything(code, units=SI, **changes):
    """Each field of the rules that is not at its default, so that a test can name them all."""
    found = rules(code, units, **changes)
    return {
        each.name: getattr(found, each.name)
        for each in dataclasses.fields(Rules)
        if getattr(found, each.name) != each.default
    }


def named_values(code, units=SI, **changes):
    """The names that [factors] can set, with spaces between."""
    given = basis(units, **changes)
    get_code(code).rules(given)
    return " ".join(sorted(given.named))


def tube(kind, slenderness, fy=400, Es=200_000, cover=0):
    return Wall(kind, slenderness, slenderness, fy, Es, cover)


def composite(kind="encased", units=SI, core=None, **changes):
    """The arguments of a basis with structural steel: 5% of the area, under 50 mm or 2 in if encased."""
    fy, Es, cover, size = (400, 200_000, 50, 240) if units is SI else (50, 30_000, 2, 10)
    cover = cover if kind == "encased" else 0
    wall = tube("flange" if kind == "encased" else kind, 20, fy, Es, cover)
    steel = Composite(kind, fy, Es, 1e4, 4e6, 2e5, 2000, 1.15e6, 6e6, (wall,), cover, True)._replace(
        **changes
    )
    place = Core(size, size, cover, cover, 1, 1.5)._replace(**core or {})
    return {"composite": steel, "core": place, "plastic": True}


# ---- Members

STEEL = Shape(False, 1e4, 3e13, True, 4e13, 1e13, 1e7, False, 400, 0, 4e6, 3e6, 1e6)
BALANCE = {0.0025: [[2e6, 2.2e6], [3e8, 4e8], [350, 340]], 0.002: [[1.5e6, 1e6], [3e8, 4e8], [350, 340]]}


def column(length=6000, k=1.0, braced=True, sustained=0.25, k_braced=1.0, other=None, **changes):
    """400 deep with r = 100, Ec Ig = 5e13 and Es Ise = 1e13, in N and mm. `other` changes the other axis."""
    held = {"length": length, "k": k, "k_braced": k_braced, "sustained": sustained}
    fields = {
        "units": SI,
        "fc": 30,
        "fcd": 20,
        "fy": 500,
        "fyd": 400,
        "Ec": 25_000,
        "Es": 200_000,
        "Ag": 2e5,
        "Ast": 5000,
        "Po": 8e6,
        "Ig": 2e9,
        "Ise": 5e7,
        "h": 400,
        "shape": "rectangle",
        "symmetrical": True,
        "steel": None,
        "at_strain": lambda eps_t: np.array(BALANCE[eps_t]),
        "braced": np.full(LOADS, braced),
        **{name: np.full(LOADS, float(value)) for name, value in held.items()},
    }
    this = Column(**fields | changes)
    return this._replace(other=this._replace(**other or {}))


def lasting(moment_ratio=0, long_term_ratio=0, P=0, M=0, dead_ratio=0, has_dead_load=True):
    return Sustained(moment_ratio, long_term_ratio, P, M, dead_ratio, has_dead_load)


def actions(P, top=0, bottom=0, sway=(0, 0), *, along=None, storey=None, sustained=0.25, P_sway=0, across=0):
    """The load under test comes first. `along` gives the range of moments where their shape is not known."""

    def loads(value, *others):
        return np.array([value, *others], dtype=float)

    ends = np.array([loads(top, 9e9, 0), loads(bottom, -8e9, 0)])
    low, high = along or (min(top, bottom), max(top, bottom))
    moments = np.array([loads(low, -8e9, 0), loads(high, 9e9, 0)])
    forces = loads(P, 1, -1)
    if not isinstance(sustained, Sustained):
        M = max(abs(low), abs(high))
        sustained = lasting(sustained, sustained, sustained * P, sustained * M, sustained)
    return Actions(
        P=forces,
        ends=ends,
        sway=np.array([loads(sway[0], 7e9, 0), loads(sway[1], -7e9, 0)]),
        along=moments,
        uniform=np.array([along is not None, False, False]),
        storey={name: loads(value, value, value) for name, value in (storey or {}).items()},
        sustained=Sustained(*(loads(each, 0, 0) for each in sustained[:5]), sustained.has_dead_load),
        P_sway=loads(P_sway, 0, 0),
        across=loads(across, 0, 0),
    )


def first(value):
    """Of the load under test."""
    return np.asarray(value)[..., 0] if np.ndim(value) else value


def answer(code, member, load, **options):
    """A method's response to the load under test. Its working stands beside its other fields."""
    response = get_code(code).slenderness().choosing(options).respond(member, load)
    fields = response._asdict()
    found = {
        name: first(each) for name, each in (fields | response.working).items() if name not in _AS_THEY_ARE
    }
    found = {name: each[()] if isinstance(each, np.ndarray) else each for name, each in found.items()}
    return found | {
        "limits": {name: first(each)[()] for name, each in response.limits.items()},
        "working": " ".join(response.working),
        "alternative": response.alternative,
        "doubts": [each.kind for each in response.doubts],
    }


_AS_THEY_ARE = ("limits", "working", "steps", "alternative", "doubts")


def stations(top, bottom, span):
    """Three intervals. One number stands for both of an interval's ends."""
    return [each if isinstance(each, tuple) else (each, each) for each in (top, bottom, span)]


def either_way(M):
    return -M, M


def k_of(code, top, bottom, braced):
    return get_code(code).slenderness().effective_length(top, bottom, braced)


def combinations(code, **options):
    """The names of a code's combinations, each of which spells out its factors."""
    table = get_code(code).loading().choosing(options).combinations()
    for name, row in table.items():
        assert name == "+".join(f"{factor}{kind}" for kind, factor in row.items())
    return list(table)
