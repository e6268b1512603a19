"""Case and mesh to History."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from wallquake.analysis import workers
from wallquake.analysis.compiled.kernel import stopwatch
from wallquake.analysis.diagnostics import cautions, divergence, mesh_frequencies
from wallquake.analysis.engines import Engine, start_engine
from wallquake.analysis.mechanics.assembly import Model, build_model
from wallquake.analysis.mechanics.boundaries import shaking_stage
from wallquake.analysis.mechanics.damping import rayleigh
from wallquake.analysis.mechanics.elastic_model import first_frequencies
from wallquake.analysis.planning import COMPILING, at_solver_steps, check_steps, model_key, width_for
from wallquake.analysis.source_digest import library_versions
from wallquake.analysis.stepping.driver import Driver
from wallquake.analysis.stepping.gravity import settle
from wallquake.analysis.stepping.readings import wall_probes
from wallquake.analysis.stepping.sections import Cuts
from wallquake.analysis.stepping.shaking import Response, shake
from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.errors import AnalysisError, DivergedError
from wallquake.models.messages import Message
from wallquake.models.results.history import History
from wallquake.models.results.mesh import Mesh
from wallquake.models.value import GRAVITY, Floats, Progress

_BETWEEN_REPORTS = {"native": 200, "opensees": 20}  # steps
_STOPPING = 2.0  # s in which ground that is left moving is brought to rest


def simulate(case: Case, mesh: Mesh, motion: GroundMotion, progress: Progress | None = None) -> History:
    """Gravity, shaking and rest. `progress` gets the stage's name, the steps done and the steps expected."""
    return prepare(case, mesh).shake(case, motion, progress)


def prepare(case: Case, mesh: Mesh) -> "Prepared":
    return Prepared(model_key(case), mesh)


class Prepared:
    """Keeps the native engine's frequency, gravity state and factor from one earthquake to the next."""

    def __init__(self, key: str, mesh: Mesh) -> None:
        self._key, self._mesh = key, mesh
        self._settled: tuple[Driver, float] | None = None

    def shake(self, case: Case, motion: GroundMotion, progress: Progress | None = None) -> History:
        (found,) = self.shake_block([case], [motion], progress)
        if isinstance(found, AnalysisError):
            raise found
        return found

    def shake_block(
        self, cases: Sequence[Case], motions: Sequence[GroundMotion], progress: Progress | None = None
    ) -> list[History | AnalysisError]:
        """Up to eight earthquakes at once, or one in OpenSees. One that fails gives its error, and stops no other."""
        for case, motion in zip(cases, motions, strict=True):
            if model_key(case) != self._key:
                raise ValueError("this case needs another model than the one prepared")
            check_steps(case, motion.duration)
        found = self._attempt(cases, motions, progress)
        return [
            self._at_half_the_step(case, motion, progress) if isinstance(each, DivergedError) else each
            for case, motion, each in zip(cases, motions, found, strict=True)
        ]

    def _at_half_the_step(self, case: Case, motion: GroundMotion, progress: Progress | None) -> History | AnalysisError:
        """Stiff contact can chatter in time with the step, and gain energy each time that it opens."""
        step = case.analysis.time_step
        finer = case.model_copy(update={"analysis": case.analysis.model_copy(update={"time_step": step / 2})})
        (found,) = prepare(finer, self._mesh)._attempt([finer], [motion], progress)
        if isinstance(found, AnalysisError):
            return found
        note = Message("solve.half_step", step=step, half=step / 2)
        return replace(found, warnings=(*found.warnings, note))

    def _attempt(
        self, cases: Sequence[Case], motions: Sequence[GroundMotion], progress: Progress | None
    ) -> list[History | AnalysisError]:
        if cases[0].analysis.engine != "native":
            return workers.call(_in_opensees, cases, self._mesh, motions, progress=progress)
        with threadpool_limits(1), stopwatch(_compiling(progress)) as seconds:
            if self._settled is None:
                model = build_model(cases[0], self._mesh)
                self._settled = settled(cases[0], model, start_engine("native", model), progress)
            driver, frequency = self._settled
            fork = driver.fork(width_for(len(cases)))
            return _shaken(cases, motions, fork, frequency, seconds, progress)


def settled(case: Case, model: Model, engine: Engine, progress: Progress | None = None) -> tuple[Driver, float]:
    """A driver ready to shake, and the natural frequency. The supports are released, and their reactions stay."""
    settings, driver = case.analysis, Driver(model, engine)
    frequency, anchor = first_frequencies(model)
    settle(driver, progress=progress)
    driver.hold(driver.reactions)
    damping = rayleigh(settings, anchor)
    stage = shaking_stage(model, case.solver_step, damping, rigid=settings.base == "rigid")
    driver.begin("shaking", stage, np.vstack([wall_probes(model), Cuts(model, case.wall.section).probes]))
    return driver, frequency


def _brought_to_rest(ground: Floats, dt: float) -> Floats:
    """Viscous sides would drag for ever on ground that a cut record leaves moving, so a gentle pulse stops it."""
    velocity = ground[1:].sum(axis=0) * dt
    if GRAVITY * np.abs(velocity).max() < 1e-4:
        return ground
    pulse = np.sin(np.linspace(0, np.pi, round(_STOPPING / dt) + 1)[1:]) ** 2
    return np.vstack([ground, -np.outer(pulse / (pulse.sum() * dt), velocity)])


def _compiling(progress: Progress | None) -> Callable[[], None]:
    return lambda: progress(COMPILING, 0, 1) if progress else None


def _in_opensees(
    cases: Sequence[Case], mesh: Mesh, motions: Sequence[GroundMotion], progress: Progress | None = None
) -> list[History | AnalysisError]:
    with stopwatch(_compiling(progress)) as seconds:
        model = build_model(cases[0], mesh)
        driver, frequency = settled(cases[0], model, start_engine("opensees", model), progress)
        return _shaken(cases, motions, driver, frequency, seconds, progress)


def _shaken(
    cases: Sequence[Case],
    motions: Sequence[GroundMotion],
    driver: Driver,
    frequency: float,
    seconds: Callable[[], float],
    progress: Progress | None,
) -> list[History | AnalysisError]:
    engine, dt = cases[0].analysis.engine or "opensees", driver.stage.dt
    grounds = [at_solver_steps(motion, dt) for motion in motions]
    if cases[0].analysis.sides == "viscous":
        grounds = [_brought_to_rest(ground, dt) for ground in grounds]
    responses = shake(driver, cases, grounds, _BETWEEN_REPORTS[engine], progress)
    each_seconds, carried = seconds() / len(cases), mesh_frequencies(driver.model)

    def history_of(case: Case, motion: GroundMotion, response: Response) -> History | AnalysisError:
        history = History(
            case,
            motion,
            driver.model.mesh,
            response.series,
            response.static,
            response.worst,
            response.final,
            response.frames,
            response.energy,
            engine,
            natural_frequency=frequency,
            mesh_frequency=carried,
            missed_steps=response.missed_steps,
            solve_seconds=each_seconds,
            warnings=(),
            versions=dict(library_versions()),
            sections=response.sections,
        )
        return divergence(history, response.still) or replace(
            history, warnings=tuple(cautions(history, response.still))
        )

    return [
        history_of(case, motion, response) if isinstance(response, Response) else response
        for case, motion, response in zip(cases, motions, responses, strict=True)
    ]
