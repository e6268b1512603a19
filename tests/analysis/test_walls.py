"""Whole analyses of the standard walls."""

import tracemalloc

import numpy as np
import pytest
from conftest import QUICK, ROOT, read_csv, shared

import wallquake
from wallquake.analysis.simulation import prepare
from wallquake.meshing import build_mesh
from wallquake.models.earthquake.processing import ground_motion
from wallquake.models.parts.settings import EARLIER_MODEL
from wallquake.models.results.mesh import Side


@pytest.mark.parametrize(
    "row", read_csv(ROOT / "tests/data/check_cases.csv"), ids=lambda row: str(list(row.values())[:3])
)
def test_the_prototypes_cases_come_out_within_their_bands(row):
    """With its own damping, springs and kind of mesh."""
    record, site = shared("reference", "check_motion.csv"), row["foundation"]
    found = wallquake.run(
        height=row["height_m"],
        foundation=site,
        pga=row["pga_g"],
        record=record,
        engine="native",
        rayleigh="classical",
        **EARLIER_MODEL,
    ).summary()
    bands = {"static_thrust_kn_m": 0.15, "thrust_kn_m": 0.15, "base_normal_kn_m": 0.15, "ko": 0.15, "kc": 0.2}
    for key, band in {**bands, "max_tilt": 0.3}.items():
        assert found[key] == pytest.approx(float(row[key]), rel=band), key
    assert found["eccentricity_ratio"] == pytest.approx(float(row["eccentricity_ratio"]), abs=0.05)


@pytest.mark.parametrize("height", [4, 8])
@pytest.mark.parametrize("foundation", ["hard_rock", "soft_rock", "gravel", "sandy_clay"])
def test_every_foundation_finishes_at_the_strongest_shaking(height, foundation):
    found = wallquake.run(height=height, foundation=foundation, pga=0.4, engine="native", mesh="coarse").summary()
    assert 0.001 < found["max_tilt"] < 0.02
    assert abs(found["energy_error"]) < 0.02
    assert found["missed_steps"] == 0


def test_the_wall_obeys_newton_at_the_worst_moment(result):
    history = result.history
    interface, worst, step = history.mesh.interface, history.worst, history.series.tilt.argmax()
    forces = worst.contact_shear[:, None] * interface.tangent - worst.contact_normal[:, None] * interface.normal
    accelerations = history.series.wall_acceleration[step], 1 + history.series.wall_vertical_acceleration[step]
    assert worst.time == history.series.time[step]
    expected = history.case.wall.weight * np.array(accelerations)
    assert forces[interface.side != Side.SEAM].sum(axis=0) == pytest.approx(expected, abs=0.5)  # less mass damping


def test_accelerating_toward_the_fill_tilts_the_wall_outward(tmp_path):
    time = np.arange(0, 3, 0.01)
    np.savetxt(tmp_path / "push.txt", np.sin(np.pi * time / 3) ** 2)
    push = {"record": tmp_path / "push.txt", "units": "g", "dt": 0.01, "baseline": False, "highpass": 0, "pga": 0.15}
    toward, away = (wallquake.run(reverse=reverse, **push, **QUICK).history.series for reverse in (False, True))
    assert toward.tilt[600] > 0 > away.tilt[600]
    assert toward.wall_acceleration[600] == pytest.approx(0.15, rel=0.02)


def test_vertical_shaking_moves_a_wall_on_rock_with_the_ground():
    history = wallquake.run(pga=0.02, vertical_ratio=1.0, **QUICK).history
    given = history.motion.vertical
    assert np.corrcoef(given, history.series.wall_vertical_acceleration[::8][: len(given)])[0, 1] > 0.9


def test_a_motion_cut_before_its_peak_keeps_its_pga_for_the_hand_methods():
    result = wallquake.run(**QUICK | {"duration": 1.0})
    assert result.history.motion.pga < result.summary()["pseudo_static"]["full"]["kh"] == 0.2


def test_sharing_a_preparation_changes_nothing(result):
    case = result.history.case
    other = wallquake.make_case(case, pga=0.3, reverse=True)
    prepared = prepare(case, build_mesh(case))
    prepared.shake(other, ground_motion(other.motion))
    assert np.array_equal(prepared.shake(case, result.history.motion).series.tilt, result.history.series.tilt)


def test_memory_does_not_grow_with_steps_times_nodes():
    peaks, steps = [], []
    for duration in (2, 2, 20):
        tracemalloc.start()
        history = wallquake.run(engine="native", duration=duration, frames=10).history
        peaks.append(tracemalloc.get_traced_memory()[1])
        steps.append(len(history.series.time))
        tracemalloc.stop()
    assert (peaks[2] - peaks[1]) / (steps[2] - steps[1]) < len(history.mesh.nodes)  # under a byte a node and step


def test_a_wall_that_topples_is_an_error_not_a_result():
    with pytest.raises(wallquake.CollapseError, match=r"collapses at \d+\.\d+ s"):
        wallquake.run(wall={"height": 4, "toe_depth": 0}, pga=3.0, engine="native", mesh="coarse")


def test_an_unresolved_motion_and_a_long_step_are_warned_of():
    warnings = " ".join(wallquake.run(pga=0.05, time_step=0.02, **QUICK).warnings)
    assert "choose a finer mesh" in warnings
    assert "the time step follows" in warnings


@pytest.mark.parametrize("pga", [0.4, 0.41])
def test_a_solve_that_blows_up_is_repeated_and_never_called_a_collapse(pga):
    found = wallquake.run(pga=pga, time_step=0.02, **QUICK, **EARLIER_MODEL)
    assert abs(found.summary()["displacement_m"]) < 0.002


def test_a_solve_that_makes_up_its_energy_is_no_result_even_if_it_comes_to_rest():
    found = wallquake.run(pga=0.4, time_step=0.01, **QUICK).summary()
    assert "solve.half_step" in found["warning_codes"] and abs(found["displacement_m"]) < 0.002
    with pytest.raises(wallquake.AnalysisError, match="diverged"):
        wallquake.run(pga=0.4, time_step=0.02, **QUICK)
