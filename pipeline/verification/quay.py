"""Whole walls with water on both sides and hysteretic soil: what must not change their response."""

from itertools import pairwise
from typing import Any

from wallquake.api.run import Result, run
from wallquake.models.errors import MissingLibraryError
from wallquake.verification.finding import Benchmark, Finding, Plot
from wallquake.verification.rig import STEP
from wallquake.verification.walls import SHORT

_SOIL = {"model": "hysteretic", "reference_pressure": 50, "saturated_density": 2100}
_WALLS: dict[str, dict[str, Any]] = {
    "standard wall": {
        "fill": {"model": "hysteretic", "vs": 180, "saturated_density": 2100},
        "water": {"behind": 2.0, "front": 2.0},
    },
    "quay wall": {
        "wall": {"top_width": 1.4, "back_batter": 0, "toe_depth": 0.5},
        "fill": {**_SOIL, "vs": 180, "phi": 34, "cohesion": 0, "dilation": 5, "below_top": 0.3}
        | {"layers": [{"thickness": 1.2, "density": 1750}, {}]},
        "foundation": {"preset": "gravel", **_SOIL, "vs": 260},
        "water": {"behind": 2.8, "front": 2.5},
    },
}
_BRIEF = {**SHORT, "max_rest": 1.0}


def _shaken(engine: str, wall: str, **settings: Any) -> Result:
    return run(engine=engine, pga=0.3, frames=0, **_WALLS[wall], **settings)


def wet_wall(engine: str) -> Benchmark:
    """At the default step both walls miss 3%, as the table shows. They are held to it at half that step."""
    findings: list[Finding] = []
    table: list[tuple[str, ...]] = [("Wall", "Step, s", "Change at half that step: peak tilt", "Displacement")]
    for wall in _WALLS:
        steps = [STEP, STEP / 2, STEP / 4]
        runs = [_shaken(engine, wall, **_BRIEF if engine == "opensees" else {}, time_step=step) for step in steps]
        summaries = [result.summary() for result in runs]
        for step, (coarser, finer) in zip(steps, pairwise(summaries), strict=False):
            changes = (f"{finer[key] / coarser[key] - 1:+.1%}" for key in ("max_tilt", "displacement_m"))
            table.append((wall, f"{step:g}", *changes))
        name, tilts = f"Wet hysteretic ground, {wall}", (summary["max_tilt"] for summary in summaries[-2:])
        findings += [
            Finding(f"{name}, energy not accounted for", 0.0, runs[0].history.energy.error, 0.02),
            Finding.within(0.03, f"{name}, peak tilt at half of a {steps[-2]:g} s step", *tilts),
        ]
    return Benchmark(findings, table=table)


def wet_engines(engine: str) -> Benchmark:
    """OpenSees gives the expected values, and the native engine the computed ones."""
    try:
        theirs, ours = (_shaken(each, "quay wall", **_BRIEF) for each in ("opensees", "native"))
    except MissingLibraryError as error:
        if engine == "opensees":
            raise
        return Benchmark([], skipped=f"the engines were not compared with water: {error}")
    expected, computed = theirs.summary(), ours.summary()
    findings = [
        Finding.within(0.02, f"Engines on wet hysteretic ground, {key}", expected[key], computed[key])
        for key in ("max_tilt", "displacement_m", "thrust_kn_m", "base_normal_kn_m", "kc", "ko")
    ]
    steps = min(expected["steps"], computed["steps"])
    native, opensees = (1000 * result.history.series.tilt[:steps] for result in (ours, theirs))
    curves = {"": (ours.history.series.time[:steps], native, opensees)}
    return Benchmark(findings, Plot("Quay wall: native and OpenSees (dashed)", "Time, s", "Tilt, 1/1000", curves))
