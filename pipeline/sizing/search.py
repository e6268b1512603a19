"""The search: the rigid-body checks screen, a forecast chooses, and global stability and time histories confirm."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.liquefaction.checks import liquefaction_of, triggering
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

    def __init__(
        self, basis: Basis, lattice: Lattice, shake: Shake | None, tick: Callable[[int], None], forecast: Forecast
    ) -> None:
        self._basis, self._lattice, self._shake = basis, lattice, shake
        self.screen, self._forecast = Screen(basis, lattice, tick), forecast
        self._features = cache(self._features_of)
        self._tried: dict[Trial, dict[str, float]] = {}  # with the usage of each costly check
        self._refuted = 0  # walls that failed on a finer mesh
        self.shaken, self.exhausted = 0, False

    def run(self, settled: Callable[[Case], float]) -> Trial:
        """The lightest wall that passes, or else the nearest miss. `settled` gives a usage that is sure, at a cost."""
        while self._usage(trial := self._search()) <= 1 and (case := self._lattice.case_of(trial)):
            if (usage := settled(case)) <= 1:
                break
            moved = max(used for name, used in self._tried[trial].items() if name != "global")
            self._forecast.expect(min(usage / max(moved, 1e-9), _MOST_GROWTH))
            self._tried[trial]["settled"], self._refuted = usage, self._refuted + 1
        return trial

    def _search(self) -> Trial:
        if not self._tried and not self.screen.best(self._score):
            likeliest = self.screen.best(lambda shape, wall: self._forecast.chance(self._features(shape)))
            trial = likeliest[0] if likeliest else self.screen.nearest_miss()
            if self.screen.usage(trial).worst > 1:
                return trial
            self._try(trial)  # what other walls have taught may rule none out
        while found := self.screen.best(self._score):
            if self.shaken >= MOST_SHAKEN + _MORE_SHAKEN * self._refuted or len(self._tried) >= MOST_TRIED:
                self.exhausted = True
                break
            self._try(found[0])
        return min(self._tried, key=lambda trial: (max(self._usage(trial), 1), self._area(trial)))

    def _try(self, trial: Trial) -> None:
        case = self._lattice.case_of(trial)
        assert case
        usages = self._tried[trial] = {}
        rules = case, self._basis.code, self._basis.pga
        failed = [check for check in strength_checks(*rules).checks if not check.passed]
        if (ground := liquefaction_of(*rules)) and ground.liquefies:  # a steeper base lays other soil bare
            failed += triggering(ground, case, self._basis.code)
        if costly := failed or slip_checks(*rules).checks:
            usages["global"] = max(check.usage for check in costly)
        if self._shake and usages.get("global", 0) <= 1:
            usages |= {check.name: check.usage for check in self._shake(case)}
            self.shaken += 1
        for name, usage in usages.items():
            self._forecast.learn(name, self._features(trial.shape)[trial.top], usage)

    def _usage(self, trial: Trial) -> float:
        """Movement counts with the growth that is expected of it."""
        if trial not in self._tried:
            return math.inf
        grown = (
            used * (1 if name in ("global", "settled") else self._forecast.growth)
            for name, used in self._tried[trial].items()
        )
        return max(grown, default=0.0)

    @property
    def _least(self) -> float:
        """The area of the lightest that has passed."""
        return min((self._area(trial) for trial in self._tried if self._usage(trial) <= 1), default=math.inf)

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
