"""A slip of the fill's own slope, above the wall or away from it."""

from wallquake.analysis.closed_form.slope.in_fill import slips_in_fill
from wallquake.analysis.design_check.definition import Check, Finding, Rule
from wallquake.models.case import Case


def _exemption(case: Case) -> str:
    return "" if any(y for _, y in case.fill.ground_line(case.wall.height)) else "The fill is level."


CHECK = Check(
    "fill_slope",
    "Slope of the fill",
    Rule("fill_slope", "Least factor of the fill's own slope", otherwise="global_stability"),
    lambda trial, limit: Finding.of_slips(slips_in_fill(trial.case, trial.on_slope), limit),
    exemption=_exemption,
    searches=True,
)
