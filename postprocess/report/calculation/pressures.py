"""The pressure diagrams of the hand checks."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from wallquake.models.case import Case
from wallquake.models.ground import WATER_UNIT_WEIGHT, Ground
from wallquake.models.messages import Label
from wallquake.models.results.design_check import SITUATIONS
from wallquake.models.results.working import LoadCase
from wallquake.models.value import Floats
from wallquake.postprocess.palette import BLUE, GREY, RED
from wallquake.postprocess.report.calculation.document import Document
from wallquake.postprocess.report.drawing.chart import Curve, chart_svg

_INKS, _SIZE = {"static": GREY, "seismic": RED}, (356, 215)


def write_pressures(page: Document, case: Case, load_cases: Sequence[LoadCase]) -> None:
    back, base, names = [], [], list[str]()
    for each in load_cases:
        curve = partial(Curve, label=SITUATIONS[each.situation], colour=_INKS[each.situation], width=1.6)
        back += [curve(*earth_pressure(each))] if each.growth else []
        base += [curve(*found)] if (found := base_pressure(each)) else []
        names += [" · " * bool(names), each.name]
    if (depth := Ground.of(case).water.behind - case.wall.section.heel[1]) > 0:
        back.append(Curve([0, WATER_UNIT_WEIGHT * depth], [depth, 0], Label("still water"), BLUE, dashes="5 3"))
    axes = (
        (back, "Outward pressure, kPa", "Height above the heel, m"),
        (base, "Distance from the toe, m", "Base reaction, kPa"),
    )
    if drawn := [chart_svg(curves, x, y, page.lang, _SIZE) for curves, x, y in axes if curves]:
        wedges = "The earth pressure is the wedges'; a code may place its seismic part higher."
        page.figure(drawn, wedges, "Load case:", tuple(names), kind="pair")


def earth_pressure(load_case: LoadCase) -> tuple[Floats, Floats]:
    """Outward, in kPa for each metre of height, and the heights over the heel."""
    parts = [(*np.array(points).T, outward) for points, outward in load_case.growth]
    pressures = [-outward * np.gradient(thrusts, levels, edge_order=2) for levels, thrusts, outward in parts]
    return np.concatenate(pressures).clip(0), np.concatenate([levels for levels, *_ in parts])


def base_pressure(load_case: LoadCase) -> tuple[Floats, Floats] | None:
    """Linear and with no tension, over the base's width. None where the resultant lies outside it."""
    values = {step.symbol: step.value for step in load_case.steps}
    if (share := abs(values.get("e", np.inf)) / values["L"]) >= 0.5:
        return None
    width, mean = values["B"], values["N"] / values["B"]
    if share <= 1 / 6:
        x, pressure = np.array([0, 0, width, width]), mean * np.array([0, 1 + 6 * share, 1 - 6 * share, 0])
    else:
        x, pressure = width * np.array([0, 0, 1.5 - 3 * share, 1]), mean * np.array([0, 2 / (1.5 - 3 * share), 0, 0])
    return (x if values["e"] >= 0 else width - x), pressure
