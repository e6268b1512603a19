"""The whole check at one height after another."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pydantic import ValidationError

from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.verdict import by_hand
from wallquake.api.check import workplace
from wallquake.api.check_histories import shaken
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.faults import explained
from wallquake.models.messages import Message
from wallquake.models.results.design_check import CheckResult
from wallquake.models.value import Progress


def check_heights(
    basis: Basis,
    batches: Sequence[Sequence[float]],
    out: Path,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> list[CheckResult]:
    """Up to the end of the first batch in which one fails. A wall that fails by hand gets no time history."""
    try:
        cases = [[basis.case.at_height(height) for height in batch] for batch in batches]
    except ValidationError as error:
        cause = explained(Case, error.errors()[0])
        raise InputError(Message("limit.cannot_scale", cause=cause)) from None
    found: list[CheckResult] = []
    with workplace(basis, out, jobs, scheduler, progress) as runner:
        for batch in cases:
            for case in batch:
                checked = by_hand(replace(basis, motions=()), case)
                if runner and checked.passed:
                    checked = shaken(by_hand(basis, case), basis, runner, basis.motions)
                found.append(checked)
            if not all(each.passed for each in found):
                break
    return found
