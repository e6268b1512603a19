"""A whole design code. Its load cases take a limit for each check of the table."""

from typing import Any, Self

from pydantic import Field, create_model, field_validator, model_validator

from wallquake.analysis.design_check.codes.rules import (
    GROUNDS,
    Approach,
    Base,
    Earthquake,
    Factors,
    LiquefactionRules,
    MovementRules,
    Rules,
    SectionRules,
)
from wallquake.analysis.design_check.definition import Rule
from wallquake.analysis.design_check.table import CHECKS
from wallquake.models.messages import Message
from wallquake.models.value import Value

_RULES = {check.rule.key: check.rule for check in CHECKS}


def _field(rule: Rule) -> Any:
    if kind := rule.by_ground:
        return tuple[kind, kind, kind, kind] | None, Field(default=None, title=rule.title)  # type: ignore[valid-type]
    return rule.kind | None, Field(default=None, gt=0, title=rule.title)


_Limited: Any = create_model("_Limited", __base__=Factors, **{key: _field(rule) for key, rule in _RULES.items()})


class Loading(_Limited):
    """A load case. It makes the checks whose limits it gives."""

    @field_validator(*(key for key, rule in _RULES.items() if rule.by_ground), mode="before")
    @classmethod
    def _by_ground(cls, given: Any) -> Any:
        if isinstance(given, list | tuple) and len(given) != len(GROUNDS):
            raise ValueError(Message("code.one_or_four", names=[*GROUNDS]))
        return (given,) * len(GROUNDS) if isinstance(given, int | float) else given

    @model_validator(mode="after")
    def _checks_something(self) -> Self:
        if not any(getattr(self, key) for key in _RULES):
            raise ValueError(Message("code.checks_nothing", choices=[*_RULES]))
        return self


class Code(Value):
    name: str = "custom"
    title: str = Field(min_length=1, max_length=300)
    documents: tuple[str, ...] = ()  # how the sources of its own rules begin
    approach: Approach | None = Field(default=None, title="Design approach")
    earthquake: Earthquake
    base: Base = Base()
    section: SectionRules = SectionRules()
    static: tuple[Loading, ...] = Field(min_length=1, max_length=20)
    seismic: tuple[Loading, ...] = Field(min_length=1, max_length=20)
    liquefaction: LiquefactionRules = LiquefactionRules()
    movement: MovementRules

    @model_validator(mode="after")
    def _has_approach(self) -> Self:
        if self.approach and not any(self.approach in each.approaches for each in (*self.static, *self.seismic)):
            raise ValueError(Message("code.no_such_approach", name=self.name, approach=self.approach))
        return self

    def in_force(self, shaken: bool) -> Self:
        """With the load cases of its approach alone. Unshaken, a seismic one would only be another approach's."""

        def chosen(loadings: tuple[Loading, ...]) -> tuple[Loading, ...]:
            return tuple(
                each for each in loadings if not each.approaches or (self.approach or "none") in each.approaches
            )

        seismic = chosen(self.seismic) if shaken or not self.approach else ()
        return self.model_copy(update={"static": chosen(self.static), "seismic": seismic})

    @property
    def tables(self) -> list[Rules]:
        return [self.earthquake, self.base, self.section, *self.static, *self.seismic, self.liquefaction, self.movement]
