"""The result of one time history: the wall in motion, and the pseudo-static methods beside it."""

from wallquake.api.run import Result
from wallquake.app.controls.charts import Line, chart, time_axis
from wallquake.app.controls.widgets import Cell, box, finding, fold, note, outcome, say, t, table
from wallquake.app.job import Job
from wallquake.app.views.movie import movie
from wallquake.models.messages import Label, ours
from wallquake.models.parts.criteria import PRESET_TITLES
from wallquake.models.results.pseudo_static import METHOD_TITLES, UNFACTORED
from wallquake.postprocess.assessment.judging import FACTORS, TITLES, check_title
from wallquake.postprocess.assessment.presets import why_they_differ
from wallquake.postprocess.figures.style import BLUE, COLOURS
from wallquake.postprocess.wording import margin, number

_COMPARED = {  # the field of Measures, and that of PseudoStatic
    "Normal thrust, kN/m": ("thrust_kn_m", "normal_thrust_kn_m"),
    "Its height, over H": ("thrust_height_ratio", "thrust_height_ratio"),
    TITLES["kc"]: ("kc", "kc"),
    TITLES["ko"]: ("ko", "ko"),
    TITLES["eccentricity"]: ("eccentricity_ratio", "eccentricity_ratio"),
    "Pressure at the toe, kPa": ("pressure_at_toe_kpa", "pressure_at_toe_kpa"),
    "Pressure at the heel, kPa": ("pressure_at_heel_kpa", "pressure_at_heel_kpa"),
}
_TWO_PRESSURES = (
    "These pressures are the ends of a straight line with the same resultant. The picture's legend gives the largest "
    "at any point of the mesh."
)


def show_shaking(job: Job) -> None:
    result: Result = job.result
    measures = result.assessment.measures
    moved = Label(
        "Afterwards it has moved {displacement_m:z.1f} mm outward, and settled {settlement_m:z.1f} mm.",
        displacement_m=1000 * measures.displacement_m,
        settlement_m=1000 * measures.settlement_m,
    )
    finding(
        moved, "This is one motion, in one direction. Check takes several, both ways.", result.history.case.pga_note
    )
    movie(result.history)
    note("warning", *result.warnings)
    _beside_pseudo_static(result)
    with box("card"), fold("Criteria of one time history"):
        say("They serve the paper's table, and have no bearing on the verdict. Its limits are under Code.", "below")
        with box("beside"):
            _checks(result)
            _presets(result)


def _checks(result: Result) -> None:
    found = result.assessment
    with box():
        rows = [
            (
                t(TITLES[c.name]),
                Cell(t(number(c.value)), c.passed),
                f"{'≥' if c.name in FACTORS else '≤'} {c.limit:.4g}",
            )
            for c in found.checks
        ]
        table([t(title) for title in ("", "Value", "Limit")], rows)
        for remark in found.remarks():
            say(remark, "below")


def _presets(result: Result) -> None:
    with box():
        rows = [
            (
                t(PRESET_TITLES[name]),
                outcome(each.passed),
                t(check_title(each.governing.name)),
                t(margin(each.governing.margin)),
            )
            for name, each in result.verdicts.items()
        ]
        table([t(title) for title in ("Preset", "", "Governing", "")], rows)
        say(why_they_differ(result.verdicts), "below")


def _beside_pseudo_static(result: Result) -> None:
    methods, series, measures = result.pseudo_static, result.history.series, result.assessment.measures
    with box("card"):
        say("Time history beside pseudo-static", "heading")
        rows = [
            (
                t(title),
                t(number(getattr(measures, measure))),
                *(t(number(getattr(method, theirs))) for method in methods),
            )
            for title, (measure, theirs) in _COMPARED.items()
        ]
        titles = ("", t("Time history, at the worst moment"), *(t(METHOD_TITLES[method.method]) for method in methods))
        table(titles, [("kh", "", *(number(method.kh) for method in methods)), *rows])
        say(UNFACTORED, "below")
        say(_TWO_PRESSURES, "below")
        if result.history.case.water.is_present:
            say("Thrust and pressures are effective: the water's own are not in them.", "below")
        for method in methods:
            if method.note:
                say(Label("{what}: {text}", what=METHOD_TITLES[method.method], text=ours(method.note)), "below")
        lines = [Line(t("Time history"), series.time, series.thrust, BLUE)]
        lines += [
            Line(
                t(METHOD_TITLES[method.method]),
                series.time[[0, -1]],
                [method.normal_thrust_kn_m] * 2,
                colour,
                dashed=True,
            )
            for method, colour in zip(methods, COLOURS[1:], strict=False)
            if method.normal_thrust_kn_m is not None
        ]
        chart("Normal thrust, kN/m", "Time, s", lines, 260, time_axis(series.time[-1]))
