"""The ground that goes on below a compliant base. No result may follow how much of it happens to be meshed."""

import numpy as np

from wallquake.models.results.mesh import Mesh
from wallquake.models.value import Floats, Ints

SETTLING_DEPTH = 1.5  # wall heights below the heel
BULB = 0.4  # wall heights from the base
TRACE = 0.04  # of the damping ratio


def damping_shares(mesh: Mesh, half_space: Ints) -> Floats:
    """Each element's share of its damping ratio. Damping would fade the motion on its way up through the half-space.

    So that has it in full only in a bulb under the wall, where contact and yield would otherwise ring for ever, and
    elsewhere a trace, which is enough to keep extrapolated plastic loads stable.
    """
    shares = np.ones(len(mesh.quads))
    if "heel" not in mesh.boundaries:
        shares[half_space] = 0
        return shares
    toe, heel, top = (mesh.nodes[mesh.boundaries[mark][0]] for mark in ("toe", "heel", "top"))
    x, y = mesh.nodes[mesh.quads[half_space]].mean(axis=1).T
    distance = np.hypot(x - np.clip(x, toe[0], heel[0]), np.minimum(y - heel[1], 0))
    shares[half_space[distance > BULB * (top[1] - heel[1])]] = TRACE
    return shares


def unsettling(mesh: Mesh, half_space: Ints) -> Ints:
    """Its elements below the depth that settles under wall and fill. In plane strain settlement grows for ever."""
    if not len(half_space) or "heel" not in mesh.boundaries:
        return half_space[:0]
    heel, top = (mesh.nodes[mesh.boundaries[mark][0], 1] for mark in ("heel", "top"))
    levels = mesh.nodes[mesh.quads[half_space], 1]
    in_front = mesh.nodes[mesh.boundaries["left"][-1], 1] - (top - heel) / 2  # where the ground falls away
    lowest = min(heel - SETTLING_DEPTH * (top - heel), levels.max() - (top - heel) / 4, in_front)
    return half_space[levels.mean(axis=1) + levels.max(axis=1) < 2 * lowest]
