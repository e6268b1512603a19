"""Case to Mesh."""

import numpy as np

from wallquake.meshing.memory import check_memory
from wallquake.meshing.quads import quadrilaterals
from wallquake.meshing.regions import model_bodies
from wallquake.meshing.sizes import element_size, estimate_elements
from wallquake.meshing.topology import assemble
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.ground import Ground
from wallquake.models.messages import Message
from wallquake.models.results.mesh import Mesh

MAX_ELEMENTS = 400_000


def build_mesh(case: Case) -> Mesh:
    """All quadrilaterals, with matching node pairs round the buried part of the wall."""
    check_memory(planned_elements(case))
    ground = Ground.of(case)
    bodies = model_bodies(case, ground)
    nodes, quads, body = quadrilaterals([body.polygon for body in bodies], element_size(case, bodies))
    names = tuple(dict.fromkeys(body.name for body in bodies))
    region = np.array([names.index(body.name) for body in bodies])[body]
    marks = {"toe": (0.0, 0.0), "heel": ground.section.heel, "top": ground.section.top}
    return assemble(nodes, quads, region, names, marks)


def planned_elements(case: Case) -> float:
    """About how many elements the mesh will have. InputError if the model is too large or cannot be drawn."""
    bodies = model_bodies(case, Ground.of(case))
    expected = estimate_elements(bodies, element_size(case, bodies))
    if expected > MAX_ELEMENTS:
        raise InputError(
            Message("mesh.too_large", mesh=case.analysis.mesh, expected=expected, max_elements=MAX_ELEMENTS)
        )
    return expected
