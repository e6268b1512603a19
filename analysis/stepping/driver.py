"""The time-stepping driver. It owns plasticity, loads and recording, whichever engine takes the steps."""

import copy
from typing import Self

import numpy as np

from wallquake.analysis.compiled.lanes import by_lane, in_every_lane, zeros
from wallquake.analysis.compiled.rows import rows
from wallquake.analysis.engines import Engine
from wallquake.analysis.engines.native.engine import NativeEngine
from wallquake.analysis.mechanics import plasticity
from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.mechanics.elements import nodal_forces
from wallquake.analysis.mechanics.hysteretic.softening import Softening, from_rest
from wallquake.analysis.mechanics.stage import Loading, Stage
from wallquake.analysis.stepping.loop import Books, Loads, Log, Peak, State, digest_step, gather_loads, march_native
from wallquake.models.case import region_label
from wallquake.models.errors import AnalysisError
from wallquake.models.messages import Message, ours
from wallquake.models.value import Floats, Ints


def body_loading(shapes: Floats, factors: Floats) -> Loading:
    """One or two load shapes, each with a factor for every step, and nothing on the boundaries."""
    shapes, factors = np.atleast_2d(shapes), np.reshape(factors, (len(factors), -1))
    spare, nothing = 2 - len(shapes), np.zeros((len(factors), 0))
    padded = np.pad(shapes, ((0, spare), (0, 0))), np.pad(factors, ((0, 0), (0, spare)))
    return Loading(padded[0], np.ascontiguousarray(padded[1]), np.zeros(0, dtype=np.uint32), nothing, nothing)


class Driver:
    """Of one motion, unless it is a fork; then every moving array has a lane for each."""

    stage: Stage
    state: State
    _steady: Floats
    _change: Floats

    def __init__(self, model: Model, engine: Engine) -> None:
        self.model, self.engine, self.width = model, engine, 1
        self.missed_steps = np.zeros(1, dtype=np.int64)
        self.faults: dict[int, AnalysisError] = {}  # by lane
        self._plastic = model.plastic_elements
        self._soil = plasticity.unyielded(model.elements.only(self._plastic), model.damping[self._plastic])
        self._steady, self._change = np.zeros(model.size), np.zeros(model.size)
        self._held = np.zeros(model.size)

    def begin(self, name: str, stage: Stage, probes: Floats) -> None:
        """Start a stage, from rest. Each row of `probes` weighs the displacements into one recorded value."""
        self.engine.begin(stage)
        self.stage, self._name, self.probes = stage, name, probes
        self._steady += self._change
        self._start(probes[0] @ self.engine.displacement, self._softening(1))

    def fork(self, width: int) -> Self:
        """A driver for `width` motions, from a native one whose stage has just begun. That one stays as it is."""
        assert isinstance(self.engine, NativeEngine) and self.width == 1 and not self.time
        fork = copy.copy(self)
        fork.engine, fork.width, fork.faults = self.engine.fork(width), width, {}
        fork.missed_steps, fork._steady = self.missed_steps.repeat(width), in_every_lane(self._steady, width)
        relief, strain = (in_every_lane(each, width) for each in (self._soil.relief, self._soil.plastic_strain))
        fork._soil = self._soil._replace(relief=relief, plastic_strain=strain, scratch=zeros((4, len(strain)), width))
        fork._start(self.state.peak.value[0], self._softening(width))
        return fork

    def _softening(self, width: int) -> Softening | None:
        """Hysteresis acts on the strain since rest, so gravity has none."""
        if self.model.backbone is None or self._name == "gravity":
            return None
        return from_rest(self.model.backbone.at(self._plastic), self._soil, self.engine.displacement, width)

    def _start(self, first_probe: float, softening: Softening | None) -> None:
        model, engine, stage, soil, width = self.model, self.engine, self.stage, self._soil, self.width
        size, damped, self._change = model.size, np.flatnonzero(model.damping), zeros(model.size, width)
        books = Books(
            zeros(7, width),
            model.elements.only(damped),
            model.damping[damped],
            mass_drag=stage.damping.on_mass * model.nodal_damping * model.mass / stage.dt,
            dashpot_drag=stage.dashpots / stage.dt,
            per_dt=1 / stage.dt,
            slides=rows(model.gaps[1::2]),
            contact_stiffness=model.contact_stiffness,
            slid=zeros(len(model.contact_stiffness), width),
            shear=engine.contact[1::2].copy(),
            factors=zeros(2, width),
            edge_loads=zeros(size, width),
        )
        copies = (values.copy() for values in (engine.displacement, engine.contact, soil.relief, soil.plastic_strain))
        self.state = State(
            engine.displacement,
            engine.moved,
            engine.memory,
            engine.contact,
            soil,
            softening,
            Loads(stage.damping.stepped(stage.dt), self._steady, self._change, zeros(size, width), zeros(size, width)),
            books,
            rows(self.probes),
            Peak(in_every_lane(np.array([first_probe, 0.0]), width), *copies),
            steps=np.zeros(1, dtype=np.int64),
            non_finite=zeros(1, width),
        )

    def prestress(self, elements: Ints, u: Floats) -> None:
        """Before the first stage, give these elements the stress of displacements that they do not make."""
        some = self.model.elements.only(elements)
        plasticity.stresses(
            plasticity.unyielded(some, self.model.damping[elements]), u, stress := np.zeros((len(elements), 4))
        )
        self._soil.relief[:4, np.searchsorted(self._plastic, elements)] = -stress.T
        self._steady -= nodal_forces(some, stress, self.model.size)

    def hold(self, load: Floats) -> None:
        """Add loads that stay."""
        self._steady += load
        self._held += load

    @property
    def held(self) -> Floats:
        return self._held

    @property
    def time(self) -> float:
        return float(self.state.steps[0]) * self.stage.dt

    @property
    def reactions(self) -> Floats:
        """What the fixed supports carry, at rest under the held loads."""
        return self.stage.fixed * (self.model.stiffness @ self.engine.displacement - self._steady - self._change)

    def march(self, loading: Loading, lookahead: float = 1.0) -> Log:
        """Take a run of steps. `lookahead` is the share of the last plastic change that the next step expects.

        A lane that becomes non-finite is entered in `faults`, and stops no other; a lone one raises its fault.
        """
        steps, engine, width, step = len(loading.factors), self.engine, self.width, 0
        records = (zeros((steps, count), width) for count in (len(self.probes), len(engine.contact)))
        log = Log(next(records), next(records), np.zeros((steps, width), dtype=bool))
        while step < steps:
            if isinstance(engine, NativeEngine):
                step = march_native(self.state, loading, step, lookahead, engine.plant, log)
            else:
                step = self._step(loading, step, lookahead, log)
            for lane in {*np.flatnonzero(by_lane(self.state.non_finite)).tolist()} - {*self.faults}:
                fault = Message("solve.non_finite", place=self.when_and_where(lane))
                self.faults[lane] = AnalysisError(fault)
            if width == 1 and self.faults:
                raise self.faults[0]
        self.missed_steps += log.missed.sum(axis=0)
        return log

    def _step(self, loading: Loading, step: int, lookahead: float, log: Log) -> int:
        gather_loads(self.state.loads, loading, step, lookahead, load := np.zeros(self.model.size))
        try:
            log.missed[step] = not self.engine.advance(load)
        except AnalysisError as error:
            raise AnalysisError(Message("solve.step_failed", cause=error, place=self.when_and_where())) from None
        digest_step(self.state, loading, step, log)
        return step + 1

    def when_and_where(self, lane: int = 0) -> str:
        """The present step, and the node that moved most in it or had the first non-finite load."""
        load, moved, mesh = by_lane(self._steady)[:, lane], by_lane(self.engine.moved)[:, lane], self.model.mesh
        node = int(np.abs(moved if np.isfinite(load).all() else load).argmax()) // 2
        region = mesh.region_names[mesh.region[(mesh.quads == node).any(axis=1).argmax()]]
        x, y = mesh.nodes[node]
        if self._name == "shaking":
            return Message("solve.place", time=self.time, region=region_label(region), x=x, y=y)
        step, stage = self.state.steps[0], ours(self._name)
        return Message("solve.place_at_step", step=step, stage=stage, region=region_label(region), x=x, y=y)

    def stresses(self, u: Floats, relief: Floats) -> tuple[Floats, float]:
        """Every element's stress for one lane's state, and the solids' elastic energy."""
        whole = plasticity.unyielded(self.model.elements, self.model.damping)
        whole.relief[:, self._plastic] = relief
        stress = np.zeros((len(whole.plastic_strain), 4))
        return stress, plasticity.stresses(whole, np.ascontiguousarray(u), stress)

    def everywhere(self, plastic_strain: Floats) -> Floats:
        """Values of the soil's elements, with zeros for the elastic ones."""
        values = np.zeros(len(self.model.mesh.quads))
        values[self._plastic] = plastic_strain
        return values
