"""What an engineer should know before trusting a history."""

from collections.abc import Iterator

import numpy as np

from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.mechanics.hysteretic.cautions import hysteretic_cautions
from wallquake.analysis.planning import unresolved
from wallquake.meshing.sizes import ELEMENTS_PER_WAVELENGTH
from wallquake.models.errors import AnalysisError
from wallquake.models.results.gauges import movement_of
from wallquake.models.results.history import History

ENERGY_TOLERANCE = 0.02
CHATTER = 0.01  # g: a wall can shake this hard with next to no movement
RATCHETING_STEP = 0.00125  # s
STIFF_SOIL = 180  # m/s
STATIC_TILT = 0.01
LARGE_TILT, LARGE_SLIDE = 0.03, 0.05  # the slide, on the ground or with it, is over the height


def mesh_frequencies(model: Model) -> dict[str, float]:
    """The highest frequency that all of each region's elements carry as a shear wave, at small strain."""
    carried, mesh = np.sqrt(model.moduli[:, 0] / (model.density * model.elements.area)), model.mesh
    return {
        name: float(carried[mesh.region == region].min() / ELEMENTS_PER_WAVELENGTH)
        for region, name in enumerate(mesh.region_names)
    }


class DivergedError(AnalysisError):
    """A shorter step usually cures it."""


def divergence(history: History, still: bool) -> DivergedError | None:
    """A vibration that outlasts the rest on energy that the stepping made up is no result."""
    chatters = np.abs(history.series.wall_acceleration[-20:]).max() > CHATTER
    if (still and not chatters) or history.energy.error > -ENERGY_TOLERANCE:
        return None
    mesh, grown = history.mesh, history.final.plastic_strain - history.static.plastic_strain
    x, y = mesh.nodes[mesh.quads[grown.argmax()]].mean(axis=0)
    return DivergedError(
        f"the solution diverged: at {history.series.time[-1]:.2f} s it has made up {-history.energy.error:.0%} of its "
        f"energy and still vibrates; the most yield is in region '{mesh.region_names[mesh.region[grown.argmax()]]}' "
        f"near x = {x:.2f} m, y = {y:.2f} m; lower time_step, or raise damping"
    )


def cautions(history: History, still: bool) -> Iterator[str]:
    series, settings = history.series, history.case.analysis
    yield from history.motion.warnings_on(settings.base)
    region, carried = min(history.mesh_frequency.items(), key=lambda item: item[1])
    cure = f"the mesh carries in region '{region}'; choose a finer mesh"
    yield from unresolved(history.motion, settings.time_step, carried, cure)
    yield from hysteretic_cautions(history.case, history.case.materials)
    soils = [each for each in history.case.materials.values() if each.phi is not None]
    stiff = any(each.is_hysteretic or each.shear_velocity > STIFF_SOIL for each in soils)
    if stiff and settings.time_step > RATCHETING_STEP and series.tilt[-1] > max(series.tilt.max() / 2, 1e-4):
        yield (
            "most of the tilt is permanent, and with stiff or hysteretic soil this time step may understate the "
            f"movement by 5 to 10%; where that matters, lower time_step to {RATCHETING_STEP:g}"
        )
    if history.missed_steps:
        yield f"contact missed its tolerance in {history.missed_steps} of {len(series.time) - 1} steps; lower time_step"
    if abs(history.energy.error) > ENERGY_TOLERANCE:
        yield f"the energy balance is off by {history.energy.error:.1%}, over {ENERGY_TOLERANCE:.0%}; lower time_step"
    heel, top = (history.static.displacement[history.mesh.boundaries[mark][0], 0] for mark in ("heel", "top"))
    if abs(settled := (heel - top) / history.case.wall.height) > STATIC_TILT:
        yield f"gravity alone tilts the wall by {settled:.3f}, which the checks do not count; widen the wall"
    if not still:
        yield f"wall or fill still moves {settings.max_rest:g} s after the shaking, and may go on; raise max_rest"
    slid = max(abs(series.slide).max(), abs(movement_of(history.mesh, history.final.displacement).heel_movement))
    if abs(series.tilt).max() > LARGE_TILT or slid > LARGE_SLIDE * history.case.wall.height:
        yield "the wall moves too far for a small-displacement analysis; the true movement may be much larger"
