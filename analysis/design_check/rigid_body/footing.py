"""The sheet of a check at the foot of the wall. It goes on from a load case's sums, and ends with its value."""

import math
from collections.abc import Callable

from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.definition import Finding
from wallquake.analysis.design_check.rigid_body.body import Soil, banded
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.models.case import Case
from wallquake.models.messages import Label
from wallquake.models.parts.materials import Material
from wallquake.models.results.working import Sheet
from wallquake.models.stability import ON_EDGE

AFLOAT = "Nothing presses the wall onto its base."


class Working(Sheet):
    """One check's steps."""

    def __init__(self, loads: Loads, base: Base) -> None:
        super().__init__(loads.values)
        self.loads, self.base, self.ground, self.note = loads, base, loads.body.ground, ""

    @property
    def value(self) -> float:
        return self.steps[-1].value

    @property
    def on_base(self) -> bool:
        return "e" in self and abs(self["e"]) < ON_EDGE * self["L"]

    def against(self, limit: float) -> Finding:
        self.given(f"{self.steps[-1].symbol}lim", limit, "", "Limit")
        return Finding(tuple(self.steps), self.note)

    def settle(self, symbol: str, value: float, unit: str, meaning: str, note: str) -> None:
        """End with a value that no formula gives."""
        self.given(symbol, value, unit, meaning)
        self.note = note

    def divided(self, symbol: str, value: float, unit: str, meaning: str, key: str) -> float:
        """A strength, and its design value where the load case has a factor on it."""
        if (divisor := getattr(self.loads.factors, key)) == 1:
            return self.given(symbol, value, unit, meaning)
        if f"f_{key}" not in self:
            self.given(f"f_{key}", divisor, "", str(type(self.loads.factors).model_fields[key].title))
        self.given(f"{symbol}k", value, unit, meaning)
        formula = f"atan(tan({symbol}k) / f_{key})" if unit == "deg" else f"{symbol}k / f_{key}"
        return self.let(symbol, formula, unit, "Its design value")

    def strength(self, tag: str, soil: Material, what: str) -> None:
        self.divided(f"phi_{tag}", soil.phi or 0.0, "deg", Label("Friction angle of {what}", what=what), "friction")
        self.divided(
            f"c_{tag}",
            soil.cohesion,
            "kPa",
            Label("Cohesion of {what}", what=what),
            "cohesion" if soil.phi else "undrained",
        )

    def ratio(self, symbol: str, resisting: str, driving: str, meaning: str, idle: str) -> None:
        if self[driving] > 1e-9:
            self.let(symbol, f"{resisting} / {driving}" if self[resisting] >= 0 else "0", "", meaning)
        elif self[resisting] > 0:
            self.settle(symbol, math.inf, "", meaning, idle)
        else:
            self.settle(symbol, 0.0, "", meaning, AFLOAT)

    def contact(self) -> None:
        if self.on_base:
            self.let("L_c", "min(L, 3 * (L / 2 - abs(e)))", "m", "Length of the base that is in contact")
        else:
            self.given("L_c", 0.0, "m", "Length of the base that is in contact")

    @property
    def front_soil(self) -> Material:
        return front_soil(self.loads.body.case, self.base)

    def in_front(self, level: float | None = None) -> list[Soil]:
        """The soil over the toe's level, from the ground or from `level` down."""
        free, top = self.loads.body.case.water.drainage == "free", self.ground.cover_level if level is None else level
        return banded(self.front_soil, top, 0.0, self.ground.water.front, free)

    def under_base(self, number: int) -> list[tuple[Material, Soil]]:
        """The first `number` layers from the level of the base, cut at the higher water level."""
        level, water = min(self.ground.section.heel[1], 0.0), max(self.ground.water.front, self.ground.water.behind)
        return [
            (band.material, soil)
            for band in self.ground.strata[:number]
            for soil in banded(band.material, min(band.top, level), band.bottom, water, False)
        ]

    def capped(self, resistance: str, normal: str) -> str:
        """That of undrained clay, which water or air may reach."""
        if not self.base.undrained_cap:
            return resistance
        self.given("r_u", self.base.undrained_cap, "", "Most undrained resistance over the normal force")
        return f"min({resistance}, r_u * {normal})"


def front_soil(case: Case, base: Base) -> Material:
    """Of the foundation it is the weakest soil near the top, as a pad or a bedding lies under the wall alone."""
    if base.front_soil == "fill":
        return case.fill.strata[-1]
    near = [layer for layer, _ in case.foundation.down_to(case.wall.height / 2)]
    return min(near, key=lambda layer: layer.shear_strength(layer.unit_weight * case.wall.section.toe_depth))


def weakest_soil(work: Callable[[Loads, Base, int], Working], loads: Loads, base: Base) -> Working:
    """The working that has the least factor, of those for each layer of soil by its number."""
    strata = loads.body.ground.strata
    sheets = [work(loads, base, n) for n, band in enumerate(strata) if band.material.phi is not None]
    return min(sheets, key=lambda sheet: sheet.value)
