"""The OpenSeesPy engine: elastic quadrilaterals, frictional contacts and boundary supports."""

import contextlib
import ctypes
import importlib.util
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from wallquake.analysis.engines.platforms import why_no_opensees
from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.mechanics.elements import stiffness_matrix
from wallquake.analysis.mechanics.stage import Stage
from wallquake.models.errors import AnalysisError, MissingLibraryError
from wallquake.models.messages import Message
from wallquake.models.value import Floats

_ACCEPT_AT_LIMIT = 5  # the print flag with which a convergence test passes when it runs out of iterations
# m in OpenSees's unit of displacement. Its contact element forgets its friction only if it is seen open by less than
# 1e-6 units. In metres a lifting heel jumps past that within a step, and goes on carrying shear; in km it cannot.
_UNIT = 1e3
_LOADS = 1  # tag of the load pattern and of its time series


@dataclass(frozen=True)
class Tuning:
    """OpenSees's solution settings. benchmarks/opensees_settings.py compares these with others."""

    system: str = "Mumps"
    numberer: str = "Plain"
    algorithm: tuple[str | int, ...] = ("KrylovNewton", "-maxDim", 15)
    test: str = "NormUnbalance"
    tolerance: float = 0.05  # kN/m
    iterations: int = 15


class OpenSeesEngine:
    """Tags: solid nodes and quadrilaterals count from 1; contacts and supports follow."""

    moved: Floats
    velocity: Floats
    memory: Floats

    def __init__(self, model: Model, tuning: Tuning | None = None) -> None:
        self._ops = ops = load_opensees()
        self._model, self._tuning = model, tuning or Tuning()
        self.displacement: Floats = np.zeros(model.size)
        self.moved, self.velocity, self.memory = (np.zeros(model.size) for _ in range(3))
        self.contact: Floats = np.zeros(2 * len(model.contact_stiffness))
        self._nodes = range(1, len(model.mesh.nodes) + 1)
        self._tag = max(len(self._nodes), len(model.mesh.quads))
        self._fixed: np.ndarray | None = None
        self._supports: list[int] = []
        ops.wipe()
        self._add_solids()
        self._contacts = self._add_contacts()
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
                ops.remove("sp", self._nodes[dof // 2], dof % 2 + 1)
        self._fixed = stage.fixed
        self._replace_supports(stage)
        self._set_damping(stage)
        ops.constraints("Plain")
        ops.numberer(tuning.numberer)
        try:
            ops.system(tuning.system)
        except ops.OpenSeesError:  # not every platform's wheel has every solver
            ops.system("SparseGeneral")
        self._tolerance = tuning.tolerance * stage.precision
        self._iterate_as_tuned()
        ops.integrator("Newmark", stage.gamma, stage.beta)
        ops.analysis("Transient")
        self._dt = stage.dt

    def advance(self, load: Floats) -> bool:
        ops, damper, before = self._ops, self._damper, self.displacement.copy()
        if damper.gain:
            load = load - self._damped @ (damper.keep * self.memory + damper.gain * self._dt / 2 * self.velocity)
        ops.pattern("Plain", _LOADS, _LOADS)
        for node, x, y in zip(self._nodes, load[0::2].tolist(), load[1::2].tolist(), strict=True):
            ops.load(node, x, y)
        converged = ops.analyze(1, self._dt) == 0 or self._retry()
        ops.remove("loadPattern", _LOADS)
        self.displacement[:] = [value for node in self._nodes for value in ops.nodeDisp(node)]
        self.displacement *= _UNIT
        self.moved[:] = self.displacement - before
        self.velocity[:] = 2 / self._dt * self.moved - self.velocity
        self.memory[:] = damper.keep * self.memory + damper.gain * self.moved
        interface = self._model.mesh.interface
        on_wall_node = np.reshape([ops.eleForce(tag)[:2] for tag in self._contacts], (-1, 2))
        self.contact[0::2] = normal = (on_wall_node * interface.normal).sum(axis=1)
        self.contact[1::2] = shear = -(on_wall_node * interface.tangent).sum(axis=1)
        self.contact[abs(self.contact) < 1e-8] = 0  # an open element keeps a token force
        return converged and not (abs(shear) > self._model.contact_friction * normal + 1e-3).any()

    def _set_damping(self, stage: Stage) -> None:
        """Contacts and supports take no part in it.

        A step's move is dt/2 times the sum of its two velocities. So the relaxing spring is a little more damping on
        the new velocity, and a load from the old state.
        """
        model, self._damper = self._model, stage.damping.stepped(stage.dt)
        self._damped = stiffness_matrix(model.elements, model.size, model.damping)
        self.velocity[:] = self.memory[:] = 0
        on_stiffness = model.damping * (self._damper.on_rate + self._damper.gain * stage.dt / 2)
        for kind, factors in (
            ("-eleOnly", on_stiffness),
            ("-nodeOnly", stage.damping.on_mass * model.nodal_damping[::2]),
        ):
            for factor in np.unique(factors).tolist():
                rayleigh = (0.0, 0.0, factor, 0.0) if kind == "-eleOnly" else (factor, 0.0, 0.0, 0.0)
                tags = (np.flatnonzero(factors == factor) + 1).tolist()
                self._ops.region(self._new_tag(), kind, *tags, "-rayleigh", *rayleigh)

    def _retry(self) -> bool:
        """Contact states can cycle under the tangent stiffness. Under the initial one they converge, but slowly."""
        ops, tuning, limit = self._ops, self._tuning, 200
        ops.algorithm("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 10)
        ops.test(tuning.test, self._tolerance, limit, _ACCEPT_AT_LIMIT)
        if ops.analyze(1, self._dt) != 0:
            raise AnalysisError(Message("solve.opensees_step"))
        converged = ops.testIter() < limit
        self._iterate_as_tuned()
        return bool(converged)

    def _iterate_as_tuned(self) -> None:
        self._ops.test(self._tuning.test, self._tolerance, self._tuning.iterations)
        self._ops.algorithm(*self._tuning.algorithm)

    def _new_tag(self) -> int:
        self._tag += 1
        return self._tag

    def _add_solids(self) -> None:
        ops, model = self._ops, self._model
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        masses = (_UNIT * model.mass).reshape(-1, 2).tolist()
        for node, point, mass in zip(self._nodes, model.mesh.nodes.tolist(), masses, strict=True):
            ops.node(node, *point, "-mass", *mass)
        moduli, materials = np.unique(model.elements.law[:, :2], axis=0, return_inverse=True)
        for tag, (lame, shear) in enumerate(moduli.tolist(), 1):
            poisson = lame / (2 * (lame + shear))
            ops.nDMaterial("ElasticIsotropic", tag, _UNIT * 2 * shear * (1 + poisson), poisson)
        for tag, (corners, material) in enumerate(zip(model.mesh.quads + 1, materials.ravel() + 1, strict=True), 1):
            ops.element("quad", tag, *corners.tolist(), 1.0, "PlaneStrain", int(material))

    def _add_contacts(self) -> list[int]:
        model, interface = self._model, self._model.mesh.interface
        tags = [self._new_tag() for _ in interface.side]
        for p, tag in enumerate(tags):
            ends = (self._nodes[nodes[p]] for nodes in (interface.wall_node, interface.soil_node))
            stiffness, friction = _UNIT * float(model.contact_stiffness[p]), float(model.contact_friction[p])
            axis = "-orient", *interface.normal[p].tolist(), 0.0
            self._ops.element("zeroLengthContactASDimplex", tag, *ends, stiffness, stiffness, friction, *axis)
        return tags

    def _replace_supports(self, stage: Stage) -> None:
        ops = self._ops
        while self._supports:
            ops.remove("element", self._supports.pop())
        springs, dashpots = stage.springs.reshape(-1, 2), stage.dashpots.reshape(-1, 2)
        for node in np.flatnonzero((springs + dashpots).any(axis=1)).tolist():
            tag, materials = self._new_tag(), (self._new_tag(), self._new_tag())
            for material, spring, dashpot in zip(materials, springs[node], dashpots[node], strict=True):
                ops.uniaxialMaterial("Elastic", material, _UNIT * float(spring), _UNIT * float(dashpot))
            ops.node(tag, *self._model.mesh.nodes[node].tolist())
            ops.fix(tag, 1, 1)
            ops.element("zeroLength", tag, tag, self._nodes[node], "-mat", *materials, "-dir", 1, 2)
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
        raise MissingLibraryError(why_no_opensees(cause)) from None
    return opensees
