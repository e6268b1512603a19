"""Displacements and contact forces to the quantities of a Series. All are linear, so each is one row of weights."""

import numpy as np

from wallquake.analysis.mechanics.assembly import Model
from wallquake.models.results.gauges import gauges
from wallquake.models.results.mesh import Mesh, Side
from wallquake.models.value import Floats

TILT, SLIDE, WALL_X, WALL_Y = range(4)
GAUGES = slice(4, None)


def wall_probes(model: Model) -> Floats:
    """Weights on the displacements for tilt, slide, the wall's mean movement in x and y, and a Movement's gauges."""
    mesh, interface = model.mesh, model.mesh.interface
    heel, top = mesh.boundaries["heel"][0], mesh.boundaries["top"][0]
    probes = np.zeros((4, model.size))
    probes[TILT, [2 * heel, 2 * top]] = np.array([1, -1]) / (mesh.nodes[top, 1] - mesh.nodes[heel, 1])
    base = interface.side == Side.BASE
    share = interface.length[base] / interface.length[base].sum()
    probes[SLIDE, 2 * interface.wall_node[base]] = -share
    probes[SLIDE, 2 * interface.soil_node[base]] = share
    wall = 2 * np.unique(mesh.quads[mesh.elements_of("wall")])
    own = model.mass[wall + 1]  # along x there may also be the mass of free water
    probes[WALL_X, wall] = probes[WALL_Y, wall + 1] = own / own.sum()
    return np.vstack([probes, gauges(mesh)])


def force_weights(mesh: Mesh) -> dict[str, Floats]:
    """Weights on the contact forces for each force and moment of a Series."""
    interface = mesh.interface
    x, y = mesh.nodes[interface.wall_node].T[:, :, None]
    back, base = ((interface.side == side)[:, None] for side in (Side.BACK, Side.BASE))
    normal, shear = np.eye(2)
    outward, downward = (np.column_stack([interface.normal[:, k], -interface.tangent[:, k]]) for k in (0, 1))
    weights = {
        "thrust": back * normal,
        "thrust_moment": back * normal * (y - mesh.nodes[mesh.boundaries["heel"][0], 1]),
        "back_outward": back * outward,
        "back_downward": back * downward,
        "back_overturning": back * outward * y,
        "back_restoring": back * downward * x,
        "base_normal": base * normal,
        "base_shear": base * shear,
        "base_moment": base * normal * np.hypot(x, y),
    }
    return {name: values.ravel() for name, values in weights.items()}


def rate(values: Floats, dt: float, before: Floats | float = 0.0, its_rate: Floats | float = 0.0) -> Floats:
    """The derivative that the average-acceleration rule takes: r[n] + r[n-1] = 2 (x[n] - x[n-1]) / dt."""
    sign = (1.0 - 2 * (np.arange(len(values)) % 2))[:, None]
    steps = np.diff(values, axis=0, prepend=np.broadcast_to(before, values[:1].shape))
    return sign * (np.cumsum(sign * steps * 2 / dt, axis=0) - its_rate)
