"""The water levels on the two sides of the wall."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from wallquake.models.messages import Message
from wallquake.models.value import Value

Drainage = Literal["restrained", "free"]


class Water(Value):
    """Dry unless a level is given. A side left out is drained down to its edge of the base, the heel or the toe."""

    behind: float | None = Field(
        default=None, ge=-200, title="Level behind the wall, m", description="above the heel; negative below it"
    )
    front: float | None = Field(
        default=None, ge=-200, title="Level in front, m", description="above the heel; drained to the toe if left out"
    )
    drainage: Drainage = Field(
        default="restrained",
        title="Pore water of the fill",
        description="restrained moves with the soil; free does not",
    )

    @field_validator("drainage", mode="before")
    @classmethod
    def _any_case(cls, given: Any) -> Any:
        return given.strip().casefold() if isinstance(given, str) else given

    @model_validator(mode="after")
    def _has_level(self) -> Self:
        if self.drainage == "free" and not self.is_present:
            raise ValueError(Message("water.idle_drainage"))
        return self

    @property
    def is_present(self) -> bool:
        return self.behind is not None or self.front is not None

    def scaled(self, factor: float) -> Self:
        """For a wall `factor` times as high. A level below the heel belongs to the site, and stays."""
        levels = {"behind": self.behind, "front": self.front}
        return self.replace(**{side: level * factor for side, level in levels.items() if level and level > 0})
