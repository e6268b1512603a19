"""The dimensioned section, with the forces on the wall or the slips under it."""

import math
import re
from itertools import pairwise

from wallquake.models.case import Case
from wallquake.models.parts.section import Section
from wallquake.models.results.slip_surface import GlobalStability
from wallquake.models.results.working import LoadCase
from wallquake.models.value import Point
from wallquake.postprocess.palette import BLUE, GREY, PURPLE, RED
from wallquake.postprocess.report.drawing.canvas import INK, text_width
from wallquake.postprocess.report.drawing.surroundings import Site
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
    site = Site(case, lang, seen, tallest)
    site.draw()
    if before:
        site.area(site.path(before.vertices), "none", stroke=RED, stroke_width=1.3, stroke_dasharray="6 3")
    for number, each in enumerate(slips):
        worst = slip is not None and each is slip.critical
        style = (RED, 1.8, "none") if worst else (PURPLE, 1.3, "6 3")
        site.line(site.path(each.points), *style[:2], stroke_dasharray=style[2])
        site.line([(8, 14 + 16 * number), (34, 14 + 16 * number)], *style[:2], stroke_dasharray=style[2])
        site.text((40, 14 + 16 * number), f"{each.method.title()}, F = {each.factor:.3f}", "start")
    labels = _forces(site, load_case) if load_case else []
    _dimensions(site, details=height * site.scale > 150 and not slips)
    for at, words, colour, symbol in labels:
        site.label(at, words, colour=colour, symbol=symbol)
    site.name_soils(briefly=bool(slips))
    units = "Lengths in m, forces in kN/m" if load_case else "Lengths in m"
    site.label((6, site.height - 10), site.say(units), "start", GREY)
    return site.svg(site.say("Section"))


def _dimensions(site: Site, details: bool) -> None:
    ground, section = site.ground, site.ground.section
    front = min(x for x, y in section.vertices)
    crest = [point for point in section.vertices if point[1] > section.top[1] - 1e-9]
    x, below = site.at(front, 0)[0], site.at(0, min(0, section.heel[1]))[1] + 20
    _upright(site, section.heel, crest[-1], x - (66 if details else 20))
    _level(site, (0.0, 0.0), section.heel, below, 0.85 if details and site.case.water.is_present else 0.5)
    if not details:
        return
    if len(crest) > 1:
        _level(site, crest[-1], crest[0], site.at(*crest[0])[1] - 14)
    if ground.cover_level:
        _upright(site, (0.0, 0.0), ground.buried_face[-1], x - 42)
    if ground.fill_top != section.top:
        _upright(site, ground.fill_top, section.top, site.at(max(ground.fill_top[0], section.top[0]), 0)[0] + 24)
    for side in (section.face, section.back):
        for a, b in pairwise(side):
            run, rise = abs(b[0] - a[0]), abs(b[1] - a[1])
            if rise < 1e-6 and a[1] < section.top[1] - 1e-6:
                middle = (a[0] + b[0]) / 2
                middle = min(middle, b[0] - 15 / site.scale) if side == section.face else middle
                site.label(site.at(middle, a[1] + 9 / site.scale), f"{run:.2f}")
                if side == section.face and a == side[1]:
                    _upright(site, side[0], a, x - 18)
            elif run > 1e-6 and rise * site.scale > 70:
                _along(site, a, b, f"1:{figure(run / rise, 3)}", 0.75, -9 if side == section.face else 9)
    if abs(section.base_slope) > 1e-6 and section.base_width * site.scale > 60:
        _along(site, (0.0, 0.0), section.heel, f"{figure(abs(section.base_slope), 3)}:1", 0.5, -9)
    if site.case.fill.slope:
        start, end = ground.surface[:2]
        share = min(0.5, 60 / (site.scale * math.dist(start, end)))
        _along(site, start, end, f"{site.case.fill.slope:g}°", share, 10)


def _along(site: Site, a: Point, b: Point, words: str, share: float, aside: float) -> None:
    (x0, y0), (x1, y1) = site.path((a, b))
    angle = math.atan2(y1 - y0, x1 - x0)
    at = x0 + share * (x1 - x0) - aside * math.sin(angle), y0 + share * (y1 - y0) + aside * math.cos(angle)
    site.label(at, words, turn=math.degrees(angle) + (180 if angle < -math.pi / 2 - 1e-9 else 0))


def _level(site: Site, a: Point, b: Point, y: float, share: float = 0.5) -> None:
    """The number stands `share` of the way along, which can keep it clear of the uplift's arrow."""
    ends = site.path((a, b))
    _measure(site, ends, [(end[0], y) for end in ends])
    site.label(
        (ends[0][0] + share * (ends[1][0] - ends[0][0]), y + (10 if y > ends[0][1] else -10)), f"{abs(b[0] - a[0]):.2f}"
    )


def _upright(site: Site, a: Point, b: Point, x: float) -> None:
    ends = site.path((a, b))
    _measure(site, ends, [(x, end[1]) for end in ends])
    site.label((x - 10, (ends[0][1] + ends[1][1]) / 2), f"{abs(b[1] - a[1]):.2f}", turn=-90)


def _measure(site: Site, points: list[Point], ends: list[Point]) -> None:
    site.line(ends, INK, 0.6)
    site.reserve(*ends)
    for point, (x, y) in zip(points, ends, strict=True):
        site.line([point, (x, y)], GREY, 0.35)
        site.line([(x - 3, y + 3), (x + 3, y - 3)], INK, 1)


def _forces(site: Site, load_case: LoadCase) -> list[tuple[Point, str, str, str]]:
    """Draws the arrows, which are longer for a larger force but not to scale. Gives the labels that they want."""
    for polygon in load_case.carried:
        site.area(site.path(polygon), INK, fill_opacity=0.08)
    for line in (load_case.back, load_case.plane):
        site.line(site.path(line), INK, 0.8, stroke_dasharray="4 3")
    if load_case.plane:
        site.reserve(*site.path(load_case.plane))
    forces = [(force, size) for force in load_case.forces if (size := math.hypot(force.outward, force.downward)) > 0.05]
    labels = []
    for force, size in forces:
        length = 26 + 44 * math.sqrt(size / max(size for _, size in forces))
        (x, y), ux, uy = site.at(force.x, force.y), -force.outward / size, force.downward / size
        # A weight or its inertia starts at the centre of mass; any other force pushes on the wall from outside.
        inner = force.meaning.startswith(("Weight", "Inertia"))
        far = (x + ux * length, y + uy * length) if inner else (x - ux * length, y - uy * length)
        colour = BLUE if re.search("(?i)water|uplift|westergaard", force.meaning) else _FORCE
        site.arrow(*(((x, y), far) if inner else (far, (x, y))), colour)
        site.dot((x, y), colour, 2)
        site.reserve((x, y), far)
        words, away = f" = {size:.1f}", 1 if inner else -1
        reach = 3 + text_width(force.symbol[:3] + words) / 2
        labels.append(
            ((far[0] + away * ux * reach, far[1] + away * uy * 10), words, colour, force_symbol(force.symbol))
        )
    return labels
