"""Each check's probability of failing against PGA."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from wallquake.models.case import Case
from wallquake.models.value import Progress
from wallquake.postprocess.assessment.judging import TITLES
from wallquake.postprocess.assessment.lognormal import Curve, fit_curve, wanted_pgas
from wallquake.postprocess.figures.fragility import fragility_figure
from wallquake.postprocess.figures.style import save_figure
from wallquake.postprocess.storage.folder import output_folder
from wallquake.postprocess.storage.tables import write_csv
from wallquake.postprocess.wording import plural
from wallquake.study.plan import as_list, case_for_many, gathered, study_of
from wallquake.study.results import StudyResult
from wallquake.study.runner import Runner

USUAL_PGAS, USUAL_WAVES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8), 7
ROUNDS = 6  # of adding PGAs


@dataclass(frozen=True, eq=False)
class FragilityResult:
    result: StudyResult
    curves: dict[str, Curve]  # by check, and "any"
    added: tuple[float, ...] = ()  # the PGAs that were run beyond those asked for

    def summary(self) -> dict[str, Any]:
        """What `wallquake fragility --json` prints."""
        curves = {
            name: {**curve.summary(), "share_failed": curve.shares.tolist()} for name, curve in self.curves.items()
        }
        pgas = {"pgas_g": self.result.study.pgas, "added_pgas_g": self.added}
        return {**self.result.heading(), **pgas, "curves": curves}


def fit_fragility(
    case: Case | str | Path | None = None,
    *,
    pgas: Sequence[float] | None = None,
    records: int | None = None,
    record: Sequence[Path | str] | Path | str | None = None,
    units: str | None = None,
    dt: float | None = None,
    refine: bool | None = None,
    out: str | Path = "out",
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **overrides: Any,
) -> FragilityResult:
    """`records` counts artificial waves and `record` lists files. A collapse or an error fails every check.

    With `refine`, PGAs are added where a curve needs them. That is the default unless `pgas` are given.
    """
    record = as_list(record)  # a generator, such as Path.glob gives, can be read only once
    case, reading = case_for_many(case, record, overrides | {"units": units, "dt": dt})
    lists = {"heights": [case.wall.height], "pgas": USUAL_PGAS if pgas is None else pgas}
    study, left_out = gathered(study_of(case, record, records, USUAL_WAVES, **lists, **reading))
    with output_folder(out) as folder, Runner(folder, jobs, scheduler, progress) as runner:
        result = runner.run(study)
        curves = _curves(result)
        for _ in range(ROUNDS if refine or (refine is None and pgas is None) else 0):
            wanted = {pga for name, curve in curves.items() for pga in wanted_pgas(curve, widen=name == "any")}
            if not wanted or any(run.outcome.error for run in result.runs):
                break
            result = runner.run(study.replace(pgas=[*result.study.pgas, *wanted]))
            curves = _curves(result)
        result.write_cases(folder)
        write_csv(folder / "fragility.csv", [{"check": name, **curve.summary()} for name, curve in curves.items()])
        title = (
            f"{case.wall.height:g} m wall on {case.foundation.name}: {plural(len(study.motions), 'record')}, both "
            f"polarities, {case.criteria.name} criteria ({result.engine})"
        )
        save_figure(fragility_figure(curves, title), folder / "fragility.png")
    added = tuple(pga for pga in result.study.pgas if pga not in study.pgas)
    return FragilityResult(replace(result, left_out=left_out), curves, added)


def _curves(result: StudyResult) -> dict[str, Curve]:
    verdicts = [run.assess() for run in result.runs]
    passes = [{c.name: c.passed for c in v.checks} | {"any": v.passed} if v else {} for v in verdicts]
    names = [name for name in TITLES if any(name in each for each in passes)]
    levels, groups = [run.pga for run in result.runs], [run.record for run in result.runs]
    return {name: fit_curve(levels, [not each.get(name) for each in passes], groups) for name in (*names, "any")}
