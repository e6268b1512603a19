"""The case, in full."""

import math
from collections.abc import Iterator, Sequence

from wallquake.models.case import Case
from wallquake.models.ground import Band, Ground
from wallquake.models.messages import Label
from wallquake.models.parts.materials import HYSTERETIC_KEYS, LIQUEFACTION_KEYS, Material
from wallquake.models.parts.wall import Wall
from wallquake.models.parts.wall_material import STRENGTH_KEYS
from wallquake.models.value import Point
from wallquake.postprocess.report.calculation.document import Content, Document, own
from wallquake.postprocess.report.calculation.steps import symbol
from wallquake.postprocess.report.notation import figure, fixed
from wallquake.postprocess.wording import region_title

SIZES = {
    "top_width": "Top width, m",
    "base_width": "Base width, m",
    "face_batter": "Face batter",
    "back_batter": "Back batter",
    "base_slope": "Base slope",
    "step_width": "Toe step width, m",
    "step_height": "Toe step height, m",
    "toe_depth": "Toe depth, m",
}


def foundation_name(case: Case) -> Content:
    name = case.foundation_name
    if not isinstance(name, Label):
        return own(name)
    return (
        Label(name.key, preset=Label(name.values["preset"].replace("_", " ")))
        if name.values
        else name.replace("_", " ")
    )


def as_drawn(key: str, size: float) -> str:
    if abs(size) > 1e-9 and key in ("face_batter", "back_batter", "base_slope"):
        return f"{figure(size)}:1" if key == "base_slope" else f"1:{figure(size)}"
    return figure(size)


def write_inputs(page: Document, case: Case, pga: float) -> None:
    wall, section, ground = case.wall, case.wall.section, Ground.of(case)
    page.heading("Inputs")
    page.text(
        "Forces are per metre of wall, and angles in degrees.",
        "The toe is the origin; x points into the fill and y up.",
        "Outward is away from the fill.",
        kind="lead",
    )
    sizes = [(title, as_drawn(key, wall.sizes[key])) for key, title in SIZES.items() if key in wall.sizes]
    page.pairs(
        [
            ("Height, m", figure(wall.height)),
            *sizes,
            ("Area, m²", figure(section.area, 5)),
            ("Centroid (x, y), m", _points([section.centroid])),
            ("Wall friction", f"{figure(wall.friction)} ({wall.friction_angle:.1f}°)"),
            *_strength(wall),
        ]
    )
    page.text("Corners (x, y) in m, from the toe:", _points(section.vertices), kind="note")

    _materials(page, case, ground)
    page.pairs([*_site(case, ground), ("Peak ground acceleration, g", figure(pga)), *_earthquake(case)])
    if case.fill.loads:
        rows = [
            (str(n), *map(figure, (each.pressure, each.offset, each.width)), Label("yes") if each.live else Label("no"))
            for n, each in enumerate(case.fill.loads, 1)
        ]
        page.table(("Strip", "Pressure, kPa", "Offset, m", "Width, m", "Live"), rows, "lrrrr", "small whole")
        page.text("Time histories carry every strip, with its mass.", kind="note")
    if len(ground.surface) > 1:
        page.text("Surface of the fill (x, y) in m, level beyond its last point:", _points(ground.surface), kind="note")


def _strength(wall: Wall) -> list[tuple[str, str]]:
    material = wall.material
    if wall.reinforced:
        return [("Reinforced", Label("yes"))]
    if not material.is_masonry:
        return [("Concrete grade", own(material.grade or f"C{material.grade_number}"))]
    return [(str(type(material).model_fields[key].title), figure(getattr(material, key))) for key in STRENGTH_KEYS]


def _points(points: Sequence[Point]) -> str:
    return own(", ".join(f"({fixed(x, 3)}, {fixed(y, 3)})" for x, y in points))


def _materials(page: Document, case: Case, ground: Ground) -> None:
    bands = [Band("wall", case.wall.material, math.inf, -math.inf), *ground.fill, *ground.strata]
    header: list[Content] = ["", "Bottom y, m"]
    units = {"gamma": "kN/m³", "gamma_sat": "kN/m³", "phi": "°", "c": "kPa", "psi": "°", "E": "MPa", "nu": ""}
    header += [(symbol(name), f", {unit}" if unit else "") for name, unit in {**units, "V_s": "m/s"}.items()]
    rows = []
    for name, soil, _, bottom in bands:
        strength = (None,) * 3 if soil.phi is None else (soil.phi, soil.cohesion, soil.dilation)
        wet = soil.saturated_unit_weight if case.water.is_present and name != "wall" else None
        young = 2e-3 * soil.shear_modulus * (1 + soil.poisson)
        values = soil.unit_weight, wet, *strength, young, soil.poisson, round(soil.shear_velocity)
        rows.append((region_title(name), fixed(bottom, 3) if bottom > -math.inf else "–", *map(figure, values)))
    page.table(header, rows, "n" + "r" * 9, "whole")
    notes = [Label("ψ is the dilation angle. A material with no φ is elastic, and counts as rock in the foundation.")]
    page.text(*notes, *["The lowest soil of the fill also covers the toe."] * bool(ground.buried_face), kind="note")
    for name, soil, *_ in bands:
        if counts := [key for key in LIQUEFACTION_KEYS if getattr(soil, key) is not None]:
            said = [(" · ", str(Material.model_fields[key].title), " ", figure(getattr(soil, key))) for key in counts]
            page.text((region_title(name), *said), kind="note")
        if soil.is_hysteretic:
            page.heading((region_title(name), " · ", Label("hysteretic soil, in time histories")), 3)
            given = {key: value for key in HYSTERETIC_KEYS if (value := getattr(soil, key)) is not None}
            page.pairs((str(Material.model_fields[key].title), own(str(value))) for key, value in given.items())


def _site(case: Case, ground: Ground) -> Iterator[tuple[Content, Content]]:
    foundation, fill, water = case.foundation, case.fill, ground.water
    yield "Foundation", foundation_name(case)
    yield "Base friction", figure(foundation.base_friction)
    if foundation.static_pressure:
        yield "Static allowable pressure, kPa", figure(foundation.static_pressure)
    yield "Seismic allowable pressure, kPa", figure(foundation.allowable_pressure)
    yield "Allowable e/B", figure(foundation.allowable_eccentricity)
    if foundation.front_slope:
        yield "Slope in front, degrees", figure(foundation.front_slope)
        yield "Bench in front, m", figure(foundation.front_bench)
        yield "Width of that slope, m", figure(ground.front[1][0] - ground.front[0][0])
    if foundation.rock_depth:
        yield "Depth of rock, m", figure(foundation.rock_depth)
    if fill.slope:
        yield "Slope of the fill, degrees", figure(fill.slope)
    if fill.below_top:
        yield "Fill below the top, m", figure(fill.below_top)
    if fill.surcharge:
        yield "Surcharge, kPa", figure(fill.surcharge)
        yield "Width of the surcharge, m", figure(fill.surcharge_width) if fill.surcharge_width else Label("everywhere")
    if not case.water.is_present:
        yield "Water", Label("none")
        return
    yield "Water behind, m above the heel", figure(water.behind - ground.section.heel[1])
    yield "Water in front, m above the heel", figure(water.front - ground.section.heel[1])
    yield (
        "Pore water of the fill",
        {"free": Label("drains freely"), "restrained": Label("moves with the soil")}[case.water.drainage],
    )


def _earthquake(case: Case) -> list[tuple[str, str]]:
    motion, ratio = case.motion, case.motion.vertical_ratio
    site = [("Site class", own(str(motion.site_class))), ("Design earthquake group", str(motion.group))]
    return site * bool(motion.group) + ([] if ratio is None else [("Vertical over horizontal peak", figure(ratio))])
