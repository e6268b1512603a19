"""The walls that a search may try. A shape fixes all sizes but the top width, and is the index of each in its range."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from pydantic import ValidationError

from wallquake.models.case import Case
from wallquake.models.parts.bounds import Bounds, steps
from wallquake.models.parts.wall import Wall
from wallquake.models.value import Floats

SMALL = 400  # a lattice of no more shapes is searched whole
_KEYS = ("face_batter", "back_batter", "base_slope", "step_width")
KEPT = ("height", "toe_depth", "friction", "material", "reinforced")
_COARSE = (5, 5, 3, 3)  # values of each that a larger one starts from

Shape = tuple[int, ...]  # those four, then the step's height above the least that suits its width


class Trial(NamedTuple):
    shape: Shape
    top: int


class Measures(NamedTuple):
    """Of one shape, at every top width."""

    area: Floats
    width: Floats  # of the base
    x: Floats  # of the centroid, from the toe
    y: Floats


class Lattice:
    def __init__(self, case: Case, bounds: Bounds, spread: float | None = None) -> None:
        """`spread` is the most degrees from the vertical that a code allows a toe step."""
        self._spread = math.tan(math.radians(spread or 90))
        self.case, self.bounds = case, bounds.at_height(case.wall.height)
        self.tops, self._heights = steps(self.bounds.top_width or (0, 0)), steps(self.bounds.step_height or (0, 0))
        self._axes = [steps(getattr(self.bounds, key)) for key in _KEYS]
        self._kept = {key: getattr(case.wall, key) for key in KEPT}
        self._knots = [self.tops[0] + 0.1237 * n for n in range(1, 5)]  # off the grid, so that no area is just 0
        self._cubic = np.vander(np.array(self.tops), 4) @ np.linalg.inv(np.vander(self._knots, 4))

    def step_heights(self, main: Sequence[int]) -> tuple[float, ...]:
        """A step is at least as high as it is wide, and spreads no more than it may, if the bounds let it."""
        face, width = self._axes[0][main[0]], self._axes[3][main[3]]
        if not width:
            return (0.0,)
        steepest = min(1.0, self._spread - face) + 1e-9
        return tuple(height for height in self._heights if steepest * height >= width) or self._heights[-1:]

    def sizes(self, shape: Shape) -> dict[str, float]:
        sizes = {key: axis[index] for key, axis, index in zip(_KEYS, self._axes, shape, strict=False)}
        height = self.step_heights(shape)[shape[-1]]
        return sizes | {"step_height": height, "step_width": sizes["step_width"] if height else 0.0}

    def case_of(self, trial: Trial) -> Case | None:
        """None where these sizes make no wall."""
        try:
            wall = Wall.model_validate({**self._kept, **self.sizes(trial.shape), "top_width": self.tops[trial.top]})
        except ValidationError:
            return None
        return self.case.model_copy(update={"wall": wall})

    def measures(self, shape: Shape) -> Measures:
        """The area, the base and the first moments are cubics in the top width, so four sections give them all."""
        sizes, rows = {**self._kept, **self.sizes(shape), "toe_depth": 0.0}, []
        try:
            for top in self._knots:
                section = Wall.model_construct(**sizes, top_width=top).section
                rows.append((section.area, section.base_width, *(section.area * arm for arm in section.centroid)))
        except ValueError:
            return Measures(*np.full((4, len(self.tops)), np.nan))
        area, width, first_x, first_y = (self._cubic @ np.array(rows)).T
        crest = self.case.wall.height - sizes["base_slope"] * width
        clear = crest - 0.1 >= max(sizes["step_height"], self.case.wall.section.toe_depth)
        area = np.where((area > 0) & (width >= 0.1) & clear, area, np.nan)
        return Measures(area, width, first_x / area, first_y / area)

    def every_shape(self) -> Iterator[Shape]:
        for main in product(*(range(len(axis)) for axis in self._axes)):
            yield from ((*main, extra) for extra in range(len(self.step_heights(main))))

    def first_shapes(self) -> list[Shape]:
        if math.prod(map(len, self._axes)) <= SMALL and len(every := list(self.every_shape())) <= SMALL:
            return every
        picks = (np.linspace(0, len(axis) - 1, count).round() for axis, count in zip(self._axes, _COARSE, strict=True))
        return [(*main, 0) for main in product(*(sorted({int(index) for index in each}) for each in picks))]

    def neighbours(self, shape: Shape) -> Iterator[Shape]:
        moves = [(*move, 0) for move in product((-1, 0, 1), repeat=len(_KEYS))] + [(0, 0, 0, 0, -1), (0, 0, 0, 0, 1)]
        for move in moves:
            *main, extra = (index + change for index, change in zip(shape, move, strict=True))
            if extra >= 0 and all(0 <= index < len(axis) for index, axis in zip(main, self._axes, strict=True)):
                yield (*main, min(extra, len(self.step_heights(main)) - 1))


def sizes_of(wall: Wall) -> dict[str, float]:
    """The sizes that a search varies, as they stand in the wall's section. An outline has none."""
    if wall.outline:
        return {}
    section = wall.section
    _, _, top, front, *step = section.vertices
    foot = step[0] if step else (0.0, 0.0)
    return {
        "top_width": top[0] - front[0],
        "face_batter": (front[0] - foot[0]) / (front[1] - foot[1]),
        "back_batter": section.back_batter or 0.0,
        "base_slope": section.base_slope,
        "step_width": foot[0] - step[-1][0] if step else 0.0,
        "step_height": foot[1],
    }
