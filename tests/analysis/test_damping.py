"""Damping, the half-space and viscous sides, on whole walls."""

from dataclasses import replace

import numpy as np
import pytest
from conftest import QUICK, shared

import wallquake
from wallquake.analysis import simulation
from wallquake.analysis.diagnostics import divergence
from wallquake.analysis.mechanics.damping import rayleigh, stiffening
from wallquake.models.parts.settings import EARLIER_MODEL, Analysis


def test_the_sliding_wall_goes_as_far_as_newmarks_block_under_kobe():
    case = wallquake.make_case(shared("faults", "cases", "sliding_wall.toml"), engine="native", frames=0)
    usual, light = (wallquake.run(case, damping=ratio).history for ratio in (0.05, 0.02))
    block = wallquake.newmark_displacement(usual.motion.horizontal, usual.motion.dt, wallquake.yield_acceleration(case))
    assert usual.series.slide[-1] == pytest.approx(block, rel=0.15)
    assert light.series.slide[-1] == pytest.approx(usual.series.slide[-1], rel=0.1)


def test_classical_damping_gives_the_numbers_of_the_first_release():
    found = wallquake.run(pga=0.4, rayleigh="classical", engine="native", frames=0, **EARLIER_MODEL).summary()
    released = {"max_tilt": 0.00196, "thrust_kn_m": 67.8, "kc": 1.04, "ko": 1.02}  # its page on verification
    assert {key: found[key] for key in released} == pytest.approx(released, rel=0.005)


@pytest.mark.parametrize("ratio", [0.005, 0.05, 0.3])
@pytest.mark.parametrize("span", [1, 3, 50])
def test_a_mode_at_the_anchor_has_its_frequency_and_the_set_ratio(ratio, span):
    settings = Analysis(damping=ratio, damping_span=span)
    damping, static = rayleigh(settings, 1 / (2 * np.pi)), 1 - ratio * stiffening(settings)
    assert min(static, damping.on_stiffness, damping.relaxing) > 0
    motion = np.polymul([1, ratio * damping.on_stiffness, static], [1, 1 / damping.relaxation_time])
    root = max(np.roots(np.polyadd(motion, [ratio * damping.relaxing, 0])), key=lambda root: root.imag)
    assert (abs(root), -root.real) == pytest.approx((1, ratio), rel=1e-6)


def test_the_half_space_settles_alike_however_deep_it_is_meshed():
    at_rest = {"foundation": "sandy_clay", "pga": 0, "duration": 0.1, "engine": "native", "mesh": "fine", "max_rest": 1}
    usual, deep = (wallquake.run(depth=depth, **at_rest).history for depth in (1.5, 6))
    assert deep.series.thrust[0] == pytest.approx(usual.series.thrust[0], rel=0.03)
    assert np.abs(deep.final.displacement).max() < 1e-6
    x, y = deep.mesh.nodes[deep.mesh.quads].mean(axis=1).T
    far_below = (x < -12) & (y < -8)
    overburden = 9.80665 * (1.91 * -y + 1.9 * 1.0)
    assert -deep.static.stress[far_below, 1] == pytest.approx(overburden[far_below], rel=0.06)


def test_viscous_sides_do_not_drag_for_ever_after_a_cut_motion():
    history = wallquake.run(foundation="gravel", sides="viscous", base="rigid", pga=0.05, **QUICK).history
    assert abs(history.motion.horizontal.sum()) * history.motion.dt > 1e-4
    assert history.series.ground_acceleration.sum() == pytest.approx(0, abs=1e-6)
    assert abs(history.energy.error) < 0.02


def test_the_engines_agree_on_the_papers_own_boundaries():
    published = {"foundation": "gravel", "sides": "viscous", "base": "rigid", "rayleigh": "classical", "max_rest": 1}
    small = {"mesh": "coarse", "reach": 2, "duration": 2, "time_step": 0.01, "pga": 0.4}
    ours, theirs = (wallquake.run(engine=engine, **published, **small).summary() for engine in ("native", "opensees"))
    for key in ("max_tilt", "thrust_kn_m", "kc", "ko"):
        assert ours[key] == pytest.approx(theirs[key], rel=0.005), key


def test_ground_that_yields_under_the_wall_does_not_flutter():
    """With no damping under the wall this one tilted by 0.034, on energy that the stepping made up."""
    found = wallquake.run(height=6, foundation="gravel", pga=0.5, seed=4, engine="native", mesh="coarse").summary()
    assert found["max_tilt"] == pytest.approx(0.0028, rel=0.15)
    assert abs(found["energy_error"]) < 0.001


def test_a_solve_that_makes_up_energy_is_repeated_at_half_the_step_or_is_an_error(monkeypatch):
    calls = []

    def diverging(history, still):
        calls.append(history.case.analysis.time_step)
        made_up = replace(history.energy, kinetic=history.energy.input)
        return divergence(history if len(calls) == 2 else replace(history, energy=made_up), still)

    monkeypatch.setattr(simulation, "divergence", diverging)
    assert "this result is from 0.00125 s" in wallquake.run(**QUICK).warnings[-1]
    with pytest.raises(wallquake.AnalysisError, match=r"diverged: at \d+\.\d+ s .* in region '.+' near x"):
        wallquake.run(**QUICK)
    assert calls == [0.0025, 0.00125] * 2


def test_a_wall_on_rock_is_not_left_chattering():
    """At the default step this one shook at 0.19 g for ever, on a tenth more energy than it was given."""
    history = wallquake.run(height=6, pga=0.4, seed=4, engine="native", mesh="coarse").history
    assert abs(history.energy.error) < 0.02
    assert np.abs(history.series.wall_acceleration[-100:]).max() < 0.01


@pytest.mark.parametrize("foundation", ["hard_rock", "sandy_clay"])
def test_half_the_time_step_hardly_moves_the_peak_tilt(foundation):
    site = {"foundation": foundation, "pga": 0.4, "engine": "native", "duration": 6, "frames": 0}
    usual, halved = (wallquake.run(time_step=step, **site).summary()["max_tilt"] for step in (0.0025, 0.00125))
    assert halved == pytest.approx(usual, rel=0.03)
