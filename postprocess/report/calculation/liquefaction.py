"""Liquefaction against depth, and the strength of what has liquefied."""

from itertools import groupby

from wallquake.models.messages import Label, ours
from wallquake.models.results.liquefaction import PLACES, Column, Liquefaction
from wallquake.postprocess.palette import BLUE, RED
from wallquake.postprocess.report.calculation.document import Content, Document, own
from wallquake.postprocess.report.calculation.steps import symbol, unit_text, write_steps
from wallquake.postprocess.report.drawing.chart import Curve, chart_svg
from wallquake.postprocess.report.notation import figure, fixed
from wallquake.postprocess.wording import region_title

_COLUMNS = {
    "boulanger_idriss": ("z", "sigma_v", "sigma_e", "N_160", "FC", "r_d", "CSR", "N", "CRR", "MSF", "K_sigma", "F_L"),
    "gb50011": ("z", "d_w", "N", "rho_c", "N_cr", "F_L"),
}


def write_profiles(page: Document, found: Liquefaction) -> None:
    by_count = found.method == "gb50011"
    axis, size = "Blow count" if by_count else "Cyclic stress ratio", (712 / max(2, len(found.columns)), 230)
    drawn = [
        chart_svg(_curves(each), axis, "Depth under the ground, m", page.lang, size, downward=True)
        for each in found.columns
    ]
    places = [(" · " * bool(k), PLACES[each.place]) for k, each in enumerate(found.columns)]
    page.figure(
        drawn, "Demand and resistance, from left to right:", tuple(places), kind="trio" if len(drawn) > 2 else "pair"
    )
    page.text(
        *(
            Label(
                "{place}, the index of liquefaction is {index:.1f}: {grade}.",
                place=ours(PLACES[each.place]),
                index=each.severity,
                grade=each.grade,
            )
            for each in found.columns
            if by_count
        )
    )


def _curves(column: Column) -> list[Curve]:
    curves: list[Curve] = []
    for _, same in groupby(column.depths, lambda each: each.layer):
        depths, demands, resistances = zip(*((each.depth, each.demand, each.resistance) for each in same), strict=True)
        first = not curves
        curves.append(Curve(demands, depths, Label("demand") if first else "", RED, 1.6, "5 3"))
        curves.append(Curve(resistances, depths, Label("resistance") if first else "", BLUE, 1.6))
    return curves


def write_depths(page: Document, found: Liquefaction) -> None:
    page.heading("Liquefaction at each depth")
    page.text(
        "Each line follows from the formulas of the check. The ground is taken as level, with no load on it.",
        kind="note lead",
    )
    for column in found.columns:
        page.heading(PLACES[column.place], 3)
        lines = [[step for step in each.steps if step.symbol in _COLUMNS[str(found.method)]] for each in column.depths]
        header: list[Content] = [
            "",
            *((symbol(step.symbol), own(f",{unit_text(step.unit)}" * bool(step.unit))) for step in lines[0]),
        ]
        rows = [
            (region_title(each.layer), *(figure(step.value) for step in line))
            for each, line in zip(column.depths, lines, strict=True)
        ]
        page.table(header, rows, "n" + "r" * len(lines[0]), "slices")
    for layer, top, bottom, steps in found.residuals:
        between = Label("liquefied from y = {top} to {bottom} m", top=fixed(top, 2), bottom=fixed(bottom, 2))
        page.heading((region_title(layer), " · ", between), 3)
        write_steps(page, steps)
    if found.residuals:
        page.text(
            "Residual strength is by Idriss and Boulanger (2008). The foundation's is that in front of the wall.",
            "After liquefaction each of these parts is numbered as a layer of its own.",
            "A raw count that stands alone is taken at 60% of the energy, and is lowered for depth but never raised.",
            kind="note",
        )
