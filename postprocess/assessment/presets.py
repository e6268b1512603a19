"""The presets side by side, and why they differ."""

from collections.abc import Mapping, Sequence
from typing import Any

from wallquake.models.messages import Label, listed
from wallquake.models.parts.criteria import Criteria
from wallquake.models.parts.foundation import Foundation
from wallquake.postprocess.assessment.height_limits import Cell
from wallquake.postprocess.assessment.judging import Assessment, judge
from wallquake.postprocess.assessment.measures import Measures

_NAMES = {"kc": "Kc", "ko": "Ko", "eccentricity": "e/B", "toe_pressure": Label("the edge pressure")}


def by_preset(found: Measures, foundation: Foundation) -> dict[str, Assessment]:
    """Each preset as it is shipped, with no limit of the user's."""
    return {name: judge(found, foundation, criteria) for name, criteria in Criteria.presets().items()}


def verdict_summary(verdicts: Mapping[str, Assessment]) -> dict[str, dict[str, Any]]:
    return {
        name: {"passed": each.passed, "governing": each.governing.name, "margin": each.governing.margin}
        for name, each in verdicts.items()
    }


def why_they_differ(verdicts: Mapping[str, Assessment]) -> str:
    """One sentence on one wall."""
    railway, paper, movement = (verdicts[name] for name in ("railway", "paper", "movement"))
    if len({each.passed for each in verdicts.values()}) == 1:
        return "All three presets pass this wall." if railway.passed else "All three presets fail this wall."
    moved = f"{1000 * railway.measures.displacement_m:z.1f} mm"
    if not movement.passed:
        return Label(
            "The presets differ because paper has no limit on displacement, and the wall moves {moved}.", moved=moved
        )
    return Label(
        "The presets differ because railway's checks of {failed} hold the forces of one instant of the full PGA "
        "against limits written for a quarter of it{laxer}, and movement asks only how far the wall moves: {moved}, "
        "with little tilt.",
        failed=listed([_NAMES[check.name] for check in railway.checks if not check.passed]),
        laxer=Label(", paper has a lower Ko and no e/B on rock") if paper.passed else "",
        moved=moved,
    )


def why_limits_differ(limits: Mapping[str, Sequence[Cell]]) -> str:
    """One sentence on a table of heights."""
    if len({tuple(cell.limit for cell in cells) for cells in limits.values()}) == 1:
        return "All three presets allow the same heights."
    return (
        "The presets differ because railway and paper hold the forces of one instant of the full PGA against limits "
        "written for a quarter of it (paper with a lower Ko, no e/B on rock and no limit on displacement), while "
        "movement asks only how far the wall moves and tilts."
    )
