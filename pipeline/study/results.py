"""A study's outcomes, judged and reduced."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from wallquake.analysis.design_check.pseudo_static import pseudo_static
from wallquake.models.messages import Message, codes
from wallquake.models.results.pseudo_static import PseudoStatic
from wallquake.postprocess.assessment.cautions import pga_notes, warnings_of
from wallquake.postprocess.assessment.height_limits import Cell, Run, Site, height_limits, limits_by_preset
from wallquake.postprocess.assessment.presets import why_limits_differ
from wallquake.postprocess.report.study.conclusions import conclusions
from wallquake.postprocess.report.study.scores import agreement
from wallquake.postprocess.storage.outcome import Outcome
from wallquake.postprocess.storage.tables import case_rows, limit_rows, write_csv
from wallquake.study.jobs import Job
from wallquake.study.plan import Study


@dataclass(frozen=True, eq=False)
class StudyResult:
    study: Study
    runs: tuple[Run, ...]
    limits: tuple[Cell, ...]
    computed: int  # cases solved this time; the others were stored already
    left_out: tuple[Message, ...] = ()  # warnings of the files that were not taken for records
    as_published: "StudyResult | None" = None  # the same cases on the boundaries of Yang et al. (2023)
    same_earthquake: "StudyResult | None" = None  # and with one motion on the rock under every site

    @property
    def others(self) -> "dict[str, StudyResult]":
        """The other readings that were run, by their field."""
        return {name: other for name in ("as_published", "same_earthquake") if (other := getattr(self, name))}

    @property
    def readings(self) -> "list[StudyResult]":
        return [self, *self.others.values()]

    def pga_notes(self) -> list[str]:
        return pga_notes(self.runs)

    @property
    def engine(self) -> str:
        return str(self.runs[0].case.analysis.engine)

    @cached_property
    def verdicts(self) -> dict[str, tuple[Cell, ...]]:
        """The height limits under each preset as it is shipped."""
        return limits_by_preset(self.runs, self.study.combine)

    @cached_property
    def pseudo_static(self) -> dict[Site, dict[str, PseudoStatic]]:
        sites = {run.site: run for run in self.runs}
        return {site: {m: pseudo_static(r.case, r.pga, m) for m in ("railway", "full")} for site, r in sites.items()}

    def agreement(self) -> dict[str, Any]:
        """With Yang et al. (2023); empty unless the study has the paper's own cases."""
        if not (scores := agreement(self.runs, self.limits)):
            return {}
        tested = conclusions(self.runs, {site: each["railway"] for site, each in self.pseudo_static.items()})
        return {**scores, "conclusions": [each.summary() for each in tested]}

    def warnings(self) -> list[Message]:
        """Every kind that a single run gives. cases.csv has each case's own."""
        own = [*self.left_out, *warnings_of(self.runs)]
        others = [(name, text) for name, other in self.others.items() for text in other.warnings() if text not in own]
        return own + [
            Message("about.as_published", message=text)
            if name == "as_published"
            else Message("about.same_earthquake", message=text)
            for name, text in others
        ]

    def heading(self) -> dict[str, Any]:
        """The keys that the JSON of every command for many cases has."""
        return {
            "engine": self.engine,
            "criteria": self.study.criteria.name,
            "pga_applies": {run.site[1]: run.case.pga_applies for run in self.runs},
            "computed": self.computed,
            "failed": sum(bool(run.outcome.error) for run in self.runs),
            "warnings": self.warnings(),
            "warning_codes": codes(self.warnings()),
        }

    def summary(self) -> dict[str, Any]:
        """What `wallquake study --json` prints, with inf for null."""
        return {
            **self.heading(),
            "combine": self.study.combine,
            "reused": len(self.runs) - self.computed,
            "height_limits": limit_rows(self.limits),
            "verdicts": {name: limit_rows(cells) for name, cells in self.verdicts.items()},
            "verdicts_note": why_limits_differ(self.verdicts),
            "paper": self.agreement() or None,
            "cases": case_rows(self.runs),
            **{name: other.summary() for name, other in self.others.items()},
        }

    def write_cases(self, folder: Path, name: str = "cases.csv") -> None:
        write_csv(folder / name, case_rows(self.runs))


def reduce_study(study: Study, jobs: Sequence[Job], outcomes: Mapping[str, Outcome], computed: int) -> StudyResult:
    runs = tuple(Run(job.case, job.ground, job.record, outcomes[job.key]) for job in jobs)
    return StudyResult(study, runs, height_limits(runs, study.criteria, study.combine), computed)
