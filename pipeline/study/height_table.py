"""Run a study, and write its tables and report."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from wallquake.analysis.source_digest import library_versions
from wallquake.models.errors import InputError
from wallquake.models.files.toml import validate
from wallquake.models.messages import Message
from wallquake.models.parts.settings import EARLIER_MODEL
from wallquake.models.value import Progress
from wallquake.postprocess.report.study.paper import AS_PUBLISHED, is_as_published
from wallquake.postprocess.storage.folder import output_folder
from wallquake.postprocess.storage.tables import limit_rows, spread_rows, write_csv
from wallquake.study.plan import Study, check_waves, gathered, read_study
from wallquake.study.results import StudyResult
from wallquake.study.runner import Runner

PAPER_STUDY = Path(__file__).with_name("yang2023.toml")


def run_study(
    file: str | Path,
    *,
    out: str | Path = "out",
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    records: int | None = None,
    combine: str | None = None,
    criteria: str | None = None,
    duration: float | None = None,
    also_as_published: bool = False,
    **analysis: Any,
) -> StudyResult:
    """`records` replaces the study's motions by so many artificial waves; `analysis` overrides keys of that table.

    With `also_as_published`, every case is run again on the boundaries of Yang et al. (2023), for the report.
    """
    study, out = read_study(Path(file)), Path(out)
    check_waves(records)
    changes = {
        "analysis": dict(study.analysis) | _given(analysis),
        "motion": dict(study.motion) | _given({"duration": duration}),
        **_given({"combine": combine, "waves": records, "records": records and ()}),
        **_given({"criteria": study.criteria.overridden(criteria)}),
    }
    study, left_out = gathered(validate(Study, dict(study) | changes))
    with output_folder(out), Runner(out, jobs, scheduler, progress) as runner:
        result = replace(runner.run(study), left_out=left_out)
        result.write_cases(out)
        write_csv(out / "height_limits.csv", limit_rows(result.limits))
        write_csv(out / "spread.csv", spread_rows(result.runs))
        if also_as_published and not is_as_published(study.analysis):
            other = runner.run(study.replace(analysis=study.analysis.replace(**AS_PUBLISHED, **EARLIER_MODEL)))
            result = replace(result, as_published=replace(other, computed=other.computed - result.computed))
            other.write_cases(out, "cases_as_published.csv")
        _write_report(result, out, runner)
    return result


def reproduce(*, as_published: bool = False, both: bool = True, **options: Any) -> StudyResult:
    """The study of Yang et al. (2023), with the options of `run_study`.

    It runs on our boundaries, and with `both` on the paper's as well; with `as_published`, on the paper's alone.
    Those go with a mesh of one size round the wall, as the paper's is.
    """
    for key, value in AS_PUBLISHED.items() if as_published else ():
        if str(options.get(key) or value).strip().casefold() != value:
            raise InputError(Message("study.not_as_published", key=key, value=value, given=options[key]))
        options[key] = value
    if as_published:
        options = EARLIER_MODEL | _given(options)
    return run_study(PAPER_STUDY, also_as_published=both, **options)


def _write_report(result: StudyResult, out: Path, runner: Runner) -> None:
    from wallquake.postprocess.report.study.page import Contents, write_report

    study, other = result.study, result.as_published.runs if result.as_published else ()
    contents = Contents(
        study.name, result.runs, study.combine, result.pseudo_static, result.warnings(), library_versions(), other
    )
    write_report(contents, out / "report.html", runner.map)


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
