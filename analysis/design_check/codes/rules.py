"""The tables of a design code: seismic coefficients, factors, the base, sections, and limits on movement."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from wallquake.models.case import Case
from wallquake.models.messages import Label, Message
from wallquake.models.parts.foundation import ground_kind
from wallquake.models.parts.wall_material import STRENGTH_KEYS
from wallquake.models.results.design_check import Mark
from wallquake.models.results.liquefaction import Method
from wallquake.models.value import Value

GROUNDS = (Label("hard rock"), Label("other rock"), Label("good soil"), Label("weak soil"))
OWN_SOURCE = "Given for this check"
_MOSTLY = 0.8
WEAK_VERTICAL = 0.6  # the vertical ratio up to which `weak_kv` holds

Ratio = Annotated[float, Field(gt=0, le=0.5)]
Divisor = Annotated[float, Field(ge=0.1, le=10)]
Approach = Literal[1, 2, 3]
Strength = Annotated[float, Field(gt=0, le=100)]
Spread = Annotated[float, Field(gt=0, le=90)]
Angle = Annotated[float, Field(ge=0, le=90)]


def on_rock(case: Case) -> bool:
    """By the ground down to half a wall height, so that neither a thin pad nor a thin bedding decides."""
    depth = case.wall.height / 2
    return sum(part for layer, part in case.foundation.down_to(depth) if layer.phi is None) >= _MOSTLY * depth


def ground_class(case: Case) -> int:
    """An index into GROUNDS."""
    return ground_kind(on_rock(case), case.foundation.allowable_eccentricity)


class Rules(Value):
    """A table of a code. `sources` has the source and the mark of each key that its file sets."""

    sources: tuple[tuple[str, str, Mark], ...] = ()

    def source(self, key: str) -> tuple[str, Mark]:
        return next(((text, mark) for name, text, mark in self.sources if name == key), ("Not stated", "user"))

    def overridden(self, **changes: Any) -> dict[str, Any]:
        """Its values with the user's own, which are marked as such. None changes nothing."""
        given = {key: value for key, value in changes.items() if value is not None}
        kept = [each for each in self.sources if each[0] not in given]
        return {**dict(self), **given, "sources": [*kept, *((key, OWN_SOURCE, "user") for key in given)]}


class Earthquake(Rules):
    """The defaults put the whole PGA on wall and fill."""

    kh: float = Field(default=1.0, ge=0, le=3, title="kh over the PGA")
    rock_factor: float = Field(default=1.0, ge=0.1, le=3, title="Factor on kh on rock")
    kv: float = Field(default=0.0, ge=0, le=2, title="kv over kh, up and down")
    weak_kv: float | None = Field(default=None, ge=0, le=2, title="kv over kh where the vertical ratio is at most 0.6")
    fill_angles: tuple[Angle, Angle] | None = Field(
        default=None, title="Seismic angle above and below water, degrees per g"
    )
    open_water_kh: float | None = Field(default=None, ge=0, le=3, title="kh over the PGA for the water in front")
    increment_height: float | None = Field(default=None, ge=0, le=1, title="Height of the seismic increment over H")
    least_height: float = Field(default=0.0, ge=0, le=1, title="Least height of the seismic thrust over H")
    wall_friction: float = Field(default=1.0, ge=0, le=1, title="Most wall friction over phi")
    steep_slopes: bool = Field(default=False, title="No root term for a slope above phi less the seismic angle")


class Factors(Rules):
    """Those of a load case, on loads and on strengths."""

    name: str = Field(min_length=1, max_length=100)
    approaches: tuple[Approach | Literal["none"], ...] = ()  # under which it is made; all if empty
    wall: float = Field(default=1.0, gt=0, le=5, title="Factor on the wall's weight")
    soil: float = Field(default=1.0, gt=0, le=5, title="Factor on the weight of soil on the wall")
    thrust: float = Field(default=1.0, gt=0, le=5, title="Factor on the earth thrust")
    surcharge: float = Field(default=1.0, ge=0, le=5, title="Factor on the surcharge")
    water: float = Field(default=1.0, gt=0, le=5, title="Factor on the water's pressure")
    inertia: float = Field(default=1.0, ge=0, le=5, title="Factor on the inertia of the wall and its soil")
    friction: Divisor = Field(default=1.0, title="Divisor of tan phi")
    cohesion: Divisor = Field(default=1.0, title="Divisor of cohesion")
    undrained: Divisor = Field(default=1.0, title="Divisor of undrained strength")
    passive: Divisor | None = Field(default=None, title="Least factor on passive resistance")


class Base(Rules):
    """What holds the wall at its foot."""

    bearing_method: Literal["eurocode", "vesic", "meyerhof"] = Field(default="vesic", title="Bearing capacity factors")
    depth_factors: bool = Field(default=False, title="Depth factors in the bearing capacity")
    heel_pressure: float = Field(default=1.0, ge=1, le=3, title="Allowable pressure at the heel over that at the toe")
    uniform_on_soil: bool = Field(default=False, title="Pressure on soil is uniform over B - 2e")
    foundation_eccentricity: bool = Field(default=False, title="The foundation's allowable e/B holds too")
    toward_heel: bool = Field(default=True, title="The limit on e/B holds toward the heel too")
    base_adhesion: float = Field(default=0.0, ge=0, le=5000, title="Adhesion under the base, kPa")
    passive_share: float = Field(default=0.0, ge=0, le=1, title="Share of the passive resistance")
    front_soil: Literal["fill", "foundation"] = Field(default="fill", title="Soil in front of the wall")
    toe_soil: bool = Field(default=False, title="The soil over the toe counts as weight")
    drained_cohesion: bool = Field(default=False, title="Drained cohesion and adhesion count in sliding")
    friction_with_adhesion: bool = Field(default=False, title="Friction and adhesion add up on undrained clay")
    undrained_cap: float | None = Field(
        default=None, gt=0, le=2, title="Most undrained resistance over the normal force"
    )
    excavation: float = Field(
        default=0.0, ge=0, le=1, title="Soil in front that may be dug away, over the retained height"
    )
    most_excavation: float = Field(default=0.5, gt=0, le=12, title="The most that may be dug away, m")
    total_stress: bool = Field(default=False, title="Undrained bearing capacity in total stress")
    usual_heights: tuple[float, float] | None = Field(default=None, title="Usual height on rock and on soil, m")


class SectionRules(Rules):
    """Of plain concrete and masonry. Strengths are design values, one for each grade."""

    grades: tuple[Annotated[int, Field(ge=10, le=99)], ...] = Field(default=(), title="Grades of concrete")
    compressive_mpa: tuple[Strength, ...] = Field(default=(), title="Their compressive strengths, MPa")
    tensile_mpa: tuple[Strength, ...] = Field(default=(), title="Their tensile strengths, MPa")
    shear_mpa: tuple[Strength, ...] = Field(default=(), title="Their shear strengths, MPa")
    stress: Literal["linear", "uniform"] = Field(default="linear", title="Compressive stress across a section")
    axial_weight: float = Field(default=1.0, ge=1, le=3, title="Factor on the stress of the normal force")
    shear: Literal["mean", "eurocode"] = Field(default="mean", title="Shear on a section of concrete")
    masonry_friction: float = Field(default=0.0, ge=0, le=1, title="Friction in the joints of masonry")
    slab_bending: float = Field(default=1.0, gt=0, le=2, title="Share of the tensile strength that a slab may use")
    step_spread: tuple[Spread, Spread] | None = Field(
        default=None, title="Most spread of a toe step in concrete and in masonry, degrees"
    )

    @model_validator(mode="after")
    def _one_for_each_grade(self) -> Self:
        for key in STRENGTH_KEYS:
            if len(getattr(self, key)) != len(self.grades):
                raise ValueError(Message("code.one_for_each_grade", key=key, count=len(self.grades)))
        return self


class LiquefactionRules(Rules):
    """With no method it is listed as not checked."""

    method: Method | None = Field(default=None, title="Method for liquefaction")
    factor: float = Field(default=1.0, ge=1, le=5, title="Least factor against liquefaction")
    after: float = Field(default=1.1, ge=0.1, le=20, title="Least factor after liquefaction")
    kh: float | None = Field(default=None, ge=0, le=3, title="kh over the PGA where the ground liquefies")


class MovementRules(Rules):
    """The displacement is held to the least of the limits that are given."""

    spectrum: Literal["gb50011", "gb50111", "eurocode8", "aashto"] = Field(default="gb50011", title="Design spectrum")
    waves: int = Field(default=7, ge=1, le=1000, title="Artificial waves")
    mean_from: int = Field(default=7, ge=1, title="Motions from which the mean is checked, and not the worst")
    least_motions: int = Field(default=3, ge=1, title="Fewest motions")
    least_spectrum: float = Field(default=0.9, gt=0, le=2, title="Least mean spectrum over the design spectrum")
    displacement: float | None = Field(default=None, gt=0, le=0.5, title="Largest displacement over H")
    displacement_m: float | None = Field(default=None, gt=0, le=5, title="Largest displacement, m")
    displacement_per_g: float | None = Field(default=None, gt=0, le=5, title="Largest displacement over the PGA, m/g")
    residual_tilt: float | None = Field(default=None, gt=0, le=0.5, title="Largest residual tilt")

    @model_validator(mode="after")
    def _has_limit(self) -> Self:
        if not (self.displacement or self.displacement_m or self.displacement_per_g):
            raise ValueError(Message("code.no_displacement_limit"))
        return self
