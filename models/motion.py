"""The earthquake: what the user asks for, and the accelerations that the analysis gets."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import Field

from wallquake.models.value import Floats, Value


class Motion(Value):
    """A record, or the artificial wave of `seed` where there is none."""

    pga: float | None = Field(default=None, ge=0, description="g; a record keeps its own peak if left out")
    record: Path | None = None
    units: str | None = None
    dt: float | None = Field(default=None, gt=0)
    duration: float | None = Field(default=None, gt=0)
    reverse: bool = False
    seed: int = Field(default=1, ge=0)


@dataclass(frozen=True, eq=False)
class GroundMotion:
    """Processed and scaled accelerations in g, sample 0 at time 0. Positive is toward the fill, and up."""

    name: str
    dt: float
    horizontal: Floats
    vertical: Floats | None = None
    steps: tuple[str, ...] = ()  # each processing step, as a sentence
    warnings: tuple[str, ...] = ()

    @property
    def duration(self) -> float:
        return (len(self.horizontal) - 1) * self.dt

    @property
    def pga(self) -> float:
        return float(abs(self.horizontal).max())
