"""The commands for one case."""

from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from wallquake.commands import options as o
from wallquake.commands.by_code import CHECK_NAME, check_again
from wallquake.commands.console import print_json, print_table, progress_display, verdict, warn
from wallquake.commands.hand_methods import print_pseudo_static
from wallquake.commands.motion_flags import CHANGES, MOTION, takes
from wallquake.models.errors import InputError
from wallquake.models.messages import Message

if TYPE_CHECKING:
    from wallquake.api.run import Result

Figures = Annotated[bool, Option(help="Draw the figures.")]
Lang = Annotated[str, Option(help="Of the report: en or zh.")]


@takes(CHANGES, MOTION)
def run(
    case: o.CaseFile = None,
    height: o.Height = None,
    foundation: o.Foundation = None,
    rock_depth: o.RockDepth = None,
    base: o.Base = None,
    sides: o.Sides = None,
    rayleigh: o.Rayleigh = None,
    mesh: o.Mesh = None,
    refine: o.Refine = None,
    engine: o.Engine = None,
    time_step: o.TimeStep = None,
    frames: Annotated[int | None, Option(help="Most frames to keep for animation.")] = None,
    criteria: o.Criteria = None,
    out: o.Out = Path("out"),
    figures: Figures = True,
    lang: Lang = "en",
    json: o.Json = False,
    **motion: Any,
) -> None:
    """Show how a wall behaves in one earthquake. It is no design check."""
    overrides = {key: value for key, value in locals().items() if key not in ("case", "out", "figures", "lang", "json")}
    overrides |= overrides.pop("motion")
    from wallquake.api.run import run
    from wallquake.models.files.case_file import doubts, make_case

    chosen = make_case(case, **overrides)
    warn(early := list(doubts(chosen)))
    with progress_display() as progress:
        result = run(chosen, out=out, figures=figures, progress=progress, lang=lang)
    warn(warning for warning in result.warnings if warning not in early)
    _show(result, json, f"Wrote result.h5{', the figures' * figures} and report.html to {out}")


def report(
    file: o.ResultFile,
    criteria: o.Criteria = None,
    kc: Annotated[float | None, Option(help="Least Kc.")] = None,
    ko: Annotated[float | None, Option(help="Least Ko.")] = None,
    eccentricity: Annotated[float | None, Option(help="Largest e/B.")] = None,
    pressure: Annotated[float | None, Option(help="Largest toe pressure, kPa.")] = None,
    tilt: Annotated[float | None, Option(help="Largest peak tilt.")] = None,
    residual_tilt: Annotated[float | None, Option(help="Largest residual tilt.")] = None,
    displacement: Annotated[float | None, Option(help="Largest permanent movement, over the height.")] = None,
    out: Annotated[Path | None, Option(help="Folder for figures and report; the result's own by default.")] = None,
    figures: Figures = True,
    lang: Lang = "en",
    json: o.Json = False,
) -> None:
    """Judge and draw a stored result again, or write the report of a check again, without solving."""
    from wallquake.api.run import load

    if (file / CHECK_NAME).is_file():
        if criteria or any((kc, ko, eccentricity, pressure, tilt, residual_tilt, displacement)):
            raise InputError(Message("flag.limits_of_run", path=file))
        check_again(file, out, lang, json)
        return
    limits = {"eccentricity": eccentricity, "pressure": pressure, "tilt": tilt, "residual_tilt": residual_tilt}
    result = load(file).recheck(criteria, kc=kc, ko=ko, displacement=displacement, **limits)
    out = out or _folder_of(file)
    if figures:
        result.report(out, lang)
    warn(result.warnings)
    _show(result, json, f"Wrote the figures and report.html to {out}" * figures)


def animate(
    file: o.ResultFile,
    out: Annotated[Path | None, Option(help="The GIF; animation.gif beside the result by default.")] = None,
    fps: Annotated[float, Option(min=0.5, max=50, help="Frames a second.")] = 10,
) -> None:
    """Animate the deformed mesh, the plastic zones and the contact pressure."""
    from wallquake.postprocess.figures import animation
    from wallquake.postprocess.storage.folder import output_folder
    from wallquake.postprocess.storage.result_file import read_history

    history, folder = read_history(file), _folder_of(file)
    out = out or folder / "animation.gif"
    with output_folder(folder, of=history) if out.parent.resolve() == folder.resolve() else nullcontext():
        animation.animate(history, out, fps)
    print(f"Wrote {out}")


def export(
    file: o.ResultFile,
    out: Annotated[Path | None, Option(help="Folder; paraview/ beside the result by default.")] = None,
) -> None:
    """Export a result to ParaView."""
    from wallquake.postprocess.storage import paraview
    from wallquake.postprocess.storage.folder import output_folder
    from wallquake.postprocess.storage.result_file import read_history

    history = read_history(file)
    with output_folder(out or _folder_of(file), of=history):
        print(f"Open {paraview.export(history, out or _folder_of(file) / 'paraview')} in ParaView")


def _folder_of(result: Path) -> Path:
    return result if result.is_dir() else result.parent


def _show(result: "Result", json: bool, written: str) -> None:
    from wallquake.postprocess.assessment.judging import FACTORS, TITLES, check_title
    from wallquake.postprocess.assessment.presets import why_they_differ
    from wallquake.postprocess.wording import margin, number

    if json:
        print_json(result.summary())
        return
    assessment = result.assessment
    print(*_account(result), sep="\n")
    rows = [
        (TITLES[c.name], number(c.value), f"{'>=' if c.name in FACTORS else '<='} {c.limit:.4g}", verdict(c.passed))
        for c in assessment.checks
    ]
    print_table(("Check", "Value", "Limit", "Verdict"), rows)
    for remark in assessment.remarks():
        print(remark)
    print_pseudo_static(result.pseudo_static, result.hand_values, briefly=True)
    presets = (
        f"{name} {verdict(each.passed)} ({check_title(each.governing.name)})" for name, each in result.verdicts.items()
    )
    print(f"\nBy preset: {', '.join(presets)}. {why_they_differ(result.verdicts)}")
    print(f"{written}. " * bool(written) + "This is one motion; `wallquake check` gives the design verdict.")
    outcome, governing = "passes" if result.passed else "FAILS", assessment.governing
    why = f"{check_title(governing.name)}, {margin(governing.margin)}"
    print(f"The wall {outcome} under the {assessment.criteria.name} criteria. Governing: {why}.")


def _account(result: "Result") -> Iterator[str]:
    from wallquake.postprocess.wording import case_title, number

    history, found, wet = result.history, result.assessment.measures, result.history.case.water.is_present
    yield case_title(history.case, history.pga)
    yield history.case.pga_note
    yield from (f"  {step}" for step in history.motion.steps)
    if history.case.fill.loads:
        yield "Every strip is on the fill, with its mass."
    yield (
        f"Engine {history.engine}: {len(history.mesh.quads)} elements, {len(history.series.time) - 1} steps "
        f"({history.missed_steps} missed their tolerance), {history.solve_seconds:.1f} s."
    )
    yield (
        f"First frequency {history.natural_frequency:.2f} Hz; the mesh carries "
        f"{min(history.mesh_frequency.values()):.1f} Hz; energy closes to {abs(history.energy.error):.2%}."
    )
    yield (
        f"Worst moment {found.worst_time_s:.2f} s: {'effective ' * wet}normal thrust {found.thrust_kn_m:.1f} kN/m at "
        f"{found.thrust_height_ratio:.2f} H ({found.static_thrust_kn_m:.1f} at rest); {'effective ' * wet}base force "
        f"{found.base_normal_kn_m:.1f} kN/m, {found.lifted_length_m:.2f} m lifted."
    )
    if wet:
        yield (
            f"Water, kN/m: {found.water_behind_kn_m:.1f} behind, {found.water_in_front_kn_m:.1f} in front, "
            f"{found.uplift_kn_m:.1f} of uplift, and {found.hydrodynamic_kn_m:z.1f} hydrodynamic at that moment."
        )
    yield f"Least Kc {number(found.min_kc)} and Ko {number(found.min_ko)} over time."
    yield (
        f"Afterwards the wall has moved {1000 * found.displacement_m:z.1f} mm outward (residual slide on its base "
        f"{1000 * found.residual_slide_m:z.1f} mm) and settled {1000 * found.settlement_m:z.1f} mm; the fill has "
        f"settled {1000 * found.fill_settlement_m:z.1f} mm."
    )
