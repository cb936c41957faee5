"""The two ways to get a Surface."""

from pathlib import Path

from colsurf import validate
from colsurf.errors import InputError, expect, one_of, warn
from colsurf.files import PathLike
from colsurf.geometry import KERNELS
from colsurf.section.section import Section, model_of
from colsurf.surface import store
from colsurf.surface.build import build, cached
from colsurf.surface.surface import Surface


def build_surface(
    section: Section, *, kernel: str = "geos", tolerance: float | None = None, cache: PathLike | None = None
) -> Surface:
    """Compute a section's surface on a grid fitted to it, and measure the interpolation error.

    Args:
        section: The section, as from `read_section`.
        kernel: How the concrete is integrated: "geos" or "edges". The results are the same, and "edges" is
            faster.
        tolerance: The maximum error allowed in an interpolated ratio, as a fraction. The grid is refined
            until it is met, and there is a warning if it cannot be.
        cache: A folder of stored surfaces. The surface is taken from it if it is there, and is otherwise
            added to it.

    Returns:
        The surface.

    >>> build_surface(section).error.p99 < 0.002
    True
    """
    expect(section, Section, "section", "a Section, as from read_section")
    kernel = one_of("kernel", kernel, KERNELS)
    if tolerance is not None and not 0 < validate.number(tolerance, "tolerance") <= 0.5:
        raise InputError(f"tolerance is a fraction above 0 and up to 0.5, such as 0.001; got {tolerance}")
    built = cached(section, kernel, tolerance, Path(cache)) if cache else build(section, kernel, tolerance)
    surface = Surface(built.contents, built.mesh)
    _warn_if_rough(surface, tolerance)
    return surface


def _warn_if_rough(surface: Surface, tolerance: float | None) -> None:
    error = surface.error
    if tolerance and error.worst > tolerance:
        cause = "A finer grid did not help, or would exceed the limit on its size."
        if model_of(surface.section).steps:
            cause = 'With displaced = "point" the surface has steps, which limit the accuracy; try "disc".'
        warn(f"could not reach the tolerance of {tolerance:g}: the error is {error.worst:.2g}. {cause}")
    elif error.p99 > 0.01:
        warn(
            f"the interpolation error is {error.p99:.0%} for this section; verdicts are still right, but "
            "curves are rough"
        )


def load_surface(path: PathLike) -> Surface:
    """Open a stored surface.

    Args:
        path: A file written by `Surface.save`, in this or any earlier release.

    Returns:
        The surface.

    >>> surface.save("c1.h5")
    >>> load_surface("c1.h5").section == section
    True
    """
    return Surface(store.read(path))
