"""Postprocessing, the result file and what is made from it."""

import dataclasses
import math

import h5py
import meshio
import numpy as np
import pytest
from PIL import Image

import wallquake
from wallquake.models.stability import edge_pressure
from wallquake.postprocess.assessment.judging import Check
from wallquake.postprocess.assessment.measures import measure
from wallquake.postprocess.assessment.profiles import profiles, sample
from wallquake.postprocess.figures.animation import animate
from wallquake.postprocess.storage import paraview, result_file


def test_measures_of_a_history_made_by_hand(result):
    wall = {"outline": [(0, 0), (2, 0), (2, 4), (0, 4)]}
    values = {"time": [0, 1, 2, 3], "tilt": [0, -0.009, 0.003, 0.001], "wall_acceleration": [0, 0.5, 0.1, 0]}
    values |= {"thrust": [30, 200, 60, 40], "thrust_moment": 96, "back_outward": 60, "back_downward": 20}
    values |= {"back_overturning": 96, "back_restoring": 40, "base_normal": 200, "base_moment": 100, "slide": 0}
    series = dataclasses.replace(result.history.series, **{k: np.broadcast_to(v, 4) * 1.0 for k, v in values.items()})
    found = measure(dataclasses.replace(result.history, series=series, case=wallquake.make_case(wall=wall)))
    weight = 8 * 2.4 * 9.80665
    assert (found.worst_time_s, found.thrust_kn_m, found.residual_tilt, found.min_kc_time_s) == (2, 60, 0.001, 1)
    assert found.kc == pytest.approx(0.7 * (weight + 20) / (60 + 0.1 * weight))
    assert found.ko == pytest.approx((weight + 40) / (96 + 0.2 * weight))
    assert (found.thrust_height_ratio, found.eccentricity_ratio) == pytest.approx((0.4, 0.25))
    assert found.toe_pressure_kpa == pytest.approx(2 * 200 / (3 * 0.5))


def test_edge_pressure():
    assert [edge_pressure(100, e, 2) for e in (0, 1 / 6, -1 / 6, 0.5)] == pytest.approx([50, 100, 100, math.inf])


@pytest.mark.parametrize(
    ("name", "value", "passed"),
    [
        ("kc", math.inf, True),
        ("kc", 0, False),
        ("kc", math.nan, False),
        ("toe_pressure", math.inf, False),
        ("eccentricity", -2, False),
    ],
)
def test_extreme_values(name, value, passed):
    assert Check(name, value, 1.0).passed is passed


def test_profiles_add_up_to_the_forces(result):
    along, found, mesh = profiles(result.history), result.assessment.measures, result.history.mesh
    assert np.trapezoid(along.pressure, along.height) * math.hypot(1, 0.25) == pytest.approx(found.thrust_kn_m)
    assert np.trapezoid(along.base_pressure, along.distance) == pytest.approx(found.base_normal_kn_m)
    assert sample(mesh, "fill", mesh.nodes @ [2, 3], np.array([[3.3, 1.7]])) == pytest.approx(2 * 3.3 + 3 * 1.7)


def assert_same(a, b):
    if dataclasses.is_dataclass(a):
        a, b = vars(a), vars(b)
    if isinstance(a, dict):
        assert a.keys() == b.keys()
        for key in a:
            assert_same(a[key], b[key])
    else:
        assert np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b


def test_the_file_holds_everything_with_its_units(result, tmp_path):
    path = result.save(tmp_path)
    assert_same(result.history, wallquake.load(path).history)
    with h5py.File(path) as file:
        assert (file.attrs["format_version"], file["series/thrust"].attrs["units"]) == (3, "kN/m")


def test_a_failed_write_keeps_the_old_result(result, tmp_path):
    before = result.save(tmp_path).read_bytes()
    with pytest.raises(TypeError):
        result_file.write_history(dataclasses.replace(result.history, warnings=object()), tmp_path / "result.h5")
    assert [path.read_bytes() for path in tmp_path.iterdir() if path.name != ".wallquake"] == [before]


def test_damaged_foreign_and_newer_files_are_refused(result, tmp_path):
    path = result.save(tmp_path)
    (tmp_path / "cut.h5").write_bytes(path.read_bytes()[:5000])
    h5py.File(tmp_path / "other.h5", "w").close()
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 99
    for name, message in (("cut.h5", "damaged"), ("other.h5", "not a wallquake result"), ("result.h5", "upgrade")):
        with pytest.raises(wallquake.InputError, match=message):
            wallquake.load(tmp_path / name)


def test_other_criteria_need_no_solve(result):
    assert "eccentricity" not in [check.name for check in result.recheck("paper").assessment.checks]
    assert [result.recheck(kc=limit).assessment.checks[0].passed for limit in (0.1, 9)] == [True, False]


def test_animation_and_paraview_export(result, tmp_path):
    animate(result.history, tmp_path / "a.gif")
    assert Image.open(tmp_path / "a.gif").n_frames == len(result.history.frames.time) > 3
    assert paraview.export(result.history, tmp_path).read_text().count("<DataSet") == len(result.history.frames.time)
    moved = meshio.read(tmp_path / "worst.vtu").point_data["displacement_m"]
    assert np.array_equal(moved[:, :2], result.history.worst.displacement)
