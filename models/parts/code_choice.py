"""The design code that a case is checked by, with its options and the user's own limits."""

import difflib
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, field_validator

from wallquake.models.messages import Message, joined
from wallquake.models.value import Value

CODES = ("railway", "eurocode", "aashto")
BASE_OPTIONS = ("base_adhesion", "passive_share", "front_soil", "toe_soil")
_ALIASES = {"eurocode8": "eurocode", "ec8": "eurocode"}


def is_file(name: str) -> bool:
    return bool(Path(name).suffix) or len(Path(name.replace("\\", "/")).parts) > 1


def shipped_name(name: str) -> str:
    key = "".join(name.casefold().split())
    if (key := _ALIASES.get(key, key)) not in CODES:
        hint = joined(Message("typo.near", near=near) for near in difflib.get_close_matches(key, CODES, n=1))
        raise ValueError(Message("code.unknown", name=name, hint=hint, choices=[*CODES]))
    return key


def _factor(title: str) -> Any:
    return Field(default=None, ge=0.1, le=20, title=title)


class Limits(Value):
    """Of one situation. Each takes the place of the code's, in every load case that has one."""

    sliding: float | None = _factor("Least factor against sliding")
    overturning: float | None = _factor("Least factor against overturning")
    eccentricity: float | None = Field(default=None, gt=0, le=0.5, title="Largest e/B")
    pressure: float | None = Field(default=None, ge=10, title="Largest base pressure, kPa")
    bearing: float | None = _factor("Least factor on the bearing capacity")
    section_eccentricity: float | None = Field(default=None, gt=0, le=0.5, title="Largest e/B in the wall")
    global_stability: float | None = _factor("Least factor of global stability")
    fill_slope: float | None = _factor("Least factor of the fill's own slope")
    front_slope: float | None = _factor("Least factor of the slope in front")


class SeismicLimits(Limits):
    liquefaction: float | None = Field(default=None, ge=1, le=5, title="Least factor against liquefaction")
    after_liquefaction: float | None = _factor("Least factor after liquefaction")


class MovementLimits(Value):
    displacement_m: float | None = Field(default=None, gt=0, le=5, title="Largest displacement, m")
    residual_tilt: float | None = Field(default=None, gt=0, le=0.5, title="Largest residual tilt")


class CodeChoice(Value):
    """A key that is left out has the code's own value."""

    name: str | Path | None = Field(default=None, title="Design code")
    approach: Literal[1, 2, 3] | None = Field(default=None, title="Design approach", description="for Eurocode")
    base_adhesion: float | None = Field(default=None, ge=0, le=5000, title="Adhesion under the base, kPa")
    passive_share: float | None = Field(default=None, ge=0, le=1, title="Share of the passive resistance")
    front_soil: Literal["fill", "foundation"] | None = Field(default=None, title="Soil in front of the wall")
    toe_soil: bool | None = Field(default=None, title="The soil over the toe counts as weight")
    waves: int | None = Field(
        default=None, ge=1, le=1000, title="Artificial waves", description="how many; they take the place of a record"
    )
    own_spectrum: bool = Field(default=False, title="The motion's spectrum holds, even where it is the default one")
    static: Limits = Field(default=Limits(), title="Static limits")
    seismic: SeismicLimits = Field(default=SeismicLimits(), title="Seismic limits")
    movement: MovementLimits = Field(default=MovementLimits(), title="Limits on movement")

    @field_validator("name", mode="before")
    @classmethod
    def _shipped_or_file(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        return Path(given) if is_file(given) else shipped_name(given)

    @property
    def options(self) -> dict[str, Any]:
        """Those on the base that are given."""
        return {key: value for key in BASE_OPTIONS if (value := getattr(self, key)) is not None}

    def named(self, name: Any) -> dict[str, Any]:
        """Its keys under another code, which has approaches of its own."""
        same = self.name in (None, self._shipped_or_file(name))
        return dict(self) | {"name": name, "approach": self.approach if same else None}

    def relative_to(self, folder: Path) -> Self:
        if not isinstance(self.name, Path):
            return self
        return self.model_copy(update={"name": folder / Path(str(self.name).replace("\\", "/")).expanduser()})
