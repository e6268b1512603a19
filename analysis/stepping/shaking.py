"""Shaking and rest: from a settled driver to the fields and series of a History."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wallquake.analysis.compiled.lanes import as_lanes, by_lane
from wallquake.analysis.mechanics.boundaries import FreeField
from wallquake.analysis.stepping.driver import Driver
from wallquake.analysis.stepping.energy import Ledger
from wallquake.analysis.stepping.readings import GAUGES, SLIDE, TILT, WALL_X, WALL_Y, force_weights, rate
from wallquake.analysis.stepping.sections import Cuts, RunningEnvelope
from wallquake.models.case import Case
from wallquake.models.errors import AnalysisError, CollapseError, DivergedError
from wallquake.models.messages import Message
from wallquake.models.results.gauges import Movement
from wallquake.models.results.history import Energy, Frames, Series, Snapshot
from wallquake.models.results.sections import SectionEnvelope
from wallquake.models.value import GRAVITY, Floats, Progress

REST_WINDOW = 0.5  # s over which the wall must be still
STILL_TILT, STILL_SLIDE, STILL_GAUGES = 2e-6, 1e-5, 1e-4  # ranges within that window; the last two are in m
TOPPLED, SLID_OFF = 0.15, 0.25  # tilt, and movement over height, at which a small-displacement analysis is void
MADE_UP = 0.2  # share of its energy beyond which such a movement is the stepping's, and no collapse


@dataclass(frozen=True, eq=False)
class Response:
    series: Series
    static: Snapshot
    worst: Snapshot
    final: Snapshot
    frames: Frames
    energy: Energy
    still: bool
    missed_steps: int
    sections: SectionEnvelope


def shake(
    driver: Driver, cases: Sequence[Case], grounds: Sequence[Floats], between_reports: int, progress: Progress | None
) -> list[Response | AnalysisError]:
    """One earthquake in each lane of a driver whose shaking stage has just begun. Spare lanes stay at rest.

    A ground motion is (steps + 1, 2), in g, from time 0. Each is judged at the very steps at which it would be alone.
    """
    start = _Start(driver, cases[0])
    free_field = FreeField(driver.model, driver.stage, driver.width, cases[0].analysis.sides == "viscous")
    lanes = [_Lane(start, lane, *each) for lane, each in enumerate(zip(cases, grounds, strict=True))]
    done, expected = 0, max(lane.steps + 2 * lane.window for lane in lanes)
    while pending := [lane for lane in lanes if lane.outcome is None]:
        if progress:
            progress("shaking", done, max(expected, done + 2 * pending[0].window))
        stop = min(done + between_reports, *(lane.next_stop(done) for lane in pending))
        ground = np.zeros((stop - done, 2, driver.width))
        for lane in pending:
            ground[: max(0, lane.steps - done), :, lane.index] = GRAVITY * lane.ground[done + 1 : stop + 1]
        log = driver.march(free_field.loading(as_lanes(ground)))
        forces = start.weights @ by_lane(log.contact)
        for lane in pending:
            moves = by_lane(log.probes)[..., lane.index] - start.probes
            lane.follow(done, ground[..., lane.index], moves, forces[..., lane.index])
        done = stop
    if progress:
        progress("shaking", done, done)
    return [lane.outcome for lane in lanes if lane.outcome is not None]


class _Start:
    """The state at rest, which all lanes share."""

    def __init__(self, driver: Driver, case: Case) -> None:
        self.driver, self.ledger, weights = driver, Ledger(driver), force_weights(driver.model.mesh)
        self.cuts = Cuts(driver.model, case.wall.section)
        self.force_names, self.weights = list(weights), np.vstack([*weights.values(), self.cuts.contact])
        self.u = by_lane(driver.state.u)[:, 0].copy()
        self.probes, self.forces = driver.probes @ self.u, self.weights @ by_lane(driver.state.contact)[:, 0]
        self.of_cuts = len(self.cuts.probes)  # the last so many probes, and forces
        self.static = _snapshot(driver, 0, 0.0, np.zeros_like(self.u), *_present(driver))


class _Lane:
    """One earthquake, followed until the wall is still again."""

    def __init__(self, start: _Start, index: int, case: Case, ground: Floats) -> None:
        self._start, self._driver, self._case, self.index, self.ground = start, start.driver, case, index, ground
        settings, dt = case.analysis, start.driver.stage.dt
        self.steps, self.window = len(ground) - 1, max(2, round(REST_WINDOW / dt))
        self._stride = math.ceil(self.steps / (settings.frames - 2)) if settings.frames > 2 else self.steps
        most = 1 + self.steps + self.window * math.ceil(settings.max_rest / dt / self.window - 1e-9)
        self._probes, self._forces = (
            np.zeros((most, len(each) - start.of_cuts)) for each in (start.probes, start.forces)
        )
        self._forces[0], model = start.forces[: -start.of_cuts], start.driver.model
        drag = start.driver.stage.damping.on_mass * model.damping[model.mesh.elements_of("wall")[0]]
        self._sections = RunningEnvelope(start.cuts, start.forces[-start.of_cuts :], dt, drag)
        self._frames: list[tuple[float, Floats, Floats, Floats]] = []
        self.outcome: Response | AnalysisError | None = None
        self._keep_frame(spare=1)

    def next_stop(self, done: int) -> int:
        """The next step at which it keeps a frame or looks whether the wall is still."""
        if done < self.steps:
            return min(self.steps, done + self._stride - done % self._stride)
        return done + self.window - (done - self.steps) % self.window

    def follow(self, done: int, ground: Floats, moves: Floats, forces: Floats) -> None:
        """Take in the steps after the first `done`."""
        stop, last = done + len(moves), -self._start.of_cuts
        with np.errstate(all="ignore"):  # a lane that is not finite is a fault below
            self._sections.take(moves[:, last:], ground, forces[:, last:])
        moves, forces = moves[:, :last], forces[:, :last]
        self._probes[done + 1 : stop + 1], self._forces[done + 1 : stop + 1] = moves, forces
        self.outcome = self._collapse(done, moves) or self._driver.faults.get(self.index)
        if self.outcome or stop != self.next_stop(done) or stop == self.steps:
            return
        if stop < self.steps:
            self._keep_frame(spare=1)
            return
        ranges = np.ptp(self._probes[stop + 1 - self.window : stop + 1], axis=0)
        still = bool(ranges[TILT] < STILL_TILT and ranges[SLIDE] < STILL_SLIDE and ranges[GAUGES].max() < STILL_GAUGES)
        if still or stop + 1 == len(self._probes):
            self._keep_frame(spare=0)
            self.outcome = self._response(stop, still)

    def _collapse(self, done: int, moves: Floats) -> AnalysisError | None:
        moved = np.maximum(abs(moves[:, SLIDE]), abs(Movement.read(moves[:, GAUGES]).heel_movement))
        gone = (abs(moves[:, TILT]) > TOPPLED) | (moved > SLID_OFF * self._case.wall.height)
        if not gone.any() or self.index in self._driver.faults:
            return None
        if (error := self._start.ledger.balance(self.index).error) < -MADE_UP:
            return DivergedError(Message("solve.blew_up", place=self._driver.when_and_where(self.index), error=-error))
        step = gone.argmax()
        return CollapseError(
            Message(
                "collapse.in_shaking",
                time=(done + 1 + step) * self._driver.stage.dt,
                tilt=moves[step, TILT],
                moved=moved[step],
            )
        )

    def _response(self, steps: int, still: bool) -> Response:
        driver, start, lane, peak = self._driver, self._start, self.index, self._driver.state.peak
        final = _snapshot(driver, lane, driver.time, start.u, *_present(driver))
        at = by_lane(peak.value)[1, lane]
        worst = final if at == steps else _snapshot(driver, lane, at * driver.stage.dt, start.u, *peak[1:])
        energy, missed = start.ledger.balance(lane), int(driver.missed_steps[lane])
        fields = start.static, worst, final, self._animation()
        return Response(self._series(steps), *fields, energy, still, missed, self._sections.found)

    def _series(self, steps: int) -> Series:
        dt, probes, forces = self._driver.stage.dt, self._probes[: steps + 1], self._forces[: steps + 1]
        ground = np.pad(self.ground, ((0, steps - self.steps), (0, 0)))
        wall = rate(rate(probes[:, [WALL_X, WALL_Y]], dt), dt) / GRAVITY + ground
        wall[0] = 0
        return Series(
            time=np.arange(len(probes)) * dt,
            ground_acceleration=ground[:, 0].copy(),
            wall_acceleration=wall[:, 0].copy(),
            wall_vertical_acceleration=wall[:, 1].copy(),
            tilt=probes[:, TILT].copy(),
            slide=probes[:, SLIDE].copy(),
            **dict(zip(self._start.force_names, forces.T.copy(), strict=True)),
            **{name: values.copy() for name, values in Movement.read(probes[:, GAUGES])._asdict().items()},
        )

    def _keep_frame(self, spare: int) -> None:
        driver = self._driver
        if len(self._frames) + spare < self._case.analysis.frames:
            u, contact, _, strain = (by_lane(values)[..., self.index] for values in _present(driver))
            fields = (each.astype(np.float32) for each in (u - self._start.u, driver.everywhere(strain), contact[::2]))
            self._frames.append((driver.time, next(fields), next(fields), next(fields)))

    def _animation(self) -> Frames:
        mesh = self._driver.model.mesh
        shapes = (mesh.nodes.shape, mesh.region.shape, mesh.interface.side.shape)
        fields = (
            np.array([frame[k] for frame in self._frames], dtype=np.float32).reshape(-1, *shape)
            for k, shape in enumerate(shapes, 1)
        )
        return Frames(np.array([frame[0] for frame in self._frames], dtype=float), *fields)


def _present(driver: Driver) -> tuple[Floats, Floats, Floats, Floats]:
    state = driver.state
    return state.u, state.contact, state.soil.relief, state.soil.plastic_strain


def _snapshot(driver: Driver, lane: int, time: float, origin: Floats, *fields: Floats) -> Snapshot:
    u, contact, relief, plastic_strain = (by_lane(values)[..., lane] for values in fields)
    stress, strain = driver.stresses(u, relief)[0], driver.everywhere(plastic_strain)
    return Snapshot(float(time), (u - origin).reshape(-1, 2), stress, strain, *contact.reshape(-1, 2).T.copy())
