"""A value against its limit, for the checks of a time history and of a design code alike."""

import math


def share_used(value: float, limit: float) -> float:
    """Of an upper limit, which may be nil."""
    return abs(value) / limit if limit else math.inf if value else 0.0


class AgainstLimit:
    value: float | None  # None and NaN fail
    limit: float

    @property
    def at_least(self) -> bool:
        """Whether the value must reach its limit. Otherwise it must stay under it, in either direction."""
        raise NotImplementedError

    @property
    def usage(self) -> float:
        """Demand over capacity: the check passes up to 1."""
        if self.value is None or math.isnan(self.value):
            return math.inf
        if self.at_least:
            return self.limit / self.value if self.value > 0 else math.inf
        return share_used(self.value, self.limit)

    @property
    def margin(self) -> float:
        return 1 - self.usage

    @property
    def passed(self) -> bool:
        return self.usage <= 1
