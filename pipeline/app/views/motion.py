"""The earthquake as the wall will get it: its traces and its spectrum."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from nicegui import app, run, ui

from wallquake.analysis.design_check.basis import following_its_code
from wallquake.app.controls.charts import Line, chart, time_axis
from wallquake.app.controls.widgets import box, follow, note, say, t, workspace
from wallquake.app.entries import Place
from wallquake.app.workspace import RECORD
from wallquake.models.case import Case
from wallquake.models.earthquake.gathering import each_record
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.processing import ground_motion
from wallquake.models.earthquake.records.channel import Hints
from wallquake.models.earthquake.records.components import labels_of
from wallquake.models.earthquake.records.containers import content
from wallquake.models.earthquake.records.dispatch import channels_in
from wallquake.models.earthquake.records.reading import blaming
from wallquake.models.earthquake.signal import integral
from wallquake.models.earthquake.spectrum import response_spectrum
from wallquake.models.errors import WallquakeError
from wallquake.models.messages import Label
from wallquake.models.parts.motion import Motion
from wallquake.models.value import GRAVITY, Floats
from wallquake.postprocess.figures.style import BLUE, GREY, ORANGE


@dataclass(frozen=True, eq=False)
class Reading:
    ground: GroundMotion | None = None
    periods: Floats | None = None
    spectra: dict[str, Floats] = field(default_factory=dict)
    channels: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    faults: dict[Place, str] = field(default_factory=dict)


def record_state() -> Reading:
    return app.storage.client.setdefault("reading", Reading())


def motion_view() -> None:
    async def draw() -> None:
        app.storage.client["reading"] = Reading()
        view.classes("stale")
        if not (motion := watched()):
            with view.clear().classes(remove="stale"):
                note("info", "Mend the marked values to see the earthquake.")
            return
        reading = await run.io_bound(_read, motion)
        if reading and motion == watched():
            app.storage.client["reading"] = reading
            with view.clear().classes(remove="stale"):
                _show(reading, motion)

    def watched() -> Motion | None:
        parts = {name: workspace().draft.parts.get(name) for name in ("motion", "foundation", "code")}
        wrong = not workspace().rules or any(place[:1] == ("motion",) for place in workspace().faults)
        return None if wrong or not parts["motion"] else _by_its_code(**parts)

    view = box("stack")
    follow(watched, draw)


@lru_cache(maxsize=16)
def _by_its_code(**parts: Any) -> Motion:
    return following_its_code(Case(**{name: part for name, part in parts.items() if part})).motion


def _read(motion: Motion) -> Reading:
    channels: tuple[str, ...] = ()
    try:
        motions, left_out = each_record([motion])
        if record := (motion := motions[0] if len(motions) > 1 else motion).record:
            with blaming(record):
                hints = Hints(**{key: value for key, value in motion.reading.items() if key != "units"})
                channels = labels_of(channels_in(content(record), hints))
        ground = ground_motion(motion)
    except WallquakeError as error:
        return Reading(channels=channels, faults={RECORD: str(error)})
    periods = np.geomspace(max(0.03, 2 * ground.dt), 5, 80)
    spectra = {name: response_spectrum(values, ground.dt, periods) for name, values in _components(ground).items()}
    several = Label(
        "The archive holds {count} records, and this is the first. Check, Height limit and Design take "
        "them all; Shake needs a file of one record.",
        count=len(motions),
    )
    remarks = (*[several] * (len(motions) > 1), *left_out)
    return Reading(ground, periods, spectra, channels, remarks)


def _components(ground: GroundMotion) -> dict[str, Floats]:
    return {Label("horizontal"): ground.horizontal} | (
        {} if ground.vertical is None else {Label("vertical"): ground.vertical}
    )


def _show(reading: Reading, motion: Motion) -> None:
    ground, periods = reading.ground, reading.periods
    note("error", *reading.faults.values())
    if ground is None or periods is None:
        return
    note("info", *reading.remarks)
    note("warning", *ground.warnings)
    time, colours = np.arange(len(ground.horizontal)) * ground.dt, {"horizontal": BLUE, "vertical": ORANGE}
    with box("beside"):
        with box("card traces"):
            traces = _components(ground)
            for title, factor in (("Acceleration, g", GRAVITY), ("Velocity, m/s", 1), ("Displacement, m", None)):
                lines = [Line(t(name), time, values, colours[name]) for name, values in traces.items()]
                chart(title, "" if factor else "Time, s", lines, 135 if factor else 155, time_axis(ground.duration))
                traces = {name: integral((factor or 1) * values, ground.dt) for name, values in traces.items()}
        with box("card spectrum"):
            target = motion.design_spectrum
            lines = [Line(t(name), periods, values, colours[name]) for name, values in reading.spectra.items()]
            lines.append(Line(t(str(target)), periods, (motion.target_pga or ground.pga) * target(periods), GREY, True))
            axis = {"type": "log", "min": 0.01, "max": 10}
            chart("Spectral acceleration at 5% damping, g", "Period, s", lines, 425, axis)
    with box("card"):
        say("What was done to it", "heading")
        for step in ground.steps:
            ui.label(t(step))
