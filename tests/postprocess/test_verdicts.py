"""A verdict follows how far the wall moves, and hides nothing that was run."""

import dataclasses
import logging
import math

import numpy as np
import pytest
from conftest import QUICK, ROOT, read_csv

import wallquake
from wallquake.models.files.case_writing import case_text
from wallquake.models.parts.criteria import Criteria
from wallquake.models.parts.settings import EARLIER_MODEL
from wallquake.models.results.gauges import movement_of
from wallquake.postprocess.assessment.cautions import reversals
from wallquake.postprocess.assessment.height_limits import Run
from wallquake.postprocess.assessment.judging import judge
from wallquake.postprocess.assessment.lognormal import fit_curve, wanted_pgas
from wallquake.postprocess.assessment.measures import measure
from wallquake.postprocess.storage.outcome import Outcome
from wallquake.study.plan import read_study, study_of
from wallquake.study.wait_notice import announce_wait

WHOLE = {"engine": "native", "mesh": "coarse", "frames": 0}
SQUAT = {"height": 4, "top_width": 1.0, "base_width": 4.0, "toe_depth": 0.5}
SQUAT |= dict.fromkeys(("back_batter", "base_slope", "step_height", "step_width"), 0)
SEAM = [
    {"thickness": 4, "density": 1910, "young_mpa": 100, "poisson": 0.3, "phi": 35, "cohesion": 25, "dilation": 5},
    {"thickness": 1, "density": 1800, "young_mpa": 20, "poisson": 0.4, "phi": 0, "cohesion": 10},
    {"density": 2200, "vs": 500, "poisson": 0.25},
]


def names(assessment):
    return [check.name for check in assessment.checks]


def test_the_bases_own_shift_and_rocking_are_no_movement(result):
    mesh = result.history.mesh
    x, y = mesh.nodes.T
    field = np.column_stack([0.3 - 0.01 * y, -0.2 + 0.01 * x])
    assert movement_of(mesh, field) == pytest.approx([0, 0, 0, 0], abs=1e-12)
    wall = np.unique(mesh.quads[mesh.elements_of("wall")])
    field[wall] += np.column_stack([-0.05 + 0.002 * y, -0.004 - 0.002 * x])[wall]  # slid, sunk and leaning back
    field[mesh.boundaries["surface"][[2, -1]], 1] -= 0.03, 0.5  # the far end is not behind the wall
    moved, heel = movement_of(mesh, field), result.history.case.wall.section.heel
    assert (moved.displacement, moved.settlement) == pytest.approx((0.05 - 0.002 * heel[1], 0.004 + 0.002 * heel[0]))
    assert (moved.heel_movement - moved.top_movement, moved.fill_settlement) == pytest.approx((0.008, 0.03))


def test_a_wall_that_rides_on_a_weak_seam_fails_though_it_does_not_slide():
    result = wallquake.run(foundation={"preset": "gravel", "layers": SEAM}, pga=0.4, **WHOLE)
    found, series = result.summary(), result.history.series
    assert abs(found["residual_slide_m"]) < 0.002
    assert 0.08 < found["displacement_m"] < 0.13
    assert max(series.top_movement[-1], series.heel_movement[-1]) == pytest.approx(found["displacement_m"])
    assert max(np.ptp(values[-200:]) for values in (series.heel_movement, series.fill_settlement)) < 1e-4
    for preset in ("railway", "movement"):
        assert "displacement" in [check.name for check in result.verdicts[preset].checks if not check.passed]
        assert found["verdicts"][preset]["passed"] is False


def test_a_wall_that_slides_far_fails_and_the_papers_criteria_warn():
    result = wallquake.run(wall=SQUAT, pga=0.8, seed=2, rayleigh="classical", **WHOLE, **EARLIER_MODEL)
    found = result.assessment.measures
    assert found.displacement_m == pytest.approx(found.residual_slide_m, rel=0.01) == pytest.approx(0.081, rel=0.1)
    assert (result.passed, result.assessment.governing.name) == (False, "displacement")
    lax = result.recheck("paper")
    assert lax.passed and "no check of displacement" in lax.warnings[-1]
    assert "paper has no limit on displacement" in lax.summary()["verdicts_note"]
    assert result.recheck(displacement=0.03).passed
    assert not result.recheck("paper", displacement=0.01).passed


def test_a_wall_that_hardly_moves_fails_on_forces_alone():
    result = wallquake.run(ROOT / "examples/quick.toml", engine="native")
    assert result.passed and result.assessment.measures.displacement_m < 0.001
    assert [each.passed for each in result.verdicts.values()] == [False, False, True]
    assert names(result.verdicts["movement"]) == ["tilt", "residual_tilt", "displacement"]
    assert "railway's checks of" in result.summary()["verdicts_note"]


@pytest.mark.parametrize("preset", ["railway", "paper", "movement"])
@pytest.mark.parametrize("key", ["kc", "ko", "eccentricity", "pressure", "displacement"])
def test_a_limit_that_is_given_is_never_waived(result, preset, key, tmp_path):
    limit, name = 99 if key in ("kc", "ko") else 1e-9, key.replace("pressure", "toe_pressure")
    (tmp_path / "case.toml").write_text(f"[criteria]\n{key} = {limit}")
    case = wallquake.make_case(tmp_path / "case.toml", criteria=preset)
    (tmp_path / "again.toml").write_text(case_text(case))
    assert wallquake.make_case(tmp_path / "again.toml").criteria == case.criteria
    from_file = judge(result.assessment.measures, case.foundation, case.criteria)
    for assessment in (from_file, result.recheck(preset, **{key: limit}).assessment):
        assert [(c.limit, c.passed) for c in assessment.checks if c.name == name] == [(limit, False)]
        assert set(names(assessment)) == {name, *names(result.verdicts[preset])}


def test_a_displacement_in_per_cent_or_mm_is_refused():
    with pytest.raises(wallquake.InputError, match=r"0\.015 for 1\.5%"):
        wallquake.make_case(criteria={"displacement": 1.5})


def test_a_result_of_format_1_gets_its_displacement_from_its_last_field():
    stored = wallquake.load(ROOT / "tests/data/format1/result.h5")
    history = stored.history
    x, nodes = history.final.displacement[:, 0], history.mesh.boundaries
    drift = x[nodes["base"]].mean()  # the cut record left the base adrift
    assert history.series.top_movement is None and drift > 0.004
    assert stored.summary()["displacement_m"] == pytest.approx(drift - min(x[nodes["top"]], x[nodes["heel"]]), abs=1e-4)


@pytest.mark.parametrize(("arm", "toe", "heel"), [(0.4, 1.6, 0.4), (0.6, 0.4, 1.6), (0.75, 0, 8 / 3), (0, math.inf, 0)])
def test_each_edge_has_its_own_pressure(result, arm, toe, heel):
    series, section = result.history.series, result.history.case.wall.section
    normal = np.full_like(series.time, section.base_width)
    series = dataclasses.replace(series, base_normal=normal, base_moment=normal * arm * section.base_length)
    found = measure(dataclasses.replace(result.history, series=series))
    assert (found.pressure_at_toe_kpa, found.pressure_at_heel_kpa) == pytest.approx((toe, heel))
    assert found.toe_pressure_kpa == pytest.approx(max(toe, heel))


def test_every_warning_of_a_single_run_reaches_the_commands_for_many(tmp_path):
    time = np.arange(600) * 0.01
    late = np.sin(50 * time) * np.where(time > 3, 0.02, 1e-5)
    np.savetxt(tmp_path / "late.txt", np.column_stack([time, late]))
    given = {"record": tmp_path / "late.txt", "units": "g", "duration": 1, "mesh": "coarse"}
    given["fill"] = {"density": 3600}
    single = wallquake.run(pga=0.8, engine="native", **given).warnings
    assert [any(words in text for text in single) for words in ("loses strong", "scaled by", "unusual")] == [True] * 3
    options = {"out": tmp_path / "out", "jobs": 1, **given}
    limit = wallquake.find_limit(pga=0.8, min_height=4, max_height=4, **options).summary()
    fragility = wallquake.fit_fragility(pgas=np.array([0.8]), **options).summary()
    for shown in (limit["warnings"], fragility["warnings"], [read_csv(tmp_path / "out/cases.csv")[0]["warnings"]]):
        assert [text for text in single if text not in " ".join(shown)] == []
    assert fragility["computed"] == 0


def test_the_search_for_a_limit_goes_on_for_each_preset(tmp_path):
    options = {"pga": 0.4, "records": 1, "min_height": 4, "max_height": 5, "out": tmp_path, "jobs": 1, **QUICK}
    found = wallquake.find_limit(**options).summary()
    assert (found["limit"], found["verdicts"]["railway"]["limit"], len(found["heights"])) == ("<4", "<4", 4)
    assert (found["verdicts"]["movement"]["limit_m"], found["verdicts"]["movement"]["all_passed"]) == (5, True)
    assert wallquake.find_limit(all_presets=False, **options).verdicts["movement"].height == 4.75


@pytest.mark.parametrize("middle", [0.03, 0.13, 0.2, 0.47, 1.0])
def test_added_pgas_find_a_curve_that_the_usual_ones_miss(middle):
    strengths, levels = middle * np.exp(0.04 * np.linspace(-1.5, 1.5, 14)), [k / 10 for k in range(1, 9)]

    def fitted():
        outcomes = [(pga, pga > strength, record) for pga in levels for record, strength in enumerate(strengths)]
        return fit_curve(*zip(*outcomes, strict=True))

    assert fitted().median is None
    for _ in range(6):
        levels += wanted_pgas(fitted(), widen=True)
    assert fitted().median == pytest.approx(middle, rel=0.02)
    assert len(levels) < 20 and not wanted_pgas(fitted(), widen=True)


def test_a_curve_through_failures_that_fall_again_says_so():
    failing = {0.1: 0, 0.2: 10, 0.4: 5, 0.8: 9}
    outcomes = [(pga, record < count, record) for pga, count in failing.items() for record in range(10)]
    assert "fits badly" in fit_curve(*zip(*outcomes, strict=True)).note


def test_fragility_adds_pgas_when_it_may(tmp_path):
    options = {"pgas": [0.1, 0.4], "records": 2, "out": tmp_path, "jobs": 1, **QUICK}
    assert wallquake.fit_fragility(**options).curves["any"].median is None
    found = wallquake.fit_fragility(refine=True, **options)
    assert found.added and 0.1 < found.curves["any"].median < 0.4


def test_a_pass_far_above_a_failure_is_reported(result):
    def runs(*tilts):
        sound = dataclasses.replace(result.assessment.measures, max_tilt=0, displacement_ratio=0)
        cases = [(result.history.case.replace(motion={"pga": pga}), tilt) for pga, tilt in tilts]
        outcomes = [(case, Outcome(dataclasses.replace(sound, residual_tilt=tilt))) for case, tilt in cases]
        return [Run(case, result.history.motion, "a", outcome) for case, outcome in outcomes]

    assert not list(reversals(runs((0.2, 0), (0.4, 0.003), (0.5, 0.001), (0.8, 0.004))))
    (text,) = reversals(runs((0.2, 0), (0.4, 0.003), (0.6, 0.001)))
    assert "at 0.4 g" in text and "residual tilt 0.003" in text and "passes it at 0.6 g" in text


def test_a_long_wait_for_opensees_is_announced(caplog):
    with caplog.at_level(logging.WARNING):
        announce_wait([(wallquake.make_case(engine="native"), 20), (wallquake.make_case(mesh="coarse"), 2)])
        assert not caplog.text
        announce_wait([(wallquake.make_case(), 20)])
    assert "--engine native" in caplog.text


def test_water_goes_into_a_study_and_scales_with_a_wall_that_is_named(tmp_path):
    study = study_of(wallquake.make_case(height=5, water={"behind": 2}), None, 1, 1, heights=[5, 10], pgas=[0.1])
    assert [study.case(h, study.foundations[0], study.motion).water.behind for h in study.heights] == [2, 4]
    text = "heights = [6]\nfoundations = 'gravel'\npgas = 0.1\n[water]\nbehind = 3\n"
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(wallquake.InputError, match="which wall"):
        read_study(tmp_path / "s.toml")
    (tmp_path / "s.toml").write_text(text + "[wall]\nheight = 6")
    assert read_study(tmp_path / "s.toml").criteria == Criteria()
