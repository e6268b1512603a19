"""The dimensioned section as a DXF file, in m. The first wall has its toe at the origin, and others stand beside it."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from wallquake.models.case import Case
from wallquake.models.ground import Ground
from wallquake.models.messages import Label
from wallquake.models.value import Point
from wallquake.postprocess.language import translate
from wallquake.postprocess.report.notation import figure
from wallquake.postprocess.storage.writing import atomic_path
from wallquake.postprocess.wording import region_title

LAYERS = {"WALL": 7, "GROUND": 32, "STRATA": 8, "WATER": 5, "LOADS": 1, "DIMENSIONS": 3, "TEXT": 7}  # and their colours
_METRES = 6


def write_dxf(cases: Sequence[Case], path: Path, lang: str = "en") -> None:
    drawing, size = new("R2010", units=_METRES), max(case.wall.height for case in cases) / 45
    for name, colour in LAYERS.items():
        drawing.layers.add(name, color=colour, lineweight=50 if name == "WALL" else 18)
    chinese = lang == "zh" or re.search("[\u4e00-\u9fff]", cases[0].name + cases[0].project.title)
    drawing.styles.add("wallquake", font="simsun.ttc" if chinese else "arial.ttf")
    style = {"dimtxt": size, "dimtsz": size / 3, "dimgap": size / 4, "dimexo": size / 2, "dimexe": size / 2}
    style |= {"dimdec": 2, "dimzin": 0, "dimlfac": 1, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimdsep": ord(".")}
    drawing.dimstyles.new("wallquake", {"dimtxsty": "wallquake", **style})
    end = None
    for case in cases:
        sheet = _Sheet(drawing.modelspace(), case, size, lang, end)
        sheet.draw()
        end = sheet.shift + sheet.right + 3 * size
    tallest = 45 * size
    drawing.set_modelspace_vport(max(2 * tallest, (end or 0) / 1.5), ((end or 0) / 2 - tallest / 3, tallest / 3))
    with atomic_path(path) as partial:
        drawing.saveas(partial)


class _Sheet:
    """One wall in its ground."""

    def __init__(self, space: Any, case: Case, size: float, lang: str, start: float | None) -> None:
        self.space, self.case, self.size, self.lang, self.ground = space, case, size, lang, Ground.of(case)
        xs, height = [x for x, _ in case.wall.section.vertices], case.wall.height
        self.front, self.left = (
            min(xs),
            min(min(xs) - 12 * size, *(x - height / 2 for x, _ in self.ground.front[1:-1]), 0),
        )
        self.right = max(max(xs) + max(height / 2, 10 * size), min(self.ground.farthest + size, max(xs) + 3 * height))
        self.shift = 0.0 if start is None else start - self.left

    def draw(self) -> None:
        ground, section = self.ground, self.ground.section
        self._line("WALL", section.vertices, closed=True)
        self._line("GROUND", _between(ground.front, self.left, ground.front[-1][0]))
        self._line("GROUND", _between(ground.surface, ground.surface[0][0], self.right))
        self._soils()
        if self.case.water.is_present:
            self._water()
        for load in ground.loads:
            if load.start < self.right:
                foot = _between(ground.surface, load.start, min(load.end, self.right))
                self._line("LOADS", [*foot, *((x, y + 2 * self.size) for x, y in foot[::-1])], closed=True)
                lift = (2.7 if load is ground.surcharge else 4.2) * self.size
                self._text(
                    f"{load.pressure:g} kPa", ((foot[0][0] + foot[-1][0]) / 2, max(y for _, y in foot) + lift), "LOADS"
                )
        self._dimensions()
        below = min(section.heel[1], 0) - 7 * self.size
        title = Label("H = {height:g} m, {area:.2f} m² of wall", height=section.height, area=section.area)
        self._text(translate(title, self.lang), (section.base_width / 2, below))
        if not self.shift and (name := " · ".join(filter(None, (self.case.project.title, self.case.name)))):
            self._text(name, (section.base_width / 2, below - 2 * self.size))

    def _soils(self) -> None:
        ground, heel = self.ground, self.ground.section.heel
        self._line("STRATA", [heel, (self.right, heel[1])])
        self._line("STRATA", [(self._exposed(0.0), 0.0), (0.0, 0.0)])
        top = _between(ground.surface, self.right, self.right)[0][1]
        for band in (*ground.fill, *ground.strata):
            upper = min(band.top, top if band in ground.fill else heel[1])
            if upper < heel[1] - self.case.wall.height:
                break
            if band != ground.fill[-1] and band.bottom >= heel[1] - self.case.wall.height:
                start = _x_at(ground.back, band.bottom) if band in ground.fill else self._exposed(band.bottom)
                self._line("STRATA", [(start, band.bottom), (self.right, band.bottom)])
            self._text(
                translate(region_title(band.name), self.lang), (self.right - 3 * self.size, upper - 1.2 * self.size)
            )

    def _exposed(self, level: float) -> float:
        """The x at which a level in the ground in front begins."""
        return max(self.left, _x_at(self.ground.front[:2], level) if level > self.ground.front[0][1] else self.left)

    def _water(self) -> None:
        water, section = self.ground.water, self.ground.section
        for level, side, far in ((water.front, section.face, self.left), (water.behind, section.back, self.right)):
            self._line("WATER", [(far, level), (_x_at(side, level), level)])
            x, size = far + math.copysign(2 * self.size, -far), self.size
            self._line("WATER", [(x, level), (x - size / 2, level + size), (x + size / 2, level + size)], closed=True)
            self._text(f"{level - section.heel[1]:+.2f}", (x, level + 1.8 * size), "WATER")

    def _dimensions(self) -> None:
        section, size = self.ground.section, self.size
        crest = [point for point in section.vertices if point[1] > section.top[1] - 1e-9]
        self._measure(section.heel, crest[-1], (self.front - 8 * size, 0), 90)
        self._measure((0.0, 0.0), section.heel, (0, min(section.heel[1], 0) - 3.5 * size), 0)
        self._measure(crest[-1], crest[0], (0, section.top[1] + 1.5 * size), 0)
        self._measure((0.0, 0.0), self.ground.front[-1], (self.front - 5.5 * size, 0), 90)
        for side, aside in ((section.face, -1), (section.back, 1)):
            for (x0, y0), (x1, y1) in pairwise(side):
                if abs(y1 - y0) < 1e-6 and y0 < section.top[1] - 1e-6:
                    self._measure((x0, y0), (x1, y1), (0, y0 + 1.5 * size), 0)
                    self._measure(
                        side[0], (x0, y0), (self.front - 3 * size if aside < 0 else max(x0, x1) + 3 * size, 0), 90
                    )
                elif abs(x1 - x0) > 1e-6 and abs(y1 - y0) > 8 * size:
                    middle = (x0 + x1) / 2 + aside * size, (y0 + y1) / 2
                    turn = math.degrees(math.atan2(y1 - y0, x1 - x0))
                    self._text(f"1:{figure(abs((x1 - x0) / (y1 - y0)), 3)}", middle, "DIMENSIONS", turn)
        if abs(slope := section.base_slope) > 1e-6:
            middle = section.heel[0] / 2, section.heel[1] / 2 + size
            self._text(f"{figure(abs(slope), 3)}:1", middle, "DIMENSIONS", -math.degrees(math.atan(slope)))

    def _moved(self, point: Point) -> Point:
        return point[0] + self.shift, point[1]

    def _line(self, layer: str, points: Iterable[Point], closed: bool = False) -> None:
        self.space.add_lwpolyline(map(self._moved, points), close=closed, dxfattribs={"layer": layer})

    def _measure(self, a: Point, b: Point, through: Point, angle: int) -> None:
        if abs(a[bool(angle)] - b[bool(angle)]) > 1e-6:
            points = map(self._moved, (through, a, b))
            self.space.add_linear_dim(
                *points, angle=angle, dimstyle="wallquake", dxfattribs={"layer": "DIMENSIONS"}
            ).render()

    def _text(self, words: str, at: Point, layer: str = "TEXT", turn: float = 0) -> None:
        made = self.space.add_text(
            _literal(words), height=self.size, rotation=turn, dxfattribs={"layer": layer, "style": "wallquake"}
        )
        made.set_placement(self._moved(at), align=TextEntityAlignment.MIDDLE_CENTER)


def _literal(words: str) -> str:
    """With what CAD would take for its own codes made plain."""
    words = re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", words).replace("^", "^ ")
    return re.sub(r"%%+", lambda signs: "%%%" * len(signs[0]), re.sub(r"\\(?=[UM]\+)", r"\\U+005C", words))


def _between(surface: Sequence[Point], left: float, right: float) -> list[Point]:
    xs, ys = zip(*surface, strict=True)
    return [(x, float(np.interp(x, xs, ys))) for x in (left, *(x for x in xs if left < x < right), right)]


def _x_at(side: Sequence[Point], level: float) -> float:
    return float(np.interp(level, [y for _, y in side], [x for x, _ in side]))
