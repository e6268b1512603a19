"""What all input values share."""

from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator

from wallquake.models.messages import Message

GRAVITY = 9.80665  # m/s2

Floats = NDArray[np.floating]
Ints = NDArray[np.int64]
Point = tuple[float, float]
Progress = Callable[[str, int, int], None]  # is given a stage, the work done and the work expected


class Value(BaseModel):
    """Immutable, hashable and validated; unknown keys and non-finite numbers are refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def _no_flag_for_number(cls, given: Any, info: ValidationInfo) -> Any:
        if isinstance(given, bool) and cls.model_fields[str(info.field_name)].annotation is not bool:
            raise ValueError(Message("value.flag_for_number"))
        return given

    @field_validator("*")
    @classmethod
    def _no_overflow(cls, value: Any) -> Any:
        if isinstance(value, float) and abs(value) > 1e15:
            raise ValueError(Message("value.huge", value=value))
        return value

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return self.model_validate({**dict(self), **changes})
