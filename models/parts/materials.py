"""Linear elastic, Mohr-Coulomb and hysteretic materials."""

import math
from itertools import pairwise
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator
from pydantic.fields import FieldInfo

from wallquake.models.messages import Message
from wallquake.models.notation import converted
from wallquake.models.value import GRAVITY, Point, Value

SoilModel = Literal["mohr_coulomb", "hysteretic"]
_CURVE_FORMS = ("plasticity_index", "reference_strain", "curve")
HYSTERETIC_KEYS = (*_CURVE_FORMS, "ocr", "reference_pressure", "pressure_exponent", "min_damping")
LIQUEFACTION_KEYS = ("n1_60", "fines", "spt", "clay")
_CLAY_COHESION, _CLAY_PLASTICITY = 10.0, 18.0  # kPa and %: a soil above either is taken not to liquefy
_STIFF_UNTIL = 0.02  # no soil keeps half of its stiffness beyond this strain


class Material(Value):
    """Elastic, and perfectly plastic by Mohr-Coulomb where `phi` is given. Stiffness is `young_mpa` or `vs`.

    A hysteretic soil has that stiffness at small strain only, and softens along a curve on its way to the strength.
    """

    density: float = Field(gt=0, title="Density, kg/m3")
    saturated_density: float | None = Field(
        default=None, ge=1050, le=20_000, title="Saturated density, kg/m3", description="under water"
    )
    young_mpa: float | None = Field(default=None, gt=0, title="Young's modulus, MPa")
    vs: float | None = Field(default=None, gt=0, title="Shear-wave velocity, m/s")
    poisson: float = Field(ge=0, le=0.49, title="Poisson's ratio")
    phi: float | None = Field(default=None, ge=0, le=60, title="Friction angle, degrees", description="none if elastic")
    cohesion: float = Field(default=0.0, ge=0, title="Cohesion, kPa")
    dilation: float = Field(default=0.0, ge=0, title="Dilation angle, degrees")
    model: SoilModel = Field(
        default="mohr_coulomb", title="Soil model", description="hysteretic soil takes the small-strain stiffness"
    )
    plasticity_index: float | None = Field(
        default=None, ge=0, le=200, title="Plasticity index, %", description="for Darendeli's curve; 0 if left out"
    )
    ocr: float | None = Field(
        default=None, ge=1, le=50, title="Overconsolidation ratio", description="with plasticity_index; 1 if left out"
    )
    reference_strain: float | None = Field(
        default=None, ge=1e-5, title="Reference strain", description="at which G/G0 is one half; a fraction, not %"
    )
    curve: tuple[Point, ...] | None = Field(
        default=None, min_length=2, max_length=500, title="Modulus curve", description="strain (a fraction) and G/G0"
    )
    reference_pressure: float | None = Field(
        default=None,
        ge=5,
        le=5000,
        title="Reference pressure, kPa",
        description="mean effective stress at which the stiffness holds; it is the same at all depths if left out",
    )
    pressure_exponent: float | None = Field(
        default=None, ge=0, le=1, title="Pressure exponent", description="of the stiffness's growth; 0.5 if left out"
    )
    min_damping: float | None = Field(
        default=None, ge=0, le=0.2, title="Small-strain damping ratio", description="Darendeli's if left out"
    )
    n1_60: float | None = Field(
        default=None,
        ge=0,
        le=80,
        title="Corrected count (N1)60",
        description="for energy and depth; not that of the log",
    )
    fines: float | None = Field(default=None, ge=0, le=100, title="Fines, %", description="finer than 0.075 mm")
    spt: float | None = Field(
        default=None, ge=0, le=150, title="Raw blow count N", description="as on the log, with no correction"
    )
    clay: float | None = Field(
        default=None, ge=0, le=100, title="Clay in a silt, %", description="finer than 0.005 mm; none for a sand"
    )

    other_forms: ClassVar = {
        "unit_weight": FieldInfo(annotation=float, title="Unit weight, kN/m3"),
        "saturated_unit_weight": FieldInfo(
            annotation=float, title="Saturated unit weight, kN/m3", description="under water"
        ),
    }

    @model_validator(mode="before")
    @classmethod
    def _weights(cls, given: Any) -> Any:
        return converted(given, *Material.other_forms) if isinstance(given, dict) else given

    @field_validator("model", mode="before")
    @classmethod
    def _any_spelling(cls, given: Any) -> Any:
        return _model_name(given)

    @field_validator("fines", "clay")
    @classmethod
    def _in_percent(cls, share: float | None) -> float | None:
        if share and share < 1:
            raise ValueError(Message("soil.not_percent", share=share, percent=100 * share))
        return share

    @field_validator("curve")
    @classmethod
    def _softening(cls, curve: tuple[Point, ...] | None) -> tuple[Point, ...] | None:
        if curve is None:
            return None
        for (before, higher), (strain, ratio) in pairwise(curve):
            if not 0 <= before < strain:
                raise ValueError(Message("soil.curve_order", strain=strain, before=before))
            if ratio > higher:
                raise ValueError(Message("soil.curve_rises", ratio=ratio, strain=strain))
        if not (0.9 <= curve[0][1] <= 1 and curve[-1][1] > 0):
            raise ValueError(Message("soil.curve_range", first=curve[0][1], last=curve[-1][1]))
        if curve[-1][0] >= 1 or any(strain > _STIFF_UNTIL and 0.5 < ratio < 1 for strain, ratio in curve):
            raise ValueError(Message("soil.curve_percent", strain=curve[-1][0]))
        return curve

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.young_mpa is None) == (self.vs is None):
            raise ValueError(Message("soil.one_stiffness"))
        if not 100 <= self.density <= 20_000:
            raise ValueError(Message("soil.density_unit", density=self.density))
        if self.saturated_mass_density < self.mass_density:
            raise ValueError(Message("soil.buoyant_density"))
        if self.young_mpa is not None and self.young_mpa > 500_000:
            raise ValueError(Message("soil.modulus_unit", young_mpa=self.young_mpa))
        if self.shear_velocity < 5 or self.shear_velocity > 20_000:
            raise ValueError(Message("soil.odd_speed", vs=self.shear_velocity))
        if self.phi is None:
            if self.cohesion or self.dilation:
                raise ValueError(Message("soil.needs_phi"))
        elif self.dilation > self.phi:
            raise ValueError(Message("soil.dilation", dilation=self.dilation, phi=self.phi))
        elif self.phi == 0 and self.cohesion == 0:
            raise ValueError(Message("soil.no_strength"))
        return self

    @model_validator(mode="after")
    def _one_curve(self) -> Self:
        given = [key for key in HYSTERETIC_KEYS if getattr(self, key) is not None]
        if not self.is_hysteretic:
            if given:
                raise ValueError(Message("soil.hysteretic_key", key=given[0]))
            return self
        if self.phi is None:
            raise ValueError(Message("soil.hysteretic_strength"))
        if len(forms := [key for key in given if key in _CURVE_FORMS]) > 1:
            raise ValueError(Message("soil.two_curves", first=forms[0], second=forms[1]))
        if (strain := self.reference_strain or 0) > _STIFF_UNTIL:
            raise ValueError(Message("soil.strain_percent", strain=strain))
        for key, needed in (("ocr", "plasticity_index"), ("pressure_exponent", "reference_pressure")):
            if key in given and needed not in given:
                raise ValueError(Message("soil.idle_key", key=key, needed=needed))
        return self

    @model_validator(mode="after")
    def _of_a_borehole(self) -> Self:
        if self.phi is None and (given := [key for key in LIQUEFACTION_KEYS if getattr(self, key) is not None]):
            raise ValueError(Message("soil.idle_key", key=given[0], needed="phi"))
        if self.fines is not None and (self.clay or 0) > self.fines:
            raise ValueError(Message("soil.clay_over_fines", clay=self.clay, fines=self.fines))
        return self

    @property
    def may_liquefy(self) -> bool:
        """Where it is saturated. A blow count says that it is granular, whatever its cohesion."""
        granular = self.cohesion <= _CLAY_COHESION or (self.n1_60, self.spt) != (None, None)
        return bool(self.phi) and granular and (self.plasticity_index or 0) <= _CLAY_PLASTICITY

    @property
    def is_hysteretic(self) -> bool:
        return self.model == "hysteretic"

    @property
    def mass_density(self) -> float:
        """t/m3, the unit of mass that goes with kN and m."""
        return self.density / 1000

    @property
    def saturated_mass_density(self) -> float:
        """t/m3 below the water table; `density` serves where no saturated one is given."""
        return (self.saturated_density or self.density) / 1000

    def shear_strength(self, stress: float) -> float:
        """In kPa, under this effective normal stress. Unbounded where it is elastic."""
        return math.inf if self.phi is None else self.cohesion + stress * math.tan(math.radians(self.phi))

    @property
    def unit_weight(self) -> float:
        """kN/m3."""
        return self.mass_density * GRAVITY

    @property
    def saturated_unit_weight(self) -> float:
        return self.saturated_mass_density * GRAVITY

    @property
    def shear_modulus(self) -> float:
        """kPa."""
        if self.young_mpa is not None:
            return 1000 * self.young_mpa / (2 * (1 + self.poisson))
        assert self.vs is not None
        return self.mass_density * self.vs**2

    @property
    def lame(self) -> float:
        """Lame's first constant, kPa."""
        return 2 * self.shear_modulus * self.poisson / (1 - 2 * self.poisson)

    @property
    def shear_velocity(self) -> float:
        """m/s."""
        return math.sqrt(self.shear_modulus / self.mass_density)

    @property
    def pressure_velocity(self) -> float:
        """m/s."""
        return math.sqrt((self.lame + 2 * self.shear_modulus) / self.mass_density)


def _model_name(given: Any) -> Any:
    return "_".join(given.casefold().replace("-", " ").split()) if isinstance(given, str) else given


MATERIAL_KEYS = (*Material.model_fields, *Material.other_forms)
CONCRETE = Material(density=2400, young_mpa=30000, poisson=0.2)
FILL = Material(density=1900, young_mpa=35, poisson=0.3, phi=30, cohesion=5, dilation=15)


def over(defaults: Material, given: dict[str, object]) -> dict[str, object]:
    """`given` laid over a material's values. A stiffness or a curve, given in any form, replaces the default's."""
    values, given = (
        {key: getattr(defaults, key) for key in Material.model_fields},
        converted(given, *Material.other_forms),
    )
    if given.get("vs") is not None or given.get("young_mpa") is not None:
        values.update(vs=None, young_mpa=None)
    if any(given.get(key) is not None for key in _CURVE_FORMS):
        values.update(dict.fromkeys(_CURVE_FORMS), ocr=defaults.ocr if "plasticity_index" in given else None)
    if _model_name(given.get("model")) == "mohr_coulomb":
        values.update(dict.fromkeys(HYSTERETIC_KEYS))
    return {**values, **given}
