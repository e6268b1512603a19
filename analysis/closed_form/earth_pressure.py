"""Seismic earth pressure by formula. Angles are in degrees."""

from math import atan2, cos, radians, sin, sqrt

from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Message


def mononobe_okabe(
    phi: float, delta: float = 0.0, kh: float = 0.0, kv: float = 0.0, batter: float = 0.0, slope: float = 0.0
) -> float:
    """Kae, such that the thrust is Kae (1 - kv) unit weight H^2 / 2; Coulomb's Ka with no shaking.

    `batter` is the back's angle from vertical, positive when the fill rests on it.
    """
    f, d, a, b, theta = radians(phi), radians(delta), radians(batter), radians(slope), atan2(kh, 1 - kv)
    if f - b - theta < 0 or cos(d + a + theta) <= 0:
        raise NoSolutionError(Message("hand.fill_slides"))
    if cos(a - b) <= 0:
        raise NoSolutionError(Message("hand.ground_meets_back"))
    if f + d < 0:
        raise NoSolutionError(Message("hand.negative_friction"))
    if cos(f - theta - a) <= 0:
        return 0.0
    root = sqrt(sin(f + d) * sin(f - b - theta) / (cos(d + a + theta) * cos(a - b)))
    return cos(f - theta - a) ** 2 / (cos(theta) * cos(a) ** 2 * cos(d + a + theta) * (1 + root) ** 2)


def seed_whitman(unit_weight: float, height: float, kh: float) -> float:
    """Seed and Whitman's (1970) dynamic increment on a yielding wall, kN/m, acting at 0.6 H."""
    return 3 / 8 * kh * unit_weight * height**2


def wood(unit_weight: float, height: float, kh: float) -> float:
    """Wood's (1973) dynamic increment on a wall that does not yield, kN/m, acting at about 0.6 H."""
    return kh * unit_weight * height**2
