"""The results of a search for the critical slip surface."""

from dataclasses import dataclass

from wallquake.models.messages import Message
from wallquake.models.value import Floats, Point


@dataclass(frozen=True, eq=False)
class Slices:
    """The vertical slices of a sliding mass, from its foot to its head, in the section's axes. It slides toward -x."""

    x: Floats  # m, the middle of the base
    y: Floats
    width: Floats  # m
    slope: Floats  # degrees, of the base, rising toward +x
    vertical: Floats  # kN/m, downward: soil, wall and surcharge, times 1 - kv, and the free water on top
    horizontal: Floats  # kN/m, toward -x: inertia, and the push of free water
    moment: Floats  # kN m/m: the horizontal forces times their heights above the middle of the base
    pore_pressure: Floats  # kPa, on the base
    cohesion: Floats  # kPa, after its partial factor
    friction: Floats  # tan phi, after its partial factor


@dataclass(frozen=True, eq=False)
class Slip:
    method: str  # bishop or spencer
    factor: float
    points: tuple[Point, ...]  # from the foot to the head
    slices: Slices
    centre: Point | None = None  # of a circle
    radius: float | None = None
    interslice_angle: float = 0.0  # degrees, of the forces between slices


@dataclass(frozen=True, eq=False)
class GlobalStability:
    """The worst surface that passes under the wall, by each method. Where there is none, `note` says why."""

    bishop: Slip | None = None
    spencer: Slip | None = None
    note: str = ""
    warnings: tuple[Message, ...] = ()

    @property
    def critical(self) -> Slip | None:
        return min(filter(None, (self.bishop, self.spencer)), key=lambda slip: slip.factor, default=None)

    @property
    def factor(self) -> float | None:
        return None if self.critical is None else self.critical.factor
