"""Water in the ground and on the wall, against hydrostatics, Rankine and Westergaard."""

from typing import Any

import numpy as np

from wallquake.analysis.mechanics.assembly import Model, build_model
from wallquake.analysis.mechanics.boundaries import FreeField, shaking_stage
from wallquake.analysis.mechanics.column import shake_column
from wallquake.analysis.mechanics.damping import rayleigh
from wallquake.analysis.mechanics.elastic_model import first_mode
from wallquake.analysis.simulation import simulate
from wallquake.analysis.stepping.gravity import settle
from wallquake.meshing import build_mesh
from wallquake.models.case import Case
from wallquake.models.earthquake.artificial import DT, artificial_wave
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.signal import resample
from wallquake.models.ground import WATER_UNIT_WEIGHT, Ground
from wallquake.models.parts.materials import FILL
from wallquake.models.results.history import History
from wallquake.models.results.mesh import Side
from wallquake.models.value import GRAVITY, Floats
from wallquake.postprocess.assessment.water_forces import hydrodynamic
from wallquake.verification.collapse import HEIGHT, tilted, upright
from wallquake.verification.finding import Benchmark, Finding, Plot
from wallquake.verification.rig import STEP, USUAL, driver_for, grid, unit
from wallquake.verification.waves import ACROSS, centre

SATURATED = FILL.replace(saturated_density=2150)
BUOYANT = 2.15 * GRAVITY - WATER_UNIT_WEIGHT
WIDTH = 2.5
OUTLINE = ((0, 0), (WIDTH, 0), (WIDTH, HEIGHT), (0, HEIGHT))
BLOCK = {"outline": OUTLINE, "toe_depth": 0, "friction": 0}


def submerged_ground(engine: str) -> Benchmark:
    """Level ground 8 m deep, under 2 m of open water or with its water table inside a row of elements."""
    findings, curves = [], {}
    for name, level in (("under open water", 2.0), ("with water 2.3 m down", -2.3)):
        mesh = grid(ACROSS, np.linspace(-8, 0, 17), lambda _x, _y: "layer 1")
        water = Ground.of(Case.model_validate({"wall": BLOCK, "water": {"behind": level, "front": level}})).water
        model = Model.of(mesh, {"layer 1": SATURATED}, {}, water=water)
        driver, frequency = driver_for(model, engine), first_mode(model)[0]
        settle(driver)
        side = model.elements_along("left")
        stress = -driver.stresses(driver.state.u, driver.state.soil.relief)[0][side, 1]
        depth = -mesh.nodes[mesh.quads[side], 1].mean(axis=1)
        dry = np.minimum(depth, max(0.0, -level))
        expected = FILL.unit_weight * dry + BUOYANT * (depth - dry)
        curves[name] = (depth, stress, expected)

        driver.hold(driver.reactions)
        stage = shaking_stage(model, STEP, rayleigh(USUAL, frequency), rigid=True)
        driver.begin("shaking", stage, unit(model, centre(model))[None])
        field, rest = FreeField(model, stage), driver.state.u.copy()
        driver.march(field.loading(np.zeros((400, 2))))
        drift = np.abs(driver.state.u - rest).max()
        shaking = np.outer(resample(artificial_wave(1, 0.4)[:200], DT, STEP), [0.4 * GRAVITY, 0])
        moved = driver.march(field.loading(shaking)).probes[:, 0]
        column = FreeField(model, stage).columns[0]
        u, v, traction = np.zeros((3, len(shaking), len(column.mass), 2))
        shake_column(column, shaking, u, v, traction)
        findings += [
            Finding(f"Ground {name}, error in effective stress", 0.0, _error(stress, expected), 0.005),
            Finding(f"Ground {name}, movement in 1 s with no shaking, m", 0.0, float(drift), 1e-6),
            Finding(f"Ground {name}, yielding, difference from its column", 0.0, _error(moved, u[:, -1, 0]), 0.02),
        ]
        if level > 0:
            saturated = np.sqrt(FILL.shear_modulus / SATURATED.saturated_mass_density) / 32
            findings.append(Finding.within(0.01, f"Ground {name}, first frequency, Hz", saturated, frequency))
    return Benchmark(findings, Plot("Level ground with water", "Depth, m", "Effective vertical stress, kPa", curves))


def uplift(engine: str) -> Benchmark:
    """A smooth block with 3 m of water behind and 1 m in front, and the standard wall under water to its top."""
    behind, front = 3.0, 1.0
    history = _history(engine, np.zeros(2), wall=BLOCK, water={"behind": behind, "front": front})
    series, weight = history.series, history.case.wall.weight
    lift = WATER_UNIT_WEIGHT * WIDTH * (behind + front) / 2
    moment = weight * WIDTH / 2 - WATER_UNIT_WEIGHT * (WIDTH**2 * (2 * behind + front) + behind**3 - front**3) / 6
    push = WATER_UNIT_WEIGHT * (behind**2 - front**2) / 2
    model = build_model(history.case, history.mesh)
    lifted = model.water_loads[model.moves_with(history.mesh.elements_of("wall"))][1::2].sum()
    statics = {
        "uplift, kN/m": (lift, lifted),
        "effective base force, kN/m": (weight - lift, series.base_normal[0]),
        "base shear less the soil's thrust, kN/m": (push, series.base_shear[0] - series.thrust[0]),
        "moment of base force and thrust, kN m/m": (moment, series.base_moment[0] + series.back_overturning[0]),
    }
    findings = [Finding.within(0.01, f"Block between two levels, {name}", *pair) for name, pair in statics.items()]

    history = _history(engine, np.zeros(2), foundation="gravel", water={"behind": HEIGHT, "front": HEIGHT})
    interface, rest, wall = history.mesh.interface, history.static, history.case.wall
    forces = rest.contact_shear[:, None] * interface.tangent - rest.contact_normal[:, None] * interface.normal
    carried, buoyant = forces[interface.side != Side.SEAM, 1].sum(), wall.weight - WATER_UNIT_WEIGHT * wall.section.area
    findings.append(Finding.within(0.01, "Submerged wall, contact forces against its buoyant weight", buoyant, carried))
    findings.append(Finding("Submerged wall, tilt with no shaking", 0.0, float(abs(history.series.tilt).max()), 1e-6))
    return Benchmark(findings)


def submerged_thrust(engine: str) -> Benchmark:
    """Rankine's effective thrust on a smooth wall. Ka is 1/3 at phi 30, and 1/4 at phi 36.87."""
    sand = {"cohesion": 0, "saturated_density": SATURATED.saturated_density}
    layers = [{"thickness": 1.5, "phi": 36.87, "dilation": 36.87, "density": 1600}, {}]
    top = 1.5 * 1.6 * GRAVITY  # kPa under the first of them
    problems: dict[str, tuple[dict[str, Any], dict[str, float], float]] = {
        "submerged": ({}, {"behind": HEIGHT, "front": HEIGHT}, BUOYANT * HEIGHT**2 / 6),
        "two layers, low fill, lower one wet": (
            {"layers": layers, "below_top": 0.5},
            {"behind": 2.0},
            top * 1.5 / 2 / 4 + (top * 2 + BUOYANT * 2**2 / 2) / 3,
        ),
    }
    cases = {
        name: (upright(0.0, **sand, **fill).replace(water=water), thrust)
        for name, (fill, water, thrust) in problems.items()
    }
    return tilted("Wall tilted away from wet sand", 0.05, engine, cases)


def westergaard(engine: str) -> Benchmark:
    """A stiff block on rock with next to no fill, shaken at 2 Hz. The water's force is what it adds at the base.

    The block is broad and its base rough: one that lifts or slips at an edge rings, and is no rigid wall.
    """
    kh, depth, time = 0.15, 3.5, np.arange(0, 1.5, STEP)
    wave = kh * np.sin(4 * np.pi * time) * np.sin(np.pi * time / 1.5) ** 2
    tables = {
        "wall": {**BLOCK, "outline": [(2 * x, y) for x, y in OUTLINE]},
        "fill": {"below_top": HEIGHT - 0.3},
        "foundation": {"preset": "hard_rock", "base_friction": 1.5},
    }
    wet, dry = (_history(engine, wave, **tables, water=water) for water in ({"front": depth}, {}))
    force, moment = _dynamic_reactions(wet)[:, : len(time)] - _dynamic_reactions(dry)[:, : len(time)]
    expected = 7 / 12 * WATER_UNIT_WEIGHT * depth**2 * wave

    def size(values: Floats) -> float:
        return float(np.abs(values).max())

    findings = [
        Finding.within(0.05, "Westergaard's force, peak felt at the base, kN/m", size(expected), size(force)),
        Finding.within(0.05, "Westergaard's force, peak as reported, kN/m", size(expected), size(hydrodynamic(wet)[0])),
        Finding.within(0.05, "Westergaard's force, its height over the depth", 0.4, size(moment) / size(force) / depth),
        Finding("Westergaard's force, largest error at any instant", 0.0, _error(force, expected), 0.05),
    ]
    return Benchmark(findings, Plot("Rigid wall before water", "Time, s", "Force, kN/m", {"": (time, force, expected)}))


def _dynamic_reactions(history: History) -> Floats:
    """The force and the moment with which base and fill hold the wall from moving outward, less those at rest."""
    series = history.series
    held = np.array([series.base_shear - series.back_outward, -series.base_moment - series.back_overturning])
    return held - held[:, :1]


def _history(engine: str, wave: Floats, **tables: Any) -> History:
    settings = {"engine": engine, "frames": 0, "max_rest": 1} | ({"mesh": "coarse"} if engine == "opensees" else {})
    case = Case.model_validate({"fill": dict(SATURATED), **tables, "analysis": settings})
    return simulate(case, build_mesh(case), GroundMotion("benchmark", STEP, wave))


def _error(computed: Floats, expected: Floats) -> float:
    return float(np.abs(computed - expected).max() / np.abs(expected).max())
