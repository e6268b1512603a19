"""Motions that are stepped together."""

from dataclasses import replace

import numpy as np
import pytest
from conftest import QUICK

import wallquake
from wallquake.analysis.simulation import prepare
from wallquake.meshing import build_mesh
from wallquake.models.earthquake.processing import ground_motion
from wallquake.study.jobs import plan_jobs
from wallquake.study.plan import Study
from wallquake.study.schedule import blocks

WALL = wallquake.make_case(wall={"height": 4, "toe_depth": 0}, foundation="gravel", frames=5, **QUICK)


@pytest.fixture(scope="module")
def prepared():
    return prepare(WALL, build_mesh(WALL))


def assert_same_to_round_off(alone, together):
    for part in ("series", "static", "worst", "final", "frames", "energy"):
        for name, values in vars(getattr(alone, part)).items():
            if isinstance(values, np.ndarray | float):
                floor = 1e-6 * float(np.abs(values).max()) + 1e-7 * ("acceleration" in name) + 1e-9
                assert getattr(getattr(together, part), name) == pytest.approx(values, abs=floor), (part, name)
    assert (together.warnings, together.missed_steps) == (alone.warnings, alone.missed_steps)


@pytest.mark.parametrize("count", [3, 8])
def test_a_case_does_not_depend_on_its_companions(prepared, count):
    changes = [
        {"seed": i, "pga": 0.1 + 0.04 * i, "duration": 4 - 0.37 * i, "vertical_ratio": i % 2} for i in range(count)
    ]
    cases = [wallquake.make_case(WALL, **each) for each in changes]
    motions = [ground_motion(case.motion) for case in cases]
    for case, motion, together in zip(cases, motions, prepared.shake_block(cases, motions), strict=True):
        assert_same_to_round_off(prepared.shake(case, motion), together)


def test_a_collapse_and_a_non_finite_step_stop_no_other_case(prepared):
    usual = ground_motion(WALL.motion.replace(duration=4))
    pushed = replace(usual, horizontal=np.full(len(usual.horizontal), 2.0))
    broken = replace(usual, dt=0.0025, horizontal=np.where(np.arange(1000) == 100, np.nan, 0.01))
    collapse, fault, history = prepared.shake_block([WALL] * 3, [pushed, broken, usual])
    assert isinstance(collapse, wallquake.CollapseError)
    assert "non-finite at 0.250 s of shaking" in str(fault)
    assert_same_to_round_off(prepared.shake(WALL, usual), history)


@pytest.mark.parametrize(
    ("engine", "waves", "workers", "sizes"),
    [("native", 7, 2, [8, 6]), ("native", 4, 2, [4, 4]), ("native", 4, 1, [8]), ("opensees", 1, 1, [1, 1])],
)
def test_a_study_is_cut_into_blocks(engine, waves, workers, sizes):
    lists = {"heights": 4, "foundations": "gravel", "pgas": 0.2, "polarities": ["normal", "reversed"]}
    jobs = plan_jobs(Study.model_validate({**lists, "waves": waves, "analysis": {"engine": engine}}))
    assert [len(block) for block in blocks(jobs, workers)] == sizes
