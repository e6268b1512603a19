"""The fill behind the wall: its soil, its surface and its loads."""

import math
from itertools import pairwise
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from wallquake.models.messages import Message
from wallquake.models.notation import as_degrees
from wallquake.models.parts.foundation import Layer, check_stacked, joined
from wallquake.models.parts.materials import FILL, Material, over
from wallquake.models.value import Point, Value

FARTHEST_LOAD = 100.0  # m


class StripLoad(Value):
    """A track, a train or a building along the wall. It has mass."""

    pressure: float = Field(gt=0, le=5000, title="Pressure, kPa", description="on plan")
    offset: float = Field(ge=0, title="Offset, m", description="from where the fill meets the back to its near edge")
    width: float = Field(ge=0.05, title="Width, m")
    live: bool = Field(default=True, title="Live", description="it may be absent; else it is permanent")

    @model_validator(mode="after")
    def _on_the_model(self) -> Self:
        if self.end > FARTHEST_LOAD:
            raise ValueError(Message("fill.load_far", end=self.end, most=FARTHEST_LOAD))
        return self

    @property
    def end(self) -> float:
        return self.offset + self.width


class Fill(Material):
    """Level with the top of the wall, unless `below_top`, `slope` or `surface` says otherwise.

    With `layers`, the fill's own soil only supplies the keys that a layer leaves out: read the soil from `strata`.
    The lowest soil also covers the toe.
    """

    slope: float = Field(default=0.0, ge=-60, le=60, title="Slope, degrees", description="rising away from the wall")
    slope_width: float | None = Field(
        default=None, ge=0.1, le=500, title="Width of the slope, m", description="twice the height if left out"
    )
    surface: tuple[Point, ...] = Field(
        default=(), max_length=200, title="Surface, m", description="(x, y) from where the fill meets the back"
    )
    surcharge: float = Field(default=0.0, ge=0, title="Surcharge, kPa", description="on plan; it has mass")
    surcharge_width: float | None = Field(
        default=None, ge=0.1, title="Width of the surcharge, m", description="everywhere if left out"
    )
    below_top: float = Field(default=0.0, ge=0, title="Fill below the top, m", description="where it meets the back")
    layers: tuple[Layer, ...] = Field(default=(), max_length=20, title="Layers", description="level, from the top")
    loads: tuple[StripLoad, ...] = Field(default=(), max_length=50, title="Strip loads")

    _as_drawn = field_validator("slope", mode="before")(as_degrees)

    @model_validator(mode="before")
    @classmethod
    def _over_standard_fill(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        values = over(FILL, given)
        if isinstance(layers := values.get("layers"), list | tuple):
            shared = Material.model_construct(**{key: values[key] for key in Material.model_fields})  # type: ignore[arg-type]
            values["layers"] = [over(shared, layer) if isinstance(layer, dict) else layer for layer in layers]
        return values

    @model_validator(mode="after")
    def _one_surface(self) -> Self:
        if self.phi is None or any(layer.phi is None for layer in self.layers):
            raise ValueError(Message("fill.needs_phi"))
        check_stacked(self.layers)
        if self.surface and self.slope:
            raise ValueError(Message("fill.two_surfaces"))
        for (before, _), (x, y) in pairwise(self._points(height=1.0)):
            if x < before + 0.01:
                raise ValueError(Message("fill.surface_order", x=x, y=y))
            if max(x, abs(y)) > 500:
                raise ValueError(Message("fill.surface_far", x=x, y=y))
        return self

    @property
    def material(self) -> Material:
        return Material(**{key: getattr(self, key) for key in Material.model_fields})

    @property
    def strata(self) -> tuple[Layer, ...]:
        """Its soils from the top; one, where it has no layers."""
        return joined(self.layers or (Layer(**dict(self.material)),))

    def scaled(self, factor: float) -> Self:
        """Behind a wall `factor` times as high: `below_top` and the layers' thicknesses keep their share of it."""
        layers = [{**dict(layer), "thickness": layer.thickness and layer.thickness * factor} for layer in self.layers]
        return self.replace(below_top=self.below_top * factor, layers=layers)

    def ground_line(self, height: float) -> tuple[Point, ...]:
        """The surface behind a wall of this height, from (0, 0) where it meets the back; level beyond its last point.

        A surface that falls to the level of the heel ends there, on the foundation.
        """
        line, depth = [(0.0, 0.0)], height - self.below_top
        for (x0, y0), (x1, y1) in pairwise(self._points(height)):
            if y1 <= -depth:
                return (*line, (x0 + (x1 - x0) * (y0 + depth) / (y0 - y1), -depth))
            line.append((x1, y1))
        return tuple(line)

    def _points(self, height: float) -> tuple[Point, ...]:
        if self.slope:
            width = self.slope_width or 2 * height
            return (0.0, 0.0), (width, width * math.tan(math.radians(self.slope)))
        return self.surface if self.surface[:1] == ((0, 0),) else ((0.0, 0.0), *self.surface)
