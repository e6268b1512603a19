"""The foundation's layers as one free-field column, shaken with no wall and no mesh."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wallquake.analysis.compiled.kernel import kernel
from wallquake.analysis.mechanics.column import (
    Column,
    Strata,
    column,
    correct_layer,
    first_frequency,
    move_column,
    weight_on,
)
from wallquake.analysis.mechanics.damping import rayleigh
from wallquake.analysis.mechanics.hysteretic.cautions import hysteretic_cautions
from wallquake.analysis.mechanics.hysteretic.curves import LAST_STRAIN, growth
from wallquake.analysis.mechanics.laws import has_half_space, laws_in_place
from wallquake.analysis.mechanics.stage import Stage
from wallquake.analysis.mechanics.water import soaked
from wallquake.analysis.planning import at_solver_steps, share_above, step_cautions
from wallquake.meshing.sizes import ELEMENTS_PER_WAVELENGTH
from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.errors import AnalysisError
from wallquake.models.messages import Message
from wallquake.models.results.site_response import SiteResponse
from wallquake.models.value import GRAVITY, Floats, Ints

SLICE_TIME = 0.004  # s that a shear wave takes through a slice at most: ten to a wavelength at 25 Hz
FEWEST_SLICES, MOST_SLICES = 40, 1000
PRESSURE_GRADIENT = 8.0  # kPa/m, roughly, for sizing slices of soil whose stiffness grows with it
SUBSTEPS = 2  # to a time step in hysteretic soil, where extrapolating the slip would dull the short periods
RING_DOWN = 2.0  # s of silence after the motion, or two natural periods if that is more


def respond(case: Case, motion: GroundMotion) -> SiteResponse:
    settings, dt = case.analysis, case.analysis.time_step
    layer, thickness = _slices(case)
    below = np.flatnonzero((layer == layer[0]) & has_half_space(case))
    strata, moduli = _strata(case, layer, thickness, below)
    frequency = first_frequency(strata, moduli[:, 0])
    anchor = first_frequency(strata, moduli[:, 0], len(below)) if 0 < len(below) < len(layer) else frequency
    nothing, parts = np.zeros(0), 1 if strata.backbone is None else SUBSTEPS
    stage = Stage(dt / parts, nothing, nothing, nothing, rayleigh(settings, anchor))
    impedance = None if settings.base == "rigid" else np.sqrt(strata.density[0] * moduli[0])

    silence = round(max(RING_DOWN, 2 / frequency) / stage.dt)
    fine = np.pad(at_solver_steps(motion, stage.dt), ((0, silence), (0, 0)))
    ground = fine[::parts]
    tops = np.flatnonzero(np.diff(layer, append=-1))[::-1] + 1
    traces, peaks = np.zeros((len(ground), len(tops), 2)), np.zeros((3, len(layer) + 1))
    by_step = GRAVITY * fine[1 : 1 + parts * (len(ground) - 1)].reshape(-1, parts, 2)
    _survey(column(strata, stage, impedance), by_step, tops, traces[1:], peaks)
    strain, stress = peaks[1:, :-1]
    if not (finite := np.isfinite(traces[:, 0]).all(axis=1)).all():
        when, depth = finite.argmin() * dt, thickness[strain.argmax() :].sum()
        raise AnalysisError(Message("site.non_finite", time=when, depth=depth))

    def as_motion(values: Floats) -> GroundMotion:
        vertical = None if motion.vertical is None else values[:, 1].copy()
        return replace(motion, dt=dt, horizontal=values[:, 0].copy(), vertical=vertical)

    vs = np.sqrt(moduli[:, 0] / strata.density)
    secant = np.divide(stress, strain * strata.law[:, 1], out=np.ones(len(layer)), where=strain > 0)
    site = SiteResponse(
        case,
        as_motion(ground),
        motion.pga,
        tuple(as_motion(trace / GRAVITY) for trace in traces.transpose(1, 0, 2)),
        depths=np.append(0.0, np.cumsum(thickness[::-1])).round(9),
        peak_acceleration=peaks[0, ::-1] / GRAVITY,
        peak_strain=strain[::-1],
        peak_stress=stress[::-1],
        vs=vs[::-1],
        softened_vs=(vs * np.sqrt(np.minimum(secant, 1)))[::-1],
        layer=layer[::-1] + 1,
        water_depth=water_depth(case),
        natural_frequency=frequency,
        warnings=(),
    )
    return replace(site, warnings=tuple(_cautions(site)))


def water_depth(case: Case) -> float | None:
    """Of the higher of the two levels, below the top of the foundation. Open water above that bears on no grain."""
    levels = [level for level in (case.water.behind, case.water.front) if level is not None]
    return max(0.0, -max(levels)) if levels else None


def _slices(case: Case) -> tuple[Ints, Floats]:
    """Upward, each one's stratum and thickness. A last layer with no thickness goes as deep as under a wall."""
    strata, height = case.foundation.strata, case.wall.height
    sizes = np.array([layer.thickness or height / 4 for layer in strata])
    if case.foundation.stack[-1].thickness is None:
        sizes[-1] += max(0.0, case.analysis.depth * height - sizes.sum())
    pressures = PRESSURE_GRADIENT * (np.cumsum(sizes) - sizes * 0.75)[:, None]
    vs = np.array(
        [soil.shear_velocity * math.sqrt(growth(soil, p)[0]) for soil, p in zip(strata, pressures, strict=True)]
    )
    wanted = np.clip(vs * SLICE_TIME, sizes.sum() / MOST_SLICES, sizes.sum() / FEWEST_SLICES)
    counts = np.ceil(sizes / wanted - 1e-9).astype(int)
    return np.arange(len(strata)).repeat(counts)[::-1], (sizes / counts).repeat(counts)[::-1].copy()


def _strata(case: Case, layer: Ints, thickness: Floats, half_space: Ints) -> tuple[Strata, Floats]:
    """With each slice's given moduli, for shear waves and for pressure waves."""
    soils, table = case.foundation.strata, water_depth(case)
    bottom = np.cumsum(thickness[::-1])[::-1]
    wet = np.zeros(len(layer)) if table is None else np.clip((bottom - table) / thickness, 0, 1)
    density, unit_weight = np.array([soaked(soil, wet) for soil in soils])[layer, :, np.arange(len(layer))].T
    damped = 1.0 - np.isin(np.arange(len(layer)), half_space)
    laws = laws_in_place(soils, layer, thickness, lambda: weight_on(thickness * unit_weight), case.analysis, damped)
    lame, shear = laws.law.T[:2] * (1 + laws.stiffening)
    strata = Strata(thickness, density, unit_weight, laws.law, laws.damping, backbone=laws.backbone)
    return strata, np.column_stack([shear, lame + 2 * shear])


@kernel
def _survey(c: Column, ground: Floats, nodes: Ints, traces: Floats, peaks: Floats) -> None:
    """Step through `ground`, (steps, substeps, 2), and write the accelerations of `nodes` to `traces`.

    `peaks` are those of each node's acceleration, and of each slice's strain and stress.
    """
    acceleration, top = c.motion[2], len(c.law)
    for step in range(len(ground)):
        for part in range(ground.shape[1]):
            move_column(c, ground[step, part])
            for e in range(top):
                strain, stress = correct_layer(c, e)
                peaks[1, e], peaks[2, e] = max(peaks[1, e], abs(strain)), max(peaks[2, e], abs(stress))
        for i in range(len(nodes)):
            for k in range(2):
                traces[step, i, k] = acceleration[nodes[i], k] + ground[step, -1, k]
        for i in range(top + 1):
            peaks[0, i] = max(peaks[0, i], abs(acceleration[i, 0] + ground[step, -1, 0]))


def _cautions(site: SiteResponse) -> Iterator[Message]:
    case, settings = site.case, site.case.analysis
    yield from hysteretic_cautions(case, {name: soil for name, soil in case.materials.items() if "layer" in name})
    if settings.base == "rigid" and case.foundation.stack[-1].thickness is None:
        yield Message("site.base_depth_assumed", depth=site.depths[-1])
    if (strain := site.peak_strain.max()) > LAST_STRAIN:
        yield Message(
            "site.large_strain", strain=strain, depth=site.middles[site.peak_strain.argmax()], most=LAST_STRAIN
        )
    carried = float((site.vs / np.diff(site.depths)).min() / ELEMENTS_PER_WAVELENGTH)
    if share := share_above(site.motion, carried):
        yield Message("site.too_deep", share=share, limit=carried)
    yield from step_cautions(site.motion, settings.time_step)
