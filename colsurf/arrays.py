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
    return (name,) if len(shape) == 1 else tuple(f"{name}_{axis}" for axis in range(len(shape)))


def labelled(
    variables: Mapping[str, Array], dims: tuple[str, ...], units: Units, **coords: Any
) -> "xr.Dataset":
    """A Dataset in which every variable carries its unit. One with fewer axes takes the first of `dims`."""
    import xarray as xr

    return xr.Dataset(
        {
            name: (dims[: np.ndim(value)], value, {"units": units.of(name)})
            for name, value in variables.items()
        },
        {name: (along, value, {"units": units.of(name)}) for name, (along, value) in coords.items()},
    )


def arms_of(points: Array) -> Array:
    """Rows of (1, x, y)."""
    return np.column_stack([np.ones(len(points)), points])


def mapped(matrix: Array, vectors: Array) -> Array:
    """A matrix times each of some vectors (k, ...). np.tensordot does the same, at several times the cost."""
    return (matrix @ vectors.reshape(len(vectors), -1)).reshape(len(matrix), *vectors.shape[1:])


def chunks(count: int, size: int) -> Iterator[slice]:
    """Slices that cover `count` items, to keep temporaries in the processor's cache."""
    size = max(size, 1)
    return (slice(start, start + size) for start in range(0, count, size))


def divide(a: ArrayLike, b: ArrayLike, otherwise: float = 0.0) -> Array:
    """a / b, or `otherwise` where b is zero."""
    with np.errstate(all="ignore"):
        quotient = np.asarray(np.divide(a, b))
    return quotient if np.count_nonzero(b) == np.size(b) else np.where(np.equal(b, 0), otherwise, quotient)


def find_root(
    f: Callable[[Array, Array], Array], a: Array, b: Array, fa: Array, fb: Array, *, xtol: float, ftol: float
) -> Array:
    """A root in each bracket [a, b], by Chandrupatla's method; `f(x, which)` gets the open ones only.

    At a jump it closes on the jump, so callers check the residual. SciPy's elementwise finder costs
    several times as much per step, which the nested solves here multiply.
    """
    root = np.where(abs(fa) <= abs(fb), a, b)
    which = np.flatnonzero(np.minimum(abs(fa), abs(fb)) > ftol)
    a = a[which]
    b = b[which]
    fa = fa[which]
    fb = fb[which]
    t = np.clip(divide(fa, fa - fb, 0.5), 0.001, 0.999)
    for _ in range(200):
        if not which.size:
            break
        x = a + t * (b - a)
        fx = f(x, which)
        same = (fx > 0) == (fa > 0)
        c = np.where(same, a, b)
        fc = np.where(same, fa, fb)
        b = np.where(same, b, a)
        fb = np.where(same, fb, fa)
        a = x
        fa = fx
        root[which] = np.where(np.isnan(fa), np.nan, np.where(abs(fa) <= abs(fb), a, b))
        with np.errstate(all="ignore"):
            xi = (a - b) / (c - b)
            psi = (fa - fb) / (fc - fb)
            smooth = (psi**2 < xi) & ((1 - psi) ** 2 < 1 - xi)
            t = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            least = 0.5 * xtol / abs(b - a)
        t = np.clip(np.where(smooth, t, 0.5), least, 1 - least)
        going = (abs(fa) > ftol) & (least < 0.5)
        which, a, b, fa, fb, t = (array[going] for array in (which, a, b, fa, fb, t))
    return root
