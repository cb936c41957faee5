"""A small SVG of a section, for notebooks. It needs no plotting library."""

import html

import numpy as np

from colsurf.arrays import Array
from colsurf.geometry.outline import Outline
from colsurf.makeup.makeup import Makeup

_CONCRETES = ("#e2e2e2", "#cbbfa9", "#b9cbb5", "#cdb9c8")


def captioned(makeup: Makeup, caption: str) -> str:
    return f"<div>{svg(makeup)}<br><code>{html.escape(caption)}</code></div>"


def fills(makeup: Makeup) -> list[str]:
    """A colour for each piece."""
    return [
        _STEEL if each.is_steel else _CONCRETES[k % len(_CONCRETES)] for k, each in enumerate(makeup.pieces)
    ]


_STEEL = "#52708f"
_MARGIN = 6  # pixels


def svg(makeup: Makeup, size: int = 260) -> str:
    """`size` is that of the longer side, in pixels."""
    outline = makeup.outline
    left, bottom = outline.closed.min(0)
    span = np.ptp(outline.closed, axis=0)
    top = bottom + span[1]
    scale = size / span.max()

    def pixels(x: float, y: float) -> tuple[str, str]:
        return f"{_MARGIN + (x - left) * scale:.1f}", f"{_MARGIN + (top - y) * scale:.1f}"

    def path(piece: Outline, fill: str) -> str:
        points = piece.closed + piece.centroid - outline.centroid
        rings = []
        for ring in np.split(points, np.cumsum(piece.ring_sizes)[:-1]):
            corners = [",".join(pixels(x, y)) for x, y in ring]
            rings.append("M" + " L".join(corners) + " Z")
        return f'<path d="{" ".join(rings)}" fill="{fill}" fill-rule="evenodd" stroke="#555"/>'

    def dot(centre: Array, diameter: float) -> str:
        x, y = pixels(*centre)
        return f'<circle cx="{x}" cy="{y}" r="{max(diameter * scale / 2, 1):.1f}"/>'

    paths = "".join(map(path, makeup.outlines, fills(makeup)))
    dots = "".join(map(dot, makeup.xy, makeup.bars.diameter))
    width, height = span * scale + 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}">'
        f'{paths}<g fill="#111">{dots}</g></svg>'
    )
