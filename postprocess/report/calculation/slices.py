"""The critical slip surface, with the table of slices from which its factor can be summed again."""

import numpy as np
from markupsafe import Markup

from wallquake.models.case import Case
from wallquake.models.results.slip_surface import GlobalStability, Slip
from wallquake.models.results.working import LoadCase, Step
from wallquake.postprocess.report.calculation.document import Content, Document, tag
from wallquake.postprocess.report.calculation.steps import DIGITS, formula, symbol, unit_text, write_steps
from wallquake.postprocess.report.drawing import section_svg
from wallquake.postprocess.report.notation import fixed

_ARRAYS = {"sin": lambda angle: np.sin(np.radians(angle)), "cos": lambda angle: np.cos(np.radians(angle))}
_COLUMNS = {"x": 3, "y": 3, "b": 3, "alpha": 2, "V": 2, "H": 2, "M": 1, "u": 2, "c": 2, "mu": 4}  # and their decimals
# For each slice. The factor is the sum of R over the sum of D.
_FORMULAS = {
    "bishop": {
        "m": "cos(alpha) + mu * sin(alpha) / F",
        "R": "(c * b + (V - u * b) * mu) / m",
        "D": "V * sin(alpha) + (H * (y_c - y) - M) / r",
    },
    "spencer": {
        "m": "cos(alpha - theta) + mu * sin(alpha - theta) / F",
        "R": "((c - u * mu) * b / cos(alpha) + (V * cos(alpha) - H * sin(alpha)) * mu) / m",
        "D": "(V * sin(alpha) + H * cos(alpha)) / m",
        "J": "(D - R / F) * (x * sin(theta) - y * cos(theta)) - M",
    },
}
_UNITS = (
    dict.fromkeys("xyb", "m")
    | dict.fromkeys("MJ", "kN m/m")
    | {"alpha": "deg", "u": "kPa", "c": "kPa", "mu": "", "m": ""}
)
_MEANINGS = {"m": "Divisor", "R": "Resisting force", "D": "Driving force", "J": "Moment that is left over"}
METHOD = (
    "Global stability is by slices, on surfaces that pass under the wall: circles by Bishop's simplified method, and "
    "convex lines, straight under the wall, by Spencer's. The fill's own slope is by circles. There is no tension "
    "crack, and pore water moves with the soil."
)


def draw_slips(page: Document, case: Case, found: GlobalStability) -> None:
    caption = "The worst surface that each method finds. The solid one governs."
    drawn = section_svg(case, page.lang, slip=found, tallest=230)
    page.figure([drawn], caption if found.bishop and found.spencer else "The worst surface that was found.")


def write_slices(page: Document, found: GlobalStability, load_case: LoadCase) -> None:
    slip = found.critical
    assert slip
    given = [Step("k_h", load_case.kh, "", "Horizontal seismic coefficient")] * bool(load_case.kh)
    given += [Step("k_v", load_case.kv, "", "Vertical seismic coefficient, upward")] * bool(load_case.kv)
    given += [*_geometry(slip), Step("F", slip.factor, "", "Factor of safety, found by iteration")]
    write_steps(page, given)
    page.text(
        "A slice has the width b, and the middle of its base is at x, y. There the slope is α, the pore pressure u, "
        "the cohesion c, and μ = tan φ, with any partial factors.",
        "V is the downward load, with surcharge and free water. H is the outward load of inertia and free water, and "
        "M its moment about the middle of the base.",
        kind="note lead",
    )
    formulas, s = _FORMULAS[slip.method], slip.slices
    page.table(
        (), [(_MEANINGS[name], formula(name, each), "") for name, each in formulas.items()], "mfv", "steps whole"
    )

    loads = s.vertical, s.horizontal, s.moment, s.pore_pressure, s.cohesion, s.friction
    values = dict(zip(_COLUMNS, (s.x, s.y, s.width, s.slope, *loads), strict=True))
    for name, expression in formulas.items():
        values[name] = eval(expression, {**_ARRAYS, **{step.symbol: step.value for step in given}}, values)
    decimals = {name: _COLUMNS.get(name, 3 if name == "m" else 2) for name in values}
    more = max(0, 1 - int(np.floor(np.log10(s.vertical.sum()))))  # sand slips in a thin skin, which weighs little
    decimals |= {name: decimals[name] + more for name in "VHMRDJ" if name in values}
    decimals |= {name: decimals[name] + 2 * bool(np.median(s.width) < 0.2) for name in "xybuVHM"}
    rows: list[list[Content]] = [
        [str(k + 1), *(fixed(values[name][k], decimals[name]) for name in values)] for k in range(len(s.x))
    ]
    rows.append(["Σ", *(fixed(values[name].sum(), 2 + more) if name in "VHRDJ" else "" for name in values)])
    header = [(symbol(name), tag("span", page.say(unit_text(_UNITS.get(name, "kN/m"))), "unit")) for name in values]
    page.table(["", *header], rows, "r" * (len(values) + 1), "slices sums" + " whole" * (len(rows) < 45))
    resisting, driving = (fixed(values[name].sum(), 2 + more) for name in "RD")
    working = Markup("{} = Σ{} / Σ{} ").format(*map(symbol, "FRD")) + tag(
        "span", f"= {resisting} / {driving}", "numbers"
    )
    balance = "Factor of safety; the moments balance too, as ΣJ is 0" if "J" in values else "Factor of safety"
    page.table((), [(balance, working, tag("b", fixed(slip.factor, DIGITS - 2)))], "mfv", "steps total")


def _geometry(slip: Slip) -> list[Step]:
    if slip.centre is None or slip.radius is None:
        return [Step("theta", slip.interslice_angle, "deg", "Slope of the forces between slices")]
    x, y = slip.centre
    centre = Step("x_c", x, "m", "Centre of the circle"), Step("y_c", y, "m", "Centre of the circle")
    return [*centre, Step("r", slip.radius, "m", "Radius of the circle")]
