"""The commands that run many cases. They use the native engine unless told otherwise."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from wallquake.commands import options as o
from wallquake.commands.by_code import Approach, CodeName, NoTimeHistory
from wallquake.commands.console import print_json, print_table, progress_display, warn
from wallquake.commands.hand_methods import RESISTANCE
from wallquake.commands.heights import print_limit, print_study
from wallquake.commands.motion_flags import CHANGES, PROCESSING, READING, SPECTRUM, takes
from wallquake.models.errors import AnalysisError
from wallquake.models.messages import Message

if TYPE_CHECKING:
    from wallquake.study.results import StudyResult


def study(
    file: Annotated[Path, Argument(metavar="STUDY.toml")],
    rock_depth: o.RockDepth = None,
    records: o.Records = None,
    combine: o.Combine = None,
    criteria: o.Criteria = None,
    engine: o.Engine = None,
    mesh: o.Mesh = None,
    refine: o.Refine = None,
    base: o.Base = None,
    sides: o.Sides = None,
    rayleigh: o.Rayleigh = None,
    time_step: o.TimeStep = None,
    duration: o.Duration = None,
    out: o.Out = Path("out"),
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
) -> None:
    """Run every combination in a study file, to a height-limit table and a report."""
    _study(**locals())


def reproduce(
    as_published: Annotated[
        bool, Option("--as-published", help="On the paper's boundaries alone: a rigid base and viscous sides.")
    ] = False,
    same_earthquake: Annotated[
        bool,
        Option("--same-earthquake", help="With one earthquake on the rock under every site, and no other reading."),
    ] = False,
    both: Annotated[bool, Option(help="Run the other two readings too, and show all three.")] = True,
    rock_depth: Annotated[float | None, Option(help="Of the soil with one earthquake, m; 1.5 H by default.")] = None,
    records: o.Records = None,
    combine: o.Combine = None,
    criteria: o.Criteria = None,
    engine: o.Engine = None,
    mesh: o.Mesh = None,
    refine: o.Refine = None,
    base: o.Base = None,
    sides: o.Sides = None,
    rayleigh: o.Rayleigh = None,
    time_step: o.TimeStep = None,
    duration: o.Duration = None,
    out: o.Out = Path("out"),
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
) -> None:
    """Compute the height-limit table of Yang et al. (2023) afresh: 36 cases for each reading."""
    _study(None, **locals())


def _study(file: Path | None, json: bool, **flags: Any) -> None:
    from wallquake.study.height_table import reproduce, run_study

    with progress_display() as progress:
        result = run_study(file, progress=progress, **flags) if file else reproduce(progress=progress, **flags)
    if json:
        print_json(result.summary())
    else:
        print_study(result, flags["out"])
    _finish(result)


@takes(CHANGES, RESISTANCE, READING, SPECTRUM, PROCESSING)
def limit(
    case: o.CaseFile = None,
    foundation: o.Foundation = None,
    rock_depth: o.RockDepth = None,
    pga: o.Pga = None,
    records: o.Records = None,
    record: o.RecordFiles = None,
    combine: o.Combine = None,
    criteria: o.Criteria = None,
    min_height: Annotated[float, Option(help="Where the search starts, m.")] = 2.0,
    max_height: Annotated[float, Option(help="Where it ends, m.")] = 12.0,
    all_presets: Annotated[bool, Option(help="Search on until each preset has failed too.")] = True,
    code: CodeName = None,
    approach: Approach = None,
    no_time_history: NoTimeHistory = None,
    engine: o.Engine = None,
    mesh: o.Mesh = None,
    refine: o.Refine = None,
    base: o.Base = None,
    sides: o.Sides = None,
    rayleigh: o.Rayleigh = None,
    time_step: o.TimeStep = None,
    duration: o.Duration = None,
    out: o.Out = Path("out"),
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
    **motion: Any,
) -> None:
    """Find the allowable height to 0.25 m: by the design code if one is named, and else by the criteria."""
    flags = _flags(locals())
    from wallquake.api.height_limit import LimitResult, find_limit

    flags |= {"time_history": False} if flags.pop("no_time_history") else {}
    with progress_display() as progress:
        found = find_limit(progress=progress, **flags)
    if json:
        print_json(found.summary())
    else:
        print_limit(found)
    if isinstance(found, LimitResult):
        _finish(found.result)
    else:
        warn(found.warnings())


@takes(CHANGES, READING, SPECTRUM, PROCESSING)
def fragility(
    case: o.CaseFile = None,
    height: o.Height = None,
    foundation: o.Foundation = None,
    rock_depth: o.RockDepth = None,
    pgas: Annotated[str | None, Option(metavar="G,G,...", help="0.1 to 0.8 g in steps of 0.1 by default.")] = None,
    records: o.Records = None,
    record: o.RecordFiles = None,
    refine: Annotated[
        bool | None, Option(help="Add PGAs where a curve needs them; the default unless --pgas is given.")
    ] = None,
    criteria: o.Criteria = None,
    engine: o.Engine = None,
    mesh: o.Mesh = None,
    base: o.Base = None,
    sides: o.Sides = None,
    rayleigh: o.Rayleigh = None,
    time_step: o.TimeStep = None,
    duration: o.Duration = None,
    out: o.Out = Path("out"),
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
    **motion: Any,
) -> None:
    """Fit each check's probability of failing against PGA."""
    flags: dict[str, Any] = _flags(locals()) | {"pgas": pgas.split(",") if pgas else None}
    from wallquake.postprocess.wording import number
    from wallquake.study.fragility import fit_fragility

    with progress_display() as progress:
        found = fit_fragility(progress=progress, **flags)
    if json:
        print_json(found.summary())
    else:
        rows = [
            (name, number(c.median), " to ".join(map(number, c.median_range or ())), number(c.dispersion), c.note)
            for name, c in found.curves.items()
        ]
        print_table(("Check", "Median PGA, g", "90% range", "Dispersion", ""), rows)
        if found.added:
            print(f"Added PGAs of {', '.join(f'{pga:g}' for pga in found.added)} g, where a curve needed them.")
        print(f"{found.result.study.criteria.name} criteria, {found.result.engine} engine.", *found.result.pga_notes())
        print(f"Wrote fragility.png, fragility.csv and cases.csv to {out}")
    _finish(found.result)


def _flags(given: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in given.items() if key not in ("json", "motion")} | given["motion"]


def _finish(result: "StudyResult") -> None:
    warn(result.warnings())
    runs = [run for reading in result.readings for run in reading.runs]
    if errors := [run for run in runs if run.outcome.error]:
        warn(f"{run.title}: {run.outcome.error}" for run in errors[:20])
        raise AnalysisError(Message("study.failed_cases", failed=len(errors), count=len(runs)))
