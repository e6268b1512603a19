"""The lightest section at each of several heights, with one set of batters and sizes that never shrink."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.toml import validate
from wallquake.models.messages import Label, Message
from wallquake.models.parts.bounds import STEP, Bounds
from wallquake.models.parts.wall import MAX_HEIGHT, MIN_HEIGHT, Wall
from wallquake.models.results.lightest import DesignResult
from wallquake.models.results.section_table import FAMILY, SectionTable
from wallquake.sizing.lattice import KEPT
from wallquake.sizing.lightest import Designer
from wallquake.study.plan import as_list

MOST_HEIGHTS = 40


def heights_of(given: Any) -> list[float]:
    """From numbers, or from text such as "3,4,5", "3:10" for each metre, or "3:6:0.5"."""
    text = given.replace("，", ",").replace("：", ":") if isinstance(given, str) else ""
    try:
        heights = [float(each) for each in (text.replace(":", ",").split(",") if text else as_list(given))]
        if ":" in text:
            low, high, step = heights if len(heights) == 3 else (*heights, 1.0)
            count = min(math.floor((high - low) / step + 1e-9), MOST_HEIGHTS) + 1
            heights = (
                [] if "," in text or step < 0.01 or low > high else [*(low + step * n for n in range(count)), high]
            )
    except (TypeError, ValueError, ArithmeticError):
        heights = []
    heights = sorted({round(height, 6) for height in heights})
    if not (0 < len(heights) <= MOST_HEIGHTS and all(MIN_HEIGHT <= height <= MAX_HEIGHT for height in heights)):
        raise InputError(
            Message("design.bad_heights", given=str(given)[:60], low=MIN_HEIGHT, high=MAX_HEIGHT, most=MOST_HEIGHTS)
        )
    return heights


def on_its_site(case: Case, height: float) -> Case:
    """A wall of this height. Nothing of the site scales with it, nor does a toe depth that was given."""
    wall = {key: getattr(case.wall, key) for key in KEPT} | {"height": height}
    return validate(Case, dict(case) | {"wall": wall}, Label("{height:g} m wall", height=height))


def section_table(designer: Designer, cases: Sequence[Case], bounds: Bounds) -> SectionTable:
    """The highest wall that can pass chooses the batters, as it has the most concrete. The rest follow from below."""
    higher: list[DesignResult] = []
    for case in cases[::-1]:
        designer.stage.at_height(case.wall.height)
        higher.insert(0, designer.lightest(case, bounds))
        if higher[0].passed:
            break
    else:
        return SectionTable(tuple(higher))
    leader, found, lower = higher.pop(0), list[DesignResult](), None
    family = bounds.replace(**{key: leader.sizes[key] for key in FAMILY})
    for case in cases[: len(cases) - len(higher)]:
        designer.stage.at_height(case.wall.height)
        own, leads = _no_smaller(family, lower, case.wall.height), case.wall.height == leader.case.wall.height
        if not leads:
            found.append(designer.lightest(case, own))
        elif all(leader.sizes[key] >= getattr(own, key)[0] - 1e-9 for key in _growing(lower)):
            found.append(designer.under_new_waves(leader))
        else:
            again = designer.under_new_waves(designer.lightest(case, own))
            spent = {key: getattr(again, key) + getattr(leader, key) for key in ("walls_shaken", "time_histories")}
            found.append(replace(again, **spent))
        lower = found[-1].case.wall if found[-1].passed else lower
    return SectionTable((*found, *higher))


def _growing(lower: Wall | None) -> tuple[str, ...]:
    return () if lower is None else ("top_width", "step_width", "step_height") if lower.step_width else ("top_width",)


def _no_smaller(family: Bounds, lower: Wall | None, height: float) -> Bounds:
    """Where the back leans more than the face, the top must grow for the base not to shrink."""
    bounds, least = family.at_height(height), {key: getattr(lower, key) for key in _growing(lower)}
    if lower and (narrowing := (lower.back_batter or 0) - (lower.face_batter or 0)) > 0:
        least["top_width"] += STEP * math.ceil(narrowing * (height - lower.height) / STEP - 1e-9)
    spans = {key: getattr(bounds, key) for key in least}
    return bounds.replace(
        **{key: (min(max(low, round(least[key], 6)), high), high) for key, (low, high) in spans.items()}
    )
