"""How far the wall and the fill have moved against the base of the model.

A compliant base shifts and rocks on its springs, and carries all above it along. The rigid motion that fits the base
best is therefore taken out; what is left is what the ground and the wall have deformed and slid.
"""

from typing import NamedTuple

import numpy as np

from wallquake.models.results.mesh import Mesh
from wallquake.models.value import Floats


class Movement(NamedTuple):
    """In m; outward and downward are positive."""

    top_movement: Floats
    heel_movement: Floats
    settlement: Floats  # the larger of the toe's and the heel's
    fill_settlement: Floats  # the largest on the surface, within one wall height behind the wall

    @property
    def displacement(self) -> Floats:
        return np.maximum(self.top_movement, self.heel_movement)

    @classmethod
    def read(cls, gauged: Floats) -> "Movement":
        """From what `gauges` give, along the last axis."""
        return cls(gauged[..., 0], gauged[..., 1], gauged[..., 2:4].max(axis=-1), gauged[..., 4:].max(axis=-1))


def movement_of(mesh: Mesh, displacement: Floats) -> Movement:
    """Of one field of displacements, (nodes, 2)."""
    return Movement.read(gauges(mesh) @ displacement.ravel())


def gauges(mesh: Mesh) -> Floats:
    """Weights on the flattened displacements: top and heel outward; then toe, heel and the fill's surface downward."""
    toe, heel, top = (mesh.boundaries[mark][0] for mark in ("toe", "heel", "top"))
    base, surface, (x, y) = mesh.boundaries["base"], mesh.boundaries["surface"], mesh.nodes.T
    near = surface[x[surface] - x[surface[0]] <= y[top] - y[heel]]
    edges = np.diff(x[base])
    share = (np.append(edges, 0) + np.append(0, edges)) / (2 * edges.sum())
    across, above = x - share @ x[base], y - y[base[0]]
    rocking = share * across[base] / (share @ across[base] ** 2)  # anticlockwise, from the base's vertical movement
    points = [(top, 0), (heel, 0), *((node, 1) for node in (toe, heel, *near))]
    weights = np.zeros((len(points), *mesh.nodes.shape))
    for row, (node, axis) in zip(weights, points, strict=True):
        row[base, axis] = share
        row[base, 1] += rocking * (across[node] if axis else -above[node])
        row[node, axis] -= 1
    return weights.reshape(len(points), -1)
