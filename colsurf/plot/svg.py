"""A small chart as SVG. It takes a millisecond where Matplotlib takes a fifth of a second."""

import html
import math
import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from colsurf.arrays import Array

_WIDTH = 420  # pixels, in which the text is 10 high
_PLOT = np.array([340, 300])  # the maximum room for the plot itself
# The margins around it, for the title, the ticks and the axes' names.
_LEFT = 66
_TOP = 26
_UNDER = 52
_ROW = 14  # of the legend
_LETTER = 5.4  # the mean width of one
_ACROSS_TICKS = 44  # the minimum room from one tick to the next, for numbers side by side
_BETWEEN_TICKS = 24  # and for numbers one above another
HATCHED = "url(#hatching)"
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
# By Matplotlib's names. Each is a path about (0, 0).
_MARKERS = {
    "o": "M-3,0 a3,3 0 1,0 6,0 a3,3 0 1,0 -6,0",
    "^": "M0,-3.5 L3.5,3 L-3.5,3 Z",
    "v": "M0,3.5 L3.5,-3 L-3.5,-3 Z",
    "s": "M-3,-3 h6 v6 h-6 Z",
    "D": "M0,-4 L4,0 L0,4 L-4,0 Z",
    "P": "M-1,-3.5 h2 v2.5 h2.5 v2 h-2.5 v2.5 h-2 v-2.5 h-2.5 v-2 h2.5 Z",
    "+": "M-6,0 h12 M0,-6 v12",
    "X": "M-5,-3 l2,-2 l3,3 l3,-3 l2,2 l-3,3 l3,3 l-2,2 l-3,-3 l-3,3 l-2,-2 l3,-3 Z",
}


class Chart:
    """Points are rows of (x, y) in the chart's own units. A style is of SVG attributes, with _ for -."""

    def __init__(self, frame: Array, *, to_scale: bool = False) -> None:
        """`frame` holds the minimum and the maximum (x, y)."""
        self.low, self.high = frame
        self._scale = _PLOT / (self.high - self.low)
        if to_scale:
            self._scale = np.full(2, self._scale.min())
        self._size = self._scale * (self.high - self.low)
        self._corner = np.array([_LEFT + (_PLOT[0] - self._size[0]) / 2, _TOP])
        self._drawn: list[str] = []
        self._notes: list[str] = []
        self._legend: dict[str, str] = {}

    def line(self, points: ArrayLike, label: str = "", **style: object) -> None:
        self._drawn.append(_tag("path", d=self._path(points), fill="none", **style))
        self.legend(label, _tag("path", d="M-9,0 h18", **style))

    def line_through(self, points: Array, label: str = "", **style: object) -> None:
        """Right across the chart, through two points."""
        way = (points[1] - points[0]) / math.dist(*points)
        nearest = points[0] + way * (((self.low + self.high) / 2 - points[0]) @ way)
        self.line(nearest + np.outer([-1, 1], way) * math.dist(self.low, self.high), label, **style)

    def area(self, rings: Iterable[Array], label: str = "", **style: object) -> None:
        outline = " ".join(self._path(ring) + " Z" for ring in rings)
        self._drawn.append(_tag("path", d=outline, fill_rule="evenodd", **style))
        self.legend(label, _tag("path", d="M-9,-4 h18 v8 h-18 Z", **style))

    def markers(self, points: ArrayLike, marker: str, label: str = "", **style: object) -> None:
        shape = _MARKERS[marker]
        places = self._pixels(points).tolist()
        each = "".join(_tag("path", d=shape, transform=f"translate({x:.1f},{y:.1f})") for x, y in places)
        self._drawn.append(_tag("g", each, **style))
        self.legend(label, _tag("path", d=shape, **style))

    def discs(self, centres: Array, diameters: Array, label: str = "", **style: object) -> None:
        radii = diameters * self._scale[0] / 2
        circles = np.column_stack([self._pixels(centres), radii]).round(1).tolist()
        self._drawn.append(
            _tag("g", "".join(_tag("circle", cx=x, cy=y, r=r) for x, y, r in circles), **style)
        )
        self.legend(label, _tag("circle", r=3, **style))

    def text(self, point: ArrayLike, text: str, rotation: float = 0, **style: object) -> None:
        for x, y in self._pixels(point):
            halo = _text(x, y, text, rotation, fill="white", stroke="white", stroke_width=4)
            self._notes.append(halo + _text(x, y, text, rotation, **style))

    def callout(self, point: ArrayLike, text: str) -> None:
        """A label for a point, set toward the middle of the chart."""
        middle = self._corner + self._size / 2
        for x, y in self._pixels(point):
            width = _LETTER * len(text) + 8
            centre_x = x + math.copysign(width / 2 + 14, middle[0] - x)
            centre_x = min(max(centre_x, width / 2), _WIDTH - width / 2)
            centre_y = y + math.copysign(24, middle[1] - y)
            leader = f"M{x:.1f},{y:.1f} L{centre_x:.1f},{centre_y:.1f}"
            box = f"M{centre_x - width / 2:.1f},{centre_y - 8:.1f} h{width:.1f} v16 h{-width:.1f} Z"
            self._notes += [
                _tag("path", d=each, fill="white", fill_opacity=0.7, stroke="#6b6b6b")
                for each in (leader, box)
            ]
            self._notes.append(_text(centre_x, centre_y, text))

    def legend(self, label: str, symbol: str = "") -> None:
        if label:
            self._legend.setdefault(label, symbol)

    def svg(self, title: str, x_name: str, y_name: str, *, grid: bool = False) -> str:
        left, top = self._corner
        width, height = self._size
        bottom = top + height
        legend, legend_height = self._legend_from(bottom + _UNDER)
        box = {"x": left, "y": top, "width": width, "height": height}
        parts = [
            _tag("clipPath", _tag("rect", **box), id="plot"),
            _hatching(),
            *self._ticks(grid),
            _tag("g", "".join(self._drawn), clip_path="url(#plot)"),
            _tag("rect", fill="none", stroke="black", **box),
            *self._notes,
            _text(left + width / 2, top - 13, title, font_size=13),
            _text(left + width / 2, bottom + 30, x_name, font_size=11),
            _text(left - 54, top + height / 2, y_name, 90, font_size=11),
            *legend,
        ]
        whole = round(bottom + _UNDER + legend_height)
        return _tag(
            "svg",
            "".join(parts),
            xmlns="http://www.w3.org/2000/svg",
            viewBox=f"0 0 {_WIDTH} {whole}",
            width=2 * _WIDTH,
            height=2 * whole,
            font_family="sans-serif",
            font_size=10,
        )

    def _pixels(self, points: ArrayLike) -> Array:
        """The pixel positions of the points that are finite."""
        rows = np.reshape(points, (-1, 2))
        from_top_left = (rows - (self.low[0], self.high[1])) * (1, -1)
        return self._corner + from_top_left[np.isfinite(rows).all(1)] * self._scale

    def _path(self, points: ArrayLike) -> str:
        return "M" + " L".join(f"{x:.1f},{y:.1f}" for x, y in self._pixels(points).tolist())

    def _ticks(self, grid: bool) -> Iterable[str]:
        width, height = self._size
        for value in _round_numbers(self.low[0], self.high[0], width / _ACROSS_TICKS):
            ((x, y),) = self._pixels((value, self.low[1]))
            yield _tag("path", d=f"M{x:.1f},{y:.1f} v4", stroke="black") + _text(x, y + 12, f"{value:.10g}")
            if grid:
                yield _tag("path", d=f"M{x:.1f},{y:.1f} v{-height:.1f}", stroke="#eee" if value else "#bbb")
        for value in _round_numbers(self.low[1], self.high[1], height / _BETWEEN_TICKS):
            ((x, y),) = self._pixels((self.low[0], value))
            yield _tag("path", d=f"M{x:.1f},{y:.1f} h-4", stroke="black")
            yield _text(x - 6, y, f"{value:.10g}", text_anchor="end")
            if grid:
                yield _tag("path", d=f"M{x:.1f},{y:.1f} h{width:.1f}", stroke="#eee" if value else "#bbb")

    def _legend_from(self, top: float) -> tuple[list[str], float]:
        """The legend and its height. It has two columns, and a long label takes both."""
        parts = []
        place = 0
        for label, symbol in self._legend.items():
            is_long = _LETTER * len(label) > _WIDTH / 2 - 40
            if is_long:
                place += place % 2
            row, column = divmod(place, 2)
            entry = symbol + _text(15, 0, label, text_anchor="start")
            parts.append(
                _tag("g", entry, transform=f"translate({30 + column * _WIDTH // 2},{top + row * _ROW:.1f})")
            )
            place += 2 if is_long else 1
        return parts, math.ceil(place / 2) * _ROW


def _round_numbers(low: float, high: float, max_steps: float) -> list[float]:
    """For ticks, in steps of 1, 2 or 5 times a power of ten."""
    min_step = (high - low) / max(max_steps, 1)
    power = 10.0 ** math.floor(math.log10(min_step))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= min_step)
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _hatching() -> str:
    line = _tag("path", d="M0,0 v6", stroke="#a5720a")
    return _tag(
        "pattern",
        line,
        id="hatching",
        width=6,
        height=6,
        patternUnits="userSpaceOnUse",
        patternTransform="rotate(45)",
    )


def _text(x: float, y: float, text: str, rotation: float = 0, **style: object) -> str:
    content = html.escape(_NOT_XML.sub(" ", text))
    place = f"translate({x:.1f},{y:.1f}) rotate({-rotation:.1f})"
    return _tag("text", content, transform=place, y=3.5, **{"text_anchor": "middle"} | style)


def _tag(name: str, content: str = "", /, **attributes: object) -> str:
    listed = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items())
    return f"<{name}{listed}>{content}</{name}>"
