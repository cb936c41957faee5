"""Arrays in, labelled arrays out, and a root finder that works on whole arrays."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from colsurf.errors import InputError
from colsurf.units import Units

if TYPE_CHECKING:
    import xarray as xr

Array = NDArray[Any]
Vector = tuple[float, float, float]  # in plain floats, for work on one load or one state
Columns = dict[str, Array]  # of a table, by name

_MAX_ROOT_STEPS = 200  # bisection alone would reach the last digit in about 60


def floats(*, finite: bool = True, **named: ArrayLike) -> list[Array]:
    """A caller's arguments as float64 arrays of one shape."""
    arrays = []
    for name, value in named.items():
        try:
            array = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{name} must be numbers, got {value!r:.80}") from None
        if finite and not np.isfinite(array).all():
            raise InputError(f"{name} must be finite, but item {np.argmin(np.isfinite(array))} is not")
        arrays.append(array)
    try:
        return list(np.broadcast_arrays(*arrays))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(named, arrays, strict=True))
        raise InputError(f"the shapes do not match: {shapes}") from None


def dims_for(shape: tuple[int, ...], name: str) -> tuple[str, ...]:
    """Names for the axes of an argument: "load" if it has one, and "load_0", "load_1" if it has two."""
    if len(shape) == 1:
        return (name,)
    return tuple(f"{name}_{axis}" for axis in range(len(shape)))


def labelled(
    variables: Mapping[str, Array], dims: tuple[str, ...], units: Units, **coords: Any
) -> "xr.Dataset":
    """A Dataset in which every variable carries its unit.

    A variable with fewer axes takes the first of `dims`. Each of `coords` is (its dimensions, its values).
    """
    import xarray as xr

    data = {}
    for name, values in variables.items():
        data[name] = dims[: np.ndim(values)], values, {"units": units.of(name)}
    coordinates = {}
    for name, (along, values) in coords.items():
        coordinates[name] = along, values, {"units": units.of(name)}
    return xr.Dataset(data, coordinates)


def arms_of(points: Array) -> Array:
    """Rows of (1, x, y): the lever arms by which a force at each point gives (N, ΣF·x, ΣF·y)."""
    return np.column_stack([np.ones(len(points)), points])


def starts_of(counts: Array) -> Array:
    """Where each run begins, if runs of these lengths are laid end to end.

    >>> starts_of(np.array([2, 0, 3])).tolist()
    [0, 2, 2]
    """
    return np.cumsum(counts) - counts


def expanded(counts: Array) -> tuple[Array, Array]:
    """For each item of those runs: the number of its run, and its position within that run.

    >>> [each.tolist() for each in expanded(np.array([2, 0, 3]))]
    [[0, 0, 2, 2, 2], [0, 1, 0, 1, 2]]
    """
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - starts_of(counts)[run]


def mapped(matrix: Array, vectors: Array) -> Array:
    """A matrix times each of some vectors (k, ...). np.tensordot does the same, at several times the cost."""
    return (matrix @ vectors.reshape(len(vectors), -1)).reshape(len(matrix), *vectors.shape[1:])


def chunks(count: int, size: int) -> Iterator[slice]:
    """Slices that cover `count` items, to keep temporaries in the processor's cache."""
    size = max(size, 1)
    return (slice(start, start + size) for start in range(0, count, size))


def nan_where_nan(source: Array, values: ArrayLike) -> Array:
    """`values`, with NaN wherever `source` has NaN. It carries a missing result through to another."""
    return np.where(np.isnan(source), np.nan, values)


def divide(a: ArrayLike, b: ArrayLike, otherwise: float = 0.0) -> Array:
    """a / b, or `otherwise` where b is zero."""
    with np.errstate(all="ignore"):
        quotient = np.asarray(np.divide(a, b))
    if np.count_nonzero(b) == np.size(b):
        return quotient
    return np.where(np.equal(b, 0), otherwise, quotient)


def find_root(
    f: Callable[[Array, Array], Array], a: Array, b: Array, fa: Array, fb: Array, *, xtol: float, ftol: float
) -> Array:
    """A root in each bracket [a, b], by Chandrupatla's method (1997).

    `f(x, which)` is called only for the brackets that are still open, and `which` gives their positions.
    If f jumps across zero, the bracket closes on the jump, so callers check the residual. SciPy's
    elementwise finder costs several times as much per step, which the nested solves here multiply.
    """
    root = np.where(abs(fa) <= abs(fb), a, b)
    which = np.flatnonzero(np.minimum(abs(fa), abs(fb)) > ftol)
    a, b, fa, fb = (array[which] for array in (a, b, fa, fb))
    t = np.clip(divide(fa, fa - fb, 0.5), 0.001, 0.999)  # the next point, as a fraction of the way to b
    for _ in range(_MAX_ROOT_STEPS):
        if not which.size:
            break
        x = a + t * (b - a)
        fx = f(x, which)

        # x becomes a. The old end that has the other sign becomes b, and the one that is dropped becomes c.
        same_sign = (fx > 0) == (fa > 0)
        c = np.where(same_sign, a, b)
        fc = np.where(same_sign, fa, fb)
        b = np.where(same_sign, b, a)
        fb = np.where(same_sign, fb, fa)
        a = x
        fa = fx
        better_end = np.where(abs(fa) <= abs(fb), a, b)
        root[which] = np.where(np.isnan(fa), np.nan, better_end)

        # Use inverse quadratic interpolation where the three points show a smooth f, and else bisect.
        with np.errstate(all="ignore"):
            xi = (a - b) / (c - b)
            psi = (fa - fb) / (fc - fb)
            is_smooth = (psi**2 < xi) & ((1 - psi) ** 2 < 1 - xi)
            term_b = fa / (fb - fa) * fc / (fb - fc)
            term_c = (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            interpolated = term_b + term_c
            min_t = 0.5 * xtol / abs(b - a)
        t = np.clip(np.where(is_smooth, interpolated, 0.5), min_t, 1 - min_t)
        is_open = (abs(fa) > ftol) & (min_t < 0.5)
        which, a, b, fa, fb, t = (array[is_open] for array in (which, a, b, fa, fb, t))
    return root
