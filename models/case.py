"""Everything that one analysis needs."""

import math
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from wallquake.models.messages import Label, Message
from wallquake.models.parts.code_choice import CodeChoice
from wallquake.models.parts.criteria import Criteria
from wallquake.models.parts.fill import Fill
from wallquake.models.parts.foundation import PRESETS, Foundation
from wallquake.models.parts.materials import Material
from wallquake.models.parts.motion import Motion
from wallquake.models.parts.project import Project
from wallquake.models.parts.settings import Analysis
from wallquake.models.parts.wall import USUAL_HEIGHTS, Wall
from wallquake.models.parts.water import Water
from wallquake.models.value import Value

LEAST_FILL, LEAST_LAYER = 0.3, 0.1  # m against the back
PGA_PLACES = {
    "surface": Label("The PGA is that of the site's surface."),
    "rock": Label("The PGA is that of the rock below the site, which the ground above amplifies in a time history."),
    "lowest_layer": Label("The PGA is that of the surface of the site's lowest layer, were it bare."),
    "rigid_base": Label("The PGA is that of rigid rock below the site, at the base of the model."),
}


def region_label(name: str) -> Label:
    """Of a key of `Case.materials`, such as `layer 2`."""
    kind, _, number = name.partition(" ")
    if number:
        return Label("layer {number}", number=number) if kind == "layer" else Label("fill {number}", number=number)
    return {"wall": Label("wall"), "fill": Label("fill"), "cover": Label("cover")}.get(name, Label(name))


class Case(Value):
    """One wall on one site under one earthquake. Its fields are the tables of a case file."""

    name: str = Field(default="", max_length=200, title="Name")
    wall: Wall = Wall()
    fill: Fill = Fill.model_validate({})
    foundation: Foundation = Foundation.model_validate("hard_rock")
    motion: Motion = Motion()
    analysis: Analysis = Analysis()
    criteria: Criteria = Criteria()
    water: Water = Water()
    code: CodeChoice = CodeChoice()
    project: Project = Project()

    @field_validator("code", mode="before")
    @classmethod
    def _name_alone(cls, given: Any) -> Any:
        return {"name": given} if isinstance(given, str | Path) else given

    @model_validator(mode="after")
    def _fits_the_wall(self) -> Self:
        height, fill = self.wall.height, self.fill
        for side, level in (("behind", self.water.behind), ("front", self.water.front)):
            if level is not None and level > height + 1e-9:
                raise ValueError(Message("case.water_over_top", level=level, height=height).about(f"water.{side}"))
        if (retained := height - fill.below_top) < LEAST_FILL - 1e-9:
            raise ValueError(
                Message(
                    "case.next_to_no_fill", below_top=fill.below_top, height=height, most=height - LEAST_FILL
                ).about("fill.below_top")
            )
        if (upper := sum(layer.thickness or 0 for layer in fill.layers[:-1])) > retained - LEAST_LAYER + 1e-9:
            raise ValueError(Message("case.layers_too_thick", upper=upper, retained=retained).about("fill.layers"))
        last, level = fill.ground_line(height)[-1]
        for number, load in enumerate(fill.loads, 1):
            if level <= -retained and load.end > last + 1e-9:
                raise ValueError(Message("fill.load_off_fill", end=load.end, most=last).about(f"fill.loads {number}"))
        if self.foundation.front_slope and self.water.is_present and self.water.front is None:
            raise ValueError(Message("case.water_on_slope").about("water.front"))
        return self

    @property
    def materials(self) -> dict[str, Material]:
        """By the name of the mesh's region."""
        layers = {f"layer {number}": layer for number, layer in enumerate(self.foundation.strata, 1)}
        soils = self.fill.strata
        fill = {f"fill {number}" if len(soils) > 1 else "fill": soil for number, soil in enumerate(soils, 1)}
        return {"wall": self.wall.material, **fill, "cover": soils[-1], **layers}

    @property
    def foundation_name(self) -> str:
        """A preset's name is ours to translate, and any other is the user's own."""
        name = self.foundation.name
        if name.removesuffix(" (modified)") not in (*PRESETS, "custom"):
            return name
        preset = Label(name.removesuffix(" (modified)"))
        return preset if preset == name else Label("{preset} (modified)", preset=preset)

    @property
    def pga_applies(self) -> str:
        """A key of PGA_PLACES."""
        if self.analysis.base == "rigid":
            return "rigid_base"
        if len(self.foundation.strata) == 1:
            return "surface"
        return "lowest_layer" if self.foundation.ends_in_soil else "rock"

    @property
    def pga_note(self) -> str:
        return PGA_PLACES[self.pga_applies]

    @property
    def solver_step(self) -> float:
        """In s. A low wall rings too fast for the usual step, so it takes a whole number of parts of it."""
        return self.analysis.time_step / math.ceil(USUAL_HEIGHTS[0] / self.wall.height)

    def at_height(self, height: float) -> Self:
        """With the wall at another height. Water levels above the heel, fill layers and `below_top` scale with it."""
        factor = height / self.wall.height
        return self.replace(
            wall=self.wall.at_height(height), fill=self.fill.scaled(factor), water=self.water.scaled(factor)
        )
