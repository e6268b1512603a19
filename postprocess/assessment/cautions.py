"""What an engineer should know before trusting many cases."""

from collections.abc import Iterator, Sequence

from wallquake.models.messages import Label, Message, by_code
from wallquake.models.parts.criteria import Criteria
from wallquake.postprocess.assessment.height_limits import Run, grouped
from wallquake.postprocess.assessment.judging import check_title

MUCH_HIGHER = 1.5  # one PGA over another


def warnings_of(runs: Sequence[Run]) -> list[Message]:
    """One line for each code: of the inputs, then of the solves, then of reversals."""
    kinds: dict[str, list[Message]] = {}
    for run in runs:
        for message in filter(None, (*run.result_warnings, run.outcome.collapse)):
            kinds.setdefault(message.code, []).append(message.about(run.title))
    solves = [_for_all(first, len(others)) for first, *others in kinds.values()]
    inputs = by_code(text for run in runs for text in run.input_warnings)
    on_soil = {run.case.foundation.ends_in_soil for run in runs if run.case.analysis.base != "rigid"}
    return [*inputs, *[Message("study.not_same_earthquake")] * (len(on_soil) > 1), *solves, *by_code(reversals(runs))]


def pga_notes(runs: Sequence[Run]) -> list[str]:
    """Where the PGA applies: one line, or one for each kind of foundation."""
    notes = grouped(runs, lambda run: run.case.pga_note)
    return [
        Label("{what}: {text}", what=[*dict.fromkeys(run.case.foundation_name for run in same)], text=note)
        if len(notes) > 1
        else note
        for note, same in notes.items()
    ]


def _for_all(first: Message, others: int) -> Message:
    if others > 1:
        return Message("about.more_cases", message=first, count=others)
    return Message("about.one_more_case", message=first) if others else first


def reversals(runs: Sequence[Run]) -> Iterator[Message]:
    """The walls that `movement` passes at one PGA and fails at a much lower one, under the same motion."""
    movement = Criteria.presets()["movement"]
    solved = (run for run in runs if not run.outcome.error)
    for same in grouped(solved, lambda run: (run.site[:2], run.record, run.polarity)).values():
        judged = {run: run.assess(movement) for run in sorted(same, key=lambda run: run.pga)}
        passing = [run for run, found in judged.items() if found and found.passed]
        lowest = next((run for run in judged if run not in passing), None)
        if lowest and passing and passing[-1].pga >= MUCH_HIGHER * lowest.pga - 1e-9:
            found = judged[lowest]
            why = (
                f"{check_title(found.governing.name).lower()} {found.governing.value:.2g}"
                if found
                else Label("collapse")
            )
            yield Message("study.reversal", subject=lowest.title, why=why, pga=passing[-1].pga)
