"""A study's CSV files."""

import csv
import io
import json
import math
from collections.abc import Sequence
from dataclasses import MISSING, fields
from pathlib import Path
from statistics import fmean, median
from typing import Any

from wallquake.models.parts.criteria import Criteria
from wallquake.postprocess.assessment.height_limits import COLLAPSE, NO_RESULT, Cell, Run, grouped, verdict
from wallquake.postprocess.assessment.measures import Measures
from wallquake.postprocess.storage.writing import write_text

Row = dict[str, Any]
_SITE = ("height_m", "foundation", "pga_g")
_FIRST, _LAST = ([each.name for each in fields(Measures) if (each.default is MISSING) is old] for old in (True, False))
_RESULTS = [*_FIRST, "criteria", "checks", "passed", "governing", "solve_seconds", "elements", "missed_steps"]
_RESULTS += ["energy_error", "warnings", "error", *_LAST]  # columns keep their places, so newer ones come last


def case_rows(runs: Sequence[Run]) -> list[Row]:
    rows, presets = [], Criteria.presets()
    for run in runs:
        outcome, assessment = run.outcome, run.assess()
        failure = {"passed": False, "governing": COLLAPSE if outcome.collapse else NO_RESULT}
        row = dict(zip(_SITE, run.site, strict=True))
        rows.append(
            {
                **row,
                "record": run.record,
                "polarity": run.polarity,
                "engine": run.case.analysis.engine,
                **dict.fromkeys(_RESULTS),
                **(assessment.summary() if assessment else failure),
                **outcome.solve,
                "warnings": " | ".join((*run.input_warnings, *run.result_warnings)),
                "error": outcome.error or outcome.collapse or "",
                **{f"passed_{name}": verdict([run], each, "worst").passed for name, each in presets.items()},
            }
        )
    return rows


def limit_rows(cells: Sequence[Cell]) -> list[Row]:
    return [
        {
            "pga_g": cell.pga,
            "foundation": cell.foundation,
            "limit_m": cell.limit,
            "governing": cell.governing,
            "governing_height_m": cell.deciding.height,
            "margin": cell.deciding.margin,
        }
        for cell in cells
    ]


def spread_rows(runs: Sequence[Run]) -> list[Row]:
    """For each wall, foundation and PGA: the share of records that pass, and each measure's median and range."""
    rows = []
    for site, same in grouped(runs, lambda run: run.site).items():
        records = grouped(same, lambda run: run.record).values()
        passes = [verdict(each, each[0].case.criteria, "worst").passed for each in records]
        row = dict(zip(_SITE, site, strict=True)) | {"records": len(passes), "share_passed": fmean(passes)}
        for measure in fields(Measures):
            values = [getattr(run.outcome.measures, measure.name) for run in same if run.outcome.measures]
            for name, pick in (("median", median), ("min", min), ("max", max)):
                row[f"{measure.name}_{name}"] = pick(values) if values else None
        rows.append(row)
    return rows


def write_csv(path: Path, rows: Sequence[Row]) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0])
    writer.writerows([_cell(value) for value in row.values()] for row in rows)
    write_text(path, text.getvalue())


def _cell(value: Any) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip()[:1] in tuple("=+-@＝＋－＠") or value[:1] in ("\t", "\r") else value
    if isinstance(value, list):
        return "; ".join(f"{check['name']} {'pass' if check['passed'] else 'fail'}" for check in value)
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else str(value)
    return "" if value is None else json.dumps(value)
