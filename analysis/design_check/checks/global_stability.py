"""A slip that carries the wall away with its ground."""

from wallquake.analysis.closed_form.slope.under_wall import slips_under_wall
from wallquake.analysis.design_check.definition import Check, Finding, Rule

CHECK = Check(
    "global",
    "Global stability",
    Rule("global_stability", "Least factor of global stability"),
    lambda trial, limit: Finding.of_slips(slips_under_wall(trial.case, trial.on_slope), limit),
    searches=True,
)
