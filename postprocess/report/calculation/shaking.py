"""The time histories: the motions against their spectrum, the model, and how the wall moves and is pressed."""

from collections.abc import Sequence

import numpy as np

from wallquake.models.earthquake.design_spectra import DesignSpectrum
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.spectrum import response_spectrum
from wallquake.models.messages import Label
from wallquake.models.results.history import History
from wallquake.postprocess.assessment.measures import Measures
from wallquake.postprocess.assessment.profiles import profiles
from wallquake.postprocess.palette import BLUE, GREY, ORANGE, RED
from wallquake.postprocess.report.calculation.document import Document
from wallquake.postprocess.report.drawing.chart import Curve, chart_svg
from wallquake.postprocess.report.notation import figure, fixed

_HALF = (356, 250)
MODEL = (
    "A time history is in plane strain and small displacements. The wall is elastic, and can slide on and part from "
    "the soil."
)


def write_spectra(page: Document, motions: Sequence[GroundMotion], design: DesignSpectrum, pga: float) -> None:
    periods = np.geomspace(max(0.03, 2 * max(motion.dt for motion in motions)), 5, 50)
    spectra = [response_spectrum(motion.horizontal, motion.dt, periods) for motion in motions]
    curves = [
        Curve(periods, np.mean(spectra, axis=0), Label("mean") if spectra[1:] else Label("the motion"), BLUE, 1.8)
    ]
    if spectra[1:]:
        curves[:0] = [
            Curve(periods, each, Label("each motion") * (not k), "#aaaaaa", 0.6) for k, each in enumerate(spectra)
        ]
    close = np.geomspace(periods[0], periods[-1], 200)
    curves.append(Curve(close, pga * design(close), str(design), RED, 1.6, "6 3"))
    drawn = chart_svg(curves, "Period, s", "Spectral acceleration, g", page.lang, (720, 240), log_x=True)
    page.figure([drawn], "Response spectra at 5% damping, and the design spectrum.")


def write_model(page: Document, history: History) -> None:
    settings = history.case.analysis
    page.pairs(
        [
            ("Engine", history.engine),
            (
                "Mesh",
                (
                    settings.mesh,
                    f" / {settings.refine}" * (settings.refine > 1),
                    " · ",
                    Label("{count} elements", count=len(history.mesh.quads)),
                ),
            ),
            ("Base of the model", settings.base),
            ("Sides of the model", settings.sides.replace("_", " ")),
            ("Reach and least depth, in wall heights", f"{settings.reach:g}, {settings.depth:g}"),
            ("Time step, s", figure(history.case.solver_step)),
            ("Rayleigh damping", (f"{settings.damping:.1%}", " · ", settings.rayleigh)),
            ("Second damped frequency over the first", figure(settings.damping_span)),
            ("Interface stiffness on soil, kPa/m", _spring(settings.soil_interface, settings.interface_factor)),
            ("Interface stiffness on rock, kPa/m", _spring(settings.rock_interface, settings.interface_factor)),
            ("First natural frequency, Hz", fixed(history.natural_frequency, 2)),
            ("Error of the energy balance", f"{abs(history.energy.error):.2%}"),
        ],
        "whole",
    )


def _spring(given: float | None, factor: float) -> tuple[str, str]:
    return figure(given) if given else Label("from the materials"), f" × {factor:g}" * (factor != 1)


def write_response(page: Document, history: History, found: Measures) -> None:
    series, along, lang = history.series, profiles(history), page.lang
    page.pairs(_measures(found), "whole")
    moves = [(series.top_movement, Label("top"), BLUE), (series.heel_movement, Label("heel"), ORANGE)]
    moves += [(series.slide, Label("slide on the base"), "#000000")]
    traces = {
        "Acceleration, g": [
            Curve(series.time, series.wall_acceleration, Label("wall"), BLUE, 0.6),
            Curve(series.time, series.ground_acceleration, Label("input"), GREY, 0.6),
        ],
        "Outward, mm": [Curve(series.time, 1000 * y, name, ink, 0.8) for y, name, ink in moves if y is not None],
        "Tilt, 1/1000": [Curve(series.time, 1000 * series.tilt, width=0.8)],
    }
    drawn = [chart_svg(curves, "Time, s", label, lang, (720, 160)) for label, curves in traces.items()]
    page.figure(drawn, "Acceleration, movement against the base of the model, and outward tilt.")
    back = [
        Curve(along.static_pressure, along.height, Label("at rest"), GREY),
        Curve(along.pressure, along.height, Label("worst moment"), BLUE, 1.6),
    ]
    base = [
        Curve(along.distance, along.static_base_pressure, Label("at rest"), GREY),
        Curve(along.distance, along.base_pressure, Label("worst moment"), BLUE, 1.6),
    ]
    drawn = [
        chart_svg(back, "Earth pressure, kPa", "Height above the heel, m", lang, _HALF),
        chart_svg(base, "Distance from the toe, m", "Base reaction, kPa", lang, _HALF),
    ]
    effective = "Both are effective." * history.case.water.is_present
    page.figure(drawn, "Pressure normal to the back, and under the base.", effective, kind="pair")


def _measures(found: Measures) -> list[tuple[str, str]]:
    rows = [
        ("Worst moment, that of the peak tilt, s", found.worst_time_s, 2),
        ("Peak tilt", found.max_tilt, 5),
        ("Permanent displacement, mm", 1000 * found.displacement_m, 1),
        ("Residual tilt", found.residual_tilt, 5),
        ("Settlement of the wall, mm", 1000 * found.settlement_m, 1),
        ("Settlement of the fill, mm", 1000 * found.fill_settlement_m, 1),
        ("Normal thrust at rest, kN/m", found.static_thrust_kn_m, 1),
        ("Normal thrust at the worst moment, kN/m", found.thrust_kn_m, 1),
        ("Height of that thrust over H", found.thrust_height_ratio, 3),
        ("Force normal to the base, kN/m", found.base_normal_kn_m, 1),
        ("Eccentricity e/B", found.eccentricity_ratio, 3),
        ("Lifted length of the base, m", found.lifted_length_m, 2),
        ("Pressure at the toe, kPa", found.pressure_at_toe_kpa, 0),
        ("Pressure at the heel, kPa", found.pressure_at_heel_kpa, 0),
        ("Least Kc at any moment", found.min_kc, 2),
        ("Least Ko at any moment", found.min_ko, 2),
    ]
    return [(title, fixed(value, decimals)) for title, value, decimals in rows]
