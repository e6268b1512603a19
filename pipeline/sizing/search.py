"""The search: the rigid-body checks screen, a forecast chooses, and global stability and time histories confirm."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.situations import slip_checks, strength_checks
from wallquake.models.case import Case
from wallquake.models.results.design_check import CodeCheck
from wallquake.models.value import Floats
from wallquake.sizing.forecast import Forecast, features
from wallquake.sizing.lattice import Lattice, Measures, Shape, Trial
from wallquake.sizing.screen import Screen

MOST_SHAKEN, MOST_TRIED = 16, 60  # walls that get time histories, and global stability
WORTH_SHAKING, WORTH_TRYING = 0.006, 0.001  # the least share of the concrete that a trial must be expected to save
_HOPELESS = 0.01  # the chance of passing below which no wall is tried
_MOST_GROWTH, _MORE_SHAKEN = 1.5, 4  # what one wall that fails on the fine mesh may add to movement, and to the trials
_THRIFT = 4  # until one passes, 10% more concrete must make that 1.1**4 times as likely

Shake = Callable[[Case], list[CodeCheck]]


class Search:
    """`shake` gives a wall's movement checks. The same inputs try the same walls, so a stored search resumes."""

    def __init__(self, basis: Basis, lattice: Lattice, shake: Shake | None, tick: Callable[[int], None]) -> None:
        self._basis, self._lattice, self._shake = basis, lattice, shake
        self.screen, self._forecast = Screen(basis, lattice, tick), Forecast()
        self._features = cache(self._features_of)
        self._tried: dict[Trial, float] = {}  # with the usage of its costly checks
        self._usages: dict[Trial, dict[str, float]] = {}  # of each of those, on the case's own mesh
        self._refuted: dict[Trial, float] = {}  # those that failed on a finer one
        self._growth = 1.0  # of the movement of the last of them, which is then expected of all
        self.shaken, self.exhausted = 0, False

    def run(self, settled: Callable[[Case], float]) -> Trial:
        """The lightest wall that passes, or else the nearest miss. `settled` gives a usage that is sure, at a cost."""
        while self._tried.get(trial := self._search(), math.inf) <= 1 and (case := self._lattice.case_of(trial)):
            if (usage := settled(case)) <= 1:
                break
            moved = max(used for name, used in self._usages[trial].items() if name != "global")
            self._growth, self._refuted = min(usage / max(moved, 1e-9), _MOST_GROWTH), self._refuted | {trial: usage}
            self._forecast = Forecast()
            for each in self._usages:
                self._learn(each)
        return trial

    def _search(self) -> Trial:
        if not self._tried and not self.screen.best(self._score):
            miss = self.screen.nearest_miss()
            if self.screen.usage(miss).worst > 1:
                return miss
        while found := self.screen.best(self._score):
            if self.shaken >= MOST_SHAKEN + _MORE_SHAKEN * len(self._refuted) or len(self._tried) >= MOST_TRIED:
                self.exhausted = True
                break
            self._try(found[0])
        return min(self._tried, key=lambda trial: (max(self._tried[trial], 1), self._area(trial)))

    def _try(self, trial: Trial) -> None:
        case = self._lattice.case_of(trial)
        assert case
        usages = self._usages[trial] = {}
        rules = case, self._basis.code, self._basis.pga
        between_corners = [check for check in strength_checks(*rules).checks if not check.passed]
        if costly := between_corners or slip_checks(*rules).checks:
            usages["global"] = max(check.usage for check in costly)
        if self._shake and usages.get("global", 0) <= 1:
            usages |= {check.name: check.usage for check in self._shake(case)}
            self.shaken += 1
        self._learn(trial)

    def _learn(self, trial: Trial) -> None:
        usages = {name: used * (1 if name == "global" else self._growth) for name, used in self._usages[trial].items()}
        for name, usage in usages.items():
            self._forecast.learn(name, self._features(trial.shape)[trial.top], usage)
        self._tried[trial] = max([self._refuted.get(trial, 0.0), *usages.values()])

    @property
    def _least(self) -> float:
        """The area of the lightest that has passed."""
        return min((self._area(trial) for trial, usage in self._tried.items() if usage <= 1), default=math.inf)

    def _score(self, shape: Shape, wall: Measures) -> Floats:
        """The saving to be expected of a trial; or, before any wall has passed, its chance for its weight."""
        chance = self._forecast.chance(self._features(shape))
        chance[[trial.top for trial in self._tried if trial.shape == shape]] = 0
        if math.isinf(least := self._least):
            return np.where(chance > _HOPELESS, chance / wall.area**_THRIFT, np.nan)
        saving = chance * (1 - wall.area / least)
        return np.where(saving > (WORTH_SHAKING if self._shake else WORTH_TRYING), saving, np.nan)

    def _area(self, trial: Trial) -> float:
        return float(self.screen.families[trial.shape].measures.area[trial.top])

    def _features_of(self, shape: Shape) -> Floats:
        wall = self.screen.families[shape].measures
        return features(self._lattice.case.wall.height, self._basis.pga, self._lattice.sizes(shape), wall)
