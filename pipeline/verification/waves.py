"""Waves in level ground: amplification, the free field and the boundaries."""

from dataclasses import replace
from itertools import product

import numpy as np

from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.mechanics.boundaries import FreeField, own_dashpots, shaking_stage
from wallquake.analysis.mechanics.column import shake_column
from wallquake.analysis.mechanics.damping import rayleigh, stiffening
from wallquake.analysis.mechanics.elastic_model import first_frequencies
from wallquake.analysis.mechanics.stage import Damping, Stage
from wallquake.analysis.stepping.driver import body_loading
from wallquake.analysis.stepping.energy import Ledger
from wallquake.analysis.stepping.gravity import settle
from wallquake.models.earthquake.artificial import DT, artificial_wave
from wallquake.models.earthquake.signal import resample
from wallquake.models.parts.materials import FILL, Material
from wallquake.models.parts.settings import Analysis
from wallquake.models.value import GRAVITY, Floats
from wallquake.verification.finding import Benchmark, Finding, Plot
from wallquake.verification.rig import STEP, USUAL, driver_for, grid, ricker, uniform, unit

ACROSS = np.linspace(-30, 30, 7)
SOIL = Material(density=1900, vs=150, poisson=0.3)


def centre(model: Model) -> int:
    """The x degree of freedom in the middle of the surface, as far as can be from the free-field columns."""
    surface = model.dofs("surface", 0)
    return int(surface[len(surface) // 2])


def _transfer(model: Model, engine: str, stage: Stage, steps: int, viscous: bool = False) -> tuple[Floats, Floats]:
    """Frequencies up to 8 Hz, and the surface's amplification at them, horizontally and vertically."""
    driver = driver_for(model, engine)
    driver.begin("shaking", stage, np.array([unit(model, centre(model) + axis) for axis in (0, 1)]))
    ground = np.column_stack([ricker(STEP * np.arange(1, steps + 1), 5)] * 2)
    surface = driver.march(FreeField(model, stage, viscous=viscous).loading(ground)).probes
    frequencies = np.fft.rfftfreq(8 * steps, STEP)
    band = (frequencies > 0.5) & (frequencies < 8)
    relative, given = (np.fft.rfft(values, 8 * steps, axis=0)[band] for values in (surface, ground))
    return frequencies[band], np.abs(1 - (2 * np.pi * frequencies[band, None]) ** 2 * relative / given)


def modulus(settings: Analysis, anchor: float, frequencies: Floats) -> np.ndarray:
    """The complex modulus over the given one, with the damping anchored at a frequency."""
    damping, s = rayleigh(settings, anchor), 2j * np.pi * frequencies
    relaxing = damping.relaxing * s / (s + 1 / damping.relaxation_time)
    return 1 + settings.damping * (damping.on_stiffness * s + relaxing - stiffening(settings))


def layered_column(engine: str) -> Benchmark:
    """Two damped layers on a half-space, against the transfer matrices of Thomson and Haskell."""
    layers = {"top": (SOIL, 6.0), "middle": (SOIL.replace(vs=250), 8.0)}
    rock = SOIL.replace(vs=500, density=2200)
    mesh = grid(ACROSS, np.linspace(-18, 0, 37), lambda _x, y: "top" if y > -6 else "middle" if y > -14 else "rock")
    model = Model.of(mesh, {name: each[0] for name, each in layers.items()} | {"rock": rock}, {}, half_space="rock")
    anchor = first_frequencies(model)[1]
    stage = shaking_stage(model, STEP, rayleigh(USUAL, anchor), rigid=False)
    frequencies, computed = _transfer(model, engine, stage, steps=1000)
    findings, curves = [], {}
    for axis, (name, key) in enumerate((("horizontal", "shear_velocity"), ("vertical", "pressure_velocity"))):
        u, stress = np.ones(len(frequencies)), np.zeros(len(frequencies))  # the stress is divided by omega
        for material, thickness in layers.values():
            speed = getattr(material, key) * np.sqrt(modulus(USUAL, anchor, frequencies))
            impedance, phase = material.mass_density * speed, 2 * np.pi * frequencies * thickness / speed
            cos, sin = np.cos(phase), np.sin(phase)
            u, stress = u * cos + stress * sin / impedance, stress * cos - u * impedance * sin
        exact = 1 / np.abs(u - 1j * stress / (rock.mass_density * getattr(rock, key)))
        worst = np.abs(computed[:, axis] / exact - 1).argmax()
        label = f"Layered column, {name} amplification where it is worst"
        findings.append(Finding.within(0.03, label, exact[worst], computed[worst, axis]))
        curves[name] = (frequencies, computed[:, axis], exact)
    return Benchmark(findings, Plot("Layers on a compliant base", "Frequency, Hz", "Surface over outcrop", curves))


def damped_layer(engine: str) -> Benchmark:
    """A layer on a rigid base under either damping, against the solution of its wave equation."""
    depth, findings, curves = 10.0, [], {}
    anchor = SOIL.shear_velocity / (4 * depth)
    for settings in (USUAL, USUAL.replace(rayleigh="classical")):
        model, damping = uniform(ACROSS, np.linspace(-depth, 0, 21), SOIL, settings), rayleigh(settings, anchor)
        frequencies, computed = _transfer(model, engine, shaking_stage(model, STEP, damping, rigid=True), steps=2400)
        omega = 2 * np.pi * frequencies
        inertia = omega**2 - 1j * omega * settings.damping * damping.on_mass
        wavenumber = np.sqrt(inertia / modulus(settings, anchor, frequencies)) / SOIL.shear_velocity
        exact = np.abs(1 + omega**2 / inertia * (1 / np.cos(wavenumber * depth) - 1))
        label = f"Layer on a rigid base, {settings.rayleigh} damping, peak amplification"
        findings.append(Finding.within(0.03, label, exact.max(), computed[:, 0].max()))
        curves[str(settings.rayleigh)] = (frequencies, computed[:, 0], exact)
    return Benchmark(findings, Plot("Damped layer on a rigid base", "Frequency, Hz", "Surface over base", curves))


def viscous_sides(engine: str) -> Benchmark:
    """A layer one element wide is a shear beam, which the dashpots on its two sides tie to a fixed point."""
    depth, width, settings = 10.0, 60.0, USUAL.replace(rayleigh="classical")
    model = uniform(np.array([-width, width]) / 2, np.linspace(-depth, 0, 21), SOIL, settings)
    anchor = SOIL.shear_velocity / (4 * depth)
    stage = shaking_stage(model, STEP, rayleigh(settings, anchor), rigid=True)
    stage = replace(stage, fixed=stage.fixed | (np.arange(model.size) % 2 == 1))
    frequencies, computed = _transfer(model, engine, stage, steps=1000, viscous=True)
    omega = 2 * np.pi * frequencies
    driving = omega**2 - 2j * omega * SOIL.pressure_velocity / width
    inertia = driving - 1j * omega * settings.damping * stage.damping.on_mass
    wavenumber = np.sqrt(inertia / modulus(settings, anchor, frequencies)) / SOIL.shear_velocity
    exact = np.abs(1 + driving / inertia * (1 / np.cos(wavenumber * depth) - 1))
    worst = np.abs(computed[:, 0] / exact - 1).argmax()
    finding = Finding.within(0.03, "Viscous sides, amplification where it is worst", exact[worst], computed[worst, 0])
    curves = {"": (frequencies, computed[:, 0], exact)}
    return Benchmark([finding], Plot("Layer between viscous sides", "Frequency, Hz", "Surface over base", curves))


def level_ground(engine: str) -> Benchmark:
    """With no wall, yielding ground must move as its free-field column does."""
    model = uniform(ACROSS, np.linspace(-8, 0, 11), FILL)
    driver, stage = (
        driver_for(model, engine),
        shaking_stage(model, STEP, rayleigh(USUAL, FILL.shear_velocity / 32), rigid=True),
    )
    settle(driver)
    driver.hold(driver.reactions)
    driver.begin("shaking", stage, unit(model, centre(model))[None])
    ground = np.outer(resample(artificial_wave(1, 0.4)[:200], DT, STEP), [0.6 * GRAVITY, 0])
    moved = driver.march(FreeField(model, stage).loading(ground)).probes[:, 0]
    column = FreeField(model, stage).columns[0]
    u, v, traction = np.zeros((3, len(ground), len(column.mass), 2))
    shake_column(column, ground, u, v, traction)
    error = np.abs(moved - u[:, -1, 0]).max() / np.abs(moved).max()
    curves = {"": (STEP * np.arange(len(ground)), 1000 * moved, 1000 * u[:, -1, 0])}
    findings = [Finding("Yielding level ground, difference from its column", 0.0, float(error), 0.01)]
    return Benchmark(findings, Plot("Yielding level ground and its column", "Time, s", "Surface movement, mm", curves))


def absorption(engine: str) -> Benchmark:
    """A plane pulse runs along a strip to the boundary. What energy is left once it has passed came back.

    The strip has no damping, which would hide a reflection.
    """
    findings, length = [], 40.0
    for boundary, (wave, speed) in product(
        ("base", "right"), (("S", SOIL.shear_velocity), ("P", SOIL.pressure_velocity))
    ):
        along, across = np.linspace(-length, 0, 81), np.array([-1.0, 0.0])
        xs, ys = (across, along) if boundary == "base" else (along, across)
        model = uniform(xs, ys, SOIL, USUAL.replace(damping=0))
        axis = int((boundary == "base") == (wave == "P"))
        source = unit(model, model.dofs("surface" if boundary == "base" else "left", axis))
        tested = unit(model, model.dofs(boundary, axis))
        stage = shaking_stage(model, STEP, Damping(), rigid=False)
        dashpots = np.zeros(model.size)  # the tested boundary's own: at a corner the other one's are added to them
        dashpots[model.dofs(boundary, axis)] = own_dashpots(model, boundary)[:, axis]
        springs = stage.springs * tested * (boundary == "base")
        driver = driver_for(model, engine)
        fixed = np.arange(model.size) % 2 != axis
        driver.begin("shaking", replace(stage, fixed=fixed, dashpots=dashpots, springs=springs), source[None])
        ledger, frequency = Ledger(driver), 2.5 * speed / length
        time = np.arange(STEP, 2.4 / frequency + length / speed, STEP)
        driver.march(body_loading(100 * source, ricker(time, frequency)))
        energy = ledger.balance()
        name = f"{wave} wave at the {'base' if boundary == 'base' else 'side'}, share of energy reflected"
        findings.append(Finding(name, 0.0, (energy.kinetic + energy.elastic) / energy.input, 0.05))
    return Benchmark(findings)
