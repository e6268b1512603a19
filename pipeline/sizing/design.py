"""`design`: the lightest wall, or a table of them by height, with their files."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wallquake.analysis.design_check.basis import Basis, RecordFiles
from wallquake.analysis.design_check.codes.code import Code
from wallquake.api.check import REPORT_NAME, Papers, reported, workplace
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.toml import validate
from wallquake.models.messages import Message
from wallquake.models.parts.bounds import Bounds
from wallquake.models.results.lightest import DesignResult
from wallquake.models.results.section_table import SectionTable
from wallquake.models.value import Progress
from wallquake.postprocess.storage.writing import write_text
from wallquake.sizing.by_height import heights_of, on_its_site, section_table
from wallquake.sizing.lightest import Designer, Stage

if TYPE_CHECKING:
    from wallquake.study.runner import Runner

CASE_NAME, MISS_NAME, TABLE_NAME, DRAWING_NAME = "case.toml", "nearest-miss.toml", "sections.csv", "sections.svg"


def design(
    case: Case | str | Path | None = None,
    *,
    bounds: Bounds | Mapping[str, Any] | None = None,
    heights: str | Iterable[float] | None = None,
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
) -> DesignResult | SectionTable:
    """The keywords are those of `check`. `bounds` maps a size to its least and most, or to one value that fixes it.

    With `heights`, such as "3:10", the result is a table of sections.
    With `out`, write the case files and the report there, and keep the time histories, so that a second call resumes.
    """
    if heights is not None and overrides.get("height") is not None:
        raise InputError(Message("design.two_heights"))
    papers, basis = Papers.of(out, lang, docx, dxf), Basis.of(case, code, record, records, time_history, **overrides)
    ranges, stage = validate(Bounds, {} if bounds is None else bounds, "bounds"), Stage(progress)
    cases = [] if heights is None else [on_its_site(basis.case, height) for height in heights_of(heights)]
    with workplace(basis, out, jobs, scheduler, stage.of_cases) as runner:
        if papers:
            papers.prepare()
        designer = Designer(basis, runner, stage)
        if not cases:
            result = designer.under_new_waves(designer.lightest(basis.case, ranges))
            return _written(result, basis, runner, papers) if papers else result
        table = section_table(designer, cases, ranges)
        if papers:
            _write_table(table, basis, papers)
        return table


def _written(result: DesignResult, basis: Basis, runner: "Runner | None", papers: Papers) -> DesignResult:
    _write_case(result, basis, papers.out / (CASE_NAME if result.passed else MISS_NAME))
    if not result.passed and (papers.out / CASE_NAME).exists():
        warning = Message("design.stale_case", path=papers.out / CASE_NAME)
        result = replace(result, check=replace(result.check, warnings=(*result.check.warnings, warning)))
    return replace(result, check=reported(result.check, runner if result.check.movement else None, papers, result))


def _write_table(table: SectionTable, basis: Basis, papers: Papers) -> None:
    from wallquake.postprocess.report.calculation.of_table import write_table_report
    from wallquake.postprocess.report.drawing.family import family_svg
    from wallquake.postprocess.storage.tables import write_csv

    write_csv(papers.out / TABLE_NAME, table.rows())
    for each in table.passing:
        _write_case(each, basis, papers.out / "sections" / f"{each.case.wall.height:g}m.toml")
    if cases := [each.case for each in table.passing]:
        write_text(papers.out / DRAWING_NAME, family_svg(cases, papers.lang))
        papers.draw(cases)
    write_table_report(table, papers.out / REPORT_NAME, papers.lang, papers.docx)


def _write_case(result: DesignResult, basis: Basis, path: Path) -> None:
    from wallquake.models.files.case_writing import case_text

    verdict = (
        "The lightest wall found that passes" if result.passed else "This wall FAILS. It is the nearest miss under"
    )
    heading, case = f"# {verdict} the code {result.check.code!r}.\n", result.case
    if basis.source:
        case = case.replace(motion=case.motion.replace(record=basis.source))
    elif case.motion.record and len(basis.motions) > 1:
        heading += "# It was found under several motions, of which only the first is named here.\n"
    write_text(path, heading + case_text(case, path.parent))
