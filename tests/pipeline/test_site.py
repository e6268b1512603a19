"""The ground alone."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import read_csv, shared

import wallquake
from wallquake.models.earthquake.spectrum import response_spectrum

SOIL = {"density": 1900, "vs": 200, "poisson": 0.3}
ROCK = {"density": 2300, "vs": 800, "poisson": 0.25}
SAND = SOIL | {"phi": 32, "model": "hysteretic", "saturated_density": 2100}


def site(*layers, **overrides):
    return wallquake.shake_site(foundation={"preset": "gravel", "layers": list(layers)}, **overrides)


def amplification(found, frequencies):
    waves = np.exp(-2j * np.pi * np.outer(frequencies, np.arange(len(found.motion.horizontal)) * found.motion.dt))
    return abs(waves @ found.surface.horizontal / (waves @ found.motion.horizontal))


def test_a_layer_on_rock_amplifies_as_the_wave_equation_says():
    frequencies, found = np.arange(0.5, 8, 0.25), site(SOIL | {"thickness": 20}, ROCK, damping=0)
    phase, contrast = 2 * np.pi * frequencies * 20 / 200, 1900 * 200 / (2300 * 800)
    assert amplification(found, frequencies) == pytest.approx(
        1 / np.hypot(np.cos(phase), contrast * np.sin(phase)), 0.02
    )


def test_a_layer_on_a_rigid_base_ends_at_its_thickness_and_resonates_at_its_damping():
    found = site(SOIL | {"thickness": 3}, SOIL | {"thickness": 7}, base="rigid", height=12)
    assert (found.depths[-1], found.warnings) == (10, ())
    assert found.natural_frequency == pytest.approx(200 / 40, rel=1e-3)
    assert amplification(found, np.linspace(4.8, 5.2, 41)).max() == pytest.approx(2 / (np.pi * 0.05), rel=0.05)


@pytest.mark.parametrize("thickness", [None, 40])
def test_a_uniform_half_space_gives_back_its_outcrop_motion(thickness):
    found = site(SOIL | {"thickness": thickness}, vertical_ratio=0.5)
    assert found.spectra[1] == pytest.approx(found.spectra[0], rel=0.06)
    assert found.summary()["surface_vertical_pga_g"] == pytest.approx(found.input_pga / 2, rel=0.03)


def test_hysteretic_soil_is_linear_in_weak_shaking_and_amplifies_strong_shaking_less():
    layers = SAND | {"thickness": 15, "min_damping": 0.02}, ROCK
    weak, strong = (site(*layers, pga=pga) for pga in (1e-4, 0.4))
    linear = site(SOIL | {"thickness": 15}, ROCK, pga=1e-4, damping=0.02)
    assert weak.spectra[1] == pytest.approx(linear.spectra[1], rel=0.03)
    assert strong.surface.pga / 0.4 < 0.5 * weak.surface.pga / 1e-4
    assert strong.softened_vs.min() < 100 and weak.softened_vs.min() > 198


@pytest.mark.parametrize("model", ["mohr_coulomb", "hysteretic"])
def test_no_slice_passes_its_strength_in_effective_stress(model):
    """With no dilation the circle's centre stays at the vertical stress, so the shear is at most that sin phi."""
    sand = SAND | {"model": model, "thickness": 8, "phi": 20, "vs": 300, "poisson": 0.49}
    found = site(sand, base="rigid", pga=0.5, water={"behind": 1.0})
    strength = 1.1 * 9.80665 * found.middles * np.sin(np.radians(20))
    assert 0.95 < (found.peak_stress / strength).max() < 1.01
    assert found.water_depth == 0 and any("liquefy" in warning for warning in found.warnings)


def test_the_nonlinear_column_of_mastodon_and_deepsoil():
    """MASTODON's example 3a, with its Rayleigh damping. The expected values were read from its plots, to 0.03 g."""
    layers, strain = [], np.geomspace(1e-6, 0.1, 30)
    for row in read_csv(shared("reference", "column_layers.csv")):
        modulus, strength, t1, t2, t3, t4, t5 = (float(value) for value in list(row.values())[1:8])
        x = strain * modulus / strength
        theta = np.minimum(1, t1 + t2 * t4 * x**t5 / (t3**t5 + t4 * x**t5))
        curve = np.column_stack([strain, 2 / (1 + x + np.sqrt((1 + x) ** 2 - 4 * theta * x))]).tolist()
        soil = {"density": 2000, "vs": (modulus / 2000) ** 0.5, "phi": 0, "cohesion": strength / 1000}
        layers.append(soil | {"thickness": 1, "poisson": 0.3, "model": "hysteretic", "curve": curve})
    damping = {"rayleigh": "classical", "damping": 0.03, "damping_span": 5}
    found = site(*layers, base="rigid", record=shared("more_records", "column_base_motion.csv"), **damping)
    motions, periods = (found.tops[1], found.tops[10]), np.geomspace(0.1, 3, 100)
    spectra = np.array([response_spectrum(motion.horizontal, motion.dt, periods) for motion in motions])
    assert [motion.pga for motion in motions] == pytest.approx([0.375, 0.22], rel=0.1)
    assert spectra.max(axis=1) == pytest.approx([1.6, 0.9], rel=0.1)
    assert periods[spectra.argmax(axis=1)] == pytest.approx([0.8, 0.8], rel=0.1)


def test_the_command_writes_a_surface_motion_that_reads_as_a_record(cli, tmp_path):
    layer = 'thickness = 12\ndensity = 1900\nvs = 200\npoisson = 0.3\nphi = 30\nmodel = "hysteretic"'
    (tmp_path / "site.toml").write_text(f'[foundation]\npreset = "gravel"\n[[foundation.layers]]\n{layer}\n')
    found = cli("site", "site.toml", "--pga", 0.1, "--base", "rigid", "--out", "o", "--json")
    assert (found["depth_m"], found["input_pga_g"]) == pytest.approx((12, 0.1))
    assert max(found["surface_sa_g"]) > 2 * max(found["input_sa_g"])
    assert len(found["periods_s"]) == len(found["surface_sa_g"])
    assert wallquake.read_record(tmp_path / "o/surface.csv").pga == pytest.approx(found["surface_pga_g"])
    assert (tmp_path / "o/site.png").stat().st_size > 10_000
    assert "The surface's PGA is" in cli("site", "site.toml").stdout


def test_it_needs_no_mesher_and_no_engine():
    code = "import sys, wallquake; wallquake.shake_site(duration=1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [
        name for name in loaded if any(part in name for part in ("gmsh", ".engines", ".stepping", "matplotlib"))
    ] == []


def test_hysteretic_soil_understates_the_record_at_wildlife():
    """As docs/verification-soil.md says. The record at depth, taken for that at the surface, scores worse."""
    data = Path(__file__).parents[1] / "data"
    record, periods = data / "wildlife_1987_ns.csv", np.geomspace(0.1, 2, 30)
    base, measured = np.loadtxt(record, delimiter=",", skiprows=1)[:, 1:].T
    surface = wallquake.shake_site(data / "wildlife.toml", record=record, channel="base").surface

    def bias(acceleration, dt):
        ratios = response_spectrum(acceleration, dt, periods) / response_spectrum(measured, 0.005, periods)
        return np.exp(np.log(ratios).mean())

    assert bias(surface.horizontal, surface.dt) == pytest.approx(0.85, abs=0.02)
    assert bias(base, 0.005) == pytest.approx(0.59, abs=0.01)
