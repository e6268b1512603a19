"""Gravity, to rest, with the base fixed and the sides on rollers."""

import numpy as np

from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.mechanics.elastic_model import under_weight
from wallquake.analysis.mechanics.stage import Stage
from wallquake.analysis.stepping.driver import Driver, body_loading
from wallquake.models.errors import CollapseError
from wallquake.models.messages import Message
from wallquake.models.value import Floats, Progress

RAMP_STEPS, BLOCK, MAX_STEPS = 60, 10, 6000
LOOKAHEAD = 0.9  # under 1, so that the overshoot of extrapolation dies away
STILL = 2e-9  # largest move of a node in one step, over the model's height
RUNAWAY = 0.05  # largest move of a node under constant load, over the model's height


def slow_stage(model: Model, fixed: np.ndarray | None = None) -> Stage:
    """Long steps of a Newmark rule that wipes out vibration: static, but with enough inertia to hold a loose wall."""
    if fixed is None:
        fixed = model.supports(sides=0) | model.moves_with(model.unsettling)
    height = np.ptp(model.mesh.nodes[model.mesh.quads[wall], 1]) if len(wall := model.mesh.elements_of("wall")) else 2
    dt = min(0.5, height / 4)  # in longer steps a low wall's inertia is lost in round-off
    return Stage(dt, fixed, np.zeros(model.size), np.zeros(model.size), gamma=1.5, beta=1.0, precision=0.02)


def settle(driver: Driver, stage: Stage | None = None, progress: Progress | None = None) -> None:
    """Ramp the weight up, then hold it until nothing moves."""
    model, u = driver.model, driver.engine.displacement
    height = np.ptp(model.mesh.nodes[:, 1])
    if len(model.unsettling):
        driver.prestress(model.unsettling, under_weight(model))
    driver.begin("gravity", stage or slow_stage(model), np.zeros((1, model.size)))
    ramp = np.sin(np.linspace(0, np.pi / 2, RAMP_STEPS + 1)[1:]) ** 2
    for done in range(0, RAMP_STEPS, BLOCK):
        if progress:
            progress("gravity", done, RAMP_STEPS)
        driver.march(body_loading(model.weight, ramp[done : done + BLOCK]), LOOKAHEAD)
    driver.hold(model.weight)

    loaded: Floats = u.copy()
    nothing = body_loading(np.zeros(model.size), np.zeros(BLOCK))
    for _ in range(MAX_STEPS // BLOCK):
        before = u.copy()
        driver.march(nothing, LOOKAHEAD)
        if max(np.abs(u - before).max() / BLOCK, np.abs(driver.state.moved).max()) < STILL * height:
            return
        if np.abs(u - loaded).max() > RUNAWAY * height:
            break
    raise CollapseError(Message("collapse.under_gravity", place=driver.when_and_where()))
