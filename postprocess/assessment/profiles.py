"""Distributions along the back and the base, at rest and at the worst moment."""

from dataclasses import dataclass

import numpy as np

from wallquake.models.results.history import History
from wallquake.models.results.mesh import Mesh, Side
from wallquake.models.value import Floats

OFFSET = 0.3  # m to each side of the back at which wall and fill are compared


@dataclass(frozen=True, eq=False)
class Profiles:
    """Pressures are in kPa and movements in m, at the worst moment and counted from rest."""

    height: Floats  # above the heel, of the points on the back
    static_pressure: Floats
    pressure: Floats
    wall_fill_difference: Floats  # the wall's x movement less the fill's: positive when the fill presses after it
    fill_displacement: Floats  # outward, of the fill at the back, relative to its foot
    distance: Floats  # from the toe, of the points on the base
    static_base_pressure: Floats
    base_pressure: Floats
    settlement: Floats  # of the foundation under the base, downward

    @property
    def dynamic_pressure(self) -> Floats:
        return self.pressure - self.static_pressure


def profiles(history: History) -> Profiles:
    mesh, interface, moved = history.mesh, history.mesh.interface, history.worst.displacement
    back, base = interface.side == Side.BACK, interface.side == Side.BASE
    points, soil = mesh.nodes[interface.wall_node], moved[interface.soil_node]
    static, worst = (snapshot.contact_normal / interface.length for snapshot in (history.static, history.worst))
    in_wall = sample(mesh, "wall", moved[:, 0], points[back] - [OFFSET, 0])
    in_fill = sample(mesh, "fill", moved[:, 0], points[back] + [OFFSET, 0])
    return Profiles(
        points[back, 1] - points[back][0, 1],
        static[back],
        worst[back],
        in_wall - in_fill,
        soil[back][0, 0] - soil[back, 0],
        np.hypot(*points[base].T),
        static[base],
        worst[base],
        -soil[base, 1],
    )


def sample(mesh: Mesh, region: str, field: Floats, points: Floats) -> Floats:
    """A nodal field at points, linear over half-elements. A point outside the region gets its nearest edge's value."""
    quads = mesh.quads[mesh.elements_of(region)]
    triangles = np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])
    corners = mesh.nodes[triangles]
    inverse = np.linalg.inv(np.concatenate([corners, np.ones((len(corners), 3, 1))], axis=2))
    values = []
    for point in points:
        weights = np.maximum(np.append(point, 1) @ inverse, 0)
        weights /= weights.sum(axis=1, keepdims=True)
        nearest = np.linalg.norm(np.einsum("tc,tck->tk", weights, corners) - point, axis=1).argmin()
        values.append(weights[nearest] @ field[triangles[nearest]])
    return np.array(values)
