"""Culmann's trial wedges for cohesive fill (Di and Xu 2010, Chinese Journal of Geotechnical Engineering 32(6))."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from wallquake.analysis.closed_form.plane_search import EDGE, largest
from wallquake.analysis.closed_form.problem import Problem, one_dry_soil
from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Message
from wallquake.models.value import Floats, Point


class Wedge(Problem):
    """The fill behind a straight back. Angles are in degrees; x is measured from the top of the back."""

    height: float = Field(gt=0, le=1000)
    unit_weight: float = Field(gt=0, le=100, description="kN/m3")
    phi: float = Field(ge=0, le=60)
    delta: float = Field(default=0.0, ge=-45, le=60, description="wall friction")
    cohesion: float = Field(default=0.0, ge=0)
    adhesion: float = Field(default=0.0, ge=0)
    batter: float = Field(default=0.0, ge=-60, le=60, description="from vertical; positive when the fill rests on it")
    slope: float = Field(default=0.0, ge=-80, le=80, description="of the ground beyond the last point of `surface`")
    surface: tuple[Point, ...] = ()
    surcharge: float = Field(default=0.0, ge=0, description="kPa on plan")
    strips: tuple[tuple[float, float, float], ...] = Field(default=(), description="from x, to x, kPa")
    line_loads: tuple[tuple[float, float], ...] = Field(default=(), description="x, kN/m")
    crack: bool = True
    passive: bool = False
    kh: float = Field(default=0.0, ge=0, le=3, description="toward the wall if active, away from it if passive")
    kv: float = Field(default=0.0, gt=-1, lt=1, description="upward")

    @model_validator(mode="after")
    def _drawable(self) -> Self:
        if any(b <= a for a, b in pairwise([0.0, *(x for x, _ in self.surface)])):
            raise ValueError(Message("hand.surface_order"))
        if any(not 0 <= a < b or q < 0 for a, b, q in self.strips) or any(min(load) < 0 for load in self.line_loads):
            raise ValueError(Message("hand.bad_load"))
        first = math.degrees(math.atan2(*self.surface[0][::-1])) if self.surface else self.slope
        if abs(first - self.batter) >= 89:
            raise ValueError(Message("hand.ground_into_back"))
        return self

    @classmethod
    def of(cls, case: Case) -> Self:
        """The fill of a case, with the interface's friction and no adhesion."""
        section, fill, soil = case.wall.section, case.fill, one_dry_soil(case)
        if section.back_batter is None:
            raise NoSolutionError(Message("hand.needs_straight_back"))
        strip = fill.surcharge_width is not None
        return cls.if_in_range(
            height=section.height - fill.below_top,
            unit_weight=soil.unit_weight,
            phi=soil.phi or 0.0,
            delta=case.wall.friction_angle,
            cohesion=soil.cohesion,
            batter=-math.degrees(math.atan(section.back_batter)),
            surface=fill.ground_line(section.height)[1:],
            surcharge=0.0 if strip else fill.surcharge,
            strips=(
                *[(0.0, fill.surcharge_width or 0.0, fill.surcharge)] * strip,
                *((load.offset, load.end, load.pressure) for load in fill.loads),
            ),
        )

    @property
    def crack_depth(self) -> float:
        if self.passive or not self.crack:
            return 0.0
        root_ka = math.tan(math.radians(45 - self.phi / 2))
        return max(0.0, (2 * self.cohesion / root_ka - self.surcharge) / self.unit_weight)

    @property
    def ground(self) -> Floats:
        """The corners of the uncracked fill's top, with the heel as origin."""
        start = (self.height - self.crack_depth) * np.array([-math.tan(math.radians(self.batter)), 1.0])
        return start + np.array([(0.0, 0.0), *self.surface])


@dataclass(frozen=True)
class WedgeThrust:
    """A fill that stands by itself has a thrust of 0, no angle, and a note that says so."""

    thrust_kn_m: float  # inclined at delta to the back's normal
    angle_deg: float | None  # of the critical plane, from horizontal
    crack_depth_m: float
    note: str = ""


def culmann(wedge: Wedge) -> WedgeThrust:
    """The largest active or least passive thrust over all planes through the heel. NoSolutionError if unbounded."""
    depth, sign = wedge.crack_depth, -1 if wedge.passive else 1
    if depth >= wedge.height:
        note = Message("hand.crack_to_heel", depth=depth)
        return WedgeThrust(0.0, None, depth, note)
    low, high = plane_range(wedge)
    if high - low < 1e-5:
        raise NoSolutionError(Message("hand.no_wedge"))

    def worse(angles: Floats) -> Floats:
        return sign * trial_thrust(wedge, angles)

    for end, inward in ((low, 1), (high, -1)):
        nearest, near = worse(end + inward * np.array([EDGE, 1e3 * EDGE]))
        if nearest > 100 * abs(near) + wedge.unit_weight * wedge.height**2:
            raise NoSolutionError(Message("hand.fill_slides"))
    ground = wedge.ground
    loads = ground[0, 0] + np.array([x for x, _ in wedge.line_loads])
    beyond = np.maximum(loads - ground[-1, 0], 0) * math.tan(math.radians(wedge.slope))
    jumps = [*np.arctan2(np.interp(loads, *ground.T) + beyond, loads), *np.arctan2(ground[:, 1], ground[:, 0])]
    angle = largest(worse, low, high, jumps)
    thrust = float(trial_thrust(wedge, np.array([angle]))[0])
    if thrust > 1e-6:
        return WedgeThrust(thrust, math.degrees(angle), depth)
    if wedge.passive:
        raise NoSolutionError(Message("hand.fill_slides_away"))
    return WedgeThrust(0.0, None, depth, "There is no thrust: the fill stands by itself.")


def plane_range(wedge: Wedge) -> tuple[float, float]:
    """In radians, the planes that meet the ground and whose force polygon closes."""
    turn = wedge.batter + (-1 if wedge.passive else 1) * (wedge.phi + wedge.delta)
    return math.radians(max(wedge.slope, turn - 90)), math.radians(min(90 + wedge.batter, turn + 90))


def wedge_shape(wedge: Wedge, angles: Floats) -> tuple[Floats, Floats]:
    """Each plane's length up to where it first meets the ground, and the area above it."""
    ground, slope = wedge.ground, math.radians(wedge.slope)
    cos, sin = np.cos(angles), np.sin(angles)
    runs = [*np.diff(ground, axis=0), np.array([math.cos(slope), math.sin(slope)])]
    length, area, swept = np.full(len(angles), np.nan), np.zeros(len(angles)), 0.0
    for index, ((x, y), (dx, dy)) in enumerate(zip(ground, runs, strict=True)):
        meets = np.isnan(length) & ((index == len(runs) - 1) | ((y + dy) * cos <= (x + dx) * sin))
        length[meets] = (y * dx - x * dy) / (sin[meets] * dx - cos[meets] * dy)
        area[meets] = swept + length[meets] * (y * cos[meets] - x * sin[meets]) / 2
        swept += (y * dx - x * dy) / 2
    return length, area


def wedge_weight(wedge: Wedge, angles: Floats) -> Floats:
    """With its loads. As in the paper, the cracked layer counts as a surcharge."""
    length, area = wedge_shape(wedge, angles)
    width = length * np.cos(angles) - wedge.ground[0, 0]
    weight = wedge.unit_weight * (area + wedge.crack_depth * width) + wedge.surcharge * width
    weight += sum(pressure * (np.clip(width, start, end) - start) for start, end, pressure in wedge.strips)
    return weight + sum(force * (width >= x) for x, force in wedge.line_loads)


def trial_thrust(wedge: Wedge, angles: Floats) -> Floats:
    """The thrust that holds each wedge in limit equilibrium. Passive is active with every resistance reversed."""
    sign = -1 if wedge.passive else 1
    phi, delta, batter = sign * math.radians(wedge.phi), sign * math.radians(wedge.delta), math.radians(wedge.batter)
    driving = (1 - wedge.kv) * np.sin(angles - phi) + sign * wedge.kh * np.cos(angles - phi)
    cohesion = wedge.cohesion * wedge_shape(wedge, angles)[0] * math.cos(phi)
    adhesion = wedge.adhesion * math.hypot(*wedge.ground[0]) * np.sin(angles - phi - batter)
    return (wedge_weight(wedge, angles) * driving - sign * (cohesion + adhesion)) / np.cos(
        angles - phi - batter - delta
    )
