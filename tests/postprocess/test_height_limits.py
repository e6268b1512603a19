import dataclasses
import math

import pytest

from wallquake.models.parts.criteria import Criteria
from wallquake.postprocess.assessment.height_limits import Run, height_limits
from wallquake.postprocess.storage.outcome import Outcome


@pytest.fixture
def cell(result):
    """The cell for rows of height, record and Kc; in place of Kc, an outcome with no measures."""
    sound = dataclasses.replace(
        result.assessment.measures, ko=9, eccentricity_ratio=0, toe_pressure_kpa=1, residual_tilt=0
    )

    def cell(*rows, combine="worst"):
        runs = []
        for height, record, kc in rows:
            outcome = kc if isinstance(kc, Outcome) else Outcome(dataclasses.replace(sound, kc=kc))
            runs.append(
                Run(result.history.case.replace(wall={"height": height}), result.history.motion, record, outcome)
            )
        return height_limits(runs, Criteria(), combine)[0]

    return cell


def test_a_height_counts_only_if_all_lower_ones_pass(cell):
    found = cell((4, "a", 2.0), (6, "a", 1.0), (8, "a", 2.0))
    assert (found.limit, found.governing, found.deciding.height) == ("4", "kc", 6)
    assert found.deciding.margin == pytest.approx(-0.1)
    assert cell((4, "a", 1.0), (6, "a", 2.0)).limit == "<4"


def test_records_combine_by_demand_and_polarities_by_the_worse(cell):
    assert cell((4, "a", 1.0), (4, "b", 2.0)).limit == "<4"
    assert cell((4, "a", 1.0), (4, "b", 2.0), combine="mean").limit == "4"
    assert cell((4, "a", 1.0), (4, "a", 2.0), combine="mean").limit == "<4"
    assert cell((4, "a", 0.3), (4, "b", math.inf), combine="mean").limit == "<4"


@pytest.mark.parametrize(
    ("outcome", "governing"), [(Outcome(error="x"), "no result"), (Outcome(collapse="x"), "collapse")]
)
def test_a_case_with_no_measures_never_passes(cell, outcome, governing):
    found = cell((4, "a", 2.0), (6, "a", 9.0), (6, "b", outcome), combine="mean")
    assert (found.limit, found.governing) == ("4", governing)
