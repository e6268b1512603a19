"""`check`: the design check, with its time histories and its report."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wallquake.analysis.design_check.basis import Basis, RecordFiles
from wallquake.analysis.design_check.codes.code import Code
from wallquake.analysis.design_check.verdict import by_hand
from wallquake.models.case import Case
from wallquake.models.results.design_check import CheckResult
from wallquake.models.value import Progress
from wallquake.postprocess.language import language_named
from wallquake.postprocess.storage.folder import output_folder
from wallquake.postprocess.storage.writing import ensure_writable

if TYPE_CHECKING:
    from wallquake.models.results.lightest import DesignResult
    from wallquake.study.runner import Runner

REPORT_NAME = "report.html"


def check(
    case: Case | str | Path | None = None,
    *,
    code: Code | str | Path | None = None,
    record: RecordFiles = None,
    records: int | None = None,
    time_history: bool = True,
    lang: str = "en",
    out: str | Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **overrides: Any,
) -> CheckResult:
    """Check a wall against its case's code, or `railway` if it names none. With `out`, write report.html there.

    `code` names another, or a code file. `record` lists files and `records` counts artificial waves.
    `overrides` are those of `make_case`, and `approach`, `base_adhesion`, `passive_share`, `front_soil` and `toe_soil`.
    """
    lang, basis = language_named(lang), Basis.of(case, code, record, records, time_history, **overrides)
    checked = by_hand(basis, basis.case)
    with workplace(basis, out, jobs, scheduler, progress) as runner:
        if runner:
            from wallquake.api.check_histories import shaken

            checked = shaken(checked, basis, runner, basis.motions)
        return checked if out is None else reported(checked, runner, Path(out), lang)


@contextmanager
def workplace(
    basis: Basis, out: str | Path | None, jobs: int | None, scheduler: str | None, progress: Progress | None
) -> Iterator["Runner | None"]:
    """The output folder, and workers if there are time histories. With no `out`, their results are not kept."""
    with ExitStack() as stack:
        if out is not None:
            stack.enter_context(output_folder(out))
        if not basis.motions:
            yield None
            return
        from wallquake.study.runner import Runner

        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()) if out is None else out)
        yield stack.enter_context(Runner(folder, jobs, scheduler, progress))


def reported(
    checked: CheckResult, runner: "Runner | None", out: Path, lang: str, design: "DesignResult | None" = None
) -> CheckResult:
    """Writes the report, and gives the result with the history that the report shows."""
    from wallquake.postprocess.report.calculation import write_check_report

    ensure_writable(out, REPORT_NAME)
    if runner:
        from wallquake.api.check_histories import with_worst_history

        checked = with_worst_history(checked, runner)
    write_check_report(checked, out / REPORT_NAME, lang, design)
    return checked
