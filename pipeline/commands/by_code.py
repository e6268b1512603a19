"""The commands that go by a design code."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from wallquake.commands import options as o
from wallquake.commands.console import print_json, print_table, progress_display, verdict, warn
from wallquake.commands.hand_methods import RESISTANCE
from wallquake.commands.motion_flags import PROCESSING, READING, SPECTRUM, takes
from wallquake.models.errors import InputError
from wallquake.models.messages import Message, listed

if TYPE_CHECKING:
    from wallquake.models.parts.wall import Wall
    from wallquake.models.results.design_check import CheckResult

CodeName = Annotated[str | None, Option(metavar="NAME|FILE.toml", help="railway, eurocode, aashto, or a code file.")]
Approach = Annotated[int | None, Option(help="Eurocode 7's design approach: 1, 2 or 3. With none, 1 and 2 both hold.")]
NoTimeHistory = Annotated[bool | None, Option("--no-time-history", help="Make the static and seismic checks only.")]
_CHECKING = {
    "code": CodeName,
    "approach": Approach,
    "height": o.Height,
    "foundation": o.Foundation,
    "pga": o.Pga,
    "record": o.RecordFiles,
    "records": o.Records,
    "no_time_history": NoTimeHistory,
    "lang": Annotated[str | None, Option(help="Of the report: en or zh.")],
    **RESISTANCE,
    "vertical_ratio": Annotated[float | None, Option(help="Vertical over horizontal peak.")],
    "seed": o.Seed,
    "duration": o.Duration,
}
_SOLVING = {
    "engine": o.Engine,
    "mesh": o.Mesh,
    "refine": o.Refine,
    "base": o.Base,
    "sides": o.Sides,
    "rayleigh": o.Rayleigh,
    "time_step": o.TimeStep,
    "jobs": o.Jobs,
    "scheduler": o.Scheduler,
}
_BOUNDS = {
    key: Annotated[str | None, Option(metavar="LOW:HIGH", help=f"{text}. One number fixes it.")]
    for key, text in {
        "top_width": "In m; 0.4 to the height by default",
        "face_batter": "Run per rise; 0:0.5 by default",
        "back_batter": "Positive leans into the fill; -0.25:0.25 by default",
        "base_slope": "0:0.2 by default",
        "step_width": "In m; 0 to a fifteenth of the height by default",
        "step_height": "In m; 0.4:1 by default",
    }.items()
}


@takes(_CHECKING, READING, SPECTRUM, PROCESSING, _SOLVING)
def check(case: o.CaseFile = None, out: o.Out = Path("out"), json: o.Json = False, **flags: Any) -> None:
    """The whole design check under a code, static, seismic and movement, with a calculation report."""
    from wallquake.api.check import REPORT_NAME, check

    with progress_display() as progress:
        result = check(case, out=out, progress=progress, **_keywords(flags))
    warn(result.warnings)
    if json:
        print_json(result.summary())
    else:
        print_check(result)
        print(f"Wrote {out / REPORT_NAME}")


@takes(_BOUNDS, _CHECKING, READING, SPECTRUM, PROCESSING, _SOLVING)
def design(case: o.CaseFile = None, out: o.Out = Path("out"), json: o.Json = False, **flags: Any) -> None:
    """Find the lightest wall that passes `check`, at the same height and on the same site."""
    from wallquake.api.check import REPORT_NAME
    from wallquake.sizing.lightest import CASE_NAME, MISS_NAME, design

    bounds = {key: flags.pop(key) for key in _BOUNDS}
    with progress_display() as progress:
        result = design(case, bounds=bounds, out=out, progress=progress, **_keywords(flags))
    warn(result.check.warnings)
    if json:
        warn(
            ["the wall fails under waves that the search did not see"] * bool(result.fresh and not result.fresh.passed)
        )
        print_json(result.summary())
        return
    print_check(result.check)
    walls = result.original.case.wall, result.case.wall
    print_table(("Section", "Given", "Found" if result.passed else "Nearest miss"), _sections(*walls))
    print(*result.sentences(), sep="\n")
    print(f"Wrote {out / (CASE_NAME if result.passed else MISS_NAME)} and {out / REPORT_NAME}")


def _sections(*walls: "Wall") -> list[tuple[str, ...]]:
    from wallquake.sizing.lattice import sizes_of

    sizes = [sizes_of(wall) for wall in walls]
    rows = [(key, *(f"{each[key] + 0.0:.2f}" if key in each else "-" for each in sizes)) for key in _BOUNDS]
    rows.append(("base_width", *(f"{wall.section.base_width:.2f}" for wall in walls)))
    return [*rows, ("area, m2", *(f"{wall.section.area:.2f}" for wall in walls))]


def code(
    name: Annotated[str, Argument(help="railway, eurocode or aashto.")],
    file: Annotated[Path | None, Argument(metavar="[FILE.toml]", help="Write it here; else print it.")] = None,
) -> None:
    """Copy a shipped design code, to read or to change."""
    from wallquake.analysis.design_check.codes.reading import shipped_path
    from wallquake.postprocess.storage.writing import write_text

    text = shipped_path(name).read_text(encoding="utf-8")
    if file is None:
        print(text, end="")
    elif file.exists():
        raise InputError(Message("file.exists", file=file))
    else:
        write_text(file, text)
        print(f"Wrote {file}; use it with `wallquake check --code {file}`")


def _keywords(flags: dict[str, Any]) -> dict[str, Any]:
    time_history = not flags.pop("no_time_history")
    return {key: value for key, value in flags.items() if value is not None} | {"time_history": time_history}


def print_check(result: "CheckResult") -> None:
    from wallquake.models.results.design_check import PLACES
    from wallquake.postprocess.wording import case_title, margin, number, plural

    print(f"{case_title(result.case, result.pga)}. {result.code_title}")
    rows = [
        (
            each.situation,
            result.titles[each.name] + f", {each.unit}" * bool(each.unit),
            number(each.value),
            f"{'>=' if each.at_least else '<='} {number(each.limit)}",
            verdict(each.passed),
            (each.load_case.name if each.load_case else each.steps[-2].meaning)
            + ("" if each.level_m is None else f", at y = {each.level_m:.2f}"),
            each.mark,
        )
        for each in result.checks
    ]
    print_table(("Situation", "Check", "Value", "Limit", "", "Load case", "Rule"), rows)
    notes = [(each.label, each.note) for each in result.checks if each.note]
    notes += [(f"{situation} {name}", f"Not checked. {reason}") for situation, name, reason in result.exemptions]
    for note in dict.fromkeys(note for _, note in notes):
        print(f"{listed([label for label, own in notes if own == note])}: {note}")
    if result.design_forces:
        forces = [
            (PLACES[each.place], each.load_case.name, *(f"{v:.1f}" for v in (each.normal, each.shear, each.moment)))
            for each in result.design_forces
        ]
        print_table(("For the reinforcement", "Load case", "N, kN/m", "V, kN/m", "M, kN m/m"), forces)
    if movement := result.movement:
        print(f"\nUnder {plural(len(movement.shakings) // 2, 'motion')}, each in its worse polarity")
        titles = {
            "displacement_m": "Displacement, m",
            "newmark_m": "Newmark's block, m",
            "residual_tilt": "Residual tilt",
        }
        scatters = {title: movement.scatter(key) for key, title in titles.items()}
        rows_of = [(title, *map(number, scatter)) for title, scatter in scatters.items() if scatter]
        print_table(("", "Mean", "Worst", "Standard deviation"), rows_of)
        print(movement.yield_note or f"The block's yield acceleration is {movement.yield_acceleration_g:.3f} g.")
        print(*result.how_sure())
    governing = result.governing
    print(f"{'PASS' if result.passed else 'FAIL'}. Governing: {governing.label}, {margin(governing.margin)}.")
