"""Pseudo-static checks of a case under the seismic rules of four methods, with no partial factors."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any, Literal, cast, get_args

from wallquake.analysis.closed_form.earth_pressure import seed_whitman, wood
from wallquake.analysis.design_check.checks.overturning import overturning
from wallquake.analysis.design_check.checks.pressure import pressures
from wallquake.analysis.design_check.checks.sliding import sliding
from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.analysis.design_check.codes.rules import Base, Earthquake, Factors
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.forces import SeismicAction, coefficients, shakings
from wallquake.analysis.design_check.rigid_body.loads import STEEP, Loads
from wallquake.analysis.design_check.rigid_body.placing import placings
from wallquake.models.case import Case
from wallquake.models.errors import InputError, NoSolutionError
from wallquake.models.files.toml import validate
from wallquake.models.messages import Message, sentences
from wallquake.models.parts.motion import spectrum_named
from wallquake.models.results.pseudo_static import HandValues, PseudoStatic

Method = Literal["railway", "full", "eurocode8", "aashto"]
METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_R = 1.5  # Eurocode 8's factor for a gravity wall that may move by 200 PGA S mm
_UNFACTORED = Factors(name="unfactored")


def pseudo_static(
    case: Case,
    pga: float,
    method: Method = "railway",
    *,
    delta: float | None = None,
    soil_factor: float = 1.0,
    r: float = DEFAULT_R,
    base_adhesion: float | None = None,
    passive_share: float | None = None,
    front_soil: str | None = None,
    toe_soil: bool | None = None,
) -> PseudoStatic:
    """`delta` is the friction on the back, real or virtual, in degrees.

    `soil_factor` turns `pga` into the site's for eurocode8 and aashto. Each number is that of the load case that
    is worst for it, with the live loads on or off.
    """
    if (method := cast(Method, spectrum_named(str(method)))) not in METHODS:
        raise InputError(Message("hand.unknown_method", method=method, choices=[*METHODS]))
    if not (pga >= 0 and 0 < soil_factor <= 3 and 1 <= r <= 5 and (delta is None or 0 <= delta <= 60)):
        raise InputError(Message("hand.bad_options"))
    base = _base(
        case, base_adhesion=base_adhesion, passive_share=passive_share, front_soil=front_soil, toe_soil=toe_soil
    )
    loadings = [_UNFACTORED]
    if method == "full":
        shaken = [SeismicAction(Earthquake(), pga, with_vertical_ratio(case).motion.vertical_ratio or 0.0)]
    else:
        code = read_code(method)
        rules = code.earthquake.replace(kh=1 / r) if method == "eurocode8" else code.earthquake
        site_pga = pga if method == "railway" else pga * soil_factor
        shaken = shakings(with_vertical_ratio(case) if rules.kv else case, rules, site_pga)
        loadings = [_UNFACTORED.replace(thrust=each.thrust, inertia=each.inertia) for each in code.seismic]
    try:
        body = RigidBody.of(case, base.toe_soil)
        trials = product(loadings, shaken, placings(body))
        found = _worst([_checked(method, Loads(body, each, way, delta, placed), base) for each, way, placed in trials])
    except NoSolutionError as error:
        found = PseudoStatic(method, *coefficients(case, shaken[0]), note=str(error))
    if method == "eurocode8" and r > 2:
        warning = Message("hand.large_r", r=r)
        return replace(found, note=sentences(warning, found.note))
    return found


def with_vertical_ratio(case: Case) -> Case:
    """With the vertical ratio of its record, where it has a vertical record and sets no ratio."""
    motion = case.motion
    if motion.vertical_ratio is not None or not (motion.vertical_record or motion.vertical_channel):
        return case
    from wallquake.models.earthquake.processing import ground_motion

    ground = ground_motion(motion)
    ratio = float(abs(ground.vertical).max()) / ground.pga if ground.vertical is not None and ground.pga else 0.0
    return case.replace(motion=motion.replace(vertical_ratio=min(2.0, ratio)))


def compare(case: Case, pga: float) -> tuple[PseudoStatic, ...]:
    """All four methods, with their defaults."""
    return tuple(pseudo_static(case, pga, method) for method in METHODS)


def hand_values(case: Case, pga: float, delta: float | None = None, **resistance: Any) -> HandValues:
    """The increments take the mean weight that shakes, over the fill's own height."""
    try:
        body = RigidBody.of(case)
    except NoSolutionError as error:
        height = case.wall.height - case.fill.below_top
        fill = max(soil.unit_weight for soil in case.fill.strata), height, pga
        return HandValues(None, str(error), seed_whitman(*fill), wood(*fill))
    top, height = body.ground.fill_top[1], body.ground.fill_height
    weight = sum(soil.mass * max(0.0, min(soil.top, top) - soil.bottom) for soil in body.soils) / height
    increments = seed_whitman(weight, height, pga), wood(weight, height, pga)
    try:
        return HandValues(yield_acceleration(case, delta, **resistance), "", *increments)
    except NoSolutionError as error:
        return HandValues(None, str(error), *increments)


def yield_acceleration(case: Case, delta: float | None = None, **resistance: Any) -> float:
    """The kh, on wall and fill alike, at which Kc is 1. NoSolutionError if the wall or the fill fails otherwise.

    `resistance` takes `base_adhesion`, `passive_share`, `front_soil` and `toe_soil`.
    """
    base, whole = _base(case, **resistance), Earthquake()
    body = RigidBody.of(case, base.toe_soil)

    def reserve(kh: float) -> float:
        action = SeismicAction(whole, kh)
        sheets = [sliding(Loads(body, _UNFACTORED, action, delta, placed), base) for placed in placings(body)]
        return min(sheet["R"] - sheet["T"] if sheet["N"] > 0 else -case.wall.weight for sheet in sheets)

    if (spare := reserve(0.0)) <= 0:
        raise NoSolutionError(Message("hand.slides_at_rest"))
    holds, fails, excess, kh, side = 0.0, 3.0, math.nan, 0.3, 0
    while fails - holds > (1e-4 if math.isnan(excess) else 1e-7):
        try:
            found = reserve(kh)
        except NoSolutionError:
            found = math.nan
        if abs(found) < 1e-7 * case.wall.weight:
            return kh
        if found > 0:  # false position, in its Illinois form; halving while the upper end has no thrust
            holds, spare, excess, side = kh, found, excess / (2 if side > 0 else 1), 1
        else:
            fails, excess, spare, side = kh, -found, spare / (2 if side < 0 else 1), -1
        kh = (
            min(holds + 0.2, (holds + fails) / 2)
            if math.isnan(excess)
            else holds + (fails - holds) * spare / (spare + excess)
        )
    if math.isnan(excess):
        raise NoSolutionError(Message("hand.fill_slides_first", kh=holds))
    return holds


def _base(case: Case, **resistance: Any) -> Base:
    given = {key: value for key, value in resistance.items() if value is not None}
    return validate(Base, {"drained_cohesion": True, **case.code.options, **given})


def _checked(method: str, loads: Loads, base: Base) -> tuple[PseudoStatic, list[str]]:
    """And its notes."""
    earth = [force for force in loads.forces if force.symbol[0] in "PD"]
    section = loads.body.ground.section
    outward, downward = sum(force.outward for force in earth), sum(force.downward for force in earth)
    acts = sum(force.outward * force.y for force in earth) / outward - section.heel[1] if outward else loads["h"] / 3
    normal = sum(piece.thrust * math.cos(math.radians(piece.delta)) for piece in loads.pieces)
    thrust, edges = math.hypot(outward, downward), pressures(loads, base)
    return PseudoStatic(
        method,
        loads.kh,
        loads.kv,
        thrust_kn_m=thrust,
        normal_thrust_kn_m=normal and normal * thrust / _resultant(loads),
        thrust_height_ratio=acts / section.height,
        kc=sliding(loads, base).value,
        ko=overturning(loads, base).value,
        eccentricity_ratio=loads.values.get("e", math.inf) / loads["L"],
        toe_pressure_kpa=max(edges["p_toe"], edges["p_heel"]),
        pressure_at_toe_kpa=edges["p_toe"],
        pressure_at_heel_kpa=edges["p_heel"],
        water_thrust_kn_m=loads.values.get("H_Ub", 0.0),
        water_in_front_kn_m=0.0 - loads.values.get("H_Uf", 0.0),
        hydrodynamic_kn_m=loads.values.get("H_Fb", 0.0) + loads.values.get("H_Ff", 0.0),
        uplift_kn_m=loads.body.ground.water.on_base.magnitude,
    ), list(_notes(loads, edges.note))


def _resultant(loads: Loads) -> float:
    leans = [(piece.thrust, math.radians(piece.stretch.batter + piece.delta)) for piece in loads.pieces]
    return math.hypot(*(sum(thrust * part(lean) for thrust, lean in leans) for part in (math.cos, math.sin)))


def _notes(loads: Loads, of_base: str) -> Iterator[str]:
    if not all(piece.lower for piece in loads.pieces):
        yield STEEP
    if not any(piece.thrust for piece in loads.pieces):
        yield "There is no thrust: the fill stands by itself."
    elif of_base:
        yield of_base


def _worst(noted: list[tuple[PseudoStatic, list[str]]]) -> PseudoStatic:
    """The thrust is the largest, and kv that of the least Kc."""

    def of(key: str, pick: Any = max) -> Any:
        return pick((getattr(each, key) for each in found), key=abs)

    found, notes = [each for each, _ in noted], dict.fromkeys(note for _, notes in noted for note in notes)
    return replace(
        max(found, key=lambda each: each.thrust_kn_m or 0.0),
        kv=min(found, key=lambda each: each.kc or 0.0).kv,
        note=sentences(*notes),
        **{key: of(key, min) for key in ("kc", "ko")},
        **{key: of(key) for key in ("eccentricity_ratio", "toe_pressure_kpa")},
        **{key: of(key) for key in ("pressure_at_toe_kpa", "pressure_at_heel_kpa")},
    )
