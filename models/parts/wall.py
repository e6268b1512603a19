"""The wall: the standard section of Yang et al. (2023), any variation of it, or an outline."""

import math
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import Field, ValidationInfo, field_validator, model_validator
from pydantic.fields import FieldInfo

from wallquake.models.messages import Label, Message
from wallquake.models.notation import as_batter, as_gradient, converted
from wallquake.models.parts.section import Section
from wallquake.models.parts.wall_material import WallMaterial
from wallquake.models.value import Point, Value

MIN_HEIGHT, MAX_HEIGHT = 0.5, 20.0
USUAL_HEIGHTS = (2.0, 12.0)
STANDARD_HEIGHTS = (4.0, 6.0, 8.0)
STANDARD_SIZES = {
    "top_width": (1.22, 1.89, 2.42),
    "step_height": (0.50, 0.60, 0.70),
    "step_width": (0.21, 0.25, 0.29),
    "toe_depth": (1.0, 1.5, 2.0),
}
STANDARD_BATTER, STANDARD_BASE_SLOPE = 0.25, 0.2
_BATTER = Label("1:0.25 or 0.25; positive leans into the fill")
SHAPE_KEYS = ("top_width", "base_width", "face_batter", "back_batter", "base_slope", "step_height", "step_width")


def standard_size(name: str, height: float) -> float:
    """Linear between the three standard walls; beyond them, the nearest one scaled in proportion to the height."""
    nearest = min(max(height, STANDARD_HEIGHTS[0]), STANDARD_HEIGHTS[-1])
    return float(np.interp(nearest, STANDARD_HEIGHTS, STANDARD_SIZES[name])) * height / nearest


class Wall(Value):
    """A size left out takes the standard section's value at this height.

    Batters are run per rise, positive when leaning into the fill. Of `top_width`, `base_width` and `face_batter`,
    any two fix the third. An `outline` replaces them all, and is scaled to `height` where both are given.
    """

    height: float = Field(default=4.0, ge=MIN_HEIGHT, le=MAX_HEIGHT, title="Height, m", description="heel to top")
    top_width: float | None = Field(default=None, ge=0.1, le=30, title="Top width, m")
    base_width: float | None = Field(default=None, ge=0.1, le=30, title="Base width, m")
    face_batter: float | None = Field(default=None, ge=-1, le=1.5, title="Face batter", description=_BATTER)
    back_batter: float | None = Field(default=None, ge=-1.5, le=1, title="Back batter", description=_BATTER)
    base_slope: float | None = Field(
        default=None, ge=0, le=0.5, title="Base slope", description="0.2:1 or 0.2, falling toward the heel"
    )
    step_height: float | None = Field(default=None, ge=0, title="Toe step height, m")
    step_width: float | None = Field(default=None, ge=0, le=30, title="Toe step width, m")
    toe_depth: float | None = Field(
        default=None, ge=0, title="Toe depth, m", description="soil in front, above the toe"
    )
    outline: tuple[Point, ...] | None = Field(
        default=None,
        min_length=3,
        max_length=100,
        title="Outline, m",
        description="the toe, the heel, then on round the wall",
    )
    friction: float = Field(
        default=0.4, ge=0, le=1.5, title="Wall friction", description="coefficient against the fill"
    )
    material: WallMaterial = Field(default=WallMaterial.model_validate({}), title="Material")
    reinforced: bool = Field(
        default=False, title="Reinforced", description="its own strength is then left to you, and its forces are listed"
    )

    other_forms: ClassVar = {"friction_angle": FieldInfo(annotation=float, title="Wall friction angle, degrees")}

    @field_validator("face_batter", "back_batter", "base_slope", mode="before")
    @classmethod
    def _as_drawn(cls, given: Any, info: ValidationInfo) -> Any:
        return as_gradient(given) if info.field_name == "base_slope" else as_batter(given)

    @model_validator(mode="before")
    @classmethod
    def _angle(cls, given: Any) -> Any:
        return converted(given, *cls.other_forms) if isinstance(given, dict) else given

    @model_validator(mode="before")
    @classmethod
    def _height_of_outline(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("outline") and "height" not in given:
            try:
                points = _from_toe(tuple((float(x), float(y)) for x, y in given["outline"]))
                height = round(Section(points, 0).height, 9)
            except (TypeError, ValueError, IndexError, StopIteration):
                return given  # the field's own validation names the fault
            if not MIN_HEIGHT <= height <= MAX_HEIGHT:
                raise ValueError(
                    Message("wall.outline_height", height=height, min_height=MIN_HEIGHT, max_height=MAX_HEIGHT)
                )
            return {**given, "height": height}
        return given

    @model_validator(mode="after")
    def _buildable(self) -> Self:
        if self.outline and (clash := [key for key in SHAPE_KEYS if getattr(self, key) is not None]):
            raise ValueError(Message("wall.two_shapes", key=clash[0]))
        if self.material.phi is not None:
            raise ValueError(Message("wall.has_phi"))
        if self.reinforced and self.material.is_masonry:
            raise ValueError(Message("wall.reinforced_masonry"))
        self.section.check()
        return self

    @property
    def section(self) -> Section:
        vertices = self._scaled_outline(self.outline) if self.outline else self._standard_outline()
        return Section(tuple((round(x, 9) + 0.0, round(y, 9) + 0.0) for x, y in vertices), self._size("toe_depth"))

    @property
    def sizes(self) -> dict[str, float]:
        """What each key of the shape comes to, given or not. An outline has no top width, batters or step."""
        section = self.section
        sizes = {key: getattr(section, key) for key in ("base_width", "base_slope", "toe_depth")}
        if self.outline:
            return sizes
        _, heel, top, crest, *step = section.vertices
        width, rise = (step[0][0] - step[1][0], step[0][1]) if step else (0.0, 0.0)
        batters = {"face_batter": (crest[0] - width) / crest[1], "back_batter": (top[0] - heel[0]) / self.height}
        return sizes | batters | {"top_width": top[0] - crest[0], "step_height": rise, "step_width": width}

    @property
    def friction_angle(self) -> float:
        return math.degrees(math.atan(self.friction))

    @property
    def weight(self) -> float:
        """kN per metre of wall."""
        return self.section.area * self.material.unit_weight

    def at_height(self, height: float) -> Self:
        """This wall at another height: sizes that were given scale in proportion, the rest follow the standard."""
        given = {key: getattr(self, key) for key in (*STANDARD_SIZES, "base_width")}
        scaled = {key: size * (height / self.height) for key, size in given.items() if size is not None}
        return self.replace(height=height, **scaled)

    def _size(self, name: str) -> float:
        given = getattr(self, name)
        return standard_size(name, self.height) if given is None else given

    def _scaled_outline(self, outline: tuple[Point, ...]) -> tuple[Point, ...]:
        points = _from_toe(outline)
        drawn_height = max(y for _, y in points) - points[1][1]
        if drawn_height <= 0:
            raise ValueError(Message("wall.no_back"))
        return tuple((x * self.height / drawn_height, y * self.height / drawn_height) for x, y in points)

    def _standard_outline(self) -> tuple[Point, ...]:
        height, top = self.height, self._size("top_width")
        step_height, step = self._size("step_height"), self._size("step_width")
        if not (step_height and step):
            if self.step_height or self.step_width:
                raise ValueError(Message("wall.half_a_step"))
            step = 0.0
        back = STANDARD_BATTER if self.back_batter is None else self.back_batter
        face = STANDARD_BATTER if self.face_batter is None else self.face_batter
        slope = STANDARD_BASE_SLOPE if self.base_slope is None else self.base_slope
        base = (top + step + (face - back) * height) / (1 + face * slope)
        if self.base_width is not None:
            implied, base = base, self.base_width
            if height - slope * base < 0.1:
                raise ValueError(Message("wall.base_falls"))
            if self.face_batter is None:
                face = (base + back * height - top - step) / (height - slope * base)
            elif self.top_width is None:
                top = base * (1 + face * slope) - step - (face - back) * height
            elif abs(implied - base) <= 0.015:  # drawings round their widths to a centimetre
                base = implied
            else:
                raise ValueError(Message("wall.widths_clash", implied=implied, base=base))
        if top < 0.1:
            raise ValueError(Message("wall.narrow_top", top=top))
        crest = height - slope * base
        if step and step_height > crest - 0.1:
            raise ValueError(Message("wall.high_step", step_height=step_height))
        body = ((0.0, 0.0), (base, -slope * base), (base + back * height, crest), (base + back * height - top, crest))
        return (*body, (step + face * step_height, step_height), (face * step_height, step_height)) if step else body


def _from_toe(outline: tuple[Point, ...]) -> tuple[Point, ...]:
    """The outline, which starts at the toe, made open, anticlockwise and with the toe at the origin."""
    points = tuple((x - outline[0][0], y - outline[0][1]) for x, y in outline)
    if points[-1] == points[0]:
        points = points[:-1]
    return points if Section(points, 0).area > 0 else points[:1] + points[:0:-1]
