"""The range of angles that stands for all of a section with mirror symmetry.

A rectangle is as strong under (P, Mx, My) as under (P, -Mx, My) or (P, Mx, -My). So only the angles from 0
to 90 degrees are meshed, and each ray is reflected into that sector: in the first mirror if it lies beyond
that, and then in the same way in the next.

The surface is then made of 2, 4 or 8 images of the sector. Bit k of an image's number says whether its rays
are reflected in mirror k. Rays are (3, n), in the round space, where a mirror of the section is a mirror of
its forces too.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from colsurf.arrays import Array, Vector
from colsurf.geometry.symmetry import Symmetry


@dataclass(frozen=True)
class Sector:
    """A range of neutral-axis angles. With no mirrors it is the whole turn.

    Sector(0, 2) spans 0 to 90 degrees. Its first mirror halves 360 degrees to 180, and its second halves
    that.
    """

    first: float = 0.0  # the angle at which it starts; that and the opposite angle lie on one mirror
    mirror_count: int = 0

    @property
    def images(self) -> int:
        return 2**self.mirror_count

    @property
    def last(self) -> float:
        return self.first + 360 / self.images

    @cached_property
    def mirrors(self) -> list[float]:
        """The mirrors' angles. Each mirror halves the range that the one before has left."""
        return [self.first + 180 / 2**k for k in range(self.mirror_count)]

    @cached_property
    def normals(self) -> list[tuple[float, float]]:
        """The mirrors' normals, as (x, y) pointing into the sector.

        An angle points along (sin, cos): 0 is the top, and 90 the right. So smaller angles lie toward
        (-cos, sin).
        """
        radians = map(math.radians, self.mirrors)
        return [(_tidy(-math.cos(each)), _tidy(math.sin(each))) for each in radians]

    def reflect(self, rays: Array) -> tuple[Array, Array]:
        """The rays as they lie in the sector, and the image that each came from."""
        image = np.zeros(rays.shape[1], np.uint8)
        inside = rays.copy() if self.mirror_count else rays
        for k, (across_x, across_y) in enumerate(self.normals):
            outside = np.minimum(across_x * inside[1] + across_y * inside[2], 0)
            inside[1] -= 2 * across_x * outside
            inside[2] -= 2 * across_y * outside
            image |= (outside < 0).view(np.uint8) << k
        return inside, image

    def reflect_one(self, ray: Vector) -> Vector:
        """The same for one ray, in plain floats."""
        p, x, y = ray
        for across_x, across_y in self.normals:
            outside = min(across_x * x + across_y * y, 0)
            x -= 2 * across_x * outside
            y -= 2 * across_y * outside
        return p, x, y

    def reflect_angles(self, angle: Array) -> tuple[Array, Array]:
        """The same for neutral-axis angles."""
        image = np.zeros(angle.shape, np.uint8)
        inside = self.first + (angle - self.first) % 360
        for k, mirror in enumerate(self.mirrors):
            is_outside = inside > mirror
            inside = np.where(is_outside, 2 * mirror - inside, inside)
            image |= is_outside.view(np.uint8) << k
        return inside, image

    def angles_in(self, angle: Array, image: Array | int) -> Array:
        """Angles of the sector, as they lie in those images. They are from 0 to 360."""
        in_image = self._offsets.take(image) + self.senses.take(image) * angle
        return np.where(in_image < 360, in_image, in_image - 360)

    def every_image(self, rays: Array) -> Array:
        """Apply every image's reflection to every ray. Ray r under reflection k is at position k n + r."""
        return np.concatenate(self.maps @ rays, axis=1)

    def onto_mirrors(self, nodes: Array) -> None:
        """Put the first and the last row of nodes (3, n, m) on their mirrors, which rounding can miss."""
        if self.mirror_count:
            for row, normal in ((0, self.normals[0]), (-1, self.normals[-1])):
                nodes[1:, row] -= np.outer(normal, normal @ nodes[1:, row])

    @cached_property
    def maps(self) -> Array:
        """For each image, the matrix that reflects its rays into the sector."""
        maps = [np.eye(3)]
        for normal in self.normals:
            across = np.array([0, *normal])
            reflection = np.eye(3) - 2 * np.outer(across, across)
            maps += [reflection @ each for each in maps]
        return np.array(maps)

    @cached_property
    def senses(self) -> Array:
        """For each image, 1 if its angles run the same way as the sector's, and else -1."""
        return np.array([(-1.0) ** image.bit_count() for image in range(self.images)])

    @cached_property
    def _offsets(self) -> Array:
        """For each image: an angle in the image is its offset + its sense × the angle in the sector."""
        offsets = np.zeros(self.images)
        for k, mirror in reversed(list(enumerate(self.mirrors))):
            is_reflected = np.arange(self.images) >> k & 1
            offsets = np.where(is_reflected, 2 * mirror - offsets, offsets)
        return offsets


def _tidy(value: float) -> float:
    """A sine that should be zero, without its rounding."""
    return 0.0 if abs(value) < 1e-12 else value


WHOLE = Sector()
_MAX_MIRRORS = 3  # a square's; each further one would cost every ray more than the smaller mesh saves


def sectors_of(symmetry: Symmetry) -> Iterator[Sector]:
    """The sectors that the symmetry allows, from the narrowest to the whole turn."""
    if symmetry.mirror is not None:
        for mirror_count in range(_MAX_MIRRORS, 0, -1):
            # Two mirrors at right angles need a section that repeats twice in a turn, and three need four
            # repeats. `symmetry.turns` is the number of repeats.
            if symmetry.turns % 2 ** (mirror_count - 1) == 0:
                yield _shared(symmetry.mirror, mirror_count)
    yield WHOLE


_shared = cache(Sector)  # there are only a dozen, so their tables are made once
