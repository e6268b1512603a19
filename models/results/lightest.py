"""The result of a search for the lightest wall."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from wallquake.models.case import Case
from wallquake.models.messages import Label
from wallquake.models.parts.bounds import Bounds, steps
from wallquake.models.results.design_check import CheckResult, CodeCheck


@dataclass(frozen=True, eq=False)
class DesignResult:
    check: CheckResult  # of the lightest wall that passes; where none does, of the nearest miss
    original: CheckResult  # of the wall that was given, by the hand checks alone
    fresh: CheckResult | None  # of the wall found, under waves that the search did not see
    bounds: Bounds  # with every range filled in
    walls_screened: int  # by the hand checks
    walls_shaken: int
    time_histories: int  # of the search, stored ones too, and without those of `fresh`
    exhausted: bool = False  # whether the search ran out of trials while a lighter wall still looked likely

    @property
    def passed(self) -> bool:
        return self.check.passed

    @property
    def case(self) -> Case:
        return self.check.case

    @property
    def governing(self) -> str:
        return self.check.governing.label

    @property
    def area_m2(self) -> float | None:
        """None where nothing passes."""
        return self.case.wall.section.area if self.passed else None

    @property
    def saving(self) -> float | None:
        """The share of the given wall's concrete. Negative where more is needed."""
        return None if self.area_m2 is None else 1 - self.area_m2 / self.original.case.wall.section.area

    @property
    def sizes(self) -> dict[str, float]:
        return {key: getattr(self.case.wall, key) for key in Bounds.model_fields}

    @property
    def at_bounds(self) -> list[str]:
        """The sizes that stand at an end of their range, unless they were fixed."""
        if not self.walls_screened:
            return []
        ends = {key: steps(getattr(self.bounds, key)) for key in ("top_width", "face_batter", "back_batter")}
        ends |= {key: steps(getattr(self.bounds, key)) for key in ("base_slope", "step_width")}
        natural = {key for key in ("base_slope", "step_width") if not self.sizes[key]}
        return [
            key
            for key, values in ends.items()
            if len(values) > 1 and key not in natural and self.sizes[key] in (values[0], values[-1])
        ]

    @property
    def cure(self) -> str:
        """Where nothing passes."""
        if self.check.liquefies:
            return "No section can help, as the ground liquefies. Treat it first: densify, drain or replace it."
        return _cure(self.check.governing)

    @property
    def under_new_waves(self) -> str:
        if not (self.fresh and self.fresh.movement):
            return ""
        worst = max((each for each in self.fresh.checks if each.situation == "movement"), key=lambda c: c.usage)
        return Label(
            "Under new waves, {count} that the search did not see, it {outcome}: {check} is {usage:.0%} of its limit.",
            count=len(self.fresh.movement.shakings) // 2,
            outcome=Label("passes") if self.fresh.passed else Label("FAILS"),
            check=worst.label,
            usage=worst.usage,
        )

    def sentences(self) -> Iterator[str]:
        area, before = self.case.wall.section.area, self.original.case.wall.section.area
        if self.check.liquefies:
            yield self.cure
            yield from (check.note for check in self.check.checks if check.name == "liquefaction")
            return
        if self.saving is None:
            yield Label(
                "No wall that passes was found within the bounds. The nearest miss has {area:.2f} m2.", area=area
            )
            yield Label(
                "In the way: {checks}.", checks=[check.label for check in self.check.checks if not check.passed]
            )
            yield self.cure
        else:
            yield Label(
                "The lightest wall found has {area:.2f} m2, {share:.1%} {way} than the given wall's {before:.2f} m2.",
                area=area,
                share=abs(self.saving),
                way=Label("less") if self.saving >= 0 else Label("more"),
                before=before,
            )
            yield Label(
                "Governing: {check}, with a margin of {margin:.1%}.",
                check=self.governing,
                margin=self.check.governing.margin,
            )
        if not self.original.passed:
            yield Label("The given wall fails on {check}.", check=self.original.governing.label)
        if self.at_bounds:
            yield Label("At an end of its range: {sizes}.", sizes=[*map(Label, self.at_bounds)])
        if self.exhausted:
            yield "The search ran out of trials, so a lighter wall may pass; narrow the bounds round this one."
        if self.fresh and self.fresh.movement:
            yield self.under_new_waves
            if not self.fresh.passed:
                yield "So it passes by the luck of its motions; search again with more of them, or widen the wall."
        elif self.passed:
            yield "No time history was run, so its movement is not checked."
        if self.passed and self.case.wall.reinforced:
            yield "The strength of a reinforced wall is not checked."

    def summary(self) -> dict[str, Any]:
        """What `wallquake design --json` prints, with inf for null."""
        before = {"area_m2": self.original.case.wall.section.area, "passed_by_hand": self.original.passed}
        return {
            "passed": self.passed,
            "area_m2": self.area_m2,
            "governing": self.governing,
            "saving": self.saving,
            "wall": {"height": self.case.wall.height, **self.sizes, "outline": self.case.wall.section.vertices},
            "original": {**before, "outline": self.original.case.wall.section.vertices},
            "unseen_waves": self.fresh and {key: self.fresh.summary()[key] for key in _OF_FRESH},
            "bounds": dict(self.bounds),
            **{key: getattr(self, key) for key in ("at_bounds", "walls_screened", "walls_shaken", "time_histories")},
            "conclusions": list(self.sentences()),
            **{key: value for key, value in self.check.summary().items() if key not in ("passed", "governing")},
        }


_OF_FRESH = ("passed", "governing", "margin", "checks", "movement")


def _cure(check: CodeCheck) -> str:
    if check.value is None and check.name.startswith(("section", "toe", "heel")):
        return check.note
    if check.value is None:
        return "No section can help, as the fill itself has no solution; flatten, drain or strengthen it."
    if check.name == "fill_slope":
        return "No section can help, as the fill's own slope fails; flatten, drain or strengthen it."
    if check.name == "front_slope":
        return "No section can help, as the slope in front fails; flatten, drain or strengthen it."
    if check.name in ("global", "bearing", "pressure") and math.isfinite(check.usage):
        return "The ground is too weak here; improve it, bury the toe deeper, lower the wall, or widen the bounds."
    return "Widen the bounds, or lower the wall."
