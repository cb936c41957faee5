"""EN 1992-1-1:2023, 7.2.1 and Annex O: nominal curvature. It restates that of 2004, with these changes."""

from dataclasses import dataclass

from colsurf.arrays import Array
from colsurf.codes.eurocode2.slenderness import EurocodeMethod
from colsurf.codes.slender.method import Actions, Column, Response
from colsurf.doubts import Doubt
from colsurf.errors import InputError


def is_nearly_axial(actions: Actions, h: float) -> Array:
    """(O.16): end moments so small that they are taken as uniform."""
    return abs(actions.ends).max(0) < 0.05 * h * actions.P


def balanced_curvature(column: Column, d: float) -> float:
    """(O.19): 1/r0 = 2 εyd/(d − d′)."""
    between_bars = 2 * d - column.h
    if between_bars <= 0:
        raise InputError("nominal curvature needs bars on both sides of each axis")
    return 2 * column.fyd / column.Es / between_bars


@dataclass(frozen=True)
class Eurocode2023Method(EurocodeMethod):
    method: str = "curvature"
    c: float | None = 8.0  # what a worked example of a braced member takes; the clause was not seen

    FIXED = ("method", "c0")
    formulas = "the clauses cited are those of 2004, which 7.2.1 and (O.12) to (O.22) restate"
    min_alpha_h = 0.4  # 7.2.1
    unsymmetrical = Doubt(
        "method",
        "nominal curvature is for symmetrical sections only, and no other method of this edition is offered",
        "confirm it under EN 1992-1-1:2004, by nominal stiffness",
    )
    unconfirmed = "Annex O's formulas were seen only in others' notes; confirm them against your copy"

    def respond(self, column: Column, actions: Actions) -> Response:
        as_uniform = actions.uniform | is_nearly_axial(actions, column.h)
        return super().respond(column, actions._replace(uniform=as_uniform))

    def balanced_curvature(self, column: Column, d: float) -> float:
        return balanced_curvature(column, d)
