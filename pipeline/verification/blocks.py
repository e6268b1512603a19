"""A concrete block on the interface, shaken until it slides or rocks."""

from dataclasses import replace

import numpy as np

from wallquake.analysis.closed_form.sliding_block import block_movement
from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.mechanics.damping import rayleigh
from wallquake.analysis.stepping.driver import body_loading
from wallquake.analysis.stepping.gravity import settle, slow_stage
from wallquake.analysis.stepping.loop import Log
from wallquake.analysis.stepping.readings import SLIDE, wall_probes
from wallquake.models.parts.materials import CONCRETE, FILL
from wallquake.models.results.mesh import Side
from wallquake.models.value import GRAVITY, Floats
from wallquake.verification.finding import Benchmark, Finding, Plot
from wallquake.verification.rig import STEP, USUAL, driver_for, grid

ANCHOR = FILL.shear_velocity / 16  # Hz: of the damping behind a 4 m wall, whose fill is a quarter of a wave high


def _shaken(width: float, height: float, friction: float, ground: Floats, engine: str) -> Log:
    xs, ys = np.array([-1, *np.linspace(0, width, 5), width + 1]), np.array([-1, *np.linspace(0, height, 5)])
    marks = {"toe": (0.0, 0.0), "heel": (width, 0.0), "top": (width, height)}
    mesh = grid(xs, ys, lambda x, y: "rock" if y < 0 else "wall" if 0 < x < width else "", marks)
    model = Model.of(mesh, {"rock": CONCRETE, "wall": CONCRETE}, {Side.BASE: (None, friction)})
    driver = driver_for(model, engine)
    settle(driver)
    stage = replace(slow_stage(model), dt=STEP, gamma=0.5, beta=0.25, damping=rayleigh(USUAL, ANCHOR))
    driver.begin("shaking", stage, wall_probes(model))
    return driver.march(body_loading(GRAVITY * model.inertia(0), ground))


def sliding_block(engine: str) -> Benchmark:
    """Pulses that pass the friction in one direction only, as Newmark's block assumes."""
    friction, time = 0.25, STEP * np.arange(1001)
    wave = np.sin(2 * np.pi * time) * (time < 2)
    ground = np.where(wave > 0, 0.5, 0.2) * wave
    slide = _shaken(2.0, 0.5, friction, ground[1:], engine).probes[:, SLIDE]
    exact = np.interp(time[1:], *block_movement(ground, STEP, friction))
    finding = Finding.within(0.02, "Sliding block, displacement, m", exact[-1], slide[-1])
    return Benchmark(
        [finding], Plot("Sliding block and Newmark's", "Time, s", "Slide, m", {"": (time[1:], slide, exact)})
    )


def rocking_block(engine: str) -> Benchmark:
    """Under a slowly rising acceleration the block stands on its toe alone from g times width over height."""
    width, height = 1.0, 3.0
    ground = np.linspace(0, 0.36, 2001)[1:]
    log = _shaken(width, height, 1.0, ground, engine)
    onset = ground[(log.contact[:, 2::2] <= 0).all(axis=1).argmax()]
    finding = Finding.within(0.02, "Rocking block, acceleration at lift-off, g", width / height, onset)
    normal = log.contact[:, ::2]
    from_toe = normal @ np.linspace(0, width, 5) / normal.sum(axis=1)
    curves = {"": (ground, from_toe, np.maximum(width - ground * height, 0) / 2)}
    return Benchmark([finding], Plot("Onset of rocking", "Acceleration, g", "Reaction from the toe, m", curves))
