"""A soil column in OpenSees's own PressureIndependMultiYield, which shares no code with our hysteretic soil."""

import math

import numpy as np

from wallquake.analysis.engines.opensees import load_opensees
from wallquake.models.errors import AnalysisError
from wallquake.models.messages import Message
from wallquake.models.parts.materials import Material
from wallquake.models.value import GRAVITY, Floats

_PEAK_STRAIN, _SURFACES = 0.1, 40  # the strain is octahedral


def multi_yield_column(
    soil: Material, depth: float, slices: int, rayleigh: tuple[float, float], ground: Floats, dt: float
) -> Floats:
    """The surface's acceleration in g over a rigid base. The soil's cohesion is its strength in simple shear."""
    ops = load_opensees()
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    moduli, cohesion = (soil.shear_modulus, soil.lame + 2 / 3 * soil.shear_modulus), soil.cohesion * math.sqrt(3) / 2
    material = "PressureIndependMultiYield", 1, 2, 0.0, *moduli, cohesion, _PEAK_STRAIN
    try:
        ops.nDMaterial(*material, 0.0, 100.0, 0.0, _SURFACES)  # no friction, and no growth from a reference pressure
    except ops.OpenSeesError:  # 3.7 takes none of those three
        ops.nDMaterial(*material, _SURFACES)
    height = depth / slices
    for level in range(slices + 1):
        left, mass = 2 * level + 1, soil.mass_density * height / (4 if level == slices else 2)
        for node, x in ((left, 0.0), (left + 1, 1.0)):
            ops.node(node, x, level * height, "-mass", mass, mass)
            ops.fix(node, int(level == 0), 1)
        if level:
            ops.equalDOF(left, left + 1, 1)
            ops.element("quad", level, left - 2, left - 1, left + 1, left, 1.0, "PlaneStrain", 1)
    ops.updateMaterialStage("-material", 1, "-stage", 1)
    ops.rayleigh(rayleigh[0], 0.0, 0.0, rayleigh[1])
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *(GRAVITY * ground).tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("KrylovNewton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    surface = np.zeros(len(ground))
    for step in range(1, len(ground)):
        if ops.analyze(1, dt) != 0:
            raise AnalysisError(Message("solve.opensees_column", time=step * dt))
        surface[step] = ops.nodeAccel(2 * slices + 1, 1) / GRAVITY + ground[step]
    return surface
