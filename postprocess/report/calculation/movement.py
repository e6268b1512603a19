"""The movement situation of a design check."""

from collections.abc import Iterator

from wallquake.models.messages import Label
from wallquake.models.results.design_check import CheckResult, MovementResult, Shaking, Sufficiency
from wallquake.postprocess.assessment.measures import measure
from wallquake.postprocess.report.calculation.document import Content, Document, own, tag
from wallquake.postprocess.report.calculation.shaking import write_model, write_response, write_spectra
from wallquake.postprocess.report.calculation.verdicts import outcome
from wallquake.postprocess.report.notation import figure, fixed

_MEASURES = {"displacement_m": (1000, 1), "residual_tilt": (1000, 3), "newmark_m": (1000, 1)}  # scale and decimals


def write_motions(page: Document, result: CheckResult, movement: MovementResult) -> None:
    page.heading("Motions", 2)
    given = movement.shakings[::2]
    write_spectra(page, [each.ground for each in given], result.case.motion.design_spectrum, result.pga)
    rows = [(_name(each), tuple((step, " ") for step in each.ground.steps)) for each in given]
    page.table(("Motion", "How it was made"), rows, "ll", "small")
    if found := movement.sufficiency:
        _sufficiency(page, found)


def _sufficiency(page: Document, found: Sufficiency) -> None:
    low, high = found.periods_s
    spectrum = Label(
        "Mean spectrum over the design spectrum, at its lowest from {low:g} to {high:g} s: at {period:.2g} s",
        low=low,
        high=high,
        period=found.period_s,
    )
    compared = (
        ("Different motions", found.motions, found.least_motions),
        (spectrum, found.spectrum_ratio, found.least_spectrum_ratio),
    )
    rows = [
        (title, figure(value, 3), f"≥ {figure(least)}", outcome(page, value >= least))
        for title, value, least in compared
    ]
    page.table(("Item", "Value", "Limit", "Result"), rows, "lrrr", "small whole")


def write_movements(page: Document, movement: MovementResult) -> None:
    page.text(
        "Each motion is applied as given and then reversed, and counts with the larger of the two values.",
        kind="note lead",
    )
    titles = "Displacement, mm", "Residual tilt, 1/1000", "Newmark's block, mm"
    page.table(("Motion", *titles), _rows(page, movement), "lrrr", "whole" * (len(movement.shakings) < 40))
    ky = movement.yield_acceleration_g
    page.text(
        Label("Newmark's block slides from a yield acceleration of {ky} g.", ky=figure(ky, 3))
        if ky
        else movement.yield_note,
        "It shows sliding on the base alone, and is not checked.",
        kind="note",
    )
    if collapses := [(_name(each), " · ", each.collapse) for each in movement.shakings if each.collapse]:
        page.bullets(collapses, "warnings")


def write_worst(page: Document, movement: MovementResult) -> None:
    if history := movement.worst:
        page.heading("The time history with the largest displacement", 2)
        name = own(history.motion.name) if history.case.motion.record else history.motion.name
        page.text((name, " · ", Label("reversed") if history.case.motion.reverse else Label("as given")), kind="lead")
        write_model(page, history)
        write_response(page, history, measure(history))


def _name(shaking: Shaking) -> Content:
    return own(shaking.ground.name) if shaking.motion.record else shaking.ground.name


def _rows(page: Document, movement: MovementResult) -> Iterator[list[Content]]:
    def shown(value: float | None, key: str) -> str:
        return fixed(value and value * _MEASURES[key][0], _MEASURES[key][1])

    for pair in zip(movement.shakings[::2], movement.shakings[1::2], strict=True):
        yield [_name(pair[0]), *(" / ".join(shown(getattr(each, key), key) for each in pair) for key in _MEASURES)]
    scatters = {key: movement.scatter(key) for key in _MEASURES}
    for field, title in (("mean", "Mean"), ("worst", "Worst"), ("deviation", "Standard deviation")):
        cells = [tag("b", shown(found and getattr(found, field), key)) for key, found in scatters.items()]
        yield [tag("b", page.say(title)), *cells]
