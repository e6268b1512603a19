"""The OpenSeesPy engine: elastic quadrilaterals, flat sliders on the interfaces, and zero-length boundary supports."""

import contextlib
import ctypes
import importlib.util
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from wallquake.analysis.engines.stage import Stage
from wallquake.analysis.model import Model
from wallquake.models.errors import AnalysisError, MissingLibraryError
from wallquake.models.value import Floats

_ACCEPT_AT_LIMIT = 5  # the print flag with which a convergence test passes when it runs out of iterations
_LOADS = 1  # tag of the load pattern and of its time series


@dataclass(frozen=True)
class Tuning:
    """OpenSees's solution settings. benchmarks/opensees_settings.py compares these with others."""

    system: str = "ProfileSPD"
    numberer: str = "RCM"
    algorithm: tuple[str, ...] = ("KrylovNewton",)
    test: str = "NormUnbalance"
    tolerance: float = 1e-3
    iterations: int = 20


class OpenSeesEngine:
    """Tags: solid nodes and quadrilaterals count from 1; sliders, their nodes and the supports follow."""

    def __init__(self, model: Model, tuning: Tuning | None = None) -> None:
        self._ops = ops = load_opensees()
        self._model, self._tuning = model, tuning or Tuning()
        self.displacement = np.zeros(model.size)
        self.contact = np.zeros(2 * len(model.contact_stiffness))
        self._nodes = range(1, len(model.mesh.nodes) + 1)
        self._tag = max(len(self._nodes), len(model.mesh.quads))
        self._fixed: np.ndarray | None = None
        self._supports: list[int] = []
        ops.wipe()
        self._add_solids()
        self._sliders = self._add_sliders()
        ops.timeSeries("Constant", _LOADS)

    def begin(self, stage: Stage) -> None:
        ops, tuning = self._ops, self._tuning
        ops.wipeAnalysis()
        if self._fixed is None:
            for node, held in zip(self._nodes, stage.fixed.reshape(-1, 2).astype(int).tolist(), strict=True):
                if any(held):
                    ops.fix(node, *held)
        else:
            for dof in np.flatnonzero(self._fixed & ~stage.fixed).tolist():
                ops.remove("sp", dof // 2 + 1, dof % 2 + 1)
        self._fixed = stage.fixed
        self._replace_supports(stage)
        ops.rayleigh(stage.mass_damping, 0.0, stage.stiffness_damping, 0.0)  # sliders and supports take no part in it
        ops.constraints("Plain")
        ops.numberer(tuning.numberer)
        ops.system(tuning.system)
        ops.test(tuning.test, tuning.tolerance, tuning.iterations)
        ops.algorithm(*tuning.algorithm)
        ops.integrator("Newmark", stage.gamma, stage.beta)
        ops.analysis("Transient")
        self._dt = stage.dt

    def advance(self, load: Floats) -> bool:
        ops = self._ops
        ops.pattern("Plain", _LOADS, _LOADS)
        for node, x, y in zip(self._nodes, load[0::2].tolist(), load[1::2].tolist(), strict=True):
            ops.load(node, x, y)
        converged = ops.analyze(1, self._dt) == 0 or self._retry()
        ops.remove("loadPattern", _LOADS)
        self.displacement[:] = [value for node in self._nodes for value in ops.nodeDisp(node)]
        self.contact[:] = [value for tag in self._sliders for value in ops.eleResponse(tag, "basicForce")[:2]]
        self.contact[0::2] *= -1
        return converged

    def _retry(self) -> bool:
        """Contact states can cycle under the tangent stiffness. Under the initial one they converge, but slowly."""
        ops, tuning, limit = self._ops, self._tuning, 200
        ops.algorithm("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 10)
        ops.test(tuning.test, tuning.tolerance, limit, _ACCEPT_AT_LIMIT)
        if ops.analyze(1, self._dt) != 0:
            raise AnalysisError("OpenSees could not solve a step")
        converged = ops.testIter() < limit
        ops.test(tuning.test, tuning.tolerance, tuning.iterations)
        ops.algorithm(*tuning.algorithm)
        return bool(converged)

    def _new_tag(self) -> int:
        self._tag += 1
        return self._tag

    def _add_solids(self) -> None:
        ops, model = self._ops, self._model
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        for node, point, mass in zip(self._nodes, model.mesh.nodes.tolist(), model.mass[::2].tolist(), strict=True):
            ops.node(node, *point, "-mass", mass, mass)
        for tag, material in enumerate(model.materials, 1):
            young = 2 * material.shear_modulus * (1 + material.poisson)
            ops.nDMaterial("ElasticIsotropic", tag, young, material.poisson)
        for tag, (corners, region) in enumerate(zip(model.mesh.quads + 1, model.mesh.region + 1, strict=True), 1):
            ops.element("quad", tag, *corners.tolist(), 1.0, "PlaneStrain", int(region))

    def _add_sliders(self) -> list[int]:
        """A slider needs nodes with a rotation, so each end is a helper node tied to the solid's."""
        ops, model, interface = self._ops, self._model, self._model.mesh.interface
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        sliders = []
        for p, (nx, ny) in enumerate(interface.normal.tolist()):
            tag, stiffness, ends = self._new_tag(), float(model.contact_stiffness[p]), []
            for node in (int(interface.wall_node[p]), int(interface.soil_node[p])):
                ends.append(self._new_tag())
                ops.node(ends[-1], *model.mesh.nodes[node].tolist())
                ops.fix(ends[-1], 0, 0, 1)
                ops.equalDOF(node + 1, ends[-1], 1, 2)
            ops.frictionModel("Coulomb", tag, max(float(model.contact_friction[p]), 1e-12))  # it exits on 0
            ops.uniaxialMaterial("Elastic", tag, stiffness)  # the slider opens by itself when this is in tension
            axes = "-orient", nx, ny, 0.0, -ny, nx, 0.0
            ops.element("flatSliderBearing", tag, *ends, tag, stiffness, "-P", tag, "-Mz", tag, *axes)
            sliders.append(tag)
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        return sliders

    def _replace_supports(self, stage: Stage) -> None:
        ops = self._ops
        while self._supports:
            ops.remove("element", self._supports.pop())
        springs, dashpots = stage.springs.reshape(-1, 2), stage.dashpots.reshape(-1, 2)
        for node in np.flatnonzero((springs + dashpots).any(axis=1)).tolist():
            tag, materials = self._new_tag(), (self._new_tag(), self._new_tag())
            for material, spring, dashpot in zip(materials, springs[node], dashpots[node], strict=True):
                ops.uniaxialMaterial("Elastic", material, float(spring), float(dashpot))
            ops.node(tag, *self._model.mesh.nodes[node].tolist())
            ops.fix(tag, 1, 1)
            ops.element("zeroLength", tag, tag, node + 1, "-mat", *materials, "-dir", 1, 2)
            self._supports.append(tag)


def load_opensees() -> Any:
    """The `openseespy.opensees` module, or an error that says how to get it."""
    with contextlib.suppress(OSError, ImportError, ValueError):
        # Some Linux wheels ship a BLAS that their own LAPACK cannot find.
        wheel = importlib.util.find_spec("openseespylinux")
        if wheel and wheel.origin:
            ctypes.CDLL(str(Path(wheel.origin).with_name("lib") / "libblas.so.3"), ctypes.RTLD_GLOBAL)
    try:
        from openseespy import opensees
    except (ImportError, RuntimeError, OSError) as error:
        cause: BaseException = error
        while cause.__context__:  # OpenSeesPy hides the loader's message behind its own
            cause = cause.__context__
        raise MissingLibraryError(
            f"OpenSeesPy cannot load ({cause}); run `pip install openseespy` and, on Debian or Ubuntu, "
            "`apt-get install libblas3 liblapack3`, or use --engine native, which does not need it"
        ) from None
    return opensees
