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
from wallquake.postprocess.report.study.paper import AS_PUBLISHED, SOIL_DEPTH, SOUND, is_as_published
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
    rock_depth: float | None = None,
    also_as_published: bool = False,
    **analysis: Any,
) -> StudyResult:
    """`records` replaces the study's motions by so many artificial waves; `analysis` overrides keys of that table.

    `rock_depth` puts soft rock under each foundation that ends in soil.
    With `also_as_published`, every case is run again on the boundaries of Yang et al. (2023), for the report.
    """
    study = _changed(read_study(Path(file)), records, combine, criteria, duration, analysis)
    study = _on_rock(study, rock_depth) if rock_depth is not None else study
    return _run(study, _published(study) if also_as_published else {}, Path(out), jobs, scheduler, progress)


def reproduce(
    *,
    as_published: bool = False,
    same_earthquake: bool = False,
    both: bool = True,
    out: str | Path = "out",
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    rock_depth: float | None = None,
    **options: Any,
) -> StudyResult:
    """The study of Yang et al. (2023), with the options of `run_study`.

    It runs with one PGA at every surface, and with `both` in the other two readings as well; or in one of those alone.
    `as_published` has the paper's boundaries, and a mesh of one size round the wall, as the paper's is.
    `same_earthquake` has one PGA on the rock under every site, which lies 1.5 H or `rock_depth` under a soil.
    """
    if as_published and same_earthquake:
        raise InputError(Message("study.two_readings"))
    if rock_depth is not None and not same_earthquake and (as_published or not both):
        raise InputError(Message("study.idle_rock_depth"))
    options = _given(options)
    for key, value in (AS_PUBLISHED if as_published else SOUND if same_earthquake else {}).items():
        if str(given := options.get(key, value)).strip().casefold() != value:
            said = {"key": key, "value": value, "given": given}
            raise InputError(
                Message("study.not_as_published", **said)
                if as_published
                else Message("study.not_same_boundaries", **said)
            )
    study = read_study(PAPER_STUDY)
    if as_published:
        study = _published(study)["as_published"]
    if same_earthquake:
        study = one_earthquake(study, rock_depth)
    own = [options.pop(key, None) for key in ("records", "combine", "criteria", "duration")]
    study, others = _changed(study, own[0], own[1], own[2], own[3], options), {}
    if both and not same_earthquake and (others := _published(study)):
        others["same_earthquake"] = one_earthquake(study, rock_depth)
    return _run(study, others, Path(out), jobs, scheduler, progress)


def one_earthquake(study: Study, rock_depth: float | None = None) -> Study:
    """On our own boundaries and damping, and judged by movement."""
    study = study.replace(analysis=study.analysis.replace(**SOUND, rayleigh="elastic"), criteria="movement")
    return study.replace(rock_depth_ratio=SOIL_DEPTH) if rock_depth is None else _on_rock(study, rock_depth)


def _on_rock(study: Study, depth: float) -> Study:
    return validate(Study, dict(study) | {"rock_depth": depth, "rock_depth_ratio": None})


def _published(study: Study) -> dict[str, Study]:
    """Nothing if it is that reading already."""
    other = study.replace(analysis=study.analysis.replace(**AS_PUBLISHED, **EARLIER_MODEL))
    return {} if is_as_published(study.analysis) else {"as_published": other}


def _changed(
    study: Study,
    records: int | None,
    combine: str | None,
    criteria: str | None,
    duration: float | None,
    analysis: dict[str, Any],
) -> Study:
    check_waves(records)
    changes = {
        "analysis": dict(study.analysis) | _given(analysis),
        "motion": dict(study.motion) | _given({"duration": duration}),
        **_given({"combine": combine, "waves": records, "records": records and ()}),
        **_given({"criteria": study.criteria.overridden(criteria)}),
    }
    return validate(Study, dict(study) | changes)


def _run(
    study: Study,
    others: dict[str, Study],
    out: Path,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> StudyResult:
    """`others` are more readings, by their field of the result."""
    study, left_out = gathered(study)
    with output_folder(out), Runner(out, jobs, scheduler, progress) as runner:
        result = replace(runner.run(study), left_out=left_out)
        result.write_cases(out)
        write_csv(out / "height_limits.csv", limit_rows(result.limits))
        write_csv(out / "spread.csv", spread_rows(result.runs))
        for name, reading in others.items():
            other = runner.run(reading.replace(records=study.records))
            other = replace(other, computed=other.computed - sum(each.computed for each in result.readings))
            other.write_cases(out, f"cases_{name}.csv")
            result = replace(result, **{name: other})  # type: ignore[arg-type]
        _write_report(result, out, runner)
    return result


def _write_report(result: StudyResult, out: Path, runner: Runner) -> None:
    from wallquake.postprocess.report.study.page import Contents, write_report

    study, others = result.study, [other.runs for other in result.others.values()]
    contents = Contents(
        study.name, result.runs, study.combine, result.pseudo_static, result.warnings(), library_versions(), others
    )
    write_report(contents, out / "report.html", runner.map)


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
