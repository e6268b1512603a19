"""A reading's score against the paper, beside that of a blind guess.

The guess knows the paper's results but not the wall or its foundation: at each PGA it gives one answer, the best there
is. A model that scores no better has shown nothing about heights or foundations.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from statistics import median
from typing import Any

from wallquake.postprocess.assessment.height_limits import Cell, Run, Site, grouped, limits_by_record
from wallquake.postprocess.report.study import paper
from wallquake.postprocess.report.study.comparison import (
    COMPARED,
    difference,
    failing_shares,
    is_papers,
    median_differences,
    paper_limit_of,
)


def agreement(runs: Sequence[Run], cells: Sequence[Cell]) -> dict[str, Any]:
    """Empty unless the runs hold whole cells of the paper's table."""
    if not (printed := paper_limit_of(runs, cells)):
        return {}
    by_record = limits_by_record(runs, runs[0].case.criteria)
    heights = {key: [cell.height or 0 for cell in by_record[key]] for key in printed}
    ours = {
        (verdict.height, cell.foundation, cell.pga): verdict.passed
        for cell in cells
        for verdict in cell.verdicts
        if (cell.pga, cell.foundation) in printed
    }
    verdicts = {site: paper.passes(site) for site in ours}
    sites = grouped((run for run in runs if run.site in ours), lambda run: run.site)
    tilts = {(site, key): over for (site, key), over in paper.tilt_statements().items() if site in ours}
    strong = {site: same[0].case.foundation.is_rock for site, same in sites.items() if site[2] == paper.STRONG}
    failing = {
        ground: {
            "walls": len(walls := [site for site in strong if strong[site] is rock]),
            "ours": sum(not ours[site] for site in walls),
            "paper": sum(not verdicts[site] for site in walls),
        }
        for ground, rock in (("soil", False), ("rock", True))
    }
    return {
        "cells": len(printed),
        "cells_equal": sum(cell.limit == printed.get((cell.pga, cell.foundation)) for cell in cells),
        "cells_within_range": sum(min(heights[k]) <= paper.metres(printed[k]) <= max(heights[k]) for k in printed),
        "median_difference": median_differences(runs),
        "verdicts": len(verdicts),
        "verdicts_equal": sum(ours[site] == verdicts[site] for site in ours),
        "tilt_statements": len(tilts),
        "tilt_statements_equal": sum(_tilts_over(sites[site], key) == over for (site, key), over in tilts.items()),
        "failing_at_0.4_g": failing,
        "failing_shares": failing_shares(runs),
        "survey": paper.SURVEY,
        "blind_guess": {
            "cells_equal": _best([(pga, limit) for (pga, _), limit in printed.items()]),
            "verdicts_equal": _best([(site[2], passed) for site, passed in verdicts.items()]),
            "tilt_statements_equal": _best([(key, over) for (_, key), over in tilts.items()]),
            "median_difference": _blind_differences(
                {r.site: paper.paper_cases()[r.site] for r in runs if is_papers(r)}
            ),
        },
    }


def _tilts_over(runs: Sequence[Run], key: str) -> bool:
    """By the median over the records. A wall that gave no measures counts as over."""
    sizes = [abs(getattr(run.outcome.measures, key, float("inf"))) for run in runs]
    return median(sizes) > paper.TILT_LIMITS[key]


def _best(answers: Sequence[tuple[Hashable, Hashable]]) -> int:
    """Of pairs of what the guess knows and the right answer: how many the commonest answers get."""
    best: dict[Hashable, int] = {}
    for (known, _), count in Counter(answers).items():
        best[known] = max(count, best.get(known, 0))
    return sum(best.values())


def _blind_differences(cases: Mapping[Site, Mapping[str, float]]) -> dict[str, float]:
    def guess(key: str, pga: float) -> float:
        return median(values[key] for site, values in cases.items() if site[2] == pga)

    return {
        key: median(difference(key, guess(key, site[2]), values[key]) for site, values in cases.items())
        for key in COMPARED
    }
