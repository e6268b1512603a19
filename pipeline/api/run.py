"""One wall and one earthquake, to a verdict."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from wallquake.analysis.design_check.basis import following_its_code
from wallquake.analysis.design_check.pseudo_static import compare, hand_values
from wallquake.analysis.planning import check_steps
from wallquake.analysis.source_digest import library_versions
from wallquake.api.drawing_helper import drawing_helper
from wallquake.meshing import build_mesh
from wallquake.models.case import Case
from wallquake.models.earthquake.processing import ground_motion
from wallquake.models.files.case_file import doubts, make_case
from wallquake.models.files.toml import validate
from wallquake.models.messages import Message, codes
from wallquake.models.parts.criteria import Criteria
from wallquake.models.results.history import History
from wallquake.models.results.pseudo_static import HandValues, PseudoStatic
from wallquake.models.value import Progress
from wallquake.postprocess.assessment.judging import Assessment, assess, understated
from wallquake.postprocess.assessment.presets import by_preset, verdict_summary, why_they_differ
from wallquake.postprocess.figures.run import draw_run, loading_meanwhile
from wallquake.postprocess.language import language_named
from wallquake.postprocess.storage.folder import output_folder
from wallquake.postprocess.storage.result_file import RESULT_NAME, read_history, write_history
from wallquake.postprocess.storage.writing import ensure_writable
from wallquake.study.wait_notice import announce_wait


@dataclass(frozen=True, eq=False)
class Result:
    history: History
    assessment: Assessment

    @property
    def passed(self) -> bool:
        return self.assessment.passed

    @cached_property
    def verdicts(self) -> dict[str, Assessment]:
        """Under each preset as it is shipped."""
        return by_preset(self.assessment.measures, self.history.case.foundation)

    @cached_property
    def pseudo_static(self) -> tuple[PseudoStatic, ...]:
        case, motion = self.history.case, self.history.motion
        if motion.vertical is not None and motion.pga and case.motion.vertical_ratio is None:
            case = case.replace(motion={"vertical_ratio": min(2.0, float(abs(motion.vertical).max()) / motion.pga)})
        return compare(case, self.history.pga)

    @cached_property
    def hand_values(self) -> HandValues:
        return hand_values(self.history.case, self.history.pga)

    @property
    def warnings(self) -> tuple[Message, ...]:
        history, release = self.history, self.history.versions["wallquake"]
        earlier = [Message("result.other_release", release=release)] * (release != library_versions()["wallquake"])
        of_inputs = *doubts(history.case), *history.motion.warnings
        return (*of_inputs, *history.warnings, *understated(history.case), *self.assessment.warnings(), *earlier)

    def summary(self) -> dict[str, Any]:
        """What `wallquake run --json` prints, with inf for null."""
        history = self.history
        return {
            "engine": history.engine,
            "pga_applies": history.case.pga_applies,
            **self.assessment.summary(),
            "verdicts": verdict_summary(self.verdicts),
            "verdicts_note": why_they_differ(self.verdicts),
            "solve_seconds": history.solve_seconds,
            "elements": len(history.mesh.quads),
            "steps": len(history.series.time) - 1,
            "missed_steps": history.missed_steps,
            "energy_error": history.energy.error,
            "natural_frequency_hz": history.natural_frequency,
            "mesh_frequency_hz": history.mesh_frequency,
            "section_envelope": history.sections and history.sections.summary(),
            "motion": list(history.motion.steps),
            "pseudo_static": {method.method: asdict(method) for method in self.pseudo_static},
            **asdict(self.hand_values),
            "warnings": list(self.warnings),
            "warning_codes": codes(self.warnings),
        }

    def recheck(self, criteria: str | None = None, **limits: float | None) -> "Result":
        """The same history under another preset, or with some limits changed. Nothing is solved."""
        changes = {key: limit for key, limit in limits.items() if limit is not None}
        base = self.assessment.criteria
        if criteria is not None:
            base = validate(Criteria, base.overridden(criteria), "criteria")
        if changes:
            name = f"{base.name.removesuffix(' (modified)')} (modified)"
            base = validate(Criteria, {**dict(base), "name": name, **changes}, "criteria")
        history = replace(self.history, case=self.history.case.replace(criteria=base))
        return Result(history, assess(history))

    def save(self, folder: str | Path) -> Path:
        """Write result.h5, and give its path."""
        with output_folder(folder, of=self.history):
            write_history(self.history, Path(folder) / RESULT_NAME)
        return Path(folder) / RESULT_NAME

    def draw(self, folder: str | Path) -> None:
        """Write the figures as PNG files."""
        self._draw(Path(folder))

    def report(self, folder: str | Path, lang: str = "en", figures: bool = True) -> Path:
        """Write report.html, in `en` or `zh`, with the figures beside it, and give its path."""
        return self._report(Path(folder), language_named(lang), figures)

    def _draw(self, folder: Path, helper: Callable[..., Any] | None = None) -> dict[str, bytes]:
        with output_folder(folder, of=self.history):
            return draw_run(self.history, self.assessment, self.pseudo_static, self.hand_values, folder, helper)

    def _report(self, folder: Path, lang: str, figures: bool, helper: Callable[..., Any] | None = None) -> Path:
        from wallquake.postprocess.report.calculation import write_run_report

        found, path = (self.history, self.assessment, self.pseudo_static, self.hand_values), folder / "report.html"
        with output_folder(folder, of=self.history):
            write_run_report(*found, self.warnings, path, lang, self._draw(folder, helper) if figures else None)
        return path


def run(
    case: Case | str | Path | None = None,
    *,
    out: str | Path | None = None,
    figures: bool = True,
    progress: Progress | None = None,
    lang: str = "en",
    **overrides: Any,
) -> Result:
    """Solve and check a case, a case file or the defaults; `overrides` are those of `make_case`.

    With `out`, the result, its figures and its report in `lang` are written to that folder.
    """
    case, lang = following_its_code(make_case(case, **overrides)), language_named(lang)
    motion = ground_motion(case.motion)
    check_steps(case, motion.duration)
    drawn = figures and out is not None
    with drawing_helper(drawn) as helper, nullcontext() if out is None else output_folder(out):
        mesh = build_mesh(case)
        if out is not None:
            ensure_writable(Path(out), RESULT_NAME)
        announce_wait([(case, motion.duration)])

        from wallquake.analysis.simulation import simulate

        with loading_meanwhile() if drawn else nullcontext():
            history = simulate(case, mesh, motion, progress)
        result = Result(history, assess(history))
        if out is not None:
            result.save(out)
            result._report(Path(out), lang, figures, helper)
    return result


def load(path: str | Path) -> Result:
    """A stored result, from its file or its folder."""
    history = read_history(path)
    return Result(history, assess(history))
