"""Height limits on the console."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from wallquake.commands.console import print_table, verdict

if TYPE_CHECKING:
    from wallquake.api.height_limit import CodeLimit, LimitResult
    from wallquake.postprocess.assessment.height_limits import Verdict
    from wallquake.study.results import StudyResult

_MOST_ROWS = 16


def print_study(result: "StudyResult", out: Path) -> None:
    from wallquake.postprocess.assessment.presets import why_limits_differ
    from wallquake.postprocess.wording import plural

    readings = result.readings
    _print_reading(result)
    rows = [
        (f"{same[0].pga:g}", same[0].foundation, *(f"{cell.limit} ({cell.governing})" for cell in same))
        for same in zip(*result.verdicts.values(), strict=True)
    ]
    print_table(("PGA, g", "Foundation", *result.verdicts), rows)
    print(why_limits_differ(result.verdicts), end="\n\n")
    for other in readings[1:]:
        _print_reading(other)
    computed, cases = sum(each.computed for each in readings), sum(len(each.runs) for each in readings)
    print(f"{plural(computed, 'case')} computed, {cases - computed} reused.")
    more = "".join(f", cases_{name}.csv" for name in result.others)
    print(f"Wrote report.html, cases.csv{more}, height_limits.csv and spread.csv to {out}")


def _print_reading(result: "StudyResult") -> None:
    from wallquake.postprocess.report.study.paper import is_as_published

    study, names = result.study, [foundation.name for foundation in result.study.foundations]
    cells = {(cell.pga, cell.foundation): f"{cell.limit} ({cell.governing})" for cell in result.limits}
    boundaries = "; as published: rigid base, viscous sides" * is_as_published(study.analysis)
    boundaries += "; the same earthquake" * bool(study.rock_depth or study.rock_depth_ratio)
    print(f"Height limits in m, and what governs; {study.criteria.name} criteria, {result.engine} engine{boundaries}")
    print(*result.pga_notes())
    print_table(("PGA, g", *names), [(f"{pga:g}", *(cells[pga, name] for name in names)) for pga in study.pgas])
    if score := result.agreement():
        counts = [
            f"{score[f'{key}_equal']} of {score[key]} {key.replace('_', ' ')} ({score['blind_guess'][f'{key}_equal']})"
            for key in ("cells", "verdicts", "tilt_statements")
        ]
        print(f"Equal to those of Yang et al. (2023), with a blind guess's score in brackets: {', '.join(counts)}.")
        found = [each["result"] == "found" for each in score["conclusions"]]
        print(f"{sum(found)} of its {len(found)} conclusions are found.")
        if len(study.motions) > 1:
            print(f"In {score['cells_within_range']} cells its limit lies within the range over our records.")


def print_limit(found: "LimitResult | CodeLimit") -> None:
    from wallquake.api.height_limit import CodeLimit

    if isinstance(found, CodeLimit):
        cells = {found.deciding.code: found.cell}
    else:
        cells = found.verdicts | ({"yours": found.result.limits[0]} if found.result.study.criteria.own_limits else {})
    rows = [
        (f"{same[0].height:g}", *(text for each in same for text in (verdict(each.passed), _governing(each))))
        for same in zip(*(cell.verdicts for cell in cells.values()), strict=True)
    ]
    if len(rows) > _MOST_ROWS:  # each metre, and where a verdict turns
        rows = [
            row
            for k, row in enumerate(rows)
            if k % 4 == 0 or any(row[1::2] != other[1::2] for other in rows[max(0, k - 1) : k + 2])
        ]
    print("At each height: the verdict, what governs, and its margin where that is bounded.")
    print_table(("H, m", *(title for name in cells for title in (name, ""))), rows)
    print(*sorted(found.sentences(), key=lambda line: line.startswith("Allowable height")), sep="\n")


def _governing(found: "Verdict") -> str:
    return found.governing + (f" {found.margin:+.0%}" if math.isfinite(found.margin) else "")
