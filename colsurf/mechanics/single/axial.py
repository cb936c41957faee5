"""The state that has a given axial force.

As the neutral axis goes deeper, φ falls and every stress grows, but for a small loss about pivot C. So the
states at two depths bound the force at all depths between. A list of depths is halved until only the pairs
that may hold a root are left.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise

from colsurf.mechanics.model import Model
from colsurf.mechanics.planes import SQUASH
from colsurf.mechanics.single.state import State, Turned, simple
from colsurf.mechanics.states import DESIGN, NOMINAL, scan

_CLOSE = 1e-14  # of the squash load: as near as rounding allows
_JUMP = 1e-10  # likewise: a root that misses by more is no state
_BESIDE = 1e-11  # of c, to either side of a step
_TRIES = 30  # for a root, of which about five are needed


def variables_at(model: Model, angle: float, c: float) -> dict[str, float] | None:
    """The variables of one state, as `states.states` gives them."""
    column = simple(model)
    unfactored = simple(model.unfactored or model)
    if column is None or unfactored is None:
        return None
    turned = Turned(column, angle)
    state = turned.state(c)
    nominal = state if unfactored is column else Turned(unfactored, angle).state(c)
    phi = turned.phi(state.eps_t, state.N)
    variables = {"c": c, "eps_t": state.eps_t, "phi": phi}
    variables.update(zip(NOMINAL, (model.to_user @ nominal.forces).tolist(), strict=True))
    variables.update(zip(DESIGN, (model.to_user @ state.forces * phi).tolist(), strict=True))
    return variables


def c_at_force(model: Model, angle: float, P: float) -> float | None:
    """As `states.c_at_force`: the state with that design axial force and the smallest moment."""
    column = simple(model)
    if column is None:
        return None
    turned = Turned(column, angle)
    state_at = cache(turned.state)
    target = P / model.units.per_force
    scale = column.squash_load

    def miss(c: float) -> float:
        state = state_at(c)
        return (turned.phi(state.eps_t, state.N) * state.N - target) / scale

    def moment(c: float) -> float:
        state = state_at(c)
        _, Qx, Qy = state.forces
        return turned.phi(state.eps_t, state.N) * (Qx * turned.sin + Qy * turned.cos)

    roots = []
    for shallow, deep in _brackets(turned, state_at, target, scan(model.pivots.ductile_depth)):
        if deep == turned.c_at(SQUASH):  # which may be infinite
            return None
        for low, high in _between_steps(turned, shallow, deep):
            if min(abs(miss(low)), abs(miss(high))) < _JUMP:  # P may be the same over a range of c
                return None
            if (miss(low) < 0) != (miss(high) < 0):
                roots.append(_root(miss, low, high))
    if not roots or any(abs(miss(c)) > _JUMP for c in roots):
        return None
    return min(roots, key=moment)


def _brackets(
    turned: Turned, state_at: Callable[[float], State], target: float, depths: tuple[float, ...]
) -> Iterator[tuple[float, float]]:
    """c at each pair of neighbouring depths between which φN can be the target."""
    shallow = state_at(turned.c_at(depths[0]))
    deep = state_at(turned.c_at(depths[-1]))
    # The gross force and the displaced force both grow with depth. So N, their difference, is at least the
    # first at the shallow end less the second at the deep end, and at most the other way round.
    # Once the axis has left the section, the top strain falls, and that can take away a little more.
    unloading = turned.column.unloading if deep.c > turned.h else 0.0
    minimum = shallow.gross[0] - deep.displaced[0] - unloading
    maximum = deep.gross[0] - shallow.displaced[0] + unloading
    first_phi = turned.phi(shallow.eps_t, minimum)
    last_phi = turned.phi(deep.eps_t, maximum)
    if target < min(first_phi * minimum, last_phi * minimum):
        return
    if target > max(first_phi * maximum, last_phi * maximum):
        return
    if len(depths) == 2:
        yield shallow.c, deep.c
    else:
        middle = len(depths) // 2
        yield from _brackets(turned, state_at, target, depths[: middle + 1])
        yield from _brackets(turned, state_at, target, depths[middle:])


def _between_steps(turned: Turned, shallow: float, deep: float) -> Iterator[tuple[float, float]]:
    """The stretches of a range of c in which the force does not jump."""
    steps = sorted(c for c in turned.steps() if shallow <= c <= deep)
    for low, high in pairwise([shallow, *steps, deep]):
        if low in steps:
            low *= 1 + _BESIDE
        if high in steps:
            high *= 1 - _BESIDE
        if low < high:
            yield low, high


def _root(f: Callable[[float], float], a: float, b: float) -> float:
    """Find a root by false position. Anderson and Björck's weight keeps one end from staying where it is."""
    fa = f(a)
    fb = f(b)
    for _ in range(_TRIES):
        x = b - fb * (b - a) / (fb - fa)
        fx = f(x)
        if abs(fx) <= _CLOSE:
            return x
        if (fx > 0) == (fb > 0):
            weight = 1 - fx / fb
            fa *= weight if weight > 0 else 0.5
        else:
            a = b
            fa = fb
        b = x
        fb = fx
    return b
