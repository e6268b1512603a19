"""The strength of plain concrete or masonry on a level cut, at the level that is worst for each check."""

import math
from collections.abc import Callable
from functools import cache, partial

from wallquake.analysis.design_check.codes.rules import Ratio
from wallquake.analysis.design_check.definition import Check, Finding, Rule, Trial
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.strength.cuts import worst_level
from wallquake.analysis.design_check.strength.material import write_strength
from wallquake.models.case import Case
from wallquake.models.results.against_limit import share_used

STRENGTH = Rule("section_strength", "Factor on the wall's strengths")
IF_REINFORCED = "If the wall is reinforced, set reinforced = true under [wall]: its forces are then listed."
TOWARD_FILL = "The resultant lies toward the fill."
_OUTSIDE = "The resultant falls outside the section."
_LEVELS = 6

Formula = Callable[[Working, Trial, float], None]  # ends with the value and its limit


def _eccentricity(sheet: Working, _trial: Trial, limit: float) -> None:
    sheet.put("r_e", "abs(e) / B" if "e" in sheet else math.inf, "", "Eccentricity over the width of the section")
    sheet.note = TOWARD_FILL * (sheet.values.get("e", 0) < -sheet["B"] / 6)
    sheet.given("r_elim", limit, "", "Limit")


def write_moment(sheet: Working) -> None:
    sheet.let("M", "N * B / 2 - M_r + M_o", "kN m/m", "Moment about the middle of the section")


def _compression(sheet: Working, trial: Trial, factor: float) -> None:
    rules, meaning = trial.section, "Compressive stress"
    allowed = write_strength(sheet, "c", trial.case.wall.material, rules, factor)
    if rules.stress == "uniform":
        formula = "N / (B - 2 * abs(e))" if sheet.on_base else ""
    else:
        write_moment(sheet)
        write_strength(sheet, "t", trial.case.wall.material, rules, 1.0)
        axial = "N / B"
        if rules.axial_weight != 1:
            sheet.given("r_N", rules.axial_weight, "", "Factor on the stress of the normal force")
            axial = "r_N * N / B"
        formula = f"{axial} + 6 * abs(M) / B**2"
        if sheet.evaluate("6 * abs(M) / B**2 - N / B") > sheet["f_t"]:
            formula = "2 * N / (3 * (B / 2 - abs(e)))" if sheet.on_base else ""
            meaning = "Compressive stress of the cracked section"
    sheet.put("sigma_c", formula or math.inf, "kPa", meaning)
    sheet.note = "" if formula else _OUTSIDE
    sheet.let("sigma_clim", allowed, "kPa", "Limit")


def _tension(sheet: Working, trial: Trial, factor: float) -> None:
    allowed = write_strength(sheet, "t", trial.case.wall.material, trial.section, factor)
    write_moment(sheet)
    sheet.let("sigma_t", "max(0, 6 * abs(M) / B**2 - N / B)", "kPa", "Tensile stress")
    sheet.let("sigma_tlim", allowed, "kPa", "Limit")


def _shear(sheet: Working, trial: Trial, factor: float) -> None:
    rules, material = trial.section, trial.case.wall.material
    if material.is_masonry or rules.shear == "mean":
        allowed, formula = write_strength(sheet, "v", material, rules, factor), "abs(T) / B"
        if material.is_masonry and rules.masonry_friction:
            sheet.given("mu_m", rules.masonry_friction, "", "Friction in the joints")
            sheet.let("tau_m", "(abs(T) - mu_m * N) / B", "kPa", "Shear stress that friction does not carry")
            formula = "max(0, tau_m)"
        sheet.let("tau", formula, "kPa", "Shear stress")
    elif not sheet.on_base:
        allowed = write_strength(sheet, "t", material, rules, factor)
        sheet.settle("tau", math.inf, "kPa", "Shear stress", _OUTSIDE)
    else:
        for kind in "ct":
            sheet.let(f"f_{kind}d", write_strength(sheet, kind, material, rules, factor), "kPa", "Its design value")
        sheet.contact()
        sheet.let("sigma_m", "N / L_c", "kPa", "Mean stress on the compressed width")
        sheet.let("sigma_0", "f_cd - 2 * sqrt(f_td * (f_td + f_cd))", "kPa", "Stress beyond which it weakens in shear")
        sheet.let("tau", "1.5 * abs(T) / L_c", "kPa", "Shear stress")
        allowed = "sqrt(max(0, f_td**2 + sigma_m * f_td - (max(0, sigma_m - sigma_0) / 2)**2))"
    sheet.let("tau_lim", allowed, "kPa", "Limit")


def _at_worst_level(formula: Formula, trial: Trial, limit: float) -> Finding:
    @cache
    def worked(level: float) -> Working:
        formula(sheet := Working(trial.above(level), trial.base), trial, limit)
        return sheet

    def usage(level: float) -> float:
        """Of two that are unbounded, or nil, the more eccentric is the worse."""
        sheet = worked(level)
        used = share_used(*(step.value for step in sheet.steps[-2:]))
        return min(used, 1e6) + 1e-6 * abs(sheet.values.get("e", math.inf)) / sheet["B"]

    section = trial.case.wall.section
    level = worst_level(section.levels(_LEVELS), usage) if trial.thorough else max(section.kinks, key=usage)
    sheet = worked(level)
    slender = usage(level) > 1 and formula in (_eccentricity, _tension) and not trial.case.wall.material.is_masonry
    note = IF_REINFORCED if slender and sheet.note != TOWARD_FILL else sheet.note
    return Finding(tuple(sheet.steps), note, level=level, loads=sheet.loads)


def unless_reinforced(case: Case) -> str:
    return "The wall is reinforced, so its own strength is left to its designer." * case.wall.reinforced


def _check(name: str, title: str, rule: Rule, formula: Formula, unit: str = "kPa") -> Check:
    work = partial(_at_worst_level, formula)
    return Check(name, title, rule, work, at_least=False, unit=unit, exemption=unless_reinforced, of_strength=True)


ECCENTRICITY = _check(
    "section_eccentricity",
    "Eccentricity in the wall",
    Rule("section_eccentricity", "Largest e/B in the wall", kind=Ratio),
    _eccentricity,
    unit="",
)
COMPRESSION = _check(
    "section_compression",
    "Compression in the wall",
    Rule("section_compression", "Factor on the compressive strength", otherwise=STRENGTH.key),
    _compression,
)
TENSION = _check(
    "section_tension", "Tension in the wall", Rule("section_tension", "Factor on the tensile strength"), _tension
)
SHEAR = _check("section_shear", "Shear in the wall", STRENGTH, _shear)
