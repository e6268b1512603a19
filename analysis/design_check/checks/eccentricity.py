"""How far from the middle of the base the resultant lies."""

import math

from wallquake.analysis.design_check.codes.rules import Ratio
from wallquake.analysis.design_check.definition import Check, Finding, Limit, Rule, Trial, as_stated
from wallquake.analysis.design_check.rigid_body.footing import AFLOAT, Working

TOWARD_HEEL = "The resultant lies toward the heel."


def _work(trial: Trial, limit: float) -> Finding:
    sheet, meaning = Working(trial.loads, trial.base), "Eccentricity over the length of the base"
    if "e" in sheet:
        sheet.let("r_e", "abs(e) / L" if trial.base.toward_heel else "max(0, e) / L", "", meaning)
        sheet.note = TOWARD_HEEL if sheet["e"] < 0 else ""
    else:
        sheet.settle("r_e", math.inf, "", meaning, AFLOAT)
    return sheet.against(limit)


def _limit(rule: Rule, trial: Trial) -> Limit:
    stated, own = as_stated(rule, trial), trial.case.foundation.allowable_eccentricity
    if trial.base.foundation_eccentricity and own < stated.value:
        return Limit(own, *trial.base.source("foundation_eccentricity"))
    return stated


CHECK = Check(
    "eccentricity", "Eccentricity", Rule("eccentricity", "Largest e/B", Ratio), _work, at_least=False, limit=_limit
)
