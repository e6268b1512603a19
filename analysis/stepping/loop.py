"""The compiled part of the driver: what happens before and after the engine's step."""

from typing import NamedTuple

import numpy as np

from wallquake.analysis.compiled.kernel import inline, kernel
from wallquake.analysis.compiled.lanes import Number, anywhere, where
from wallquake.analysis.compiled.rows import Rows, gather
from wallquake.analysis.engines.native.step import Plant, advance
from wallquake.analysis.mechanics.elements import Elements
from wallquake.analysis.mechanics.hysteretic.softening import Softening, soften
from wallquake.analysis.mechanics.plasticity import Soil, correct, stiffness_product
from wallquake.analysis.mechanics.stage import Damper, Loading
from wallquake.models.value import Floats

LOADS, EDGES, DASHPOTS, RADIATED, DAMPING, PLASTIC, FRICTION = range(7)  # the entries of Books.work
_DAMPING_STRIDE = 7  # stiffness damping's power takes a pass over the elements, so it is sampled
_TRACE = 1e-100  # keeps a fading memory from the subnormal numbers, on which some processors crawl


class Log(NamedTuple):
    """What a run of steps records."""

    probes: Floats  # (steps, probes)
    contact: Floats  # (steps, 2 pairs)
    missed: np.ndarray  # (steps, lanes)


class Peak(NamedTuple):
    """The state at the step, among all so far, at which the first probe was largest.

    It is copied only once that probe stops rising. Until then it is the present state.
    """

    value: Floats  # that probe, and the step's number
    u: Floats
    contact: Floats
    relief: Floats
    plastic_strain: Floats


class Loads(NamedTuple):
    """Those that plasticity leaves on the nodes."""

    damper: Damper
    steady: Floats  # constant loads, and the plastic loads up to the step before last
    change: Floats  # of the plastic loads, in the last step
    damped: Floats  # that change, times each element's damping ratio
    memory: Floats  # damping's, of those


class Books(NamedTuple):
    """What the energy balance keeps."""

    work: Floats
    damped: Elements
    ratios: Floats  # of those elements
    mass_drag: Floats  # mass damping over dt
    dashpot_drag: Floats  # dashpots over dt
    per_dt: float
    slides: Rows  # displacements to each pair's slide
    contact_stiffness: Floats
    slid: Floats  # the rest are of the last step
    shear: Floats
    factors: Floats
    edge_loads: Floats  # by degree of freedom


class State(NamedTuple):
    """With a lane for each motion. The first four arrays are the engine's."""

    u: Floats
    moved: Floats
    memory: Floats
    contact: Floats
    soil: Soil
    softening: Softening | None
    loads: Loads
    books: Books
    probes: Rows
    peak: Peak
    steps: np.ndarray  # taken in this stage
    non_finite: Floats  # one entry: 1 once the displacements are


@kernel
def gather_loads(loads: Loads, loading: Loading, step: int, lookahead: float, out: Floats) -> None:
    """Add the coming step's loads to `out`. The plastic ones are extrapolated (IMPL-EX; Oliver et al. 2008).

    Damping that is to spare plastic strain gets its force on that strain back as a load, extrapolated alike.
    """
    damper, steady, change, damped, memory = loads
    first, second, shapes = loading.factors[step, 0], loading.factors[step, 1], loading.shapes
    spared = 1.0 if damper.on_flow else 0.0
    for i in range(len(steady)):
        flow, weighted = change[i], spared * damped[i]
        steady[i] = total = steady[i] + flow
        memory[i] = held = damper.keep * memory[i] + damper.gain * weighted + _TRACE
        change[i] = damped[i] = 0.0
        expected = lookahead * flow + damper.keep * held + damper.on_flow * weighted
        out[i] += total + expected + first * shapes[0, i] + second * shapes[1, i]
    for k in range(len(loading.edge_dofs)):
        out[loading.edge_dofs[k]] += loading.edge_loads[step, k]


@inline
def _soften(softening: Softening | None, state: State) -> None:
    if softening is not None:  # numba decides this for an argument, so other soil never compiles the springs
        state.books.work[PLASTIC] += soften(softening, state.soil, state.u, state.loads.change, state.loads.damped)


@inline
def _digest(state: State, loading: Loading, step: int, log: Log) -> bool:
    gather(state.probes, state.u, log.probes[step])
    _follow_peak(state, log.probes[step, 0])
    state.steps[0] += 1
    loads, books = state.loads, state.books
    _soften(state.softening, state)
    books.work[PLASTIC] += correct(state.soil, state.u, loads.change, loads.damped)
    _add_work(books, loading, step, state.moved, state.contact)
    if state.steps[0] % _DAMPING_STRIDE == 0 and loads.damper.on_rate + loads.damper.gain:
        _add_damping(books, loads, state.moved, state.memory)
    for i in range(len(state.contact)):
        log.contact[step, i] = state.contact[i]
    before = state.non_finite[0]
    state.non_finite[0] = where(abs(books.work[DAMPING]) < np.inf, 0.0, 1.0)
    return not anywhere(state.non_finite[0] > before)


@kernel
def digest_step(state: State, loading: Loading, step: int, log: Log) -> bool:
    """Correct the stresses, and record. False if a lane has just become non-finite."""
    return _digest(state, loading, step, log)


@kernel
def march_native(state: State, loading: Loading, first: int, lookahead: float, plant: Plant, log: Log) -> int:
    """Driver.march's loop without Python between the steps. Stops after a non-finite one, and gives the next."""
    for step in range(first, len(log.missed)):
        gather_loads(state.loads, loading, step, lookahead, plant.x)
        advance(plant, log.missed[step])
        if not _digest(state, loading, step, log):
            return step + 1
    return len(log.missed)


@kernel
def _add_work(books: Books, loading: Loading, step: int, moved: Floats, contact: Floats) -> None:
    work, shapes, factors = books.work, loading.shapes, loading.factors[step]
    first = second = damping = 0.0
    for i in range(len(moved)):
        first += shapes[0, i] * moved[i]
        second += shapes[1, i] * moved[i]
        damping += books.mass_drag[i] * moved[i] * moved[i]
    work[LOADS] += (first * (factors[0] + books.factors[0]) + second * (factors[1] + books.factors[1])) / 2
    books.factors[0], books.factors[1] = factors[0], factors[1]
    work[DAMPING] += damping

    edges = dashpots = radiated = 0.0
    for k in range(len(loading.edge_dofs)):
        i, load = loading.edge_dofs[k], loading.edge_loads[step, k]
        stroke = moved[i] - loading.edge_moves[step, k]
        edges += (load + books.edge_loads[i]) * moved[i]
        dashpots += books.dashpot_drag[i] * moved[i] * moved[i]
        radiated += books.dashpot_drag[i] * stroke * stroke
        books.edge_loads[i] = load
    work[EDGES] += edges / 2
    work[DASHPOTS] += dashpots
    work[RADIATED] += radiated

    gather(books.slides, moved, books.slid)
    friction = 0.0
    for p in range(len(books.slid)):
        before, after = books.shear[p], contact[2 * p + 1]
        friction += (before + after) * (books.slid[p] - (after - before) * (1 / books.contact_stiffness[p]))
        books.shear[p] = after
    work[FRICTION] += friction / 2


@kernel
def _add_damping(books: Books, loads: Loads, moved: Floats, memory: Floats) -> None:
    """The work of the damping force at the middle of the step."""
    damper = loads.damper
    on_move = damper.on_rate * books.per_dt - damper.gain / (2 * damper.keep)
    work = stiffness_product(books.damped, books.ratios, moved, on_move, memory, (1 + 1 / damper.keep) / 2)
    if damper.on_flow:
        on_flow, on_memory = damper.on_flow - damper.gain / 2, (1 + damper.keep) / 2
        for i in range(len(moved)):
            work -= moved[i] * (on_flow * loads.damped[i] + on_memory * loads.memory[i])
    books.work[DAMPING] += _DAMPING_STRIDE * work


@inline
def _follow_peak(state: State, probe: Number) -> None:
    """After the engine's step, while the soil is still in the state of the step before."""
    peak, soil = state.peak, state.soil
    rising, passed = probe > peak.value[0], (probe <= peak.value[0]) & (peak.value[1] == state.steps[0])
    if anywhere(passed):
        for i in range(len(peak.u)):
            peak.u[i] = where(passed, state.u[i] - state.moved[i], peak.u[i])
        _keep(passed, soil.plastic_strain, peak.plastic_strain)
        for k in range(len(peak.relief)):
            _keep(passed, soil.relief[k], peak.relief[k])
    _keep(rising, state.contact, peak.contact)
    peak.value[0], peak.value[1] = max(peak.value[0], probe), where(rising, state.steps[0] + 1, peak.value[1])


@inline
def _keep(wanted: Number, source: Floats, target: Floats) -> None:
    for i in range(len(source)):
        target[i] = where(wanted, source[i], target[i])
