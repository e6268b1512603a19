"""A pass on movement is never announced from within the error of the mesh."""

import pytest

import wallquake
from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.analysis.design_check.numerical_error import finer, numerical_error
from wallquake.models.parts.settings import EARLIER_MODEL, Analysis

SLIDING = wallquake.make_case(
    wall={"outline": [[0, 0], [1.6, 0], [1.6, 2], [0, 2]], "toe_depth": 0},
    fill={"phi": 33, "cohesion": 0, "dilation": 3},
    foundation={"preset": "soft_rock", "base_friction": 0.5},
    motion={"pga": 0.4, "duration": 4},
    analysis={"reach": 2, "depth": 0.5, "mesh": "coarse"},
)


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """Under two waves and a limit in m."""
    folder, railway = tmp_path_factory.mktemp("error"), read_code("railway")

    def check(limit, **more):
        limits = {"displacement": None, "displacement_m": limit, "residual_tilt": None}
        code = railway.replace(movement=railway.movement.replace(**limits))
        return wallquake.check(SLIDING, code=code, records=2, out=folder, jobs=1, **more), folder

    return check


def worse(result):
    shakings = result.movement.shakings
    return [
        max(abs(a.displacement_m), abs(b.displacement_m)) for a, b in zip(shakings[::2], shakings[1::2], strict=True)
    ]


def test_a_wide_pass_and_a_failure_stand_as_they_are(checked):
    wide, _ = checked(1.0)
    failing, _ = checked(0.9 * max(worse(wide)))
    assert (wide.passed, failing.passed) == (True, False)
    for result in (wide, failing):
        assert result.summary()["numerical_error"] == pytest.approx(numerical_error(SLIDING))
        assert not any(each.analysis for each in result.movement.shakings)


def test_a_narrow_pass_is_settled_on_the_fine_mesh(checked):
    fine = max(worse(checked(1.0, mesh="fine")[0]))
    coarse = max(worse(checked(1.0)[0]))
    assert fine > coarse
    undone, _ = checked((fine + coarse) / 2)
    assert not undone.passed
    kept, folder = checked(1.02 * fine)
    assert kept.passed
    assert kept.governing.value == pytest.approx(fine)
    assert kept.numerical_error == pytest.approx(0.1)
    assert "check.within_error" in kept.summary()["warning_codes"]
    assert kept.movement.worst.case.analysis.mesh == "fine"
    report = (folder / "report.html").read_text(encoding="utf-8")
    assert "up to 10% more movement" in report
    assert "solved again with the mesh set to fine" in report


@pytest.mark.parametrize(
    ("settings", "meshes"),
    [
        ({"mesh": "coarse"}, ["default", "fine"]),
        (EARLIER_MODEL, ["default", "fine"]),
        ({"mesh": "uniform"}, ["default", "fine"]),
        ({"mesh": "fine", "time_step": 0.005}, ["fine"]),
        ({"refine": 2}, []),
    ],
)
def test_any_settings_lead_to_the_same_last_word(settings, meshes):
    case, met = wallquake.make_case(**settings), []
    while case := finer(case):
        met.append(case.analysis.mesh)
        assert (case.analysis.graded, case.analysis.time_step) == (True, Analysis().time_step)
    assert met == meshes


def test_hysteretic_soil_is_less_sure_and_is_settled_at_half_the_step():
    case = wallquake.make_case(fill={"model": "hysteretic", "vs": 180}, mesh="fine")
    assert numerical_error(case) > 0.5 * numerical_error(case.replace(analysis=Analysis())) > 0.25
    assert finer(case).analysis.time_step == Analysis().time_step / 2
