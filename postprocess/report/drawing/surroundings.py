"""The wall in its ground and water, to scale."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from wallquake.models.case import Case
from wallquake.models.ground import Ground, Strip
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
        ground, left = self.ground, min(self.left, self.ground.front[0][0]) - 1
        right = max(self.right, ground.surface[-1][0]) + 1
        wall, *soils = ground.bodies(left, right, min(self.bottom, ground.front[0][1]) - 1)
        colours = {band.name: FILLS[k % len(FILLS)] for k, band in enumerate(ground.fill)}
        colours |= {band.name: STRATA[k % len(STRATA)] for k, band in enumerate(ground.strata)}
        for body in soils:
            colour = ROCK if body.material.phi is None else colours.get(body.name, colours[ground.fill[-1].name])
            self.area(self.path(body.polygon), colour, stroke=GREY, stroke_width=0.5)
        self.line(self.path([*ground.surface, (right, ground.surface[-1][1])]), INK, 1)
        self.line(self.path([(left, ground.front[0][1]), *ground.front]), INK, 1)
        if self.case.water.is_present:
            self._water(left, right)
        self.area(self.path(wall.polygon), CONCRETE, stroke=INK, stroke_width=1.2)
        if (surcharge := ground.surcharge).pressure:
            self._load(surcharge, "q", 0)
        for number, strip in enumerate(ground.strips, 1):
            self._load(
                strip, f"q_L{number}", 16 * bool(surcharge.width_within(strip.start, strip.end) * surcharge.pressure)
            )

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

    def _load(self, load: Strip, symbol: str, lift: float) -> None:
        """`lift` sets it on top of another."""
        start, end = load.start, min(self.right, load.end)
        if start >= end:
            return
        places = np.linspace(start, end, 2 + int((end - start) * self.scale / 22))
        feet = [(x, y - lift) for x, y in self.path((x, self.surface_at(x)) for x in places)]
        for x, y in feet:
            self.arrow((x, y - 14), (x, y), GREY, 0.8, 5)
        self.line([(x, y - 14) for x, y in feet], GREY, 0.8)
        self.reserve((feet[0][0], feet[0][1] - 9), (feet[-1][0], feet[-1][1] - 9))
        shown = [foot for foot in feet if foot[1] > 20 + SIZE] or feet
        middle = shown[: 3 if self.ground.strips and load.end == math.inf else None]
        x, y = (middle[0][0] + middle[-1][0]) / 2, min(y for _, y in middle[: len(middle) // 2 + 3])
        words = f"{load.pressure:g} kPa" + (f" × {load.end - start:.4g} m" if load.end < math.inf else "")
        self.label((x, y - 24), f" = {words}", symbol=symbol)
