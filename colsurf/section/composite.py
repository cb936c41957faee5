"""What kind of composite column a section is, and how thin its steel. Any outline will do."""

import numpy as np
import shapely

from colsurf.codes.basis import Composite, Wall
from colsurf.geometry.outline import Outline, face_angles
from colsurf.makeup.axes import principal
from colsurf.makeup.makeup import Makeup

_FILLED = 0.9  # of the section's area that a tube must enclose; the rest may be corners that it rounds off
_ROUND = 0.99  # 4πA/L², which is 1 for a circle and 0.95 for an octagon


def composite(makeup: Makeup) -> Composite | None:
    if not makeup.shapes:
        return None
    steel = makeup.steel_shape
    bars = makeup.bars
    parts = shapely.get_parts(steel)
    walls = [_wall(part, makeup) for part in parts]
    tubes = [k for k, wall in enumerate(walls) if wall.kind != "flange"]
    outer = max(tubes, key=lambda k: _solid(parts[k]).area, default=None)
    is_filled = (
        outer is not None
        and _solid(shapely.multipolygons(parts[tubes])).area > _FILLED * _solid(makeup.shape).area
    )
    kind = walls[outer].kind if is_filled and outer is not None else "encased"
    strongest = max(makeup.shapes, key=lambda each: each.material[0]).material
    force, concrete = (
        float(makeup.net(makeup.strengths * which)[0, 0]) for which in (makeup.is_steel, ~makeup.is_steel)
    )
    return Composite(
        kind=kind,
        fy=strongest[0],
        Es=strongest[1] or 0.0,
        area=steel.area,
        force=force,
        gross=makeup.outline.area,
        bars=float(bars.area.sum()),
        bar_force=float(bars.area @ bars.fy),
        concrete_force=concrete,
        walls=tuple(walls),
        cover=round(steel.distance(makeup.shape.boundary), 6),
        symmetrical=principal(makeup).symmetrical,
    )


def is_round(solid: shapely.Geometry) -> bool:
    return bool(4 * np.pi * solid.area / solid.length**2 > _ROUND)


def _solid(shape: shapely.Geometry) -> shapely.Geometry:
    """With its holes filled."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))))


def _wall(part: shapely.Polygon, makeup: Makeup) -> Wall:
    """Of one connected part, at the strongest grade in it."""
    grades = (each.material for each in makeup.shapes if each.shape.intersects(part))
    fy, Es = max(grades, key=lambda each: each[0])[:2]
    kind, flat, overall = (
        _tube(part, _solid(part)) if part.interiors else ("flange", _flange(part), _flange(part))
    )
    return Wall(
        kind=kind,
        flat=float(flat),
        overall=float(overall),
        fy=fy,
        Es=Es or 0.0,
        cover=round(part.distance(makeup.shape.boundary), 6),
    )


def _tube(tube: shapely.Polygon, enclosed: shapely.Polygon) -> tuple[str, float, float]:
    """Its kind, and its widest flat and its whole width, each over its least thickness."""
    thickness = shapely.distance(tube.exterior, list(tube.interiors)).min()
    if is_round(enclosed):
        return "round", *[(4 * enclosed.area / np.pi) ** 0.5 / thickness] * 2  # type: ignore[return-value]
    flat = max(
        np.hypot(*Outline(shapely.Polygon(ring).simplify(1e-3 * thickness)).sides.T).max()
        for ring in tube.interiors
    )
    box = shapely.get_coordinates(shapely.oriented_envelope(enclosed))
    return "rectangular", flat / thickness, np.hypot(*np.diff(box, axis=0).T).max() / thickness


def _flange(steel: shapely.Geometry) -> float:
    """The greatest width over thickness of a face that lies on the steel's hull."""
    outline = Outline(steel)
    slenderness = [0.0]
    for corner, side in zip(outline.hull + outline.centroid, face_angles(outline.hull)[1], strict=True):
        width = float(np.hypot(*side))
        start = corner + side / 16
        inward = np.array([side[1], -side[0]])  # near its tip, clear of any web
        on_it = shapely.points(corner + np.outer([0.25, 0.5, 0.75], side) + 1e-6 * inward)
        if width > 0.2 * outline.size and shapely.contains(steel, on_it).all():
            crossed = shapely.get_parts(steel.intersection(shapely.LineString([start, start + inward])))
            slenderness.append(width / min(crossed, key=shapely.Point(start).distance).length)
    return max(slenderness)
