"""The tables that set each reading of the paper's model beside the paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from wallquake.models.results.pseudo_static import PseudoStatic
from wallquake.postprocess.assessment.cautions import pga_notes
from wallquake.postprocess.assessment.height_limits import Cell, Run, Site, grouped, height_limits
from wallquake.postprocess.report.study import paper, scores, sheets
from wallquake.postprocess.report.study.comparison import COMPARED, is_papers, medians, reading_name
from wallquake.postprocess.report.study.conclusions import Conclusion, conclusions
from wallquake.postprocess.report.study.sheets import Entry, Sheet, sheet


@dataclass(frozen=True, eq=False)
class Reading:
    runs: Sequence[Run]
    combine: str
    railway: dict[Site, PseudoStatic]

    @property
    def name(self) -> str:
        return reading_name(self.runs)

    @property
    def meaning(self) -> str:
        analysis = self.runs[0].case.analysis
        model = f"Its sides are {analysis.sides.replace('_', '-')}, and its damping {analysis.rayleigh}."
        return " ".join([*pga_notes(self.runs), model])

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return height_limits(self.runs, self.runs[0].case.criteria, self.combine)

    @cached_property
    def agreement(self) -> dict[str, Any]:
        return scores.agreement(self.runs, self.cells)

    @cached_property
    def conclusions(self) -> list[Conclusion]:
        return list(conclusions(self.runs, self.railway))


def score_sheet(readings: Sequence[Reading]) -> Sheet:
    scored = [reading.agreement for reading in readings]
    first, columns = scored[0], [*scored, scored[0]["blind_guess"]]
    rows = [
        [f"{title}, of {first[key]}", *(str(each[f"{key}_equal"]) for each in columns)]
        for key, title in (("cells", "Height limits"), ("verdicts", "Verdicts"), ("tilt_statements", "Tilt statements"))
    ]
    for key, title in COMPARED.items():
        form = ".3f" if key == "eccentricity_ratio" else ".0%"
        values = [each["median_difference"][key] for each in columns]
        shown = [format(value, form) if value < float("inf") else "unbounded" for value in values]
        rows.append([f"Median difference: {title.split(',')[0]}", *shown])
    for ground, counts in first["failing_at_0.4_g"].items():
        title = f"Walls on {ground} that fail at 0.4 g, of {counts['walls']} (paper: {counts['paper']})"
        rows.append([title, *(str(each["failing_at_0.4_g"][ground]["ours"]) for each in scored), ""])
    found = [sum(each.verdict == "found" for each in reading.conclusions) for reading in readings]
    rows.append([f"Conclusions found, of {len(readings[0].conclusions)}", *map(str, found), ""])
    return sheet(["Agreement with the paper", *(reading.name for reading in readings), "Blind guess"], rows)


def survey_sheet(readings: Sequence[Reading]) -> Sheet:
    """The share of walls that fail at 0.4 g."""
    shares = [reading.agreement["failing_shares"] for reading in readings]
    rows: list[list[Entry | str]] = [
        [
            f"On {ground}, {'all heights' if height == 'all' else height + ' m'}",
            *(f"{each[ground][height]:.0%}" for each in shares),
            f"{paper.SURVEY[ground]:.0%}" * (height == "all"),
        ]
        for ground, heights in shares[0].items()
        for height in heights
    ]
    return sheet(["Walls that fail at 0.4 g", *(reading.name for reading in readings), "Damaged at Wenchuan"], rows)


def tilt_sheet(readings: Sequence[Reading]) -> Sheet:
    """Each of the paper's statements on tilt, with our medians in 1/1000."""
    statements, rows = paper.tilt_statements(), []
    ours = {key: [medians(reading.runs, key) for reading in readings] for key in paper.TILT_LIMITS}
    strong = (run for run in readings[0].runs if is_papers(run) and run.pga == paper.STRONG)
    for site in grouped(strong, lambda run: run.site):
        row: list[Entry | str] = [*sheets.site_cells(site)[:2]]
        for key, limit in paper.TILT_LIMITS.items():
            row.append(f"{'over' if (over := statements[site, key]) else 'under'} {1000 * limit:g}")
            for value in (each.get(site) for each in ours[key]):
                tone = "same" if (value is None or abs(value) > limit) == over else "differs"
                row.append(Entry("no result" if value is None else f"{1000 * value:z.1f}", tone=tone))
        rows.append(row)
    names = ["paper", *(reading.name.lower() for reading in readings)]
    return sheet(["H, m", "Foundation", *(f"{kind}: {name}" for kind in ("Peak", "Residual") for name in names)], rows)


def conclusion_sheet(readings: Sequence[Reading]) -> Sheet:
    tones = {"found": "same", "not found": "differs"}
    rows = [
        [
            Entry(same[0].claim),
            Entry(same[0].rule),
            *(Entry(each.verdict, each.evidence, tones.get(each.verdict, "")) for each in same),
        ]
        for same in zip(*(reading.conclusions for reading in readings), strict=True)
    ]
    return sheet(["Conclusion", "Rule", *(reading.name for reading in readings)], rows)
