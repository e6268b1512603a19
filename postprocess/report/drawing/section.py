"""The dimensioned section, with the forces on the wall or the slips under it."""

import math
from itertools import pairwise

from wallquake.models.case import Case
from wallquake.models.ground import Ground
from wallquake.models.parts.section import Section
from wallquake.models.results.slip_surface import GlobalStability
from wallquake.models.results.working import LoadCase
from wallquake.models.value import Point
from wallquake.postprocess.palette import BLUE, GREY, PURPLE, RED
from wallquake.postprocess.report.drawing.canvas import INK, text_width
from wallquake.postprocess.report.drawing.surroundings import Surroundings
from wallquake.postprocess.report.notation import figure, force_symbol

_FORCE = "#b3260c"


def section_svg(
    case: Case,
    lang: str = "en",
    load_case: LoadCase | None = None,
    slip: GlobalStability | None = None,
    before: Section | None = None,
    tallest: float = 460,
) -> str:
    """To scale, 720 units wide and at most `tallest` high. `before` is another section, drawn dashed from the same toe.

    With slips the view takes in their whole length, and the wall keeps only its main dimensions.
    """
    section, height = case.wall.section, case.wall.height
    slips = [each for each in (slip.bishop, slip.spencer) if each] if slip else []
    layers = sum(layer.thickness or 0 for layer in case.foundation.strata[:-1])
    depth = 0.1 * height * case.water.is_present if load_case else min(layers, height)  # forces need the room
    seen = [(-0.45 * height, 0.0), (section.top[0] + 0.9 * height, section.heel[1] - depth)]
    seen += [*(point for each in slips for point in each.points), *(before.vertices if before else ())]
    ground = Ground.of(case)
    seen += [(min(strip.end, section.top[0] + 3 * height), 0.0) for strip in ground.strips]
    seen += [(max(ground.front[0][0], ground.front[1][0] - height / 4), 0.0)] if len(ground.front) > 1 else []
    view = Surroundings(case, lang, seen, tallest)
    view.draw()
    if before:
        view.area(view.path(before.vertices), "none", stroke=RED, stroke_width=1.3, stroke_dasharray="6 3")
    for number, each in enumerate(slips):
        worst = slip is not None and each is slip.critical
        style = (RED, 1.8, "none") if worst else (PURPLE, 1.3, "6 3")
        view.line(view.path(each.points), *style[:2], stroke_dasharray=style[2])
        view.line([(8, 14 + 16 * number), (34, 14 + 16 * number)], *style[:2], stroke_dasharray=style[2])
        view.text((40, 14 + 16 * number), f"{each.method.title()}, F = {each.factor:.3f}", "start")
    labels = _forces(view, load_case) if load_case else []
    _dimensions(view, details=height * view.scale > 150 and not slips)
    for at, words, colour, symbol in labels:
        view.label(at, words, colour=colour, symbol=symbol)
    view.name_soils(briefly=bool(slips))
    units = "Lengths in m, forces in kN/m" if load_case else "Lengths in m"
    view.label((6, view.height - 10), view.say(units), "start", GREY)
    return view.svg(view.say("Section"))


def _dimensions(view: Surroundings, details: bool) -> None:
    ground, section = view.ground, view.ground.section
    front = min(x for x, y in section.vertices)
    crest = [point for point in section.vertices if point[1] > section.top[1] - 1e-9]
    x, below = view.at(front, 0)[0], view.at(0, min(0, section.heel[1]))[1] + 20
    _upright(view, section.heel, crest[-1], x - (66 if details else 20))
    _level(view, (0.0, 0.0), section.heel, below, 0.85 if details and view.case.water.is_present else 0.5)
    if not details:
        return
    if len(crest) > 1:
        _level(view, crest[-1], crest[0], view.at(*crest[0])[1] - 14)
    if ground.cover_level:
        _upright(view, (0.0, 0.0), ground.buried_face[-1], x - 42)
    if ground.fill_top != section.top:
        _upright(view, ground.fill_top, section.top, view.at(max(ground.fill_top[0], section.top[0]), 0)[0] + 24)
    for side in (section.face, section.back):
        for a, b in pairwise(side):
            run, rise = abs(b[0] - a[0]), abs(b[1] - a[1])
            if rise < 1e-6 and a[1] < section.top[1] - 1e-6:
                middle = (a[0] + b[0]) / 2
                middle = min(middle, b[0] - 15 / view.scale) if side == section.face else middle
                view.label(view.at(middle, a[1] + 9 / view.scale), f"{run:.2f}")
                if side == section.face and a == side[1]:
                    _upright(view, side[0], a, x - 18)
            elif run > 1e-6 and rise * view.scale > 70:
                _along(view, a, b, f"1:{figure(run / rise, 3)}", 0.75, -9 if side == section.face else 9)
    if abs(section.base_slope) > 1e-6 and section.base_width * view.scale > 60:
        _along(view, (0.0, 0.0), section.heel, f"{figure(abs(section.base_slope), 3)}:1", 0.5, -9)
    if slope := view.case.foundation.front_slope:
        foot, edge = ground.front[:2]
        _along(view, edge, foot, f"{slope:g}°", min(0.5, 45 / (view.scale * math.dist(edge, foot))), 10)
        if edge[0] * view.scale < -30:
            _level(view, edge, (0.0, 0.0), below)
    if view.case.fill.slope:
        start, end = ground.surface[:2]
        share = min(0.5, 60 / (view.scale * math.dist(start, end)))
        _along(view, start, end, f"{view.case.fill.slope:g}°", share, 10)


def _along(view: Surroundings, a: Point, b: Point, words: str, share: float, aside: float) -> None:
    (x0, y0), (x1, y1) = view.path((a, b))
    angle = math.atan2(y1 - y0, x1 - x0)
    at = x0 + share * (x1 - x0) - aside * math.sin(angle), y0 + share * (y1 - y0) + aside * math.cos(angle)
    view.label(at, words, turn=math.degrees(angle) + (180 if angle < -math.pi / 2 - 1e-9 else 0))


def _level(view: Surroundings, a: Point, b: Point, y: float, share: float = 0.5) -> None:
    """The number stands `share` of the way along, which can keep it clear of the uplift's arrow."""
    ends = view.path((a, b))
    _measure(view, ends, [(end[0], y) for end in ends])
    view.label(
        (ends[0][0] + share * (ends[1][0] - ends[0][0]), y + (10 if y > ends[0][1] else -10)), f"{abs(b[0] - a[0]):.2f}"
    )


def _upright(view: Surroundings, a: Point, b: Point, x: float) -> None:
    ends = view.path((a, b))
    _measure(view, ends, [(x, end[1]) for end in ends])
    view.label((x - 10, (ends[0][1] + ends[1][1]) / 2), f"{abs(b[1] - a[1]):.2f}", turn=-90)


def _measure(view: Surroundings, points: list[Point], ends: list[Point]) -> None:
    view.line(ends, INK, 0.6)
    view.reserve(*ends)
    for point, (x, y) in zip(points, ends, strict=True):
        view.line([point, (x, y)], GREY, 0.35)
        view.line([(x - 3, y + 3), (x + 3, y - 3)], INK, 1)


def _forces(view: Surroundings, load_case: LoadCase) -> list[tuple[Point, str, str, str]]:
    """Draws the arrows, which are longer for a larger force but not to scale. Gives the labels that they want."""
    for polygon in load_case.carried:
        view.area(view.path(polygon), INK, fill_opacity=0.08)
    for line in (load_case.back, load_case.plane):
        view.line(view.path(line), INK, 0.8, stroke_dasharray="4 3")
    if load_case.plane:
        view.reserve(*view.path(load_case.plane))
    forces = [(force, size) for force in load_case.forces if (size := math.hypot(force.outward, force.downward)) > 0.05]
    labels = []
    for force, size in forces:
        length = 26 + 44 * math.sqrt(size / max(size for _, size in forces))
        (x, y), ux, uy = view.at(force.x, force.y), -force.outward / size, force.downward / size
        # A weight or its inertia starts at the centre of mass; any other force pushes on the wall from outside.
        inner = force.symbol[0] in "WI"
        far = (x + ux * length, y + uy * length) if inner else (x - ux * length, y - uy * length)
        colour = BLUE if force.symbol[0] in "UF" else _FORCE
        view.arrow(*(((x, y), far) if inner else (far, (x, y))), colour)
        view.dot((x, y), colour, 2)
        view.reserve((x, y), far)
        words, away = f" = {size:.1f}", 1 if inner else -1
        reach = 3 + text_width(force.symbol[:3] + words) / 2
        labels.append(
            ((far[0] + away * ux * reach, far[1] + away * uy * 10), words, colour, force_symbol(force.symbol))
        )
    return labels
