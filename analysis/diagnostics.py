"""What an engineer should know before trusting a history."""

from collections.abc import Iterator

import numpy as np

from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.mechanics.hysteretic.cautions import hysteretic_cautions
from wallquake.analysis.planning import share_above, step_cautions
from wallquake.meshing.sizes import ELEMENTS_PER_WAVELENGTH
from wallquake.models.case import region_label
from wallquake.models.errors import DivergedError
from wallquake.models.messages import Message
from wallquake.models.results.gauges import movement_of
from wallquake.models.results.history import History

ENERGY_TOLERANCE = 0.02
MOST_MADE_UP = 0.1  # of the energy, even by a solve that comes to rest
CHATTER = 0.01  # g: a wall can shake this hard with next to no movement
SHORT_STEP = 0.00125  # s
STIFF_SOIL = 180  # m/s
SMALL_TILT, STATIC_TILT = 1e-4, 0.01
LARGE_TILT, LARGE_SLIDE = 0.03, 0.05  # the slide, on the ground or with it, is over the height


def mesh_frequencies(model: Model) -> dict[str, float]:
    """The highest frequency that all of each region's elements carry as a shear wave, at small strain."""
    carried, mesh = np.sqrt(model.moduli[:, 0] / (model.density * model.elements.area)), model.mesh
    return {
        name: float(carried[mesh.region == region].min() / ELEMENTS_PER_WAVELENGTH)
        for region, name in enumerate(mesh.region_names)
    }


def divergence(history: History, still: bool) -> DivergedError | None:
    """A vibration that outlasts the rest on energy that the stepping made up is no result."""
    chatters = np.abs(history.series.wall_acceleration[-20:]).max() > CHATTER
    if -history.energy.error < (MOST_MADE_UP if still and not chatters else ENERGY_TOLERANCE):
        return None
    mesh, grown = history.mesh, history.final.plastic_strain - history.static.plastic_strain
    x, y = mesh.nodes[mesh.quads[grown.argmax()]].mean(axis=0)
    return DivergedError(
        Message(
            "solve.diverged",
            time=history.series.time[-1],
            error=-history.energy.error,
            region=region_label(mesh.region_names[mesh.region[grown.argmax()]]),
            x=x,
            y=y,
        )
    )


def _lagging(history: History) -> Iterator[Message]:
    """Where a shorter step has been seen to give more movement."""
    tilt, soils = history.series.tilt, [each for each in history.case.materials.values() if each.phi is not None]
    if history.case.solver_step <= SHORT_STEP or tilt.max() <= SMALL_TILT:
        return
    if any(each.is_hysteretic for each in soils):
        yield Message("hysteretic.long_step", step=SHORT_STEP)
    stiff = any(each.is_hysteretic or each.shear_velocity > STIFF_SOIL for each in soils)
    if stiff and tilt[-1] > max(tilt.max() / 2, SMALL_TILT):
        yield Message("solve.ratcheting", step=SHORT_STEP)


def cautions(history: History, still: bool) -> Iterator[Message]:
    series, settings = history.series, history.case.analysis
    yield from history.motion.warnings_on(settings.base)
    region, carried = min(history.mesh_frequency.items(), key=lambda item: item[1])
    if share := share_above(history.motion, carried):
        yield Message("mesh.too_coarse", share=share, limit=carried, region=region_label(region))
    yield from step_cautions(history.motion, history.case.solver_step)
    yield from hysteretic_cautions(history.case, history.case.materials)
    yield from _lagging(history)
    if history.missed_steps:
        yield Message("solve.missed_steps", missed=history.missed_steps, steps=len(series.time) - 1)
    if abs(history.energy.error) > ENERGY_TOLERANCE:
        yield Message("solve.energy", error=history.energy.error, tolerance=ENERGY_TOLERANCE)
    heel, top = (history.static.displacement[history.mesh.boundaries[mark][0], 0] for mark in ("heel", "top"))
    if abs(settled := (heel - top) / history.case.wall.height) > STATIC_TILT:
        yield Message("solve.static_tilt", tilt=settled)
    if not still:
        yield Message("solve.not_still", max_rest=settings.max_rest)
    slid = max(abs(series.slide).max(), abs(movement_of(history.mesh, history.final.displacement).heel_movement))
    if abs(series.tilt).max() > LARGE_TILT or slid > LARGE_SLIDE * history.case.wall.height:
        yield Message("solve.large_movement")
