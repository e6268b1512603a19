"""The pressure under the base, against the foundation's allowable one."""

import math

from wallquake.analysis.design_check.codes.rules import Base, Divisor, on_rock
from wallquake.analysis.design_check.definition import Check, Finding, Limit, Rule, Trial, as_stated
from wallquake.analysis.design_check.rigid_body.footing import AFLOAT, Working
from wallquake.analysis.design_check.rigid_body.loads import Loads

OUTSIDE = "The resultant falls outside the base, so the pressure is unbounded."
_AT_HEEL = "It is that at the heel, where the code allows more than the allowable pressure."


def pressures(loads: Loads, base: Base) -> Working:
    """p_toe and p_heel, linear and with no tension."""
    sheet = Working(loads, base)
    near, far = ("toe", "heel") if sheet.values.get("e", 0) >= 0 else ("heel", "toe")
    edge: dict[str, str | float] = {near: math.inf, far: 0.0}
    if not sheet.on_base:
        sheet.note = OUTSIDE if "e" in sheet else AFLOAT
    elif abs(sheet["e"]) <= sheet["L"] / 6:
        edge = {"toe": "N / B * (1 + 6 * e / L)", "heel": "N / B * (1 - 6 * e / L)"}
    else:
        edge[near] = "2 * N / (3 * B * (0.5 - abs(e) / L))"
    sheet.put("p_toe", edge["toe"], "kPa", "Pressure at the toe")
    sheet.put("p_heel", edge["heel"], "kPa", "Pressure at the heel")
    return sheet


def _work(trial: Trial, allowed: float) -> Finding:
    """The toe's, the heel's or the mean, whichever is nearest to its limit."""
    sheet, foundation, base = pressures(trial.loads, trial.base), trial.case.foundation, trial.base
    if allowed in (foundation.static_pressure, trial.own_limits.pressure):
        sheet.given(most := "p_0", allowed, "kPa", "Allowable pressure")
    else:
        most, seismic = "p_0 / r_0", foundation.allowable_pressure
        sheet.given("p_0", seismic, "kPa", "Allowable pressure of the foundation, in an earthquake")
        sheet.given("r_0", seismic / allowed, "", "Divisor of the allowable pressure")
    choices = [("p_toe", most, "Pressure at the toe"), ("p_heel", most, "Pressure at the heel")]
    if base.heel_pressure != 1:
        sheet.given("r_heel", base.heel_pressure, "", "Allowable pressure at the heel over that at the toe")
        choices[1:] = [
            ("p_heel", f"r_heel * {most}", "Pressure at the heel"),
            ("N / B", most, "Mean pressure"),
        ]
    if base.uniform_on_soil and not on_rock(trial.case) and sheet.on_base:
        choices = [("N / (B * (1 - 2 * abs(e) / L))", most, "Uniform pressure on the effective width")]
    value, limit, meaning = max(choices, key=lambda choice: sheet.evaluate(choice[0]) / sheet.evaluate(choice[1]))
    sheet.put("p", value if sheet.on_base else sheet.evaluate(value), "kPa", meaning)
    sheet.let("p_lim", limit, "kPa", "Limit")
    return Finding(tuple(sheet.steps), sheet.note or _AT_HEEL * limit.startswith("r_heel"))


def _limit(rule: Rule, trial: Trial) -> Limit:
    if not trial.action and (static := trial.case.foundation.static_pressure):
        return Limit(static, "The foundation's own value", "ours")
    divisor = as_stated(rule, trial)
    return divisor._replace(value=trial.case.foundation.allowable_pressure / divisor.value)


CHECK = Check(
    "pressure",
    "Base pressure",
    Rule("pressure", "Divisor of the allowable pressure", Divisor),
    _work,
    at_least=False,
    unit="kPa",
    limit=_limit,
)
