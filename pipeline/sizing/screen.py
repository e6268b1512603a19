"""The best wall by some score among those that pass the rigid-body checks, with as few of them as will tell."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.checks.eccentricity import TOWARD_HEEL
from wallquake.analysis.design_check.checks.section import TOWARD_FILL
from wallquake.analysis.design_check.situations import rigid_body_checks, strength_checks
from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.models.parts.bounds import STEP
from wallquake.models.results.design_check import CodeCheck
from wallquake.models.value import Floats
from wallquake.sizing.lattice import Lattice, Measures, Shape, Trial

_STEEPEST, _STEEPEST_BEARING = 6, 20  # a usage under 2 is taken to change by no more than this power of the width
_TOPPLED = 1e3  # added to the usage of a wall whose resultant leaves its base
_LEADERS = 3  # shapes whose neighbours are tried


class Usage(NamedTuple):
    """Of a wall's rigid-body checks, and if it passes them, of its own strength at its corners."""

    worst: float
    too_slight: bool  # whether it fails a check that every narrower top fails too
    reach: float = 0.0  # the share of its base's width that a wall must differ by to pass


@dataclass
class Family:
    """One shape. A wider top helps against sliding and overturning, but may overload the heel or the ground."""

    measures: Measures
    open: NDArray[np.bool_]  # the top widths that may pass
    stout: int | None = None  # the least that is known not to be too slight


Score = Callable[[Shape, Measures], Floats]  # at every top width; higher is better, and nan or -inf is ruled out


class Screen:
    def __init__(self, basis: Basis, lattice: Lattice, tick: Callable[[int], None]) -> None:
        self._basis, self._lattice, self._tick = basis, lattice, tick
        self.families: dict[Shape, Family] = {}
        self.usages: dict[Trial, Usage] = {}
        self._add(lattice.first_shapes())

    def best(self, score: Score) -> tuple[Trial, float] | None:
        """Branch and bound over the shapes so far, then over the neighbours of the leaders until none is new."""
        found: list[tuple[float, Trial]] = []
        shapes = list(self.families)
        while shapes:
            scores = {shape: np.fmax(score(shape, self.families[shape].measures), -math.inf) for shape in shapes}
            for shape in sorted(shapes, key=lambda shape: -self._hope(shape, scores[shape])):
                floor = found[-1][0] if len(found) == _LEADERS else -math.inf
                if (top := self._best_top(shape, scores[shape], floor)) is not None:
                    found = sorted([*found, (float(scores[shape][top]), Trial(shape, top))], reverse=True)[:_LEADERS]
            shapes = self._add([each for _, trial in found for each in self._lattice.neighbours(trial.shape)])
        return (found[0][1], found[0][0]) if found else None

    def nearest_miss(self) -> Trial:
        """Downhill in usage from the best wall tried. It may turn out to pass."""
        if not (walls := [trial for trial in self.usages if self._lattice.case_of(trial)]):
            raise InputError(Message("design.no_wall"))
        current, last = min(walls, key=self.usage), len(self._lattice.tops) - 1
        while 1 < self.usage(current).worst < math.inf:
            around = [Trial(shape, current.top) for shape in self._lattice.neighbours(current.shape)]
            around += [Trial(current.shape, min(max(current.top + move, 0), last)) for move in (-8, -3, -1, 1, 3, 8)]
            if self.usage(better := min(around, key=self.usage)).worst > self.usage(current).worst - 1e-3:
                break
            current = better
        if self.usage(current).worst <= 1:
            self._add([current.shape])
            self.families[current.shape].open[current.top] = True
        return current

    def usage(self, trial: Trial) -> Usage:
        if trial not in self.usages:
            self.usages[trial] = Usage(math.inf, True)
            try:
                if case := self._lattice.case_of(trial):
                    checks = rigid_body_checks(case, self._basis.code, self._basis.pga).checks
                    if all(check.passed for check in checks):
                        checks += strength_checks(case, self._basis.code, self._basis.pga, thorough=False).checks
                    self.usages[trial] = _usage(checks, undrained=any(each.phi == 0 for each in case.foundation.stack))
            except InputError:
                pass  # this wall and this ground do not fit together
            self._tick(len(self.usages))
        return self.usages[trial]

    def _add(self, shapes: list[Shape]) -> list[Shape]:
        new = [shape for shape in dict.fromkeys(shapes) if shape not in self.families]
        for shape in new:
            measures = self._lattice.measures(shape)
            self.families[shape] = Family(measures, np.isfinite(measures.area))
        return new

    def _hope(self, shape: Shape, scores: Floats) -> float:
        return float(scores[self.families[shape].open].max(initial=-math.inf))

    def _best_top(self, shape: Shape, scores: Floats, floor: float) -> int | None:
        """By bisection as far as the wall is too slight, and from there by trial."""
        family = self.families[shape]
        while (tops := np.flatnonzero(family.open & (scores > floor))).size:
            top = wanted = int(tops[scores[tops].argmax()])
            if family.stout is None or wanted < family.stout:
                top = int(tops[-1]) if family.stout is None else min(int(tops[-1]), (wanted + family.stout) // 2)
            worst, too_slight, reach = self.usage(Trial(shape, top))
            if too_slight:
                family.open[: top + 1] = False
                continue
            family.stout = top if family.stout is None else min(top, family.stout)
            if worst > 1:
                near = int(reach * family.measures.width[top] / STEP)
                family.open[max(0, top - near) : top + near + 1] = False
            elif top == wanted:
                return top
        return None


def _usage(checks: list[CodeCheck], undrained: bool) -> Usage:
    """Unbounded pressures would make all toppled walls alike, so the other checks rank those."""
    if any(check.value is None for check in checks):
        return Usage(math.inf, True)
    bounded = [check.usage for check in checks if math.isfinite(check.usage)]
    by_weight = ("sliding", "overturning", *["ground_sliding"] * (not undrained))
    too_slight = any(
        check.name in by_weight
        or (check.name.endswith("eccentricity") and check.note not in (TOWARD_HEEL, TOWARD_FILL))
        for check in checks
        if not check.passed
    )
    reaches = [
        math.log(min(check.usage, 2)) / (_STEEPEST_BEARING if check.name == "bearing" else _STEEPEST)
        for check in checks
        if 1 < check.usage < math.inf
    ]
    worst = max(bounded, default=0.0) + _TOPPLED * (len(bounded) < len(checks))
    return Usage(worst, too_slight, max(reaches, default=0.0))
