"""The wall in its ground and water, to scale."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from wallquake.models.case import Case
from wallquake.models.ground import Ground
from wallquake.models.ground.polygons import crossing
from wallquake.models.messages import Label
from wallquake.models.parts.materials import Material
from wallquake.models.value import Point
from wallquake.postprocess.language import translate
from wallquake.postprocess.palette import BLUE, CONCRETE, FILLS, GREY, ROCK, STRATA
from wallquake.postprocess.report.drawing.canvas import INK, SIZE, Canvas
from wallquake.postprocess.wording import region_title

WIDTH = 720
_MARGIN = 46  # for dimensions and surcharge, round what must be seen


class Surroundings(Canvas):
    """A sheet that shows the wall and the points `seen`, with the ground running off its sides."""

    def __init__(self, case: Case, lang: str, seen: Sequence[Point], tallest: float) -> None:
        self.case, self.lang, self.ground = case, lang, Ground.of(case)
        xs, ys = zip(*self.ground.section.vertices, *seen, strict=True)
        highest = max(*ys, *(y for x, y in self.ground.surface if x < max(xs)), self.surface_at(max(xs)))
        self.scale = min((WIDTH - 2 * _MARGIN) / (max(xs) - min(xs)), (tallest - 2 * _MARGIN) / (highest - min(ys)))
        self.left = (min(xs) + max(xs) - WIDTH / self.scale) / 2
        self.right, self.top = self.left + WIDTH / self.scale, highest + _MARGIN / self.scale
        self.bottom = min(ys) - _MARGIN / self.scale
        super().__init__(WIDTH, round((self.top - self.bottom) * self.scale))

    def at(self, x: float, y: float) -> Point:
        return (x - self.left) * self.scale, (self.top - y) * self.scale

    def path(self, points: Iterable[Point]) -> list[Point]:
        return [self.at(x, y) for x, y in points]

    def say(self, english: str) -> str:
        return translate(english, self.lang)

    def surface_at(self, x: float) -> float:
        xs, ys = zip(*self.ground.surface, strict=True)
        return float(np.interp(x, xs, ys))

    def draw(self) -> None:
        ground, left = self.ground, self.left - 1
        right = max(self.right, ground.surface[-1][0]) + 1
        wall, *soils = ground.bodies(left, right, self.bottom - 1)
        colours = {band.name: FILLS[k % len(FILLS)] for k, band in enumerate(ground.fill)}
        colours |= {band.name: STRATA[k % len(STRATA)] for k, band in enumerate(ground.strata)}
        for body in soils:
            colour = ROCK if body.material.phi is None else colours.get(body.name, colours[ground.fill[-1].name])
            self.area(self.path(body.polygon), colour, stroke=GREY, stroke_width=0.5)
        self.line(self.path([*ground.surface, (right, ground.surface[-1][1])]), INK, 1)
        front = ground.buried_face[-1] if ground.buried_face else (0.0, 0.0)
        self.line(self.path([(left, front[1]), front]), INK, 1)
        if self.case.water.is_present:
            self._water(left, right)
        self.area(self.path(wall.polygon), CONCRETE, stroke=INK, stroke_width=1.2)
        if self.case.fill.surcharge:
            self._surcharge()

    def name_soils(self, briefly: bool) -> None:
        """Each at the right edge, in the middle of what is seen of it."""
        surface, heel = self.surface_at(self.right), self.ground.section.heel[1]
        for bands, highest in ((self.ground.fill, surface), (self.ground.strata, heel)):
            for band in bands:
                top, bottom = min(band.top, highest, self.top), max(band.bottom, self.bottom)
                if top > bottom:
                    words = self.say(region_title(band.name)) + ("" if briefly else f": {self._soil(band.material)}")
                    self.label((WIDTH - 6, self.at(0, (top + bottom) / 2)[1]), words, "end")

    def _soil(self, soil: Material) -> str:
        if soil.phi is None:
            return self.say(Label("rock"))
        return f"γ {soil.unit_weight:.1f}, φ {soil.phi:g}°, c {soil.cohesion:g}"

    def _water(self, left: float, right: float) -> None:
        water, section = self.ground.water, self.ground.section
        on_face, on_back = (
            next((crossing(a, b, level) for a, b in pairwise(side) if a[1] < level <= b[1]), (side[0][0], level))
            for side, level in ((section.face, water.front), (section.back, water.behind))
        )
        hidden = [p for p in section.face[::-1] if p[1] < water.front]
        hidden += [p for p in section.back if p[1] < water.behind]
        line = [(left, water.front), on_face, *hidden, on_back, (right, water.behind)]
        deep = min(self.bottom, water.front, water.behind) - 1
        self.area(self.path([*line, (right, deep), (left, deep)]), BLUE, fill_opacity=0.12)
        self.line(self.path(line), BLUE, 1.1, stroke_dasharray="7 3")
        for level, across in ((water.front, 34), (water.behind, WIDTH - 34)):
            if level > self.bottom:
                y = self.at(0, level)[1]
                self.area([(across, y), (across - 5, y - 8), (across + 5, y - 8)], BLUE)
                self.reserve((across - 160, y), (across + 160, y))
                self.reserve((across, y), (across, y - 8))
                self.text((across, y - 16), f"{level - section.heel[1]:+.2f}", colour=BLUE)

    def _surcharge(self) -> None:
        fill, start = self.case.fill, self.ground.fill_top[0]
        end = min(self.right, start + (fill.surcharge_width or math.inf))
        feet = [
            self.at(x, self.surface_at(x)) for x in np.linspace(start, end, 2 + int((end - start) * self.scale / 22))
        ]
        for x, y in feet:
            self.arrow((x, y - 14), (x, y), GREY, 0.8, 5)
        self.line([(x, y - 14) for x, y in feet], GREY, 0.8)
        shown = [foot for foot in feet if foot[1] > 20 + SIZE] or feet
        x, y = shown[len(shown) // 2]
        words = f"{fill.surcharge:g} kPa" + (f" × {fill.surcharge_width:g} m" if fill.surcharge_width else "")
        self.label((x, min(y, shown[min(len(shown) // 2 + 2, len(shown) - 1)][1]) - 24), f" = {words}", symbol="q")
