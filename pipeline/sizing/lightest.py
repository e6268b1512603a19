"""The lightest wall that passes `check`, at the height and on the site of a case."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wallquake.analysis.design_check.basis import Basis, RecordFiles
from wallquake.analysis.design_check.codes.code import Code
from wallquake.analysis.design_check.situations import movement_checks
from wallquake.analysis.design_check.verdict import by_hand, movement_under
from wallquake.api.check import REPORT_NAME, reported, workplace
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.toml import validate
from wallquake.models.messages import Label, Message
from wallquake.models.parts.bounds import Bounds
from wallquake.models.results.design_check import CheckResult, CodeCheck
from wallquake.models.results.lightest import DesignResult
from wallquake.models.value import Progress
from wallquake.postprocess.language import language_named
from wallquake.postprocess.storage.writing import ensure_writable, write_text
from wallquake.sizing.lattice import Lattice
from wallquake.sizing.search import Search

if TYPE_CHECKING:
    from wallquake.study.runner import Runner

CASE_NAME, MISS_NAME = "case.toml", "nearest-miss.toml"


def design(
    case: Case | str | Path | None = None,
    *,
    bounds: Bounds | Mapping[str, Any] | None = None,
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
) -> DesignResult:
    """The keywords are those of `check`. `bounds` maps a size to its least and most, or to one value that fixes it.

    With `out`, write case.toml and report.html there, and keep the time histories, so that a second call resumes.
    """
    lang, basis = language_named(lang), Basis.of(case, code, record, records, time_history, **overrides)
    given, spreads = basis.case.wall, basis.code.section.step_spread
    spread = spreads[given.material.is_masonry] if spreads and not given.reinforced else None
    lattice = Lattice(basis.case, validate(Bounds, {} if bounds is None else bounds, "bounds"), spread)
    original, stage = by_hand(replace(basis, motions=()), basis.case), _Stage(progress)
    with workplace(basis, out, jobs, scheduler, stage.of_cases) as runner:

        def moved(wall: Case) -> list[CodeCheck]:
            from wallquake.api.check_histories import shake, shakings_of

            assert runner
            stage.begin(Label("wall {shaken}, {area:.2f} m2", shaken=search.shaken + 1, area=wall.wall.section.area))
            shakings = shakings_of(shake(basis, wall, runner, basis.motions))
            return list(movement_checks(wall, basis.code, movement_under(basis.code, shakings)))

        def settled(wall: Case) -> float:
            if not runner:
                return 0.0
            from wallquake.api.check_histories import shaken

            stage.begin(Label("finer mesh"))
            return shaken(by_hand(basis, wall), basis, runner, basis.motions).governing.usage

        if out is not None:
            ensure_writable(Path(out), REPORT_NAME)
        search = Search(basis, lattice, moved if runner else None, stage.of_screening)
        if (found := lattice.case_of(search.run(settled))) is None:
            raise InputError(Message("design.no_wall"))
        checked, fresh = _confirmed(basis, found, runner, stage)
        histories = search.shaken * 2 * len(basis.motions)
        counts = len(search.screen.usages), search.shaken, histories, search.exhausted
        result = DesignResult(checked, original, fresh, lattice.bounds, *counts)
        return result if out is None else _written(result, basis, runner, Path(out), lang)


def _confirmed(
    basis: Basis, case: Case, runner: "Runner | None", stage: "_Stage"
) -> tuple[CheckResult, CheckResult | None]:
    """Under the search's motions, whose results are stored by now; and, if it passes, under new waves."""
    checked = by_hand(basis, case)
    if not (runner and checked.passed):
        return by_hand(replace(basis, motions=()), case), None
    from wallquake.api.check_histories import shaken

    seen = shaken(checked, basis, runner, basis.motions)
    if not seen.passed:
        return seen, None
    stage.begin(Label("new waves"))
    return seen, shaken(checked, basis, runner, basis.unseen())


def _written(result: DesignResult, basis: Basis, runner: "Runner | None", out: Path, lang: str) -> DesignResult:
    from wallquake.models.files.case_writing import case_text

    verdict = (
        "The lightest wall found that passes" if result.passed else "This wall FAILS. It is the nearest miss under"
    )
    heading = f"# {verdict} the code {result.check.code!r}.\n"
    case = result.case
    if basis.source:
        case = case.replace(motion=case.motion.replace(record=basis.source))
    elif case.motion.record and len(basis.motions) > 1:
        heading += "# It was found under several motions, of which only the first is named here.\n"
    write_text(out / (CASE_NAME if result.passed else MISS_NAME), heading + case_text(case, out))
    if not result.passed and (out / CASE_NAME).exists():
        warning = Message("design.stale_case", path=out / CASE_NAME)
        result = replace(result, check=replace(result.check, warnings=(*result.check.warnings, warning)))
    return replace(result, check=reported(result.check, runner if result.check.movement else None, out, lang, result))


class _Stage:
    """Progress, wall by wall: the runner counts the cases of all walls together."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._name, self._before, self._total = progress, "", 0, 0

    def begin(self, name: str) -> None:
        self._name, self._before = name, self._total

    def of_cases(self, stage: str, done: int, total: int) -> None:
        if stage == "cases":
            stage, done, total, self._total = self._name, done - self._before, total - self._before, total
        if self._progress and total:
            self._progress(stage, done, total)

    def of_screening(self, walls: int) -> None:
        if self._progress and not self._name and walls % 25 == 1:
            self._progress("screening", walls, walls + 200)  # how many it takes is not known ahead
