"""The springs of the joints between wall and ground.

A real joint has no give of its own, so a spring must add little to that of the elements beside it. It should be no
stiffer than that: OpenSees then needs many iterations to tell sticking from slipping.
"""

import numpy as np

from wallquake.models.results.mesh import Mesh
from wallquake.models.value import Floats

# A pair's spring in kN/m, over the shear modulus in kPa of the softer and of the stiffer material that meet there.
# A square element's own stiffness is of the order of its modulus, whatever its size.
OVER_SOFTER, OVER_STIFFER = 6.0, 0.3


def joint_springs(mesh: Mesh, moduli: Floats, given: Floats) -> Floats:
    """In kN/m for each pair. `moduli` are the elements', and `given` is in kPa/m, or NaN where nothing is."""
    interface, at_nodes = mesh.interface, np.zeros(len(mesh.nodes))
    np.maximum.at(at_nodes, mesh.quads, moduli[:, None])
    softer, stiffer = np.sort([at_nodes[interface.wall_node], at_nodes[interface.soil_node]], axis=0)
    derived = np.minimum(OVER_SOFTER * softer, OVER_STIFFER * stiffer)
    return np.where(np.isnan(given), derived, given * interface.length)
