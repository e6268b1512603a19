"""What an engineer should know before trusting many cases."""

import re
from collections.abc import Iterator, Sequence

from wallquake.models.parts.criteria import Criteria
from wallquake.postprocess.assessment.height_limits import Run, grouped
from wallquake.postprocess.assessment.judging import check_title
from wallquake.postprocess.wording import plural

MUCH_HIGHER = 1.5  # one PGA over another


def warnings_of(runs: Sequence[Run]) -> list[str]:
    """Each warning on the inputs, then one of each kind from the solves, then each reversal."""
    kinds: dict[str, list[str]] = {}
    for run in runs:
        for text in filter(None, (*run.result_warnings, run.outcome.collapse)):
            kinds.setdefault(re.sub(r"-?\d[\d.]*", "", text), []).append(f"{run.title}: {text}")
    solves = [
        first + f" (likewise in {plural(len(others), 'more case')})" * bool(others) for first, *others in kinds.values()
    ]
    return [*dict.fromkeys(text for run in runs for text in run.input_warnings), *solves, *reversals(runs)]


def reversals(runs: Sequence[Run]) -> Iterator[str]:
    """The walls that `movement` passes at one PGA and fails at a much lower one, under the same motion."""
    movement = Criteria.presets()["movement"]
    solved = (run for run in runs if not run.outcome.error)
    for same in grouped(solved, lambda run: (run.site[:2], run.record, run.polarity)).values():
        judged = {run: run.assess(movement) for run in sorted(same, key=lambda run: run.pga)}
        passing = [run for run, found in judged.items() if found and found.passed]
        lowest = next((run for run in judged if run not in passing), None)
        if lowest and passing and passing[-1].pga >= MUCH_HIGHER * lowest.pga - 1e-9:
            found = judged[lowest]
            why = f"{check_title(found.governing.name).lower()} {found.governing.value:.2g}" if found else "collapse"
            yield (
                f"{lowest.title}: movement fails this wall ({why}) but passes it at {passing[-1].pga:g} g; do not "
                "rely on that pass"
            )
