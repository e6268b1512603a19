"""The commands that go by a design code."""

from json import dumps, loads
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from wallquake.commands import options as o
from wallquake.commands.console import print_json, print_table, progress_display, verdict, warn
from wallquake.commands.hand_methods import RESISTANCE
from wallquake.commands.motion_flags import CHANGES, PROCESSING, READING, SPECTRUM, takes
from wallquake.models.errors import InputError
from wallquake.models.messages import Message, listed

if TYPE_CHECKING:
    from wallquake.models.case import Case
    from wallquake.models.parts.wall import Wall
    from wallquake.models.results.design_check import CheckResult, CodeCheck
    from wallquake.models.results.section_table import SectionTable

CHECK_NAME = "check.json"  # what `check` was given, for `report`
CodeName = Annotated[
    str | None, Option(metavar="NAME|FILE.toml", help="railway, eurocode, aashto, or a file; the case's by default.")
]
Approach = Annotated[int | None, Option(help="Eurocode 7's design approach: 1, 2 or 3. With none, 1 and 2 both hold.")]
NoTimeHistory = Annotated[bool | None, Option("--no-time-history", help="Make the static and seismic checks only.")]
Heights = Annotated[str | None, Option(metavar="3:10|3,4,5", help="Make a table of sections for these heights, m.")]
_CHECKING = {
    "code": CodeName,
    "approach": Approach,
    "height": o.Height,
    "foundation": o.Foundation,
    "rock_depth": o.RockDepth,
    "pga": o.Pga,
    "record": o.RecordFiles,
    "records": o.Records,
    "no_time_history": NoTimeHistory,
    "lang": Annotated[str | None, Option(help="Of the report: en or zh.")],
    "docx": Annotated[bool | None, Option("--docx", help="Write the report for Word too.")],
    "dxf": Annotated[bool | None, Option("--dxf", help="Write the section for CAD too.")],
    **RESISTANCE,
    "magnitude": Annotated[float | None, Option(help="Of the earthquake, for liquefaction; 7.5 by default.")],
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
        "face_batter": "Run per rise, or 1:0.1..1:0.4; 0:0.5 by default",
        "back_batter": "Positive leans into the fill; -0.25:0.25 by default",
        "base_slope": "0:0.2 by default",
        "step_width": "In m; 0 to a fifteenth of the height by default",
        "step_height": "In m; 0.4:1 by default",
    }.items()
}


@takes(CHANGES, _CHECKING, READING, SPECTRUM, PROCESSING, _SOLVING)
def check(case: o.CaseFile = None, out: o.Out = Path("out"), json: o.Json = False, **flags: Any) -> None:
    """Give the design verdict under a code, static, seismic and movement, with a calculation report."""
    _check(case, out, json, _keywords(flags))


def check_again(folder: Path, out: Path | None, lang: str, json: bool) -> None:
    """The check that was made in a folder, whose time histories are stored there."""
    from wallquake.models.case import Case

    try:
        job = loads((folder / CHECK_NAME).read_text(encoding="utf-8"))
        case, keywords = Case.model_validate(job["case"]), dict(job["flags"])
    except (ValueError, KeyError, TypeError):
        raise InputError(Message("check.job_damaged", path=folder / CHECK_NAME)) from None
    _check(case, out or folder, json, keywords | {"lang": lang})


def _check(case: "Case | Path | None", out: Path, json: bool, keywords: dict[str, Any]) -> None:
    from wallquake.api.check import check
    from wallquake.models.files.case_file import make_case
    from wallquake.models.parts.code_choice import is_file
    from wallquake.postprocess.storage.folder import output_folder
    from wallquake.postprocess.storage.writing import write_text

    with progress_display() as progress, output_folder(out):
        result = check(case, out=out, progress=progress, **keywords)
        flags = {key: value for key, value in keywords.items() if key not in ("jobs", "scheduler")}
        flags |= {"code": Path(name)} if is_file(name := flags.get("code", "")) else {}
        job = {"format_version": 1, "case": make_case(case).model_dump(), "flags": flags}
        write_text(out / CHECK_NAME, dumps(job, indent=1, default=_as_text))
    warn(result.warnings)
    if json:
        print_json(result.summary())
    else:
        print_check(result, _wrote(out, keywords))


def _as_text(value: Any) -> str:
    return str(value.absolute() if isinstance(value, Path) else value)


@takes(CHANGES, {"heights": Heights}, _BOUNDS, _CHECKING, READING, SPECTRUM, PROCESSING, _SOLVING)
def design(case: o.CaseFile = None, out: o.Out = Path("out"), json: o.Json = False, **flags: Any) -> None:
    """Find the lightest wall that passes `check`, at the same height and on the same site; or a table of them."""
    from wallquake.models.results.section_table import SectionTable
    from wallquake.sizing.design import CASE_NAME, MISS_NAME, design

    bounds = {key: flags.pop(key) for key in _BOUNDS}
    with progress_display() as progress:
        result = design(case, bounds=bounds, out=out, progress=progress, **_keywords(flags))
    if isinstance(result, SectionTable):
        _show_table(result, json, out, flags)
        return
    warn(result.check.warnings)
    if json:
        warn(
            ["the wall fails under waves that the search did not see"] * bool(result.fresh and not result.fresh.passed)
        )
        print_json(result.summary())
        return
    print(_title(result.check))
    walls = result.original.case.wall, result.case.wall
    print_table(("Section", "Given", "Found" if result.passed else "Nearest miss"), _sections(*walls))
    print("", *(each for each in result.sentences() if not each.startswith("Governing")), sep="\n")
    _print_verdict(result.check, _wrote(out, flags, CASE_NAME if result.passed else MISS_NAME))


def _wrote(out: Path, flags: dict[str, Any], *more: str) -> str:
    from wallquake.api.check import Papers

    names = [*more, *Papers(out, "", bool(flags.get("docx")), bool(flags.get("dxf"))).names]
    return f"Wrote {listed([str(out / name) for name in names if (out / name).exists()])}"


def _show_table(table: "SectionTable", json: bool, out: Path, flags: dict[str, Any]) -> None:
    from wallquake.postprocess.wording import margin
    from wallquake.sizing.design import DRAWING_NAME, TABLE_NAME

    warn(table.warnings)
    if json:
        print_json(table.summary())
        return
    keys = ("top_width_m", "base_width_m", "step_width_m", "step_height_m", "area_m2")
    rows = [
        (
            f"{row['height_m']:g}",
            *("-" if row[key] is None else f"{row[key]:.2f}" for key in keys),
            verdict(row["passed"]),
            f"{row['governing']}, {margin(row['margin'])}",
        )
        for row in table.rows()
    ]
    print(table.designs[0].check.code_title)
    print_table(("H, m", "Top, m", "Base, m", "Step, m", "Its height, m", "Area, m2", "", "Governing"), rows)
    print()
    if table.passing:
        print("Face 1:{face_batter:g}, back 1:{back_batter:g}, base {base_slope:g}:1.".format(**table.passing[0].sizes))
        print(*max((each.check for each in table.passing), key=lambda each: each.numerical_error or 0).how_sure())
    print(_wrote(out, flags, TABLE_NAME, DRAWING_NAME), *list(table.sentences())[::-1], sep="\n")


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


def _title(result: "CheckResult") -> str:
    from wallquake.postprocess.wording import case_title

    return f"{case_title(result.case, result.pga)}. {result.code_title}"


def print_check(result: "CheckResult", written: str) -> None:
    """On one screen. The report has each check's load case and working."""
    from wallquake.models.results.design_check import PLACES
    from wallquake.postprocess.wording import number

    def cells(found: "CodeCheck | None") -> tuple[str, str]:
        if not found:
            return "-", ""
        return f"{number(found.value)} {'>=' if found.at_least else '<='} {number(found.limit)}", verdict(found.passed)

    print(_title(result))
    made, rows = {(each.name, each.situation == "static"): each for each in result.checks}, []
    for name, title in result.titles.items():
        pair = made.get((name, True)), made.get((name, False))
        if present := [each for each in pair if each]:
            marks = ", ".join(dict.fromkeys(each.mark for each in present))
            rows.append(
                (title + f", {present[0].unit}" * bool(present[0].unit), *cells(pair[0]), *cells(pair[1]), marks)
            )
    print_table(("Check", "Static", "", "Seismic", "", "Rule"), rows)
    if result.design_forces:
        forces = [
            (PLACES[each.place], each.load_case.name, *(f"{v:.1f}" for v in (each.normal, each.shear, each.moment)))
            for each in result.design_forces
        ]
        print_table(("For the reinforcement", "Load case", "N, kN/m", "V, kN/m", "M, kN m/m"), forces)
    print()
    notes = [(each.label, each.note) for each in result.checks if each.note and not each.passed]
    for note in dict.fromkeys(note for _, note in notes):
        print(f"{listed([label for label, own in notes if own == note])}: {note}")
    _print_verdict(result, written)


def _print_verdict(result: "CheckResult", written: str) -> None:
    from wallquake.postprocess.wording import margin, plural

    for reason in dict.fromkeys(each.reason for each in result.exemptions if each.reason not in result.gaps):
        names = dict.fromkeys(each.name for each in result.exemptions if each.reason == reason)
        print(f"Not checked: {', '.join(names)}. {reason}")
    said = list(result.how_sure())
    if movement := result.movement:
        said.insert(0, f"Movement is the {movement.combine} of {plural(len(movement.shakings) // 2, 'motion')}.")
    if said:
        print(*said)
    governing = result.governing
    print(written)
    print(
        f"{'PASS' if result.passed else 'FAIL'}. Governing: {governing.label}, {margin(governing.margin)}.",
        *result.gaps,
    )
