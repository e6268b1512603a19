"""Several sections side by side, to one scale."""

from collections.abc import Sequence
from functools import partial

from wallquake.models.case import Case
from wallquake.models.messages import Label
from wallquake.models.parts.section import Section
from wallquake.models.value import Point
from wallquake.postprocess.language import translate
from wallquake.postprocess.palette import CONCRETE, GREY
from wallquake.postprocess.report.drawing.canvas import INK, Canvas
from wallquake.postprocess.report.drawing.surroundings import WIDTH

_IN_A_ROW, _GAP, _ABOVE, _BELOW, _TALLEST = 8, 30, 26, 62, 330  # the last four in the sheet's units


def family_svg(cases: Sequence[Case], lang: str = "en") -> str:
    """Each has its top width above it, and its base width, its height and its area below."""
    sections = [case.wall.section for case in cases]
    rows = [sections[start : start + _IN_A_ROW] for start in range(0, len(sections), _IN_A_ROW)]
    fitting = [(WIDTH - _GAP * (len(row) + 2)) / sum(map(_width, row)) for row in rows]
    scale = min(*fitting, _TALLEST / max(each.height for each in sections))
    tall = [_ABOVE + scale * max(each.height for each in row) + _BELOW for row in rows]
    sheet = Canvas(WIDTH, sum(tall) + 14)
    for number, row in enumerate(rows, 1):
        gap = (WIDTH - scale * sum(map(_width, row))) / (len(row) + 1)
        left, floor = gap, sum(tall[:number]) - _BELOW
        for section in row:
            _draw(sheet, section, left, floor, scale)
            left += scale * _width(section) + gap
    sheet.text((6, sheet.height - 8), translate(Label("Lengths in m"), lang), "start", GREY)
    return sheet.svg(translate(Label("Table of sections"), lang))


def _width(section: Section) -> float:
    return max(x for x, _ in section.vertices) - min(x for x, _ in section.vertices)


def _draw(sheet: Canvas, section: Section, left: float, floor: float, scale: float) -> None:
    def at(point: Point) -> Point:
        return left + scale * (point[0] - min(x for x, _ in section.vertices)), floor - scale * (
            point[1] - section.heel[1]
        )

    sheet.area(map(at, section.vertices), CONCRETE, stroke=INK, stroke_width=1.2)
    crest = [point for point in section.vertices if point[1] > section.top[1] - 1e-9]
    (x0, y0), (x1, _) = at(crest[-1]), at(crest[0])
    sheet.text(((x0 + x1) / 2, y0 - 10), f"{crest[0][0] - crest[-1][0]:.2f}")
    toe, heel, line = at((0.0, 0.0)), at(section.heel), partial(sheet.line, stroke=INK, width=0.6)
    line([(toe[0], floor + 9), (heel[0], floor + 9)])
    for x, y in (toe, heel):
        line([(x, y + 2), (x, floor + 12)])
    for row, words in enumerate((f"{section.base_width:.2f}", f"H = {section.height:g}", f"{section.area:.2f} m²")):
        sheet.text(((toe[0] + heel[0]) / 2, floor + 20 + 15 * row), words)
