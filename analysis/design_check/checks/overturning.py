"""Overturning about the toe."""

from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.definition import Check, Rule
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.rigid_body.loads import Loads


def overturning(loads: Loads, base: Base) -> Working:
    sheet = Working(loads, base)
    sheet.ratio("K_o", "M_r", "M_o", "Factor against overturning", "Nothing turns the wall about its toe.")
    return sheet


CHECK = Check(
    "overturning",
    "Overturning",
    Rule("overturning", "Least factor against overturning"),
    lambda trial, limit: overturning(trial.loads, trial.base).against(limit),
)
