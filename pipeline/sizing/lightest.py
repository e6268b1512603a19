"""The lightest wall that passes `check`, at the height and on the site of a case."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.situations import movement_checks
from wallquake.analysis.design_check.verdict import by_hand, movement_under
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.messages import Label, Message, ours
from wallquake.models.parts.bounds import Bounds
from wallquake.models.results.design_check import CheckResult, CodeCheck
from wallquake.models.results.lightest import DesignResult
from wallquake.models.value import Progress
from wallquake.sizing.forecast import Forecast
from wallquake.sizing.lattice import Lattice
from wallquake.sizing.search import Search

if TYPE_CHECKING:
    from wallquake.study.runner import Runner


@dataclass
class Designer:
    """It searches on one site, and learns from each search for the next."""

    basis: Basis
    runner: "Runner | None"
    stage: "Stage"
    forecast: Forecast = field(default_factory=Forecast)

    def lightest(self, case: Case, bounds: Bounds) -> DesignResult:
        basis, spreads, given = self.basis, self.basis.code.section.step_spread, case.wall
        lattice = Lattice(
            case, bounds, spreads[given.material.is_masonry] if spreads and not given.reinforced else None
        )
        original, checks = self._by_hand_alone(case), dict[Case, CheckResult]()
        if original.liquefies:
            return DesignResult(original, original, None, lattice.bounds, 0, 0, 0)

        def moved(wall: Case) -> list[CodeCheck]:
            from wallquake.api.check_histories import shake, shakings_of

            assert self.runner
            self.stage.begin(
                Label("wall {shaken}, {area:.2f} m2", shaken=search.shaken + 1, area=wall.wall.section.area)
            )
            shakings = shakings_of(shake(basis, wall, self.runner, basis.motions))
            return list(movement_checks(wall, basis.code, movement_under(basis.code, shakings)))

        def settled(wall: Case) -> float:
            checks[wall] = self._checked(wall)
            return checks[wall].governing.usage if self.runner else 0.0

        search = Search(basis, lattice, moved if self.runner else None, self.stage.of_screening, self.forecast)
        if (found := lattice.case_of(search.run(settled))) is None:
            raise InputError(Message("design.no_wall"))
        counts = len(search.screen.usages), search.shaken, search.shaken * 2 * len(basis.motions), search.exhausted
        return DesignResult(checks.get(found) or self._checked(found), original, None, lattice.bounds, *counts)

    def under_new_waves(self, result: DesignResult) -> DesignResult:
        if not (self.runner and result.passed):
            return result
        from wallquake.api.check_histories import shaken

        self.stage.begin(Label("new waves"))
        return replace(
            result, fresh=shaken(by_hand(self.basis, result.case), self.basis, self.runner, self.basis.unseen())
        )

    def _checked(self, case: Case) -> CheckResult:
        """A wall that fails by hand gets no time history. Those of the search are stored by now."""
        checked = by_hand(self.basis, case)
        if not (self.runner and checked.passed):
            return self._by_hand_alone(case) if self.runner else checked
        from wallquake.api.check_histories import shaken

        self.stage.begin(Label("finer mesh"))
        return shaken(checked, self.basis, self.runner, self.basis.motions)

    def _by_hand_alone(self, case: Case) -> CheckResult:
        return by_hand(replace(self.basis, motions=()), case)


class Stage:
    """Progress, wall by wall: the runner counts the cases of all walls together."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._name, self._before, self._total = progress, "", 0, 0
        self._wall = ""

    def at_height(self, height: float) -> None:
        self._wall, self._name = Label("{height:g} m wall", height=height), ""

    def begin(self, name: str) -> None:
        self._name, self._before = self._titled(name), self._total

    def _titled(self, name: str) -> str:
        return Label("{what}: {text}", what=self._wall, text=ours(name)) if self._wall else name

    def of_cases(self, stage: str, done: int, total: int) -> None:
        if stage == "cases":
            stage, done, total, self._total = self._name, done - self._before, total - self._before, total
        if self._progress and total:
            self._progress(stage, done, total)

    def of_screening(self, walls: int) -> None:
        if self._progress and not self._name and walls % 25 == 1:
            self._progress(self._titled("screening"), walls, walls + 200)  # how many it takes is not known ahead
