"""A netCDF-4 file of a surface's few plain arrays, through h5py alone.

A surface is small, so nearly all the time to open or save it goes into looking up names and types. A netCDF
library does that many times over, and even h5py's usual interface does it twice as often as it must.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from colsurf import limits
from colsurf.arrays import Array


def write(
    path: Path,
    dimensions: Sequence[str],
    arrays: Mapping[str, Array],
    units: Mapping[str, str],
    attributes: Mapping[str, Any],
) -> None:
    """`arrays` begin with the coordinates of the `dimensions`. Each of the rest runs along all of those."""
    import h5py

    # netCDF-4 is HDF5 in which the order of creation is kept, and each dimension is a "dimension scale".
    with h5py.File(path, "w", track_order=True) as file:
        scales: list[Any] = []
        for name, values in arrays.items():
            variable = file.create_dataset(name, data=values, track_order=True)
            variable.attrs["units"] = units[name]
            if name in dimensions:
                variable.make_scale(name)
                variable.attrs["_Netcdf4Dimid"] = np.int32(len(scales))
                scales.append(variable)
            else:
                for axis, scale in enumerate(scales):
                    variable.dims[axis].attach_scale(scale)
        file.attrs.update(attributes)


class Reader:
    def __init__(self, file: Any) -> None:
        self._file = file

    def attributes(self, names: Iterable[str]) -> dict[str, Any]:
        """The attributes that the file has, as Python values, whichever netCDF library wrote them."""
        stored = self._file.attrs
        return {name: _plain(stored[name]) for name in names if name in stored}

    def array(self, name: str) -> Array:
        from h5py import h5d, h5s

        dataset = h5d.open(self._file.id, name.encode())
        shape = dataset.shape
        limits.at_most(limits.GRID_POINTS, math.prod(shape), "grid points")
        values = np.empty(shape)
        dataset.read(h5s.ALL, h5s.ALL, values)
        return values


@contextmanager
def opened(path: Path) -> Iterator[Reader]:
    import h5py

    with h5py.File(path, "r") as file:
        yield Reader(file)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        value = value.item()
    return value.decode(errors="replace") if isinstance(value, bytes) else value
