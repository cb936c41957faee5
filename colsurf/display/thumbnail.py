"""A small SVG of a section, for notebooks. It needs no plotting library."""

import html

import numpy as np

from colsurf.geometry.outline import Outline
from colsurf.makeup.makeup import Makeup

_CONCRETES, _STEEL = ("#e2e2e2", "#cbbfa9", "#b9cbb5", "#cdb9c8"), "#52708f"


def captioned(makeup: Makeup, caption: str) -> str:
    return f"<div>{svg(makeup)}<br><code>{html.escape(caption)}</code></div>"


def fills(makeup: Makeup) -> list[str]:
    """A colour for each piece."""
    return [
        _STEEL if each.is_steel else _CONCRETES[k % len(_CONCRETES)] for k, each in enumerate(makeup.pieces)
    ]


def svg(makeup: Makeup, size: int = 260) -> str:
    outline = makeup.outline
    bars = makeup.bars
    low = outline.closed.min(0)
    span = np.ptp(outline.closed, axis=0)
    scale = size / span.max()
    margin = 6

    def place(x: float, y: float) -> tuple[str, str]:
        return f"{margin + (x - low[0]) * scale:.1f}", f"{margin + (low[1] + span[1] - y) * scale:.1f}"

    def path(piece: Outline, fill: str) -> str:
        rings = np.split(piece.closed + piece.centroid - outline.centroid, np.cumsum(piece.ring_sizes)[:-1])
        steps = " ".join("M" + " L".join(",".join(place(*point)) for point in ring) + " Z" for ring in rings)
        return f'<path d="{steps}" fill="{fill}" fill-rule="evenodd" stroke="#555"/>'

    paths = "".join(map(path, makeup.outlines, fills(makeup)))
    dots = "".join(
        '<circle cx="{}" cy="{}" r="{:.1f}"/>'.format(*place(x, y), max(d * scale / 2, 1))
        for x, y, d in zip(
            bars.x - outline.centroid[0], bars.y - outline.centroid[1], bars.diameter, strict=True
        )
    )
    width, height = span * scale + 2 * margin
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}">'
        f'{paths}<g fill="#111">{dots}</g></svg>'
    )
