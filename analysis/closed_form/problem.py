"""What the inputs of the closed-form methods share."""

from typing import Any, Self

from pydantic import ValidationError

from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Message
from wallquake.models.parts.materials import Material
from wallquake.models.value import Value


class Problem(Value):
    @classmethod
    def if_in_range(cls, **values: Any) -> Self:
        """For values taken from a valid case: if they are outside the method's range, it does not apply."""
        try:
            return cls(**values)
        except ValidationError as error:
            fault = error.errors()[0]
            if fault["loc"]:
                raise NoSolutionError(Message("hand.out_of_range", key=fault["loc"][0])) from None
            raise NoSolutionError(Message("hand.does_not_apply", cause=fault["ctx"]["error"])) from None


def one_dry_soil(case: Case) -> Material:
    """The fill's soil, for a method that knows neither layers nor water."""
    if len(case.fill.strata) > 1:
        raise NoSolutionError(Message("hand.needs_one_soil"))
    if any(level is not None and level > 0 for level in (case.water.behind, case.water.front)):
        raise NoSolutionError(Message("hand.needs_dry_fill"))
    return case.fill.strata[0]
