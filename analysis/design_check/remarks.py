"""What a checker must know besides the numbers: the rules that were used, the assumptions, and the warnings."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from wallquake.analysis.design_check.checks.sliding import adhesion_counts
from wallquake.analysis.design_check.codes.code import Code, Loading
from wallquake.analysis.design_check.codes.rules import GROUNDS, OWN_SOURCE, ground_class, on_rock
from wallquake.analysis.design_check.rigid_body.footing import front_soil
from wallquake.analysis.design_check.strength.material import grade_taken
from wallquake.models.case import Case
from wallquake.models.files.case_file import doubts
from wallquake.models.ground import Ground
from wallquake.models.messages import Label, Message, ours
from wallquake.models.parts.code_choice import SeismicLimits
from wallquake.models.parts.motion import SPECTRUM_NAMES
from wallquake.models.results.design_check import Citation
from wallquake.models.results.liquefaction import METHOD_NAMES
from wallquake.models.results.working import LoadCase

_WORDS = {
    "vesic": Label("Vesic's"),
    "meyerhof": Label("Meyerhof's"),
    "eurocode": Label("Eurocode's"),
    "linear": Label("linear"),
    "uniform": Label("uniform"),
    **SPECTRUM_NAMES,
    **METHOD_NAMES,
}


def citations(code: Code, case: Case, moves: bool, may_liquefy: bool) -> Iterator[Citation]:
    unused = [code.movement] * (not moves), [code.liquefaction] * (not may_liquefy)
    for table in (table for table in code.tables if [table] not in unused):
        for key, source, mark in table.sources:
            value, title = getattr(table, key), str(type(table).model_fields[key].title)
            if isinstance(table, Loading):
                title = Label("{what}: {text}", what=ours(table.name), text=ours(title))
                value = value[ground_class(case)] if isinstance(value, tuple) else value
            yield Citation(title, _shown(value), source, mark)
    for situation, name in (("static", "Static"), ("seismic", "Seismic")):
        for key, value in getattr(case.code, situation):
            if value is not None:
                title = Label("{what}: {text}", what=ours(name), text=ours(str(SeismicLimits.model_fields[key].title)))
                yield Citation(title, _shown(value), OWN_SOURCE, "user")


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_shown, value))
    if isinstance(value, bool):
        return Label("yes") if value else Label("no")
    return f"{value:.4g}" if isinstance(value, float) else _WORDS.get(value, str(value))


def assumptions(code: Code, case: Case, load_cases: list[LoadCase], moves: bool) -> Iterator[str]:
    yield (
        "The authors of wallquake have not had the codes themselves, so this is no statement of compliance: "
        "each rule says how sure it is."
    )
    yield "The hand checks add no soil factor to the PGA that is given."
    yield Label(
        "The foundation counts as {ground}, by its allowable e/B and the ground down to half a wall height.",
        ground=GROUNDS[ground_class(case)],
    )
    if static := case.foundation.static_pressure:
        gain = case.foundation.allowable_pressure / static
        yield Label(
            "The allowable pressure in an earthquake is {gain:.2g} times the static one that was given.", gain=gain
        )
    else:
        yield "The foundation's allowable pressure is the value for an earthquake; the static one follows from it."
    yield "The wall is rigid and yields enough for the active thrust."
    if not case.wall.reinforced and (code.section.grades or case.wall.material.is_masonry):
        yield "Sections are plain, with no reinforcement. Water presses in each as it does under the base."
    yield from caveats(code, case)
    if any(soil.cohesion for soil in case.fill.strata):
        yield "The fill's cohesion is left out of the thrust. It counts in global stability and in time histories."
    if any(each.carried for each in load_cases):
        yield "The thrust acts on a virtual back, and the soil between that and the wall counts as weight."
    if case.wall.section.toe_depth and code.base.toe_soil:
        yield "The soil over the toe counts as weight, so it must stay there."
    elif case.wall.section.toe_depth:
        yield (
            "The soil over the toe adds no weight to the wall."
            if code.base.passive_share
            else "The soil over the toe adds no weight to the wall, and gives no passive resistance."
        )
    if case.foundation.has_soil:
        yield "The bearing capacity is a strip's, and leaves out the inertia of the foundation."
    if any(layer.phi == 0 for layer in case.foundation.stack):
        yield "A layer with no friction angle is undrained, and its cohesion is its undrained strength."
    if any(layer.phi == 0 for layer in case.foundation.stack) and case.water.is_present:
        yield (
            "Undrained bearing capacity is in total stress: the water counts in both the load and the overburden."
            if code.base.total_stress
            else "Undrained bearing capacity is in effective stress; in total stress its factor would be nearer to 1."
        )
    if any(a.phi is None and b.phi is not None for a, b in pairwise(case.foundation.stack)):
        yield (
            "A layer without φ that lies over soil has that soil's strength in global stability, and as cohesion the "
            "shear that breaks it in bending. Give it φ and c to count its own."
        )
    if case.fill.surcharge:
        yield "The surcharge is a live load: each hand check takes the worst of on and off. Time histories carry it."
    if any(load.live for load in case.fill.loads):
        yield "Live strips are tried on and off, alone and together. Time histories carry every strip, with its mass."
    if code.approach:
        yield "Which sets of factors make up each design approach is recalled, and not confirmed."
    if case.water.is_present:
        yield "Thrust and base force are effective. Uplift is linear from heel to toe, and no pore pressure builds up."
        yield "Soil with no friction angle, or with over 10 kPa of cohesion and no blow count, is taken not to liquefy."
    if case.motion.vertical_ratio and not code.earthquake.kv:
        yield "This code has no vertical seismic coefficient, so the vertical motion acts in time histories only."
    if moves:
        yield "Time histories use the strengths as given, with no partial factors."
        yield "Each motion counts with the worse of its two polarities."
        if code.base.base_adhesion:
            yield "Time histories and Newmark's block leave out the adhesion under the base."


def caveats(code: Code, case: Case) -> Iterator[str]:
    """What was taken for granted, as the case does not say."""
    material = case.wall.material
    if case.foundation.front_slope and not case.foundation.front_slope_width:
        yield "The slope in front is taken as three wall heights wide, and the ground beyond it as level."
    if case.wall.reinforced or not (material.is_masonry or code.section.grades):
        return
    if material.is_masonry:
        yield "The wall is masonry, and the strengths that were given are its design values."
    elif not material.grade:
        yield Label("No grade of concrete was given, so C{grade} is taken.", grade=material.grade_number)
    elif (taken := grade_taken(material, code.section)) and taken != material.grade_number:
        yield Label("The code has no strengths for {given}, so C{grade} is taken.", given=material.grade, grade=taken)


def cautions(code: Code, case: Case) -> Iterator[Message]:
    yield from doubts(case)
    if code.base.usual_heights and case.wall.height > (usual := code.base.usual_heights[not on_rock(case)]):
        yield Message("check.unusual_height", usual=usual)
    if case.foundation.front_slope and any(band.material.phi is None for band in Ground.of(case).on_front_slope):
        yield Message("check.rock_slope")
    if case.wall.section.centroid[0] > case.wall.section.base_width:
        yield Message("check.needs_its_fill")
    if case.pga_applies in ("rock", "rigid_base") and case.foundation.has_soil and case.motion.pga:
        yield Message("check.pga_of_rock")
    if case.criteria.own_limits:
        yield Message("check.criteria_unused")
    if code.base.passive_share and not any(each.passive for each in code.static):
        yield Message("check.passive_unfactored")
    if code.base.base_adhesion and not adhesion_counts(case, code.base):
        yield Message("check.adhesion_neglected")
    if not code.approach and any(each.approaches for each in code.static):
        yield Message("check.no_approach")
    if code.base.passive_share and front_soil(case, code.base).phi is None:
        yield Message("check.rock_in_front")
