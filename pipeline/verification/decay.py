"""Damping: vibration decays at the set ratio, and sliding is not braked."""

from dataclasses import replace

import numpy as np
from scipy.signal import argrelmax

from wallquake.analysis.closed_form.sliding_block import block_movement
from wallquake.analysis.design_check.pseudo_static import yield_acceleration
from wallquake.analysis.mechanics.boundaries import shaking_stage
from wallquake.analysis.mechanics.damping import rayleigh
from wallquake.analysis.mechanics.elastic_model import first_mode
from wallquake.analysis.simulation import simulate
from wallquake.analysis.stepping.driver import body_loading
from wallquake.meshing import build_mesh
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.files.case_file import make_case
from wallquake.models.parts.settings import Analysis
from wallquake.models.value import Floats
from wallquake.verification.finding import Benchmark, Finding, Plot
from wallquake.verification.rig import STEP, USUAL, driver_for, uniform, unit
from wallquake.verification.waves import SOIL, centre

DEPTH = 10.0
_UPRIGHT = dict.fromkeys(("face_batter", "back_batter", "base_slope", "step_height", "step_width", "toe_depth"), 0)
SLIDING_WALL = {
    "wall": {"height": 5, "top_width": 2.6, **_UPRIGHT},
    "fill": {"young_mpa": 400, "phi": 33, "cohesion": 0, "dilation": 3},  # the block's ky knows no cohesion
    "foundation": {"preset": "hard_rock", "base_friction": 0.55},
}


def _plucked(engine: str, settings: Analysis, multiple: float) -> tuple[Floats, Floats, float, float]:
    """Time, movement, frequency and damping ratio of a layer whose first mode is a multiple of damping's anchor."""
    model = uniform(np.array([-1.0, 1.0]), np.linspace(-DEPTH, 0, 21), SOIL, settings)
    frequency, shape = first_mode(model)
    stage = shaking_stage(model, STEP, rayleigh(settings, frequency / multiple), rigid=True)
    driver, fixed = driver_for(model, engine), stage.fixed | (np.arange(model.size) % 2 == 1)
    driver.begin("shaking", replace(stage, fixed=fixed, dashpots=0 * stage.dashpots), unit(model, centre(model))[None])
    time = STEP * np.arange(1, 801)
    pluck = np.where(time < 0.1, np.sin(10 * np.pi * time) ** 2, 0)
    moved = driver.march(body_loading(10 * model.mass * shape / shape[centre(model)], pluck)).probes[:, 0]
    peaks = argrelmax(bend := -np.diff(moved, 2))[0][1:] + 1  # the curvature has no slow creep in it
    decrement = np.log(bend[peaks[0] - 1] / bend[peaks[-1] - 1]) / (len(peaks) - 1)
    found = (len(peaks) - 1) / (time[peaks[-1]] - time[peaks[0]]), decrement / np.hypot(2 * np.pi, decrement)
    return time - time[peaks[0]], moved / moved[peaks[0]], *found


def free_vibration(engine: str) -> Benchmark:
    """A layer is plucked in its first mode, with the damping anchored there and at a third of it."""
    exact = SOIL.shear_velocity / (4 * DEPTH)
    time, moved, frequency, ratio = _plucked(engine, USUAL, 1)
    second = _plucked(engine, USUAL, USUAL.damping_span)[3]
    findings = [
        Finding.within(0.01, "First frequency of a layer, Hz", exact, frequency),
        Finding.within(0.02, "Free vibration, damping ratio", USUAL.damping, ratio),
        Finding.within(0.05, "Free vibration at the second frequency, damping ratio", USUAL.damping, second),
    ]
    curves = {"": (time, moved, np.exp(-USUAL.damping * 2 * np.pi * exact * time))}
    return Benchmark(findings, Plot("Free vibration at 5% damping", "Time, s", "Movement over a peak", curves))


def damping_curve(engine: str) -> Benchmark:
    """Elastic damping is flat between its two frequencies; classical follows Rayleigh's curve."""
    multiples = np.array([0.33, 0.5, 0.75, 1, 1.5, 2, 3, 5, 7, 10])
    ratios = {
        kind: np.array([_plucked(engine, USUAL.replace(rayleigh=kind), each)[3] for each in multiples])
        for kind in ("elastic", "classical")
    }
    span = USUAL.damping_span
    textbook = USUAL.damping * (span / multiples + multiples) / (1 + span)
    findings = []
    for kind, expected, within in (
        ("elastic", np.full(len(multiples), USUAL.damping), slice(3, 7)),
        ("classical", textbook, slice(None)),
    ):
        worst = np.abs(ratios[kind] / expected - 1)[within].argmax()
        label = f"{kind.capitalize()} damping, ratio where it is worst"
        findings.append(Finding.within(0.05, label, expected[within][worst], ratios[kind][within][worst]))
    curves = {
        "elastic": (multiples, 100 * ratios["elastic"], np.full(len(multiples), 100 * USUAL.damping)),
        "classical": (multiples, 100 * ratios["classical"], 100 * textbook),
    }
    return Benchmark(findings, Plot("Damping ratio against frequency", "Frequency over the first", "Ratio, %", curves))


def shaken_wall(engine: str) -> Benchmark:
    """A wall before a fill so stiff that it must slide as Newmark's block does, under three long pulses of 0.6 g."""
    time = np.arange(0, 3.001, 0.01)
    wave = np.sin(2 * np.pi * time) * np.sin(np.pi * time / 3)
    motion = GroundMotion("three pulses", 0.01, 0.6 * wave / np.abs(wave).max())
    case = make_case(engine=engine, frames=0, **SLIDING_WALL)  # type: ignore[arg-type]
    mesh, block = build_mesh(case), block_movement(motion.horizontal, motion.dt, yield_acceleration(case))
    variants = {"5%": {}, "2%": {"damping": 0.02}, "classical": {"rayleigh": "classical"}}
    series = {name: simulate(make_case(case, **each), mesh, motion).series for name, each in variants.items()}  # type: ignore[arg-type]
    slides = {name: 1000 * each.slide[-1] for name, each in series.items()}
    findings = [
        Finding.within(0.15, "Shaken wall against Newmark's block, slide, mm", 1000 * block[1][-1], slides["5%"]),
        Finding.within(0.10, "Shaken wall at 2% damping against 5%, slide, mm", slides["5%"], slides["2%"]),
    ]
    curves = {
        name: (each.time, 1000 * each.slide, 1000 * np.interp(each.time, *block)) for name, each in series.items()
    }
    table = [("Damping of the shaken wall", "Slide, mm"), *((name, f"{slide:.0f}") for name, slide in slides.items())]
    return Benchmark(findings, Plot("Shaken wall and Newmark's block", "Time, s", "Slide, mm", curves), list(table))
