"""N, V and M in the wall itself: by hand, and from time histories."""

from collections.abc import Sequence

import numpy as np

from wallquake.models.messages import Label
from wallquake.models.results.design_check import PLACES, SITUATIONS, DesignForces
from wallquake.models.results.sections import SectionEnvelope
from wallquake.postprocess.palette import BLUE, GREY, ORANGE, RED
from wallquake.postprocess.report.calculation.document import Content, Document
from wallquake.postprocess.report.drawing.chart import Curve, chart_svg
from wallquake.postprocess.report.notation import fixed

_AXES = {"normal": Label("N, kN/m"), "shear": Label("V, kN/m"), "moment": Label("M, kN m/m")}
_INKS = {"static": ORANGE, "seismic": RED}
_SIGNS = "On a level cut V is outward, and M is about its middle, with tension on the back."


def write_over_height(page: Document, by_hand: Sequence[DesignForces], envelope: SectionEnvelope | None) -> None:
    drawn = []
    for row, (key, axis) in enumerate(_AXES.items()):
        curves = []
        for situation, ink in _INKS.items():
            if found := [each for each in by_hand if each.situation == situation]:
                values, levels = zip(*((getattr(each, key), each.level_m) for each in found), strict=True)
                curves.append(Curve(values, levels, SITUATIONS[situation], ink, dashes="5 3"))
        if envelope:
            both = (
                np.append(envelope.least[row], envelope.most[row, ::-1]),
                np.append(envelope.level, envelope.level[::-1]),
            )
            curves += [Curve(envelope.at_rest[row], envelope.level, Label("at rest"), GREY)]
            curves += [Curve(*both, Label("envelope"), BLUE, 1.6)]
        drawn += [chart_svg(curves, axis, Label("y, m"), page.lang, (236, 280))] if curves else []
    if drawn:
        dashed = "Dashes are by hand, with the factors of the load case that has the largest moment." * bool(by_hand)
        solid = "Solid lines are from the time histories, with no factors. They are shown, and not checked." * bool(
            envelope
        )
        page.figure(drawn, _SIGNS, dashed, solid, kind="trio")


def write_design_forces(page: Document, forces: Sequence[DesignForces]) -> None:
    page.text(
        "The strength of a reinforced wall is not checked.",
        "Each place has the load case of its largest moment, and that of its largest shear if it is another.",
        "On a slab V is upward, and M has tension below.",
        kind="lead",
    )
    rows: list[Sequence[Content]] = [
        (
            PLACES[each.place],
            (each.situation.capitalize(), " · ", each.load_case.name),
            fixed(each.depth_m, 2),
            *(fixed(getattr(each, key), 1) for key in _AXES),
        )
        for each in forces
    ]
    page.table(("", "Load case", "Depth, m", *_AXES.values()), rows, "llrrrr", "small whole")
