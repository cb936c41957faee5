"""What kind of composite column a section is, and how thin its steel. Any outline will do."""

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.codes.basis import Composite, Wall
from colsurf.geometry.outline import Outline, face_angles
from colsurf.makeup.axes import principal
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.materials import Concrete, Steel
from colsurf.makeup.regions import Piece

_FILLED = 0.9  # of the section's area that a tube must enclose; the rest may be corners that it rounds off
_ROUND = 0.99  # 4πA/L², which is 1 for a circle and 0.95 for an octagon


def composite(makeup: Makeup) -> Composite | None:
    if not makeup.shapes:
        return None
    steel = makeup.steel_shape
    bars = makeup.bars
    parts = shapely.get_parts(steel)
    walls = [_wall(part, makeup) for part in parts]
    strongest = _strongest(makeup.shapes)

    def squash_load(which: Array) -> float:
        """The squash load of those pieces, net of the bars in them."""
        return float(makeup.net(makeup.strengths * which)[0, 0])

    return Composite(
        kind=_kind(parts, walls, makeup.shape),
        fy=strongest.strength,
        Es=strongest.modulus or 0.0,
        area=steel.area,
        force=squash_load(makeup.is_steel),
        gross=makeup.outline.area,
        bars=float(bars.area.sum()),
        bar_force=float(bars.area @ bars.fy),
        concrete_force=squash_load(~makeup.is_steel),
        walls=tuple(walls),
        cover=round(steel.distance(makeup.shape.boundary), 6),
        symmetrical=principal(makeup).symmetrical,
    )


def is_round(solid: shapely.Geometry) -> bool:
    return bool(4 * np.pi * solid.area / solid.length**2 > _ROUND)


def _solid(shape: shapely.Geometry) -> shapely.Geometry:
    """The shape with its holes filled."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))))


def _kind(parts: Array, walls: list[Wall], shape: shapely.Geometry) -> str:
    """If tubes enclose the section, the kind of the largest; and else "encased"."""
    tubes = [k for k, wall in enumerate(walls) if wall.kind != "flange"]
    if not tubes:
        return "encased"
    enclosed = _solid(shapely.multipolygons(parts[tubes]))
    if enclosed.area <= _FILLED * _solid(shape).area:
        return "encased"
    largest = max(tubes, key=lambda k: _solid(parts[k]).area)
    return walls[largest].kind


def _strongest(pieces: list[Piece]) -> Concrete | Steel:
    return max((each.material for each in pieces), key=lambda material: material.strength)


def _wall(part: shapely.Polygon, makeup: Makeup) -> Wall:
    """The wall of one connected part, at the strongest grade in it."""
    steel = _strongest([each for each in makeup.shapes if each.shape.intersects(part)])
    if part.interiors:
        kind, flat, overall = _tube(part)
    else:
        kind = "flange"
        flat = overall = _flange(part)
    return Wall(
        kind=kind,
        flat=float(flat),
        overall=float(overall),
        fy=steel.strength,
        Es=steel.modulus or 0.0,
        cover=round(part.distance(makeup.shape.boundary), 6),
    )


def _tube(tube: shapely.Polygon) -> tuple[str, float, float]:
    """A tube's kind, and its widest flat and its whole width, each over its minimum thickness."""
    enclosed = _solid(tube)
    thickness = shapely.distance(tube.exterior, list(tube.interiors)).min()
    if is_round(enclosed):
        diameter = (4 * enclosed.area / np.pi) ** 0.5
        return "round", diameter / thickness, diameter / thickness
    voids = [Outline(shapely.Polygon(ring).simplify(1e-3 * thickness)) for ring in tube.interiors]
    flat = max(np.hypot(*void.sides.T).max() for void in voids)
    box = shapely.get_coordinates(shapely.oriented_envelope(enclosed))
    width = np.hypot(*np.diff(box, axis=0).T).max()
    return "rectangular", flat / thickness, width / thickness


def _flange(steel: shapely.Geometry) -> float:
    """The maximum width over thickness of a flange: a long side of the hull that has steel all along it."""
    outline = Outline(steel)
    _, sides = face_angles(outline.hull)
    slenderness = [0.0]
    for corner, side in zip(outline.hull + outline.centroid, sides, strict=True):
        width = float(np.hypot(*side))
        inward = np.array([side[1], -side[0]])
        just_inside = shapely.points(corner + np.outer([0.25, 0.5, 0.75], side) + 1e-6 * inward)
        if width > 0.2 * outline.size and shapely.contains(steel, just_inside).all():
            start = corner + side / 16  # the thickness is measured near the tip, clear of any web
            crossed = shapely.get_parts(steel.intersection(shapely.LineString([start, start + inward])))
            thickness = min(crossed, key=shapely.Point(start).distance).length
            slenderness.append(width / thickness)
    return max(slenderness)
