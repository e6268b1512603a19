"""What all input values share."""

from collections.abc import Callable, Generator
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator
from pydantic.fields import FieldInfo

from wallquake.models.messages import Message
from wallquake.models.notation import GRAVITY as GRAVITY
from wallquake.models.notation import as_fraction

Floats = NDArray[np.floating]
Ints = NDArray[np.int64]
Point = tuple[float, float]
Progress = Callable[[str, int, int], None]  # is given a stage, the work done and the work expected


class Value(BaseModel):
    """Immutable, hashable and validated; unknown keys and non-finite numbers are refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    other_forms: ClassVar[dict[str, FieldInfo]] = {}  # keys that may be given, and are turned into others
    derived: ClassVar[dict[str, str]] = {}  # a field, and the one that it follows from where that is given

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        """Without what is derived, so that the values give this one again."""
        return ((key, value) for key, value in super().__iter__() if not self._is_derived(key))

    def model_dump(self, **options: Any) -> dict[str, Any]:
        return _less_derived(super().model_dump(**options), self)

    def _is_derived(self, key: str) -> bool:
        return key in self.derived and getattr(self, self.derived[key]) is not None

    @field_validator("*", mode="before")
    @classmethod
    def _as_number(cls, given: Any, info: ValidationInfo) -> Any:
        if isinstance(given, bool) and cls.model_fields[str(info.field_name)].annotation not in (bool, bool | None):
            raise ValueError(Message("value.flag_for_number"))
        if isinstance(given, str) and cls.model_fields[str(info.field_name)].annotation in (float, float | None):
            return as_fraction(given)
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


def _less_derived(dumped: Any, value: Any) -> Any:
    if isinstance(value, Value):
        return {k: _less_derived(item, getattr(value, k)) for k, item in dumped.items() if not value._is_derived(k)}
    if isinstance(value, tuple) and value and isinstance(value[0], Value):
        return type(dumped)(map(_less_derived, dumped, value))
    return dumped
