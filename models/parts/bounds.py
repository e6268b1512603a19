"""The sizes among which `design` searches."""

import math
from typing import Any, Self

from pydantic import Field, ValidationInfo, field_validator

from wallquake.models.messages import Message
from wallquake.models.notation import as_batter, as_gradient, two_numbers
from wallquake.models.value import Value

STEP = 0.05  # m for a size, and run per rise for a batter or the base's slope
Range = tuple[float, float]
_WIDEST = {
    "top_width": (0.1, 30),
    "face_batter": (-1, 1.5),
    "back_batter": (-1.5, 1),
    "base_slope": (0, 0.5),
    "step_width": (0, 5),
    "step_height": (0, 5),
}


class Bounds(Value):
    """Each is the least and the most, or one number that fixes it. One left out follows from the wall's height."""

    top_width: Range | None = Field(default=None, title="Top width, m", description="0.4 to the height if left out")
    face_batter: Range | None = Field(default=None, title="Face batter", description="0 to 0.5 if left out")
    back_batter: Range | None = Field(default=None, title="Back batter", description="-0.25 to 0.25 if left out")
    base_slope: Range | None = Field(default=None, title="Base slope", description="0 to 0.2 if left out")
    step_width: Range | None = Field(default=None, title="Step width, m", description="0 to H/15 if left out")
    step_height: Range | None = Field(default=None, title="Step height, m", description="0.4 to 1 if left out")

    @field_validator("*", mode="before")
    @classmethod
    def _as_typed(cls, given: Any, info: ValidationInfo) -> Any:
        given = _as_drawn(given, str(info.field_name)) if isinstance(given, str) else given
        parts = given.replace(",", ":").split(":") if isinstance(given, str) else given
        if isinstance(given, str) and given.count(",") == 1 and ":" not in given and "." not in given:
            raise ValueError(Message("bounds.ambiguous", given=given))
        if isinstance(parts, list | tuple) and len(parts) not in (1, 2):
            raise ValueError(Message("bounds.form"))
        if isinstance(parts, list | tuple):
            return parts[0], parts[-1]
        return parts if parts is None or isinstance(parts, bool) else (parts, parts)

    @field_validator("*")
    @classmethod
    def _searchable(cls, given: Range | None, info: ValidationInfo) -> Range | None:
        least, most = _WIDEST[str(info.field_name)]
        if given and not least <= given[0] <= given[1] <= most:
            raise ValueError(Message("bounds.range", low=given[0], high=given[1], least=least, most=most))
        if given and not steps(given):
            raise ValueError(Message("bounds.no_multiple", step=STEP, low=given[0], high=given[1]))
        return given

    def at_height(self, height: float) -> Self:
        """With every range filled in."""
        usual = {
            "top_width": (0.4, height),
            "face_batter": (0, 0.5),
            "back_batter": (-0.25, 0.25),
            "base_slope": (0, 0.2),
            "step_width": (0, 0 if self.step_height == (0, 0) else height / 15),
            "step_height": (0.4, 1),
        }
        return self.replace(**{key: getattr(self, key) or usual[key] for key in usual})


def _as_drawn(text: str, key: str) -> Any:
    """A batter of 1:0.25, a base of 0.2:1, or two of them with `..` between. No range of numbers has that form."""
    read = {"face_batter": as_batter, "back_batter": as_batter, "base_slope": as_gradient}.get(key)
    if read and ".." in text:
        return [read(part) for part in text.split("..")]
    first, second = two_numbers(text, ":") or (0.0, 0.0)
    drawn = 1 in (first, second) if key == "base_slope" else first == 1 > second
    return read(text) if read and drawn else text


def steps(span: Range) -> tuple[float, ...]:
    """The multiples of STEP in a range. A fixed value stays as it is."""
    low, high = span
    if low == high:
        return (low,)
    return tuple(round(n * STEP, 2) for n in range(math.ceil(low / STEP - 1e-9), math.floor(high / STEP + 1e-9) + 1))
