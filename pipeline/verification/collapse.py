"""Slow pushes to collapse, against limit analysis. Its theorems hold for associated flow, so dilation equals phi."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import brentq

from wallquake.analysis.closed_form import FiniteFill, Wedge, culmann, mononobe_okabe, upper_bound_sliding
from wallquake.analysis.mechanics.assembly import build_model
from wallquake.analysis.stepping.driver import body_loading
from wallquake.analysis.stepping.gravity import settle, slow_stage
from wallquake.analysis.stepping.readings import force_weights
from wallquake.meshing import build_mesh
from wallquake.models.case import Case
from wallquake.models.parts.materials import FILL, Material
from wallquake.models.results.mesh import Side
from wallquake.models.value import Floats
from wallquake.verification.finding import Benchmark, Finding, Plot
from wallquake.verification.rig import driver_for, uniform, unit

HEIGHT, TRAVEL, STEPS = 4.0, 0.02, 400
_MESHES = ("coarse", "default", "fine")
_JACK = 1e7  # kN/m: stiffness of the springs through which a displacement is imposed


def travel(distance: float, steps: int) -> Floats:
    """From rest to a steady rate, at which extrapolated plastic loads are exact."""
    moved = np.cumsum(np.minimum(np.arange(1, steps + 1) / (steps / 5), 1))
    return distance * moved / moved[-1]


def upright(friction: float, **fill: Any) -> Case:
    wall = {"outline": [(0, 0), (1, 0), (1, HEIGHT), (0, HEIGHT)], "toe_depth": 0, "friction": friction}
    return Case.model_validate({"wall": wall, "fill": {"dilation": 30, **fill}, "analysis": {"reach": 2, "depth": 0.5}})


def pushed(case: Case, engine: str, mesh: str, tilting: bool) -> dict[str, Floats]:
    """The forces of a Series on a wall that is held under gravity, then tilted about its heel or drawn away."""
    case = case.replace(analysis=case.analysis.replace(mesh=mesh))
    model = build_model(case, build_mesh(case))
    on_base = model.mesh.interface.side == Side.BASE  # the jacks carry the wall, and must not drive it into the rock
    model = replace(model, contact_stiffness=model.contact_stiffness * np.where(on_base, 1e-6, 1))
    wall = np.unique(model.mesh.quads[model.mesh.elements_of("wall")])
    stage = replace(slow_stage(model), springs=_JACK * unit(model, np.append(2 * wall, 2 * wall + 1)))
    driver, weights = driver_for(model, engine), force_weights(model.mesh)
    settle(driver, stage)
    (x, y), shape = (model.mesh.nodes[wall] - case.wall.section.heel).T, np.zeros_like(model.mesh.nodes)
    shape[wall] = np.column_stack([-y, x]) / HEIGHT if tilting else (-1, 0)
    contact = driver.march(body_loading(_JACK * shape.ravel(), travel(TRAVEL, STEPS))).contact
    return {name: contact @ row for name, row in weights.items()}


def _thrust(forces: dict[str, Floats]) -> Floats:
    return np.hypot(forces["back_outward"], forces["back_downward"])


def plateau(values: Floats) -> float:
    return float(values[-len(values) // 10 :].mean())


def tilted(title: str, share: float, engine: str, problems: dict[str, tuple[Case, float]]) -> Benchmark:
    findings, curves = [], {}
    for name, (case, expected) in problems.items():
        thrust = _thrust(pushed(case, engine, "fine", tilting=True))
        findings.append(
            Finding.within(share, f"Active thrust on a tilting wall, {name}, kN/m", expected, plateau(thrust))
        )
        curves[name] = (1000 * travel(TRAVEL, STEPS), thrust, np.full(STEPS, expected))
    return Benchmark(findings, Plot(title, "Movement of the top, mm", "Thrust, kN/m", curves))


def _slid(name: str, share: float, expected: float, values: dict[str, Floats]) -> Benchmark:
    """Elements smear a sliding wedge's slip plane. The error halves with their size, so it is extrapolated."""
    ends = {mesh: plateau(curve) for mesh, curve in values.items()}
    finding = Finding.within(
        share, f"{name}, extrapolated to no element size", expected, 2 * ends["fine"] - ends["default"]
    )
    rows = [(f"{mesh} mesh", f"{end:.4g}", f"{end / expected - 1:+.1%}") for mesh, end in ends.items()]
    curves = {mesh: (1000 * travel(TRAVEL, STEPS), curve, np.full(STEPS, expected)) for mesh, curve in values.items()}
    title, _, quantity = name.partition(", ")
    return Benchmark(
        [finding], Plot(title, "Wall movement, mm", quantity, curves), [(name, "Computed", "Error"), *rows]
    )


def _sand() -> dict[str, tuple[Case, float]]:
    smooth, rough = upright(0.0, cohesion=0), upright(0.4, cohesion=0)
    fluid = smooth.fill.unit_weight * HEIGHT**2 / 2
    coulomb = mononobe_okabe(30, math.degrees(math.atan(0.4)))
    return {"Rankine": (smooth, fluid * math.tan(math.radians(30)) ** 2), "Coulomb": (rough, fluid * coulomb)}


def active_thrust(engine: str) -> Benchmark:
    """The last finding has the mesh and the dilation that a wall gets, for which Coulomb's wedge is not exact."""
    found, (case, expected) = tilted("Wall tilted away from sand", 0.05, engine, _sand()), _sand()["Coulomb"]
    usual = case.replace(fill=case.fill.replace(dilation=FILL.dilation))
    thrust = plateau(_thrust(pushed(usual, engine, "default", tilting=True)))
    label = "Active thrust on a tilting wall, default mesh and dilation, kN/m"
    return replace(found, findings=[*found.findings, Finding.within(0.05, label, expected, thrust)])


def sliding_wall(engine: str) -> Benchmark:
    case, expected = _sand()["Coulomb"]
    thrusts = {mesh: _thrust(pushed(case, engine, mesh, tilting=False)) for mesh in _MESHES}
    return _slid("Wall slid away from sand, Coulomb thrust in kN/m", 0.05, expected, thrusts)


def cohesive_slope(engine: str) -> Benchmark:
    case = upright(0.4, cohesion=3, slope=10, surcharge=15)
    return tilted(
        "Sloping, cohesive, surcharged fill", 0.1, engine, {"Culmann": (case, culmann(Wedge.of(case)).thrust_kn_m)}
    )


def finite_bench(engine: str) -> Benchmark:
    """The base friction that just holds the wall, against that which makes the upper bound's Fs equal 1."""
    case = upright(0.4, cohesion=2, surface=[(1.0, 0), (1 + HEIGHT / math.tan(math.radians(30)), -HEIGHT)])
    fill = FiniteFill.of(case)
    limit = brentq(lambda angle: upper_bound_sliding(fill.replace(base_delta=angle)).fs - 1, 0, 45)
    forces = {mesh: pushed(case, engine, mesh, tilting=False) for mesh in _MESHES}
    needed = {mesh: on["back_outward"] / (case.wall.weight + on["back_downward"]) for mesh, on in forces.items()}
    return _slid("Sliding limit with a 1 m bench, base friction", 0.1, math.tan(math.radians(limit)), needed)


def footing(engine: str) -> Benchmark:
    """Half of a smooth, rigid strip 2 m wide on weightless soil. Elements shrink toward its edge."""
    findings, curves, cohesion = [], {}, 10.0
    spread = np.linspace(0, 1, 21) ** 2.2
    xs, ys = np.concatenate([1 - np.linspace(1, 0, 11)[:-1] ** 1.8, 1 + 9 * spread]), -5 * spread[::-1]
    for phi in (0.0, 20.0):
        soil = Material(density=1900, young_mpa=35, poisson=0.3, phi=phi, dilation=phi, cohesion=cohesion)
        model, angle = uniform(xs, ys, soil), math.radians(phi)
        nq = math.exp(math.pi * math.tan(angle)) * math.tan(math.pi / 4 + angle / 2) ** 2
        prandtl = (nq - 1) / math.tan(angle) if phi else 2 + math.pi
        strip, driver = unit(model, model.dofs("surface", 1)[:11]), driver_for(model, engine)
        driver.begin("loading", replace(slow_stage(model), springs=_JACK * strip), strip[None])
        imposed = travel(0.004 * prandtl, 600)
        sunk = -driver.march(body_loading(-_JACK * strip, imposed)).probes[:, 0]
        factor = _JACK * (strip.sum() * imposed - sunk) / cohesion
        rise = plateau(factor) / plateau(factor[: 3 * len(factor) // 4]) - 1
        findings.append(Finding.within(0.08, f"Strip footing, Nc at phi {phi:g}", prandtl, plateau(factor)))
        findings.append(Finding(f"Strip footing, rise over the last quarter at phi {phi:g}", 0.0, rise, 0.01))
        curves[f"phi {phi:g}"] = (1000 * imposed, factor, np.full(len(imposed), prandtl))
    return Benchmark(
        findings, Plot("Strip footing and Prandtl's load", "Settlement, mm", "Pressure over cohesion", curves)
    )
