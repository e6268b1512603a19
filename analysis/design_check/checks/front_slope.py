"""A slip of the ground that falls away before the toe, which leaves the wall without its bench."""

from wallquake.analysis.closed_form.slope.in_fill import slips_in_front
from wallquake.analysis.design_check.definition import Check, Finding, Rule

CHECK = Check(
    "front_slope",
    "Slope in front",
    Rule("front_slope", "Least factor of the slope in front", otherwise="global_stability"),
    lambda trial, limit: Finding.of_slips(slips_in_front(trial.case, trial.on_slope), limit),
    exemption=lambda case: (
        "" if case.foundation.has_soil else "The wall stands on rock, through which no slip is sought."
    ),
    searches=True,
    concerns=lambda case: bool(case.foundation.front_slope),
)
