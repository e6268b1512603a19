"""Line charts."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wallquake.models.value import Floats
from wallquake.postprocess.language import translate
from wallquake.postprocess.palette import BLUE, GRID
from wallquake.postprocess.report.drawing.canvas import INK, Canvas, text_width
from wallquake.postprocess.report.notation import figure

_MOST_POINTS = 1400
_LEFT, _RIGHT, _BELOW, _ROW = 56, 14, 38, 17


class Curve(NamedTuple):
    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: str = BLUE
    width: float = 1.2
    dashes: str = "none"


def chart_svg(
    curves: Sequence[Curve],
    x_label: str,
    y_label: str,
    lang: str = "en",
    size: tuple[float, float] = (720, 190),
    log_x: bool = False,
    downward: bool = False,
) -> str:
    """With the legend on top. A linear scale includes zero. The labels are English, and are translated."""
    sheet, lines = Canvas(*size), [_thinned(np.asarray(c.x, dtype=float), np.asarray(c.y, dtype=float)) for c in curves]
    left, right, top, bottom = _LEFT, size[0] - _RIGHT, _legend(sheet, curves, lang), size[1] - _BELOW
    xs, ys = (np.concatenate(values) for values in zip(*lines, strict=True))
    across, x_ticks = _log_scale(xs, left, right) if log_x else _scale(xs, left, right, 70, tight=True)
    up, y_ticks = _scale(ys, *((top, bottom) if downward else (bottom, top)), 36, tight=False)
    for value, x in zip(x_ticks, across(x_ticks), strict=True):
        sheet.line([(x, top), (x, bottom)], GRID)
        sheet.text((x, bottom + 11), figure(value))
    for value, y in zip(y_ticks, up(y_ticks), strict=True):
        sheet.line([(left, y), (right, y)], GRID if abs(value) > 1e-12 else "#999999")
        sheet.text((left - 5, y), figure(value), "end")
    sheet.line([(left, top), (left, bottom), (right, bottom)], INK)
    for curve, (x, y) in zip(curves, lines, strict=True):
        points = zip(across(x).tolist(), up(y).tolist(), strict=True)
        sheet.line(points, curve.colour, curve.width, stroke_dasharray=curve.dashes)
    sheet.text(((left + right) / 2, size[1] - 10), translate(x_label, lang))
    sheet.text((9, (top + bottom) / 2), translate(y_label, lang), turn=-90)
    return sheet.svg(translate(y_label, lang))


def _legend(sheet: Canvas, curves: Sequence[Curve], lang: str) -> float:
    """Gives the y at which it ends."""
    x, y = float(_LEFT), -_ROW / 2 + 2
    for curve in (curve for curve in curves if curve.label):
        words = translate(curve.label, lang)
        if y < 0 or x + 28 + text_width(words) > sheet.width:
            x, y = _LEFT, y + _ROW
        sheet.line([(x, y), (x + 22, y)], curve.colour, max(curve.width, 1.2), stroke_dasharray=curve.dashes)
        sheet.text((x + 27, y), words, "start")
        x += 44 + text_width(words)
    return y + _ROW - 2


def _thinned(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A long trace keeps the highest and the lowest point of each stretch, and its end."""
    if len(x) <= _MOST_POINTS:
        return x, y
    stretch = math.ceil(2 * len(x) / _MOST_POINTS)
    blocks = np.pad(y, (0, -len(y) % stretch), "edge").reshape(-1, stretch)
    starts = stretch * np.arange(len(blocks))
    kept = np.unique([0, *(starts + blocks.argmin(axis=1)), *(starts + blocks.argmax(axis=1)), len(x) - 1])
    return x[kept], y[kept]


def _scale(
    values: Floats, start: float, end: float, spacing: float, tight: bool
) -> tuple[Callable[[Floats], Floats], Floats]:
    low, high = min(0.0, values.min()), max(0.0, values.max())
    high = high if high - low > 1e-6 else 1.0
    rough = (high - low) * spacing / abs(end - start)
    step = next(n * 10.0 ** math.floor(math.log10(rough)) for n in (1, 2, 5, 10) if n >= 0.8 * _mantissa(rough))
    if not tight:
        low, high = step * math.floor(low / step + 0.02), step * math.ceil(high / step - 0.02)
    ticks = step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return (lambda each: start + (end - start) * (each - low) / (high - low)), ticks


def _mantissa(value: float) -> float:
    return 10 ** (math.log10(value) % 1)


def _log_scale(values: Floats, start: float, end: float) -> tuple[Callable[[Floats], Floats], Floats]:
    low, high = values.min(), values.max()
    ticks = np.outer(10.0 ** np.arange(-3, 3), (1, 2, 5)).ravel()
    shown = ticks[(ticks >= low * 0.999) & (ticks <= high * 1.001)]
    return (lambda each: start + (end - start) * np.log(each / low) / math.log(high / low)), shown
