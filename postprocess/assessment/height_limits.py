"""From many cases to the largest height that passes along with all lower ones."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import TypeVar

from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.processing import scaled
from wallquake.models.files.case_file import doubts
from wallquake.models.messages import Label, Message
from wallquake.models.parts.criteria import Criteria
from wallquake.postprocess.assessment.judging import Assessment, judge, understated
from wallquake.postprocess.storage.outcome import Outcome

Key = TypeVar("Key", bound=Hashable)
Site = tuple[float, str, float]  # height, foundation and PGA
COLLAPSE, NO_RESULT = Label("collapse"), Label("no result")


@dataclass(frozen=True, eq=False)
class Run:
    case: Case
    ground: GroundMotion  # before scaling
    record: str
    outcome: Outcome

    @property
    def pga(self) -> float:
        return self.case.motion.pga or 0.0

    @property
    def site(self) -> Site:
        return self.case.wall.height, self.case.foundation.name, self.pga

    @property
    def polarity(self) -> str:
        return Label("reversed") if self.case.motion.reverse else Label("normal")

    @property
    def title(self) -> str:
        site = {"height": self.case.wall.height, "foundation": self.case.foundation_name, "pga": self.pga}
        return Label(
            "{height:g} m on {foundation} at {pga:g} g, {record}, {polarity}",
            **site,
            record=self.record,
            polarity=self.polarity,
        )

    @cached_property
    def input_warnings(self) -> tuple[Message, ...]:
        """With `result_warnings`, all that `run` would say of this case."""
        return (*doubts(self.case), *scaled(self.ground, self.case.motion).warnings)

    @property
    def result_warnings(self) -> tuple[Message, ...]:
        assessment = self.assess()
        return (*self.outcome.warnings, *understated(self.case), *(assessment.warnings() if assessment else ()))

    def assess(self, criteria: Criteria | None = None) -> Assessment | None:
        found = self.outcome.measures
        return judge(found, self.case.foundation, criteria or self.case.criteria) if found else None


@dataclass(frozen=True)
class Verdict:
    """On one height, over all its records."""

    height: float
    governing: str
    margin: float  # 1 less demand over capacity

    @property
    def passed(self) -> bool:
        return self.margin >= 0


@dataclass(frozen=True)
class Cell:
    pga: float
    foundation: str
    verdicts: tuple[Verdict, ...]  # from the lowest height up

    @property
    def deciding(self) -> Verdict:
        """The lowest height that fails; the highest, if all pass."""
        return next((verdict for verdict in self.verdicts if not verdict.passed), self.verdicts[-1])

    @property
    def height(self) -> float | None:
        return max((v.height for v in self.verdicts if v.passed and v.height <= self.deciding.height), default=None)

    @property
    def limit(self) -> str:
        return f"<{self.verdicts[0].height:g}" if self.height is None else f"{self.height:g}"

    @property
    def governing(self) -> str:
        return self.deciding.governing


def grouped(runs: Iterable[Run], key: Callable[[Run], Key]) -> dict[Key, list[Run]]:
    groups: dict[Key, list[Run]] = {}
    for run in runs:
        groups.setdefault(key(run), []).append(run)
    return groups


def verdict(runs: Sequence[Run], criteria: Criteria, combine: str) -> Verdict:
    """Each record counts by its worse polarity.

    A mean is that of demand over capacity: a mean of Kc would let one unbounded factor pass a failing wall.
    """
    height, by_record = runs[0].case.wall.height, []
    for same_record in grouped(runs, lambda run: run.record).values():
        usages: dict[str, float] = {}
        for run in same_record:
            if not (assessment := run.assess(criteria)):
                return Verdict(height, COLLAPSE if any(r.outcome.collapse for r in runs) else NO_RESULT, -math.inf)
            usages |= {check.name: max(check.usage, usages.get(check.name, 0.0)) for check in assessment.checks}
        by_record.append(usages)
    combined = {name: [each[name] for each in by_record] for name in by_record[0]}
    usage = {name: fmean(values) if combine == "mean" else max(values) for name, values in combined.items()}
    governing = max(usage, key=lambda name: usage[name])
    return Verdict(height, governing, 1 - usage[governing])


def height_limits(runs: Sequence[Run], criteria: Criteria, combine: str) -> tuple[Cell, ...]:
    cells = []
    for (pga, foundation), same in grouped(runs, lambda run: (run.pga, run.case.foundation.name)).items():
        heights = grouped(same, lambda run: run.case.wall.height)
        cells.append(Cell(pga, foundation, tuple(verdict(heights[h], criteria, combine) for h in sorted(heights))))
    return tuple(sorted(cells, key=lambda cell: cell.pga))


def limits_by_preset(runs: Sequence[Run], combine: str) -> dict[str, tuple[Cell, ...]]:
    return {name: height_limits(runs, criteria, combine) for name, criteria in Criteria.presets().items()}


def limits_by_record(runs: Sequence[Run], criteria: Criteria) -> dict[tuple[float, str], list[Cell]]:
    """For each PGA and foundation, the cell that each record gives by itself."""
    cells: dict[tuple[float, str], list[Cell]] = {}
    for same in grouped(runs, lambda run: run.record).values():
        for cell in height_limits(same, criteria, "worst"):
            cells.setdefault((cell.pga, cell.foundation), []).append(cell)
    return cells
