"""The ground under the wall: the four foundations of Yang et al. (2023), or the user's own, in layers."""

import difflib
from typing import Any, ClassVar, Self

from pydantic import Field, ModelWrapValidatorHandler, field_validator, model_validator

from wallquake.models.messages import Message
from wallquake.models.notation import as_degrees, refuse_both
from wallquake.models.parts.materials import MATERIAL_KEYS, Material, over
from wallquake.models.value import Value

_SOIL: dict[str, Any] = {"density": 1910, "poisson": 0.3, "phi": 27.2, "cohesion": 24.5, "dilation": 15}
# material, base friction, allowable pressure in kPa, allowable e/B
PRESETS = {
    "hard_rock": (Material(density=2500, young_mpa=30000, poisson=0.2), 0.7, 2400.0, 1 / 3),
    "soft_rock": (Material(density=2500, young_mpa=15000, poisson=0.2), 0.6, 1800.0, 1 / 4),
    "gravel": (Material(young_mpa=100, **_SOIL), 0.5, 1000.0, 1 / 5),
    "sandy_clay": (Material(young_mpa=50, **_SOIL), 0.4, 500.0, 1 / 5),
}
SEISMIC_GAIN = (1.5, 1.4, 1.3, 1.2)  # of the allowable pressure, by `ground_kind` (GB 50111, second-hand)
_SOUND_ROCK = 10.0  # m without soil, for that gain: half of the highest wall
INHERITED = ("base_friction", "allowable_pressure", "allowable_eccentricity")
FRONT_KEYS = ("front_slope", "front_bench", "front_slope_width")
SITE_KEYS = (*FRONT_KEYS, "rock_depth")  # with which a preset is still itself
_CHINESE = {"硬质岩": "hard_rock", "软质岩": "soft_rock", "碎石土": "gravel", "砂质黏土": "sandy_clay"}
_CHINESE |= {"硬質岩": "hard_rock", "軟質岩": "soft_rock", "砂质粘土": "sandy_clay", "砂質黏土": "sandy_clay"}


def preset_name(name: str) -> str:
    """The preset that `name` means, in any letter case, with spaces or hyphens, or in Chinese."""
    key = "_".join(name.casefold().replace("-", " ").split())
    key = _CHINESE.get(key.removesuffix("地基"), key)
    if key not in PRESETS:
        hint = [Message("typo.near", near=near) for near in difflib.get_close_matches(key, PRESETS, n=1)]
        raise ValueError(Message("foundation.unknown", name=name, hint=hint, choices=[*PRESETS]))
    return key


def ground_kind(rock: bool, allowable_eccentricity: float) -> int:
    """Hard rock, other rock, good soil or weak soil, from 0. The allowable e/B tells the better from the poorer."""
    if rock:
        return 0 if allowable_eccentricity >= 0.33 else 1
    return 2 if allowable_eccentricity >= 0.2 else 3


class Layer(Material):
    """A level layer of fill or foundation. The last of either goes on downward, and needs no thickness."""

    thickness: float | None = Field(
        default=None, ge=0.1, le=200, title="Thickness, m", description="the last layer needs none"
    )

    @property
    def material(self) -> Material:
        return Material(**{key: getattr(self, key) for key in Material.model_fields})


def check_stacked(layers: tuple[Layer, ...]) -> None:
    for number, layer in enumerate(layers[:-1], 1):
        if layer.thickness is None:
            raise ValueError(Message("layer.no_thickness", number=number))


def joined(layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
    """The layers, with neighbours of one material made one: they are the same ground, and get the same mesh."""
    strata = [layers[0]]
    for layer in layers[1:]:
        if layer.material == strata[-1].material:
            above = strata.pop().thickness or 0.0
            layer = layer.model_copy(update={"thickness": above + (layer.thickness or 0.0)})
        strata.append(layer)
    return tuple(strata)


def _down_to(layers: tuple[Layer, ...], depth: float) -> list[tuple[Layer, float]]:
    parts = []
    for layer in layers[:-1]:
        parts.append((layer, part := min(depth, layer.thickness or 0.0)))
        depth -= part
    return [(layer, part) for layer, part in (*parts, (layers[-1], depth)) if part > 1e-9]


class Foundation(Value):
    """Built from a preset's name, from `preset` with overrides, from one material's keys, or from `layers`.

    Layers are measured from the heel. The last one's thickness, if given, is how much of it is meshed.
    """

    name: str = Field(default="custom", min_length=1, max_length=200, title="Name")
    base_friction: float = Field(gt=0, le=1.5, title="Base friction", description="coefficient on the foundation")
    static_pressure: float | None = Field(
        default=None, gt=0, title="Static allowable pressure, kPa", description="as a site investigation gives it"
    )
    allowable_pressure: float = Field(
        gt=0, title="Seismic allowable pressure, kPa", description="1.2 to 1.5 times the static one; give either"
    )
    allowable_eccentricity: float = Field(gt=0, le=0.5, title="Allowable e/B")
    layers: tuple[Layer, ...] = Field(min_length=1, max_length=50, title="Layers", description="from the heel down")
    rock_depth: float | None = Field(
        default=None, ge=0.5, le=200, title="Depth of rock, m", description="under the heel; the PGA is then the rock's"
    )
    front_slope: float = Field(
        default=0.0, ge=0, le=70, title="Slope in front, degrees", description="falling away from the wall"
    )
    front_bench: float = Field(default=0.0, ge=0, le=100, title="Bench in front, m", description="from the toe to it")
    front_slope_width: float | None = Field(
        default=None, ge=0.1, le=200, title="Width of that slope, m", description="three times the height if left out"
    )

    derived: ClassVar = {"allowable_pressure": "static_pressure"}
    _as_drawn = field_validator("front_slope", mode="before")(as_degrees)

    @model_validator(mode="wrap")
    @classmethod
    def _seismic_from_static(cls, given: Any, build: ModelWrapValidatorHandler[Self]) -> Self:
        given = cls._expand(given)
        if not isinstance(given, dict) or given.get("static_pressure") is None:
            return build(given)
        found = build(given | {"allowable_pressure": 1.0})
        rock = all(layer.phi is None for layer, _ in found.down_to(_SOUND_ROCK))
        factor = SEISMIC_GAIN[ground_kind(rock, found.allowable_eccentricity)]
        return found.model_copy(update={"allowable_pressure": round(factor * (found.static_pressure or 0.0), 9)})

    @classmethod
    def _expand(cls, given: Any) -> Any:
        given = {"preset": given} if isinstance(given, str) else given
        if not isinstance(given, dict):
            return given
        refuse_both(given, "allowable_pressure", "static_pressure")
        single = {key: value for key, value in given.items() if key in MATERIAL_KEYS}
        values = {key: value for key, value in given.items() if key not in single and key != "preset"}
        if single and "layers" in values:
            raise ValueError(Message("foundation.key_beside_layers", key=next(iter(single))))
        if "preset" not in given:
            return {"layers": [single], **values} if single else values
        name = preset_name(str(given["preset"]))
        material, friction, pressure, eccentricity = PRESETS[name]
        defaults = {
            "name": f"{name} (modified)" if single or values.keys() - set(SITE_KEYS) else name,
            "base_friction": friction,
            "allowable_pressure": pressure,
            "allowable_eccentricity": eccentricity,
            "layers": [over(material, single)],
        }
        return {**defaults, **values}

    @model_validator(mode="after")
    def _stacked(self) -> Self:
        check_stacked(self.layers)
        if not self.front_slope and (idle := [key for key in FRONT_KEYS if getattr(self, key)]):
            raise ValueError(Message("soil.idle_key", key=idle[0], needed="front_slope"))
        return self

    @property
    def stack(self) -> tuple[Layer, ...]:
        """The ground as it lies: the layers down to `rock_depth`, and soft rock under them. Read it, not `layers`."""
        if self.rock_depth is None:
            return self.layers
        *upper, (last, part) = _down_to(self.layers, self.rock_depth)
        if part < 0.1:  # the layer above takes a sliver in
            (last, above), upper = upper[-1], upper[:-1]
            part += above
        rock = Layer(**dict(PRESETS["soft_rock"][0]))
        return *(layer for layer, _ in upper), last.model_copy(update={"thickness": part}), rock

    @property
    def strata(self) -> tuple[Layer, ...]:
        return joined(self.stack)

    def down_to(self, depth: float) -> list[tuple[Layer, float]]:
        """The layers within this depth, each with its thickness there."""
        return _down_to(self.stack, depth)

    @property
    def has_soil(self) -> bool:
        return any(layer.phi is not None for layer in self.stack)

    @property
    def ends_in_soil(self) -> bool:
        return self.stack[-1].phi is not None

    @property
    def is_rock(self) -> bool:
        """Whether the wall's base touches an elastic layer, however thin."""
        return self.layers[0].phi is None
