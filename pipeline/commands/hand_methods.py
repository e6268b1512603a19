"""The commands for the closed-form methods."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from wallquake.commands import options as o
from wallquake.commands.console import print_json, print_table, warn
from wallquake.commands.motion_flags import CHANGES, READING, takes
from wallquake.models.errors import InputError, NoSolutionError
from wallquake.models.messages import Message, codes
from wallquake.models.results.pseudo_static import HandValues, PseudoStatic

UnitWeight = Annotated[float | None, Option(help="Of the fill, kN/m3.")]
Phi = Annotated[float | None, Option(help="The fill's friction angle, degrees.")]
Delta = Annotated[float | None, Option(help="Friction angle between wall and fill, or on a virtual back, degrees.")]
Cohesion = Annotated[float | None, Option(help="Of the fill, kPa.")]
Adhesion = Annotated[float | None, Option(help="Between wall and fill, kPa.")]
Surcharge = Annotated[float | None, Option(help="Uniform, kPa.")]
RESISTANCE = {
    "base_adhesion": Annotated[float | None, Option(help="Under the base, kPa; none by default.")],
    "passive_share": Annotated[float | None, Option(help="Of the passive resistance in front, from 0 to 1.")],
    "front_soil": Annotated[str | None, Option(help="fill, or foundation for a wall cast against the ground.")],
    "toe_soil": Annotated[bool | None, Option("--toe-soil", help="Count the soil over the toe as weight.")],
}


@takes(CHANGES, RESISTANCE)
def pseudo_static(
    case: o.CaseFile = None,
    height: o.Height = None,
    foundation: o.Foundation = None,
    pga: o.Pga = None,
    method: Annotated[
        str | None, Option(help="Whose seismic rules: railway, full, eurocode or aashto; all by default.")
    ] = None,
    delta: Delta = None,
    soil_factor: Annotated[float, Option(help="S, for eurocode8 and aashto.")] = 1.0,
    r: Annotated[float, Option(help="Eurocode 8's r, from 1 to 2.")] = 1.5,
    figure: o.FigureFile = None,
    json: o.Json = False,
    **resistance: Any,
) -> None:
    """Unfactored Mononobe-Okabe figures by four methods, side by side. It gives no verdict."""
    from wallquake.analysis.design_check.pseudo_static import METHODS, hand_values, pseudo_static, with_vertical_ratio
    from wallquake.models.earthquake.processing import ground_motion
    from wallquake.models.files.case_file import doubts, make_case
    from wallquake.models.parts.motion import spectrum_named
    from wallquake.postprocess.wording import case_title

    changes = resistance.pop("changes")
    chosen = with_vertical_ratio(make_case(case, height=height, foundation=foundation, pga=pga, changes=changes))
    warn(doubts(chosen))
    motion = chosen.motion
    factors: dict[str, Any] = {"delta": delta, "soil_factor": soil_factor, "r": r, **resistance}
    if (peak := motion.target_pga) is None:
        peak = ground_motion(motion).pga
    names: Any = list(dict.fromkeys([spectrum_named(method), "full"])) if method else METHODS
    results = [pseudo_static(chosen, peak, name, **factors) for name in names]
    values = hand_values(chosen, peak, delta, **resistance)
    if r > 2:
        warn([f"r = {r:g} is above 2, the most that Eurocode 8 allows"])
    if figure:
        from wallquake.commands.hand_figures import draw_pseudo_static

        draw_pseudo_static(chosen, peak, names, factors, figure)
    if json:
        warn(f"{result.method}: {result.note}" for result in results if result.note)
        methods = {result.method: asdict(result) for result in results}
        print_json({**asdict(results[0]), "pga_g": peak, **asdict(values), "methods": methods})
        return
    print(case_title(chosen, peak))
    print_pseudo_static(results, values)


def print_pseudo_static(results: Sequence[PseudoStatic], values: HandValues, briefly: bool = False) -> None:
    from wallquake.postprocess.wording import number

    columns = {
        "thrust_kn_m": "Thrust, kN/m",
        "normal_thrust_kn_m": "Normal",
        "kc": "Kc",
        "ko": "Ko",
        "eccentricity_ratio": "e/B",
        "pressure_at_toe_kpa": "Toe, kPa",
        "pressure_at_heel_kpa": "Heel, kPa",
    }
    rows = [(each.method, f"{each.kh:.3f}", *(number(getattr(each, key)) for key in columns)) for each in results]
    print_table(("Pseudo-static", "kh", *columns.values()), rows)
    if wet := [each for each in results if each.water_thrust_kn_m or each.water_in_front_kn_m or each.uplift_kn_m]:
        print(
            f"The thrust is effective. Water, kN/m: {wet[0].water_thrust_kn_m:.1f} behind, "
            f"{wet[0].water_in_front_kn_m:.1f} in front, {wet[0].uplift_kn_m:.1f} of uplift; Westergaard's "
            f"{', '.join(f'{each.hydrodynamic_kn_m:.1f} ({each.method})' for each in wet)}."
        )
    for note in dict.fromkeys(each.note for each in results if each.note):
        print(f"{', '.join(each.method for each in results if each.note == note)}: {note}")
    print(values.yield_note or f"The wall slides at a yield acceleration of {values.yield_acceleration_g:.3f} g.")
    if not briefly:
        print(
            f"Increments for level fill at kh = PGA: Seed-Whitman {values.seed_whitman_kn_m:.1f} kN/m, "
            f"Wood {values.wood_kn_m:.1f} kN/m.\nNo factor is applied here, so the values of `check` may be lower."
        )


def thrust(
    case: o.CaseFile = None,
    height: o.Height = None,
    unit_weight: UnitWeight = None,
    phi: Phi = None,
    delta: Delta = None,
    cohesion: Cohesion = None,
    adhesion: Adhesion = None,
    batter: Annotated[float | None, Option(help="Back's angle from vertical; + when the fill rests on it.")] = None,
    slope: Annotated[float | None, Option(help="Of the ground, beyond any --point, degrees.")] = None,
    surcharge: Surcharge = None,
    point: Annotated[list[str] | None, Option(metavar="X,Y", help="A corner of the ground line; repeatable.")] = None,
    strip: Annotated[list[str] | None, Option(metavar="FROM,TO,KPA", help="A strip load; repeatable.")] = None,
    line_load: Annotated[list[str] | None, Option(metavar="X,KN_M", help="A line load; repeatable.")] = None,
    crack: Annotated[bool, Option(help="Let a tension crack open.")] = True,
    passive: Annotated[bool, Option("--passive", help="The passive resistance.")] = False,
    kh: Annotated[float | None, Option(help="Horizontal seismic coefficient.")] = None,
    kv: Annotated[float | None, Option(help="Vertical seismic coefficient, upward.")] = None,
    figure: o.FigureFile = None,
    json: o.Json = False,
) -> None:
    """Active or passive thrust by Culmann's wedge, with cohesion."""
    given = {key: value for key, value in locals().items() if key not in ("case", "figure", "json")}
    for flag, key in (("point", "surface"), ("strip", "strips"), ("line_load", "line_loads")):
        given[key] = [text.split(",") for text in given.pop(flag) or ()] or None
    from wallquake.analysis.closed_form import Wedge, culmann

    with _or_sentence(json, "thrust_kn_m"):
        wedge = _problem(Wedge, case, given)
        found = culmann(wedge)
        if figure:
            from wallquake.commands.hand_figures import draw_culmann

            draw_culmann(wedge, found, figure)
        if json:
            warn(filter(None, [found.note]))
            print_json(asdict(found))
        else:
            kind, crack_words = "Passive" if passive else "Active", f" Tension crack {found.crack_depth_m:.2f} m."
            total = f"{kind} thrust {found.thrust_kn_m:.1f} kN/m in total"
            print(
                found.note
                or f"{total}, on a plane at {found.angle_deg or 0:.1f} degrees."
                + crack_words * bool(found.crack_depth_m)
            )


def sliding(
    case: o.CaseFile = None,
    height: o.Height = None,
    top_width: Annotated[float | None, Option(help="Of the wall, m.")] = None,
    base_width: Annotated[float | None, Option(help="Of the wall, m.")] = None,
    wall_unit_weight: Annotated[float | None, Option(help="kN/m3.")] = None,
    bench_width: Annotated[float | None, Option(help="Of the level fill behind the wall, m.")] = None,
    slope: Annotated[float | None, Option(help="At which the fill falls beyond the bench, degrees.")] = None,
    unit_weight: UnitWeight = None,
    phi: Phi = None,
    cohesion: Cohesion = None,
    delta: Delta = None,
    adhesion: Adhesion = None,
    base_delta: Annotated[float | None, Option(help="Friction angle under the base, degrees.")] = None,
    base_adhesion: Annotated[float | None, Option(help="Under the base, kPa.")] = None,
    surcharge: Surcharge = None,
    sweep: Annotated[tuple[str, float, float] | None, Option(metavar="FLAG FROM TO", help="Vary one flag.")] = None,
    figure: o.FigureFile = None,
    json: o.Json = False,
) -> None:
    """Upper-bound sliding factor with a finite fill. Flags left out take the values of Liu's example."""
    given = {key: value for key, value in locals().items() if key not in ("case", "sweep", "figure", "json")}
    from wallquake.analysis.closed_form import FiniteFill, upper_bound_sliding

    with _or_sentence(json, "fs"):
        fill = _problem(FiniteFill, case, given)
        found, swept = upper_bound_sliding(fill), []
        if sweep:
            name, values = sweep[0].replace("-", "_"), [sweep[1] + (sweep[2] - sweep[1]) * i / 20 for i in range(21)]
            swept = [
                (value, upper_bound_sliding(_problem(FiniteFill, case, given | {name: value}))) for value in values
            ]
        if figure:
            from wallquake.commands.hand_figures import draw_sliding, draw_sweep

            draw_sweep(name, swept, figure) if sweep else draw_sliding(fill, found, figure)
        if json:
            print_json({**asdict(found), "sweep": [{name: value, **asdict(each)} for value, each in swept]})
            return
        print(", ".join(f"{key} {value:g}" for key, value in fill if value is not None))
        print(f"Fs {found.fs:.3f}, on a plane at {found.angle_deg:.1f} degrees that leaves through the {found.exit}.")
        if sweep:
            print_table((name, "Fs", "Angle"), [(f"{v:g}", f"{r.fs:.3f}", f"{r.angle_deg:.1f}") for v, r in swept])


@takes(READING)
def newmark(
    file: o.RecordFile,
    case: Annotated[Path | None, Argument(metavar="[CASE.toml]", help="The wall whose ky to use.")] = None,
    pga: o.Pga = None,
    ky: Annotated[float | None, Option(help="Yield acceleration, g; the wall's own by default.")] = None,
    reverse: o.Reverse = None,
    height: o.Height = None,
    foundation: o.Foundation = None,
    baseline: Annotated[bool, Option(help="Remove the record's offset and drift first.")] = False,
    figure: o.FigureFile = None,
    json: o.Json = False,
    **reading: Any,
) -> None:
    """Rigid-block displacement under a record, for both polarities."""
    from wallquake.analysis.closed_form.sliding_block import block_movement
    from wallquake.analysis.design_check.pseudo_static import yield_acceleration
    from wallquake.models.earthquake.processing import for_sliding_block
    from wallquake.models.files.case_file import make_case

    chosen = make_case(case, height=height, foundation=foundation, pga=pga)
    record = for_sliding_block(make_case(record=file, pga=chosen.motion.pga, baseline=baseline, **reading).motion)
    warn(record.warnings)
    acceleration, peak = record.horizontal, record.pga if chosen.motion.pga is None else chosen.motion.pga
    with _or_sentence(json, "displacement_m"):
        level = yield_acceleration(chosen) if ky is None else ky
        slides = {"as given": block_movement(acceleration, record.dt, level)}
        slides["reversed"] = block_movement(-acceleration, record.dt, level)
        given, opposite = (float(moved[-1]) for _, moved in slides.values())
        title = f"{record.name} at {peak:.3g} g, ky {level:.3f} g"
        if figure:
            from wallquake.postprocess.figures.hand_methods import block_figure
            from wallquake.postprocess.figures.style import save_figure

            save_figure(block_figure(acceleration, record.dt, level, slides, title), figure)
        if json:
            both = {
                "as_given_m": given,
                "reversed_m": opposite,
                "ky": level,
                "pga_g": peak,
                "warnings": record.warnings,
                "warning_codes": codes(record.warnings),
            }
            print_json({"displacement_m": opposite if reverse else given, **both})
        else:
            print(f"{title}: the block slides {given:.4f} m as given, and {opposite:.4f} m reversed.")


def _problem(kind: Any, case: Path | None, flags: dict[str, Any]) -> Any:
    """A method's inputs from a case file, if there is one, and the flags that were given."""
    from wallquake.models.files.case_file import make_case
    from wallquake.models.files.toml import validate

    given = {key: value for key, value in flags.items() if value is not None}
    if case:
        given = dict(kind.of(make_case(case, height=given.get("height")))) | given
    if missing := [key for key, field in kind.model_fields.items() if field.is_required() and key not in given]:
        raise InputError(Message("flag.missing", names=["--" + key.replace("_", "-") for key in missing]))
    return validate(kind, given)


@contextmanager
def _or_sentence(json: bool, key: str) -> Iterator[None]:
    """A method with no answer has still run: it says why, and its number is null."""
    try:
        yield
    except NoSolutionError as error:
        if json:
            warn([str(error)])
            print_json({key: None, **({} if key == "displacement_m" else {"angle_deg": None}), "note": str(error)})
        else:
            print(error)
