"""Our numbers beside the paper's."""

import math
from collections.abc import Sequence
from statistics import median

from wallquake.models.case import Case
from wallquake.models.messages import Label
from wallquake.models.parts.foundation import Foundation
from wallquake.postprocess.assessment.height_limits import Cell, Run, Site, grouped
from wallquake.postprocess.report.study.paper import STRONG, is_as_published, paper_cases, paper_limits

COMPARED = {"kc": "Kc", "ko": "Ko", "eccentricity_ratio": "e/B", "toe_pressure_kpa": "Toe pressure, kPa"}


def is_papers(run: Run) -> bool:
    """Whether wall, fill and foundation are the paper's own, and not only named like them."""
    case = run.case
    return (
        run.site in paper_cases()
        and not case.water.is_present
        and case.foundation.replace(rock_depth=None) == Foundation.model_validate(case.foundation.name)
        and (case.wall, case.fill) == (Case().wall.at_height(case.wall.height), Case().fill)
    )


def reading_name(runs: Sequence[Run]) -> str:
    if is_as_published(runs[0].case.analysis):
        return Label("As published")
    return Label("Same earthquake") if any(run.case.foundation.rock_depth for run in runs) else Label("Our model")


def failing_shares(runs: Sequence[Run]) -> dict[str, dict[str, float]]:
    """Of the cases at the strongest PGA, on soil and on rock: at each height, and at all."""

    def share(same: Sequence[Run]) -> float:
        return sum(not ((found := run.assess()) and found.passed) for run in same) / len(same)

    strong = grouped(
        (run for run in runs if run.pga == STRONG), lambda run: "rock" if run.case.foundation.is_rock else "soil"
    )
    return {
        ground: {f"{height:g}": share(each) for height, each in grouped(same, lambda run: run.site[0]).items()}
        | {"all": share(same)}
        for ground, same in strong.items()
    }


def medians(runs: Sequence[Run], key: str) -> dict[Site, float]:
    """Of one measure over each site's records; sites with no result are left out."""
    sites = grouped((run for run in runs if run.outcome.measures), lambda run: run.site)
    return {site: median(getattr(run.outcome.measures, key) for run in same) for site, same in sites.items()}


def paper_limit_of(runs: Sequence[Run], cells: Sequence[Cell]) -> dict[tuple[float, str], str]:
    """For the cells that were run at exactly the paper's three heights."""
    sites = {run.site for run in runs if is_papers(run)}
    whole = [
        c for c in cells if len(c.verdicts) == 3 and all((v.height, c.foundation, c.pga) in sites for v in c.verdicts)
    ]
    return {(cell.pga, cell.foundation): paper_limits()[cell.pga, cell.foundation] for cell in whole}


def difference(key: str, ours: float, theirs: float) -> float:
    """Relative to the paper's value, except for e/B, which is a ratio already."""
    return abs(ours - theirs) / (1 if key == "eccentricity_ratio" else theirs)


def median_differences(runs: Sequence[Run]) -> dict[str, float]:
    differences, comparable = {}, [run for run in runs if is_papers(run)]
    for key in COMPARED:
        each = [difference(key, ours, paper_cases()[site][key]) for site, ours in medians(comparable, key).items()]
        differences[key] = median(each) if each else math.inf
    return differences
