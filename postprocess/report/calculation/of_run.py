"""The report of one time history."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from wallquake.models.messages import Label, Message, ours
from wallquake.models.parts.criteria import preset_label
from wallquake.models.results.history import History
from wallquake.models.results.pseudo_static import METHOD_TITLES, UNFACTORED, HandValues, PseudoStatic
from wallquake.models.results.working import Sheet
from wallquake.postprocess.assessment.judging import FACTORS, TITLES, Assessment, check_title
from wallquake.postprocess.assessment.measures import Measures
from wallquake.postprocess.assessment.presets import by_preset, why_they_differ
from wallquake.postprocess.assessment.water_forces import water_loads
from wallquake.postprocess.report.calculation import sections, shaking, verdicts
from wallquake.postprocess.report.calculation.document import Content, Document, own
from wallquake.postprocess.report.calculation.inputs import write_inputs
from wallquake.postprocess.report.calculation.steps import write_steps
from wallquake.postprocess.report.calculation.tidying import Tidier
from wallquake.postprocess.report.calculation.verdicts import compared, margin_text, outcome
from wallquake.postprocess.report.drawing import section_svg
from wallquake.postprocess.report.notation import figure, fixed

_SCOPE = (
    "This is one motion in one polarity. It is no design check: the check command adds the static case, bearing "
    "capacity, global stability and more motions."
)
_PICTURES = {"model": "The finite-element model.", "deformed": "The deformed mesh, and where the soil has yielded."}


def write_run_report(
    history: History,
    assessment: Assessment,
    pseudo: Sequence[PseudoStatic],
    values: HandValues,
    warnings: Sequence[Message],
    path: Path,
    lang: str = "en",
    pictures: Mapping[str, bytes] | None = None,
) -> None:
    """`pictures` are the run's figures as PNG, of which those of the mesh are shown."""
    page, case, found = Document(lang), history.case, assessment.measures
    title = verdicts.write_title(page, "Retaining wall: time-history report", case, history.pga)
    _summary(page, history, assessment)
    verdicts.write_warnings(page, warnings)
    page.figure([section_svg(case, page.lang, tallest=380)], "The section.")
    write_inputs(page, case, history.pga)
    page.heading("Motion")
    name = own(history.motion.name) if case.motion.record else history.motion.name
    page.text((name, "."), *history.motion.steps, kind="lead")
    shaking.write_spectra(page, [history.motion], case.motion.design_spectrum, history.pga)
    page.heading("Model")
    shaking.write_model(page, history)
    page.heading("Response")
    shaking.write_response(page, history, found)
    sections.write_over_height(page, (), history.sections)
    for key, caption in _PICTURES.items():
        if pictures and key in pictures:
            page.figure([pictures[key] if page.lang == "en" else _redrawn(history, key, page.lang)], caption)
    page.heading("Checks at the worst moment")
    write_steps(page, [*Tidier().tidied(_worst_moment(history, found).steps, ("K_c", "K_o", "p"))])
    page.heading("Beside the pseudo-static methods")
    _beside(page, found, pseudo, values)
    page.heading("Assumptions")
    page.bullets([shaking.MODEL, "The forces are checked at the moment of the largest outward tilt.", _SCOPE])
    verdicts.write_versions(page, history.versions)
    page.write(path, title)


def _redrawn(history: History, key: str, lang: str) -> bytes:
    from wallquake.postprocess.figures import fields, style

    return style.rendered({"model": fields.model_figure, "deformed": fields.deformed_figure}[key](history, "", lang))


def _summary(page: Document, history: History, assessment: Assessment) -> None:
    governing, presets = assessment.governing, by_preset(assessment.measures, history.case.foundation)
    page.text("Criteria:", Label("{name}", name=assessment.criteria.label))
    verdicts.write_verdict(page, assessment.passed, check_title(governing.name), governing.margin, _SCOPE)
    page.text(history.case.pga_note, kind="note")
    page.heading("Summary")
    rows = [
        (TITLES[c.name], *compared(c, c.name in FACTORS), margin_text(c.margin), outcome(page, c.passed))
        for c in assessment.checks
    ]
    page.table(("Item", "Value", "Limit", "Margin", "Result"), rows, "lrrrr")
    page.text("The margin is 1 less demand over capacity.", *assessment.remarks(), kind="note")
    rows = [
        (
            preset_label(name),
            check_title(each.governing.name),
            "",
            margin_text(each.governing.margin),
            outcome(page, each.passed),
        )
        for name, each in presets.items()
    ]
    page.table(("Preset", "Governing check", "", "Margin", "Result"), rows, "llrrr", "whole")
    page.text(why_they_differ(presets), kind="note")


def _worst_moment(history: History, found: Measures) -> Sheet:
    """The sums of `stability_factors` and `measure`, written out."""
    case, series, section, sheet = history.case, history.series, history.case.wall.section, Sheet()
    at = int(series.tilt.argmax())
    sheet.given("W", case.wall.weight, "kN/m", "Weight of the wall")
    sheet.given("x_W", section.centroid[0], "m", "Weight of the wall: distance from the toe")
    sheet.given("y_W", section.centroid[1], "m", "Weight of the wall: height over the toe")
    sheet.given("a_h", series.wall_acceleration[at], "g", "Acceleration of the wall, toward the fill")
    weight = "W"
    if history.motion.vertical is not None:
        sheet.given("a_v", series.wall_vertical_acceleration[at], "g", "Acceleration of the wall, upward")
        weight = "W * (1 + a_v)"
    sums = {"H": "W * a_h", "V": weight, "M_o": "W * a_h * y_W", "M_r": f"{weight} * x_W"}
    loads = {"E": ("Earth thrust", series.back_outward, series.back_downward)}
    loads["E"] += (series.back_overturning, series.back_restoring)  # type: ignore[assignment]
    if case.water.is_present:
        loads["U"] = ("Water", *water_loads(history))  # type: ignore[assignment]
    for letter, (what, *parts) in loads.items():
        senses = (
            Label("{what}: outward", what=ours(what)),
            Label("{what}: downward", what=ours(what)),
            Label("{what}: overturning moment", what=ours(what)),
            Label("{what}: restoring moment", what=ours(what)),
        )
        for key, part, sense in zip(sums, parts, senses, strict=True):
            name, unit = (f"{key}{letter}", "kN m/m") if "_" in key else (f"{key}_{letter}", "kN/m")
            sheet.given(name, part if isinstance(part, float) else part[at], unit, sense)
            sums[key] += f" + {name}"
    sheet.let("H", sums["H"], "kN/m", "Sum of the outward forces")
    sheet.let("V", sums["V"], "kN/m", "Sum of the downward forces")
    sheet.let("M_o", sums["M_o"], "kN m/m", "Overturning moment")
    sheet.let("M_r", sums["M_r"], "kN m/m", "Restoring moment")
    sheet.given("mu", case.foundation.base_friction, "", "Friction under the base")
    sheet.given("s", section.base_slope, "", "Fall of the base toward the heel")

    def result(symbol: str, value: float, formula: str, unit: str, meaning: str) -> None:
        """Where the measure is unbounded or cut off, no formula gives it."""
        sheet.put(symbol, formula if 0 < abs(value) < math.inf else value, unit, meaning)

    result("K_c", found.kc, "mu * (V + s * H) / (H - s * V)", "", "Factor against sliding")
    result("K_o", found.ko, "M_r / M_o", "", "Factor against overturning")
    sheet.given("B", section.base_width, "m", "Width of the base")
    sheet.given("N", found.base_normal_kn_m, "kN/m", "Force normal to the base, from the contact")
    ratio = sheet.given("r_e", found.eccentricity_ratio, "", "Its eccentricity over the length of the base")
    edge = "N / B * (1 + 6 * abs(r_e))" if abs(ratio) <= 1 / 6 else "2 * N / (3 * B * (0.5 - abs(r_e)))"
    result("p", found.toe_pressure_kpa, edge, "kPa", "Pressure at the toe" if ratio >= 0 else "Pressure at the heel")
    return sheet


def _beside(page: Document, found: Measures, pseudo: Sequence[PseudoStatic], values: HandValues) -> None:
    def cells(thrust: float | None, of: Measures | PseudoStatic) -> list[str]:
        ratios = of.thrust_height_ratio, of.kc, of.ko, of.eccentricity_ratio
        return [fixed(thrust, 1), *(fixed(each, 2) for each in ratios), fixed(of.toe_pressure_kpa, 0)]

    header = "Method", "kh", "Normal thrust, kN/m", "Its height over H", "Kc", "Ko", "e/B", "Edge pressure, kPa"
    rows: list[Sequence[Content]] = [("Time history", "", *cells(found.thrust_kn_m, found))]
    rows += [(METHOD_TITLES[each.method], fixed(each.kh, 3), *cells(each.normal_thrust_kn_m, each)) for each in pseudo]
    page.table(header, rows, "nrrrrrrr", "whole")
    ky = values.yield_acceleration_g
    notes = [(METHOD_TITLES[each.method], " · ", each.note) for each in pseudo if each.note]
    page.text(
        UNFACTORED,
        *notes,
        Label("The yield acceleration is {ky} g.", ky=figure(ky, 3)) if ky else values.yield_note,
        kind="note",
    )
