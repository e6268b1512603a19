"""The scores against Yang et al. (2023), on runs that are made from its own tables."""

import dataclasses

import numpy as np
import pytest

import wallquake
from wallquake.postprocess.assessment.height_limits import Run, height_limits
from wallquake.postprocess.assessment.profiles import profiles
from wallquake.postprocess.report.study.conclusions import conclusions
from wallquake.postprocess.report.study.paper import paper_cases
from wallquake.postprocess.report.study.scores import agreement
from wallquake.postprocess.storage.outcome import Outcome

# At 0.4 g, after its section 5.3. The sizes are made up; only the side of the limit is the paper's.
PEAK = {("sandy_clay", 6): 0.011, ("sandy_clay", 8): 0.012}
RESIDUAL = {("soft_rock", 8): 0.0021} | {(soil, h): 0.003 for soil in ("gravel", "sandy_clay") for h in (4, 6, 8)}


@pytest.fixture(scope="module")
def runs(result):
    along, made = profiles(result.history), []
    place = np.linspace(0, 1, len(along.distance))
    for (height, foundation, pga), printed in paper_cases().items():
        case = wallquake.make_case(height=height, foundation=foundation, pga=pga, criteria="paper")
        rock, wall = case.foundation.is_rock, (foundation, height) if pga == 0.4 else None
        found = dataclasses.replace(
            result.assessment.measures,
            **{key: value for key, value in printed.items() if "pseudo" not in key},
            max_tilt=PEAK.get(wall, 0.001 if rock else 0.004),
            residual_tilt=RESIDUAL.get(wall, 0.0),
            thrust_kn_m=100.0 if rock else {0.1: 100, 0.2: 110, 0.4: 143}[pga],
        )
        base, gap = np.maximum(0.3 - place, 0) if rock else place * (1 - place), along.height * 0 + 0.003 * pga
        shapes = dataclasses.replace(along, base_pressure=base, wall_fill_difference=gap)
        made.append(Run(case, result.history.motion, "a", Outcome(found, shapes)))
    return made


def score(runs):
    return agreement(runs, height_limits(runs, runs[0].case.criteria, "worst"))


def counts(found):
    return [found[f"{key}_equal"] for key in ("cells", "verdicts", "tilt_statements")]


def test_the_papers_own_numbers_score_full_marks(runs):
    found = score(runs)
    assert counts(found) == [found["cells"], found["verdicts"], found["tilt_statements"]] == [12, 36, 24]
    assert set(found["median_difference"].values()) == {0}
    assert found["failing_at_0.4_g"]["soil"] == {"walls": 6, "ours": 6, "paper": 6}


def test_a_model_that_fails_every_wall_at_the_highest_pga_scores_as_the_blind_guess(runs):
    def blind(run):
        found = dataclasses.replace(run.outcome.measures, max_tilt=0, residual_tilt=0.003 * (run.pga == 0.4))
        return dataclasses.replace(run, outcome=Outcome(found))

    found = score([blind(run) for run in runs])
    assert counts(found) == counts(found["blind_guess"]) == [10, 31, 17]


def test_the_conclusions_follow_the_cases(runs):
    railway = dict.fromkeys(paper_cases(), wallquake.pseudo_static(runs[0].case, 0.1, "railway"))
    met = {each.claim: (sum(each.met), len(each.met)) for each in conclusions(runs, railway)}
    expected = {"their peak": (12, 12), "afterwards": (12, 12), "exceeds that": (12, 12), "1.1 times": (6, 6)}
    expected |= {"1.3 times": (6, 6), "triangle": (12, 12), "hump": (18, 18), "within 1 mm": (24, 36)}
    assert {words: next(count for claim, count in met.items() if words in claim) for words in expected} == expected


def test_as_published_refuses_other_boundaries(tmp_path):
    with pytest.raises(wallquake.InputError, match="means --base rigid"):
        wallquake.reproduce(as_published=True, base="compliant", out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
