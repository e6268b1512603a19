"""Compiling ahead. A block needs the kernels of one motion for gravity, and its own: two processes can share that."""

import numpy as np

from wallquake.analysis.compiled.kernel import cached_signatures
from wallquake.analysis.compiled.lanes import zeros
from wallquake.analysis.engines import start_engine
from wallquake.analysis.mechanics.assembly import build_model
from wallquake.analysis.mechanics.boundaries import FreeField
from wallquake.analysis.stepping.driver import Driver, body_loading
from wallquake.analysis.stepping.gravity import slow_stage
from wallquake.analysis.stepping.loop import march_native
from wallquake.models.case import Case
from wallquake.models.results.mesh import Mesh


def worth_compiling(width: int) -> bool:
    """Whether the cache can take the kernels of this width, and lacks them."""
    known = cached_signatures(march_native)
    return known is not None and not any(
        f"lanes{width}" in each if width > 1 else "lanes" not in each for each in known
    )


def compile_for(case: Case, mesh: Mesh, width: int) -> None:
    """By one step under no load."""
    model = build_model(case, mesh)
    driver, stage = Driver(model, start_engine("native", model)), slow_stage(model)
    driver.begin("shaking" if width > 1 else "gravity", stage, np.zeros((1, model.size)))
    fork = driver.fork(width)
    if width > 1:
        fork.march(FreeField(model, stage, width).loading(zeros((1, 2), width)))
    else:
        fork.march(body_loading(model.weight, np.zeros(1)))
        fork.stresses(fork.state.u, fork.state.soil.relief)
