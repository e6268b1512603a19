"""`check`: the design check, with its time histories and its report."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from wallquake.analysis.design_check.basis import Basis, RecordFiles
from wallquake.analysis.design_check.codes.code import Code
from wallquake.analysis.design_check.verdict import by_hand
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.models.results.design_check import CheckResult
from wallquake.models.value import Progress
from wallquake.postprocess.language import language_named
from wallquake.postprocess.storage.folder import output_folder
from wallquake.postprocess.storage.writing import ensure_writable

if TYPE_CHECKING:
    from wallquake.models.results.lightest import DesignResult
    from wallquake.study.runner import Runner

REPORT_NAME, WORD_NAME, CAD_NAME = "report.html", "report.docx", "wall.dxf"


class Papers(NamedTuple):
    """What is to be handed in, and where."""

    out: Path
    lang: str
    docx: bool
    dxf: bool

    @classmethod
    def of(cls, out: str | Path | None, lang: str, docx: bool, dxf: bool) -> Self | None:
        lang = language_named(lang)
        if out is None and (docx or dxf):
            raise InputError(Message("check.needs_out"))
        return None if out is None else cls(Path(out), lang, docx, dxf)

    @property
    def names(self) -> list[str]:
        return [REPORT_NAME, *[WORD_NAME] * self.docx, *[CAD_NAME] * self.dxf]

    def prepare(self) -> None:
        """Before any solve, so that a file that is open elsewhere costs none."""
        ensure_writable(self.out, *self.names)

    def draw(self, cases: Sequence[Case]) -> None:
        if self.dxf:
            from wallquake.postprocess.report.drawing.cad import write_dxf

            write_dxf(cases, self.out / CAD_NAME, self.lang)


def check(
    case: Case | str | Path | None = None,
    *,
    code: Code | str | Path | None = None,
    record: RecordFiles = None,
    records: int | None = None,
    time_history: bool = True,
    lang: str = "en",
    docx: bool = False,
    dxf: bool = False,
    out: str | Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **overrides: Any,
) -> CheckResult:
    """Check a wall against its case's code, or `railway` if it names none. With `out`, write report.html there.

    `docx` and `dxf` add report.docx and wall.dxf.
    `code` names another, or a code file. `record` lists files and `records` counts artificial waves.
    `overrides` are those of `make_case`, and `approach`, `base_adhesion`, `passive_share`, `front_soil` and `toe_soil`.
    """
    papers, basis = Papers.of(out, lang, docx, dxf), Basis.of(case, code, record, records, time_history, **overrides)
    checked = by_hand(basis, basis.case)
    with workplace(basis, out, jobs, scheduler, progress) as runner:
        if papers:
            papers.prepare()
        if runner and not checked.liquefies:
            from wallquake.api.check_histories import shaken

            checked = shaken(checked, basis, runner, basis.motions)
        return reported(checked, runner, papers) if papers else checked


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
    checked: CheckResult, runner: "Runner | None", papers: Papers, design: "DesignResult | None" = None
) -> CheckResult:
    """Writes the report, and gives the result with the history that the report shows."""
    from wallquake.postprocess.report.calculation import write_check_report

    if runner:
        from wallquake.api.check_histories import with_worst_history

        checked = with_worst_history(checked, runner)
    papers.draw([checked.case])
    write_check_report(checked, papers.out / REPORT_NAME, papers.lang, design, papers.docx)
    return checked
