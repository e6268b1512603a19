"""A figure as PNG in under half of the usual time.

matplotlib builds each tick of five artists, measures them all several times for the layout, and draws the figure twice.
Here one artist stands in for both axes of a plot, and the figure is drawn once. It knows plain numeric scales only.
"""

import io
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Bbox, IdentityTransform
from PIL import Image

from wallquake.postprocess.palette import GRID

DPI = 120
_NUMBERS, _WORDS = 8.5, 10  # font sizes
_TICK, _GAP = 6, 5  # pixels


def pixels(figure: Figure) -> Image.Image:
    """The figure is changed, and of no further use."""
    for ax in figure.axes:
        ax.add_artist(_Scales(ax))
        ax.xaxis.set_visible(False)
        ax.yaxis.set_visible(False)
        ax.set_title(ax.get_title(), y=1, fontsize=_WORDS)  # a given place needs no search
        for spine in ax.spines.values():
            spine.set_in_layout(False)
    figure.set_dpi(DPI)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba()))


def png(image: Image.Image) -> bytes:
    """Other threads run while it is packed."""
    buffer = io.BytesIO()
    image.convert("RGB").save(buffer, "png", compress_level=2, dpi=(DPI, DPI))
    return buffer.getvalue()


@lru_cache
def _font(size: float) -> FontProperties:
    return FontProperties(size=size)


@lru_cache(maxsize=1024)
def _extent(text: str, size: float) -> tuple[float, float]:
    """Width, and the height of a capital."""
    return RendererAgg(1, 1, DPI).get_text_width_height_descent(text, _font(size), False)[0], 0.73 * size * DPI / 72


class _Scales(Artist):
    """The grid, ticks, numbers and labels of a plot. A colour bar has its scale on the right, and no grid."""

    zorder = 0.5

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self.set_clip_on(False)
        self._ax, self._right = ax, ax.yaxis.get_label_position() == "right"
        self._grid = ax.get_aspect() == "auto" and not self._right
        self._numbered = [
            next(shown for key, shown in axis.get_tick_params().items() if key in ("labelleft", "labelbottom"))
            for axis in (ax.xaxis, ax.yaxis)
        ]
        self._numbered = [False, True] if self._right else self._numbered

    def get_window_extent(self, renderer: Any = None) -> Bbox:
        boxes = [self._ax.bbox]
        for x, y, text, size, angle in self._texts([self._ticks(axis) for axis in (self._ax.xaxis, self._ax.yaxis)]):
            width, height = _extent(text, size)
            boxes.append(Bbox([(x - height, y), (x + 4, y + 1)] if angle else [(x, y - 4), (x + width, y + height)]))
        return Bbox.union(boxes)

    def draw(self, renderer: Any) -> None:
        ax, ticks = self._ax, [self._ticks(axis) for axis in (self._ax.xaxis, self._ax.yaxis)]
        (left, bottom), (right, top) = ax.bbox.get_points()
        edge, out = (right, _TICK) if self._right else (left, -_TICK)
        across, up = ([place for place, _ in each] for each in ticks)
        marks = [((x, bottom), (x, bottom - _TICK)) for x in across] + [((edge, y), (edge + out, y)) for y in up]
        grid = [((x, bottom), (x, top)) for x in across] + [((left, y), (right, y)) for y in up]
        if ax.get_xscale() == "log" and self._grid:
            minor = self._places(ax.xaxis, ax.xaxis.get_minor_locator()())[1]
            grid += [((x, bottom), (x, top)) for x in minor]
        pen = renderer.new_gc()
        for lines, colour, width in ((grid if self._grid else [], GRID, 0.6), (marks, "black", 0.8)):
            pen.set_foreground(colour)
            pen.set_linewidth(width)
            path = Path(np.reshape(lines, (-1, 2)), [Path.MOVETO, Path.LINETO] * len(lines))
            renderer.draw_path(pen, path, IdentityTransform())
        for x, y, text, size, angle in self._texts(ticks):
            renderer.draw_text(pen, round(x), round(renderer.height - y), text, _font(size), angle)

    def _ticks(self, axis: Axis) -> list[tuple[float, str]]:
        """Where each is, in pixels, and its number."""
        if self._right and axis is self._ax.xaxis:
            return []
        values, places = self._places(axis, axis.get_majorticklocs())
        texts = [f"{value:g}" for value in values]
        if axis.get_scale() == "linear" and len(values):
            step = values[1] - values[0] if len(values) > 1 else values[0]
            decimals = next((n for n in range(12) if abs(round(step, n) - step) <= 1e-6 * abs(step)), 12)
            texts = [f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−") for value in values]
        return list(zip(places, texts, strict=True))

    def _places(self, axis: Axis, values: Any) -> tuple[Any, Any]:
        scale, k = axis.get_transform().transform, int(axis is self._ax.yaxis)
        (low, high), (start, end) = scale(axis.get_view_interval()), self._ax.bbox.get_points()[:, k]
        share = (scale(values := np.asarray(values)) - low) / (high - low)
        shown = abs(share - 0.5) < 0.5 + 1e-9
        return values[shown], start + share[shown] * (end - start)

    def _texts(self, ticks: list[list[tuple[float, str]]]) -> Iterator[tuple[float, float, str, float, int]]:
        """The start of each one's baseline, its words, size and angle."""
        (left, bottom), (right, top) = self._ax.bbox.get_points()
        below, beside, tall = bottom - _TICK, float(_TICK), _extent("0", _NUMBERS)[1]
        if self._numbered[0]:
            below -= _GAP + tall
            yield from ((x - _extent(text, _NUMBERS)[0] / 2, below, text, _NUMBERS, 0) for x, text in ticks[0])
        for y, text in ticks[1] if self._numbered[1] else ():
            reach = _TICK + _GAP + _extent(text, _NUMBERS)[0]
            beside = max(beside, reach)
            yield right + _TICK + _GAP if self._right else left - reach, y - tall / 2, text, _NUMBERS, 0
        if label := self._ax.get_xlabel():
            width, height = _extent(label, _WORDS)
            yield (left + right - width) / 2, below - 2 * _GAP - height, label, _WORDS, 0
        if label := self._ax.get_ylabel():
            width, height = _extent(label, _WORDS)
            x = right + beside + 2 * _GAP + height if self._right else left - beside - 2 * _GAP
            yield x, (bottom + top - width) / 2, label, _WORDS, 90
