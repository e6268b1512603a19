"""The accelerations that an analysis gets."""

from dataclasses import dataclass

from wallquake.models.messages import Message
from wallquake.models.value import Floats


@dataclass(frozen=True, eq=False)
class GroundMotion:
    """Processed and scaled accelerations in g, sample 0 at time 0. Positive is toward the fill, and up."""

    name: str
    dt: float
    horizontal: Floats
    vertical: Floats | None = None
    steps: tuple[Message, ...] = ()  # each processing step, as a sentence
    warnings: tuple[Message, ...] = ()
    within: bool = False  # recorded in a borehole

    @property
    def duration(self) -> float:
        return (len(self.horizontal) - 1) * self.dt

    @property
    def pga(self) -> float:
        return float(abs(self.horizontal).max())

    def warnings_on(self, base: str) -> tuple[Message, ...]:
        """Those that depend on the model's base."""
        if not self.within or base != "compliant":
            return ()
        return (Message("motion.borehole", subject=self.name),)
