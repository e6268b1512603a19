"""Whether the ground liquefies, depth by depth."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from wallquake.models.messages import Label
from wallquake.models.results.working import Step

Method = Literal["boulanger_idriss", "gb50011"]
METHOD_NAMES = {"boulanger_idriss": Label("Boulanger and Idriss (2014)"), "gb50011": "GB 50011"}
COUNTS = {"boulanger_idriss": "n1_60", "gb50011": "spt"}  # the key that each takes; neither stands in for the other
PLACES = {"front": "In front of the wall", "slope": "At the foot of the slope in front", "fill": "Under the fill"}
NO_MOVEMENT = "The ground liquefies. Time histories have no build-up of pore pressure, so they do not apply."
_GRADES = ((0, Label("none")), (6, Label("slight")), (18, Label("moderate")), (float("inf"), Label("severe")))


class Depth(NamedTuple):
    y: float
    depth: float  # m under the ground of its column
    layer: str  # a key of `Case.materials`
    demand: float  # the cyclic stress ratio, or the critical blow count
    resistance: float  # the same that the soil bears, or its blow count
    steps: tuple[Step, ...]  # the last is the factor

    @property
    def factor(self) -> float:
        return self.steps[-1].value


class Column(NamedTuple):
    place: str  # a key of PLACES
    depths: tuple[Depth, ...]  # of its saturated soil that has a blow count, from the top
    severity: float | None = None  # GB 50011's index

    @property
    def grade(self) -> str:
        return next(grade for most, grade in _GRADES if (self.severity or 0) <= most)


class Residual(NamedTuple):
    """A part of a layer that has liquefied."""

    layer: str
    top: float  # y
    bottom: float
    steps: tuple[Step, ...]  # the last is its strength


@dataclass(frozen=True, eq=False)
class Liquefaction:
    method: Method | None  # None where the code has no rule
    limit: float
    columns: tuple[Column, ...]
    uncounted: tuple[str, ...]  # the layers that may liquefy, and lack the method's blow count
    residuals: tuple[Residual, ...] = ()

    @property
    def worst(self) -> tuple[Column, Depth] | None:
        pairs = ((column, each) for column in self.columns for each in column.depths)
        return min(pairs, key=lambda pair: pair[1].factor, default=None)

    @property
    def liquefies(self) -> bool:
        return bool(self.worst and self.worst[1].factor < self.limit)

    def summary(self) -> dict[str, Any]:
        keys = "depth", "layer", "demand", "resistance", "factor"
        return {
            "method": self.method,
            "liquefies": self.liquefies,
            "without_blow_count": list(self.uncounted),
            "columns": [
                {"place": each.place, "index": each.severity}
                | {
                    "depths": [
                        {key.replace("depth", "depth_m"): getattr(at, key) for key in keys} for at in each.depths
                    ]
                }
                for each in self.columns
            ],
            "residual_strengths": [
                {"layer": layer, "top_m": top, "bottom_m": bottom, "strength_kpa": steps[-1].value}
                for layer, top, bottom, steps in self.residuals
            ],
        }
