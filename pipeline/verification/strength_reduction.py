"""The global factor of the method of slices, against the loss of strength at which the finite elements collapse."""

import math
from typing import TypeVar

from wallquake.analysis.closed_form.slope import global_stability
from wallquake.analysis.mechanics.assembly import build_model
from wallquake.analysis.stepping.gravity import settle
from wallquake.meshing import build_mesh
from wallquake.models.case import Case
from wallquake.models.errors import CollapseError, InputError
from wallquake.models.parts.materials import Material
from wallquake.models.results.mesh import Mesh
from wallquake.verification.finding import Benchmark, Finding
from wallquake.verification.rig import driver_for

Soil = TypeVar("Soil", bound=Material)
_CLAY = {"thickness": 4, "density": 1800, "young_mpa": 30, "poisson": 0.4, "phi": 0, "cohesion": 30}
_ROCK = {"density": 2200, "vs": 500, "poisson": 0.25}


def wall_on_clay(engine: str) -> Benchmark:
    """The standard 4 m wall on 4 m of undrained clay over rock."""
    case = Case.model_validate({"foundation": {"preset": "gravel", "layers": [_CLAY, _ROCK]}})
    found, collapse = global_stability(case), collapse_factor(case, engine)
    assert found.bishop and found.spencer and found.factor
    name = "Wall on undrained clay, global factor against the strength reduction at collapse"
    rows: list[tuple[str, ...]] = [
        (slip.method.title(), f"{slip.factor:.3f}", f"{slip.factor / collapse - 1:+.1%}")
        for slip in (found.bishop, found.spencer)
    ]
    table = [("Wall on undrained clay", "Factor", "Difference"), ("Finite elements", f"{collapse:.3f}", ""), *rows]
    return Benchmark([Finding.within(0.1, name, collapse, found.factor)], table=table)


def collapse_factor(case: Case, engine: str, low: float = 1.0, high: float = 4.0) -> float:
    """To 1%: the factor on every strength at which gravity finds no rest."""
    mesh = build_mesh(case)
    while high / low > 1.022:
        factor = math.sqrt(low * high)
        low, high = (factor, high) if stands(weakened(case, factor), engine, mesh) else (low, factor)
    return math.sqrt(low * high)


def stands(case: Case, engine: str, mesh: Mesh | None = None) -> bool:
    """Under gravity."""
    try:
        settle(driver_for(build_model(case, mesh or build_mesh(case)), engine))
    except (CollapseError, InputError):  # a slope of sand that is too steep is refused as input
        return False
    return True


def weakened(case: Case, factor: float) -> Case:
    """With every strength divided by `factor`: c, tan phi, and the friction on the back and under the base."""
    layers = [_weakened(soil, factor) for soil in case.foundation.layers]
    return case.replace(
        wall=case.wall.replace(friction=case.wall.friction / factor),
        fill=_weakened(case.fill, factor).replace(layers=[_weakened(soil, factor) for soil in case.fill.layers]),
        foundation=case.foundation.replace(layers=layers, base_friction=case.foundation.base_friction / factor),
    )


def _weakened(soil: Soil, factor: float) -> Soil:
    if soil.phi is None:
        return soil
    phi = math.degrees(math.atan(math.tan(math.radians(soil.phi)) / factor))
    return soil.replace(phi=phi, cohesion=soil.cohesion / factor, dilation=min(soil.dilation, phi))
