"""The limits that a wall is checked against."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from wallquake.models.messages import Label, Message
from wallquake.models.value import Value

PRESETS: dict[str, dict[str, Any]] = {
    "railway": {},
    "paper": {"ko": 1.1, "eccentricity_on_rock": False, "displacement": None},
    "movement": {"kc": None, "ko": None, "foundation_limits": False},
}
PRESET_TITLES = {
    "railway": Label("Railway limits at the worst instant"),
    "paper": Label("The paper's limits"),
    "movement": Label("Movement alone"),
}
USUAL_DISPLACEMENT = 0.015


def preset_label(name: str) -> str:
    """In English it is the name. `railway` is a code too, and `movement` a situation, so it has a code of its own."""
    return {"railway": Message("criteria.railway"), "paper": Message("criteria.paper")}.get(
        name, Message("criteria.movement")
    )


class Criteria(Value):
    """Built from a preset's name, or from `preset` with overrides. A limit that is given is always checked."""

    preset: Literal["railway", "paper", "movement"] = Field(default="railway", title="Criteria")
    name: str = Field(default="railway", min_length=1, max_length=200, title="Name")
    kc: float | None = Field(default=1.1, gt=0, title="Least Kc", description="factor against sliding")
    ko: float | None = Field(default=1.3, gt=0, title="Least Ko", description="factor against overturning")
    eccentricity: float | None = Field(
        default=None, gt=0, le=0.5, title="Largest e/B", description="the foundation's if left out"
    )
    eccentricity_on_rock: bool = Field(
        default=True, title="Check e/B on rock", description="whether the foundation's e/B holds on rock too"
    )
    pressure: float | None = Field(
        default=None, gt=0, title="Largest edge pressure, kPa", description="the foundation's if left out"
    )
    tilt: float = Field(default=0.01, gt=0, title="Largest peak tilt")
    residual_tilt: float = Field(default=0.002, gt=0, title="Largest residual tilt")
    displacement: float | None = Field(
        default=USUAL_DISPLACEMENT, gt=0, title="Largest displacement", description="permanent, over the height"
    )
    foundation_limits: bool = Field(
        default=True, title="Use the foundation's limits", description="whether its e/B and pressure are checked"
    )

    @model_validator(mode="before")
    @classmethod
    def _expand(cls, given: Any) -> Any:
        given = {"preset": given} if isinstance(given, str) else given
        if not isinstance(given, dict):
            return given
        values = {key: value for key, value in given.items() if key != "preset"}
        name = str(given.get("preset", "railway")).strip().casefold()
        if name not in PRESETS:
            raise ValueError(Message("criteria.unknown", given=given["preset"], choices=[*PRESETS]))
        return {"preset": name, "name": f"{name} (modified)" if values else name, **PRESETS[name], **values}

    @field_validator("displacement")
    @classmethod
    def _a_share(cls, share: float | None) -> float | None:
        if share is not None and share > 1:
            raise ValueError(Message("criteria.not_a_share", share=share))
        return share

    @classmethod
    def presets(cls) -> dict[str, Self]:
        return {name: cls.model_validate(name) for name in PRESETS}

    @property
    def own_limits(self) -> dict[str, Any]:
        """The keys in which it differs from its preset."""
        preset = self.model_validate(self.preset)
        return {key: value for key, value in self if key != "name" and value != getattr(preset, key)}

    @property
    def label(self) -> str:
        """A preset's name is ours to translate, and any other is the user's own."""
        if (name := self.name.removesuffix(" (modified)")) not in PRESETS:
            return self.name
        return preset_label(name) if name == self.name else Label("{preset} (modified)", preset=preset_label(name))

    def overridden(self, criteria: Any) -> Any:
        """What `criteria`, given over these, stand for: a preset's name changes the preset and keeps own limits."""
        return {"preset": criteria, **self.own_limits} if isinstance(criteria, str) else criteria
