"""Sliding of a wall with a finite fill, by the upper bound (Liu et al. 2023, J. Transport Sci. Eng. 39(5))."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from wallquake.analysis.closed_form.plane_search import largest
from wallquake.analysis.closed_form.problem import Problem, one_dry_soil
from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Message
from wallquake.models.value import Floats


class FiniteFill(Problem):
    """A vertical back, a level base, and fill that is level for a bench and then falls away. Angles are in degrees.

    The defaults are the paper's example. As there, interface friction is 2/3 of phi and adhesion is
    cohesion tan(delta) / tan(phi), unless given.
    """

    height: float = Field(default=10.0, gt=0, le=1000)
    top_width: float = Field(default=0.5, ge=0)
    base_width: float = Field(default=4.0, gt=0)
    wall_unit_weight: float = Field(default=25.0, gt=0, le=100)
    bench_width: float = Field(default=8.0, ge=0)
    slope: float = Field(default=40.0, ge=0, le=90, description="of the fall beyond the bench; 0 for level fill")
    unit_weight: float = Field(default=19.6, gt=0, le=100)
    phi: float = Field(default=20.0, ge=0, le=60)
    cohesion: float = Field(default=20.0, ge=0)
    delta: float | None = Field(default=None, ge=0, le=60)
    adhesion: float | None = Field(default=None, ge=0)
    base_delta: float | None = Field(default=None, ge=0, le=60)
    base_adhesion: float | None = Field(default=None, ge=0)
    surcharge: float = Field(default=0.0, ge=0, description="kPa on the bench")

    @model_validator(mode="after")
    def _has_fill(self) -> Self:
        if self.bench_width == 0 and self.slope == 90:
            raise ValueError(Message("hand.no_fill"))
        return self

    @classmethod
    def of(cls, case: Case) -> Self:
        """A case's wall and fill; its interfaces have no adhesion."""
        section, fill, soil = case.wall.section, case.fill, one_dry_soil(case)
        if fill.below_top:
            raise NoSolutionError(Message("hand.needs_full_fill"))
        line = fill.ground_line(section.height)
        bench, falling = max(x for x, y in line if y == 0), [point for point in line if point[1] != 0]
        if section.back_batter is None or abs(section.back_batter) > 1e-3 or abs(section.base_slope) > 1e-3:
            raise NoSolutionError(Message("hand.needs_upright_back"))
        if falling and (len(falling) > 1 or falling[0][0] < bench or falling[0][1] > 1e-3 - section.height):
            raise NoSolutionError(Message("hand.needs_bench"))
        if fill.loads or (fill.surcharge and fill.surcharge_width != (bench if falling else None)):
            raise NoSolutionError(Message("hand.needs_bench_surcharge"))
        top = section.top[0] - min(x for x, y in section.vertices if y > section.top[1] - 1e-9)
        return cls.if_in_range(
            height=section.height,
            top_width=top,
            base_width=section.base_width,
            wall_unit_weight=2 * case.wall.weight / (section.height * (top + section.base_width)),
            bench_width=bench,
            slope=math.degrees(math.atan2(section.height, falling[0][0] - bench)) if falling else 0.0,
            unit_weight=soil.unit_weight,
            phi=soil.phi or 0.0,
            cohesion=soil.cohesion,
            delta=math.degrees(math.atan(case.wall.friction)),
            adhesion=0.0,
            base_delta=math.degrees(math.atan(case.foundation.base_friction)),
            base_adhesion=0.0,
            surcharge=fill.surcharge,
        )

    def interface(self, delta: float | None, adhesion: float | None) -> tuple[float, float]:
        """Friction in radians and adhesion, with the defaults filled in."""
        angle = math.radians(2 * self.phi / 3 if delta is None else delta)
        share = math.tan(angle) / math.tan(math.radians(self.phi)) if self.phi else 2 / 3
        return angle, share * self.cohesion if adhesion is None else adhesion


@dataclass(frozen=True)
class SlidingFactor:
    fs: float  # a ratio of work rates, which equals Kc only at 1
    angle_deg: float  # of the slip plane, from horizontal
    exit: str  # where it leaves the ground: "bench" or "slope"


def upper_bound_sliding(fill: FiniteFill) -> SlidingFactor:
    """The least factor over planes from the heel that are steeper than phi."""
    corner = math.atan2(fill.height, fill.bench_width) if fill.slope else 0.0
    angle = largest(lambda angles: -trial_factor(fill, angles), math.radians(fill.phi), math.pi / 2, [corner])
    fs = float(trial_factor(fill, np.array([angle]))[0])
    return SlidingFactor(fs, math.degrees(angle), "slope" if angle < corner else "bench")


def plane_length(fill: FiniteFill, angles: Floats) -> Floats:
    beta = math.radians(fill.slope)
    to_slope = (fill.bench_width * math.sin(beta) + fill.height * math.cos(beta)) / np.sin(angles + beta)
    return np.minimum(to_slope, fill.height / np.sin(angles))


def trial_factor(fill: FiniteFill, angles: Floats) -> Floats:
    """Resisting over driving work. The paper has only the exit through the slope, which is unsafe for a wide bench."""
    height, phi, length = fill.height, math.radians(fill.phi), plane_length(fill, angles)
    (d, cw), (da, cl) = fill.interface(fill.delta, fill.adhesion), fill.interface(fill.base_delta, fill.base_adhesion)
    if d + da >= math.pi / 2:
        raise NoSolutionError(Message("hand.cannot_slide"))
    x, y = length * np.cos(angles), length * np.sin(angles)
    loaded = np.minimum(x, fill.bench_width) if fill.slope else x
    area = (loaded * (height - y) + height * x) / 2
    wall = fill.wall_unit_weight * height * (fill.top_width + fill.base_width) / 2
    base = (wall * math.sin(da) + cl * fill.base_width * math.cos(da)) * np.cos(angles - phi - d)
    back = cw * height * np.sin(angles + da - phi) * math.cos(d)
    resisting = (base + back) / math.cos(d + da) + fill.cohesion * length * math.cos(phi)
    return resisting / ((fill.unit_weight * area + fill.surcharge * loaded) * np.sin(angles - phi))
