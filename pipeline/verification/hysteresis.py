"""Hysteretic soil: one element, and a column against another program's soil law."""

import math
from dataclasses import replace

import numpy as np

from wallquake.analysis import workers
from wallquake.analysis.engines.multi_yield import multi_yield_column
from wallquake.analysis.mechanics.boundaries import FreeField, shaking_stage
from wallquake.analysis.mechanics.damping import rayleigh
from wallquake.analysis.mechanics.elastic_model import under_weight
from wallquake.analysis.stepping.driver import body_loading
from wallquake.analysis.stepping.gravity import settle, slow_stage
from wallquake.api.shake_site import shake_site
from wallquake.meshing.sizes import SETTINGS
from wallquake.models.earthquake.spectrum import response_spectrum
from wallquake.models.errors import MissingLibraryError
from wallquake.models.files.case_file import make_case
from wallquake.models.parts.materials import Material
from wallquake.models.parts.settings import Analysis
from wallquake.models.results.site_response import SiteResponse
from wallquake.models.value import GRAVITY, Floats
from wallquake.verification.finding import Benchmark, Finding, Plot
from wallquake.verification.rig import STEP, USUAL, driver_for, uniform, unit

CLAY = Material(density=1900, vs=200, poisson=0.3, phi=30, cohesion=25, model="hysteretic", plasticity_index=30)
AMPLITUDES = np.geomspace(1e-5, 1e-2, 13)
_LEG = 100  # steps from one reversal to the next
_PERIODS = np.geomspace(0.05, 3, 40)
# A wall's mesh is sized for no shorter period.
_SHORTEST = {"column": _PERIODS[0], "elements": 1 / SETTINGS["default"].frequency}


def cyclic_shear(engine: str) -> Benchmark:
    """One element under its own weight, sheared slowly in ever larger cycles, with no viscous damping."""
    size, beyond = 10.0, 0.05
    turns = np.outer([*AMPLITUDES, beyond], [1, -1, 1]).ravel()
    strain = np.interp(np.arange(1, _LEG * len(turns) + 1) / _LEG, np.arange(len(turns) + 1), [0, *turns])
    xx, yy, _, stress = _sheared(engine, size, strain).T
    loops = np.stack([strain, stress]).reshape(2, -1, 3 * _LEG)[:, :-1, _LEG - 1 :]
    peaks = (loops[1, :, -1] - loops[1, :, _LEG]) / 2
    modulus = peaks / (AMPLITUDES * CLAY.shear_modulus)
    damping = np.trapezoid(loops[1], loops[0]) / (2 * np.pi * peaks * AMPLITUDES)

    vertical, k0 = CLAY.unit_weight * size / 2, CLAY.poisson / (1 - CLAY.poisson)
    reference = (0.0352 + 0.0010 * 30) / 100 * (vertical * (1 + 2 * k0) / 3 / 101.325) ** 0.3483
    fine = np.outer(AMPLITUDES, np.linspace(0, 1, 2001))
    backbone = fine / (1 + (fine / reference) ** 0.919)
    curve = backbone[:, -1] / AMPLITUDES
    masing = 2 / np.pi * (2 * np.trapezoid(backbone, fine) / (backbone[:, -1] * AMPLITUDES) - 1)
    strength = -(xx + yy) / 2 * math.sin(math.radians(30)) + CLAY.cohesion * math.cos(math.radians(30))
    mobilised = np.hypot((xx - yy) / 2, stress) / strength
    softest, least = abs(modulus / curve - 1).argmax(), abs(damping - masing).argmax()
    findings = [
        Finding.within(0.03, "Cyclic shear, G/G0 where it is worst", curve[softest], modulus[softest]),
        Finding("Cyclic shear, Masing's damping where it is worst", masing[least], damping[least], 0.01),
        Finding("Cyclic shear, largest stress over the strength", 1.0, mobilised.max(), 1e-6),
    ]
    curves = {"G/G0": (np.log10(AMPLITUDES), modulus, curve), "damping": (np.log10(AMPLITUDES), damping, masing)}
    return Benchmark(findings, Plot("One element in cyclic shear", "log10 of the strain", "Ratio", curves))


def _sheared(engine: str, size: float, strain: Floats) -> Floats:
    """The stress along a path of simple shear, imposed through stiff springs."""
    model = uniform(np.array([0, size]), np.array([-size, 0]), CLAY, Analysis(damping=0))
    driver, along = driver_for(model, engine), unit(model, model.dofs("surface", 0))
    driver.prestress(model.plastic_elements, under_weight(model))
    u, springs = driver.engine.displacement, 1e5 * CLAY.shear_modulus * along
    driver.begin("shearing", replace(slow_stage(model, along == 0), springs=springs), along[None])
    stress = []
    for each in strain:
        driver.march(body_loading(springs * size, np.array([each])))
        stress.append(driver.stresses(u, driver.state.soil.relief)[0][0])
    return np.array(stress)


def multi_yield(engine: str) -> Benchmark:
    """A layer on a rigid base, as `site` solves it and as a wall's elements do, against OpenSees's own soil.

    Both follow the hyperbola of that soil, which reaches the strength at an octahedral strain of 0.1.
    """
    depth, slices, ratio, strength, last = 12.0, 24, 0.01, 60.0, 0.1 * math.sqrt(1.5)
    elastic = Material(density=1900, vs=180, poisson=0.45)
    strain = np.geomspace(1e-6, last, 12)
    curve = np.column_stack([strain, 1 / (1 + strain * (elastic.shear_modulus / strength - 1 / last))])
    soil = elastic.replace(model="hysteretic", phi=0, cohesion=strength, curve=curve.tolist(), min_damping=ratio)

    def site(material: Material) -> SiteResponse:
        foundation = {"preset": "gravel", "layers": [{**dict(material), "thickness": depth}]}
        return shake_site(make_case(foundation=foundation), base="rigid", pga=0.2, duration=8, damping=ratio)

    column, frequency = site(soil), elastic.shear_velocity / (4 * depth)
    ground, classical = column.motion.horizontal, rayleigh(USUAL.replace(rayleigh="classical"), frequency)
    factors = ratio * classical.on_mass, ratio * classical.on_stiffness
    try:
        theirs = workers.call(multi_yield_column, soil, depth, slices, factors, ground, STEP)
    except MissingLibraryError as error:
        if engine == "opensees":
            raise
        return Benchmark([], skipped=f"hysteretic soil was not compared with OpenSees's: {error}")
    surfaces = {
        "column": column.surface.horizontal,
        "elements": workers.call(_in_elements, engine, soil, depth, slices, ground),
        "linear soil, for scale": site(elastic).surface.horizontal,
    }
    expected = response_spectrum(theirs, STEP, _PERIODS)
    table, findings, curves = [("Against PressureIndependMultiYield", "Mean difference in Sa", "Largest")], [], {}
    for name, surface in surfaces.items():
        computed = response_spectrum(surface, STEP, _PERIODS)
        off = abs(computed / expected - 1)
        table.append((name, f"{off.mean():.1%}", f"{off.max():.1%}"))
        if name in _SHORTEST:
            worst = (off * (_SHORTEST[name] <= _PERIODS)).argmax()
            title = f"Hysteretic {name} against OpenSees's soil, worst Sa from {_SHORTEST[name]:.2g} s, g"
            findings.append(Finding.within(0.1, title, expected[worst], computed[worst]))
            curves[name] = (_PERIODS, computed, expected)
    plot = Plot("Hysteretic layer and OpenSees's own soil", "Period, s", "Surface Sa, g", curves)
    return Benchmark(findings, plot, list(table))


def _in_elements(engine: str, soil: Material, depth: float, slices: int, ground: Floats) -> Floats:
    """The acceleration in g in the middle of the surface of level ground, far from the free-field columns."""
    model = uniform(np.linspace(-200, 200, 5), np.linspace(-depth, 0, slices + 1), soil)
    stage = shaking_stage(model, STEP, rayleigh(USUAL, soil.shear_velocity / (4 * depth)), rigid=True)
    settle(driver := driver_for(model, engine))
    driver.hold(driver.reactions)
    driver.begin("shaking", stage, unit(model, model.dofs("surface", 0)[2])[None])
    moved = driver.march(FreeField(model, stage).loading(np.outer(ground[1:], [GRAVITY, 0]))).probes[:, 0]
    return np.asarray(np.diff([0, 0, *moved], 2) / (GRAVITY * STEP**2) + ground[:-1])
