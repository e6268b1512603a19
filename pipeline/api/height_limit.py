"""The allowable height. A wall can fail at one height and pass at the next, so no height below the limit is skipped."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import Any

from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.case_file import make_case
from wallquake.models.messages import Label, Message, codes, ours
from wallquake.models.parts.code_choice import BASE_OPTIONS
from wallquake.models.parts.criteria import preset_label
from wallquake.models.parts.wall import MAX_HEIGHT, MIN_HEIGHT, USUAL_HEIGHTS
from wallquake.models.results.design_check import CheckResult
from wallquake.models.value import Progress
from wallquake.postprocess.assessment.height_limits import Cell, Verdict
from wallquake.postprocess.assessment.presets import why_limits_differ
from wallquake.postprocess.storage.folder import output_folder
from wallquake.postprocess.storage.tables import limit_rows, write_csv
from wallquake.study.plan import as_list, case_for_many, gathered, study_of
from wallquake.study.results import StudyResult
from wallquake.study.runner import Runner

STEP, BATCH, USUAL_WAVES = 0.25, 4, 3


@dataclass(frozen=True, eq=False)
class LimitResult:
    result: StudyResult

    @property
    def cell(self) -> Cell:
        """Under the case's own criteria, to the end of the metre in which they fail."""
        cell = self.result.limits[0]
        return replace(cell, verdicts=cell.verdicts[: (cell.verdicts.index(cell.deciding) // BATCH + 1) * BATCH])

    @property
    def verdicts(self) -> dict[str, Cell]:
        """Under each preset as it is shipped, over all the heights that were run."""
        return {name: cells[0] for name, cells in self.result.verdicts.items()}

    @property
    def passing_above(self) -> list[float]:
        return _passing_above(self.cell)

    def summary(self) -> dict[str, Any]:
        """What `wallquake limit --json` prints. `limit_m` is None where the lowest height fails."""
        return {
            **_cell_summary(self.cell),
            "passing_above_m": self.passing_above,
            "verdicts": {name: _cell_summary(cell) for name, cell in self.verdicts.items()},
            "verdicts_note": why_limits_differ(self.result.verdicts),
            "combine": self.result.study.combine,
            **self.result.heading(),
        }

    def sentences(self) -> Iterator[str]:
        cell, study = self.cell, self.result.study
        limits = [
            Label("{preset} at least {limit} m", preset=preset_label(name), limit=each.limit)
            if each.deciding.passed
            else Label("{preset} {limit} m", preset=preset_label(name), limit=each.limit)
            for name, each in self.verdicts.items()
        ]
        yield Label("By preset: {limits}. {why}", limits=limits, why=ours(why_limits_differ(self.result.verdicts)))
        yield from _cell_sentences(cell, self.result.runs[0].case)
        count = len(study.motions)
        yield Label(
            "By the {combine} of {records}, both polarities; {criteria} criteria; {engine} engine.",
            combine=Label("mean") if study.combine == "mean" else Label("worst"),
            records=Label("{count} records", count=count) if count > 1 else Label("1 record"),
            criteria=study.criteria.label,
            engine=ours(self.result.engine),
        )


@dataclass(frozen=True, eq=False)
class CodeLimit:
    """The allowable height by the whole of `check`."""

    checks: tuple[CheckResult, ...]  # from the lowest height up

    @property
    def cell(self) -> Cell:
        verdicts = (Verdict(c.case.wall.height, c.governing.label, c.governing.margin) for c in self.checks)
        return Cell(self.checks[0].pga, self.checks[0].case.foundation.name, tuple(verdicts))

    @property
    def deciding(self) -> CheckResult:
        return self.checks[self.cell.verdicts.index(self.cell.deciding)]

    def warnings(self) -> list[Message]:
        """Of the highest wall that is allowed, and of the lowest that is not."""
        near = [c for c in self.checks if c is self.deciding or c.case.wall.height == self.cell.height]
        return list(dict.fromkeys(text for each in near for text in each.warnings))

    def summary(self) -> dict[str, Any]:
        deciding = {key: self.deciding.summary()[key] for key in ("code", "pga_applies", "checks")}
        found = {
            "passing_above_m": _passing_above(self.cell),
            "warnings": self.warnings(),
            "warning_codes": codes(self.warnings()),
        }
        return {**_cell_summary(self.cell), **deciding, **found}

    def sentences(self) -> Iterator[str]:
        yield from _cell_sentences(self.cell, self.deciding.case)
        yield from dict.fromkeys(gap for each in self.checks for gap in each.gaps)
        if any(each.movement for each in self.checks):
            yield Label("By the checks of the code {code}.", code=ours(self.deciding.code))
        else:
            yield Label("By the checks of the code {code}, with no time history.", code=ours(self.deciding.code))


def _passing_above(cell: Cell) -> list[float]:
    return [v.height for v in cell.verdicts if v.passed and v.height > (cell.height or 0)]


def _cell_sentences(cell: Cell, case: Case) -> Iterator[str]:
    yield case.pga_note
    yield Label(
        "Allowable height on {foundation} at {pga:g} g: {limit} m. Governing: {check}, at {height:g} m.",
        foundation=case.foundation_name,
        pga=cell.pga,
        limit=cell.limit,
        check=ours(cell.governing),
        height=cell.deciding.height,
    )
    if cell.deciding.passed:
        yield "Every height in the search passes, so the limit is where the search ended."
    if cell.height is None:
        yield "A higher wall may still pass: --min-height starts the search there."
    if above := _passing_above(cell):
        heights = ", ".join(f"{height:g}" for height in above)
        yield Label("Heights of {heights} m pass too, but do not count, as a lower wall fails.", heights=heights)


def _cell_summary(cell: Cell) -> dict[str, Any]:
    return {
        "limit_m": cell.height,
        "limit": cell.limit,
        "governing": cell.governing,
        "all_passed": cell.deciding.passed,
        "heights": [
            {"height_m": v.height, "passed": v.passed, "governing": v.governing, "margin": v.margin}
            for v in cell.verdicts
        ],
    }


def find_limit(
    case: Case | str | Path | None = None,
    *,
    records: int | None = None,
    record: Sequence[Path | str] | Path | str | None = None,
    units: str | None = None,
    dt: float | None = None,
    combine: str | None = None,
    min_height: float = USUAL_HEIGHTS[0],
    max_height: float = USUAL_HEIGHTS[1],
    all_presets: bool = True,
    code: str | Path | None = None,
    out: str | Path = "out",
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **overrides: Any,
) -> LimitResult | CodeLimit:
    """Go up a metre at a time, in steps of 0.25 m, until one fails and the rest of that metre is known.

    With `all_presets` the search goes on until each preset has failed too. With a code, named here or in the case, each
    height gets the whole of `check`, whose other keywords then hold. `criteria` sets the case's code aside.
    `records` counts artificial waves and `record` lists files; `overrides` are those of `make_case`.
    """
    numbers = isinstance(min_height, Real) and isinstance(max_height, Real)
    if not (numbers and MIN_HEIGHT <= min_height <= max_height <= MAX_HEIGHT):
        raise InputError(Message("limit.bad_range", min_height=MIN_HEIGHT, max_height=MAX_HEIGHT))
    heights = [min_height + STEP * i for i in range(math.floor((max_height - min_height) / STEP + 1e-9) + 1)]
    by_criteria = combine or overrides.get("criteria")
    if code is not None or (not by_criteria and make_case(case, changes=overrides.get("changes")).code.name):
        from wallquake.analysis.design_check.basis import Basis
        from wallquake.api.check_heights import check_heights

        if by_criteria:
            raise InputError(Message("limit.code_and_criteria"))
        basis = Basis.of(case, code, record, records, units=units, dt=dt, **overrides)
        batches = [heights[start : start + BATCH] for start in range(0, len(heights), BATCH)]
        with output_folder(out) as folder:
            found = CodeLimit(tuple(check_heights(basis, batches, folder, jobs, scheduler, progress)))
            write_csv(folder / "height_limits.csv", limit_rows([found.cell]))
        return found
    if given := [key for key in ("time_history", "approach", *BASE_OPTIONS) if overrides.get(key) is not None]:
        raise InputError(Message("flag.needs_code", given=given[0].replace("time_h", "no_time_h").replace("_", "-")))
    record = as_list(record)  # a generator, such as Path.glob gives, can be read only once
    case, reading = case_for_many(case, record, overrides | {"units": units, "dt": dt})
    if case.motion.pga is None and (record or case.motion.record):
        raise InputError(Message("limit.needs_pga"))
    lists = {"heights": heights, "pgas": [case.motion.target_pga], "combine": combine}
    study, left_out = gathered(study_of(case, record, records, USUAL_WAVES, **lists, **reading))
    with output_folder(out) as folder, Runner(folder, jobs, scheduler, progress) as runner:
        for count in range(BATCH, len(heights) + BATCH, BATCH):
            result = runner.run(study.replace(heights=heights[:count]))
            searches = [result.limits, *(result.verdicts.values() if all_presets else ())]
            if not any(cell.deciding.passed for (cell,) in searches):
                break
        result.write_cases(folder)
        write_csv(folder / "height_limits.csv", limit_rows(result.limits))
    return LimitResult(replace(result, left_out=left_out))
