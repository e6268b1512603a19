"""A whole design code. Its load cases take a limit for each check of the table."""

from typing import Any, Self

from pydantic import Field, create_model, field_validator, model_validator

from wallquake.analysis.design_check.codes.rules import GROUNDS, Base, Earthquake, Factors, MovementRules, Rules
from wallquake.analysis.design_check.definition import Rule
from wallquake.analysis.design_check.table import CHECKS
from wallquake.models.messages import Message
from wallquake.models.value import Value

_RULES = {check.rule.key: check.rule for check in CHECKS}


def _field(rule: Rule) -> Any:
    if kind := rule.by_ground:
        return tuple[kind, kind, kind, kind] | None, Field(default=None, title=rule.title)  # type: ignore[valid-type]
    return float | None, Field(default=None, gt=0, title=rule.title)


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
    earthquake: Earthquake
    base: Base = Base()
    static: tuple[Loading, ...] = Field(min_length=1, max_length=20)
    seismic: tuple[Loading, ...] = Field(min_length=1, max_length=20)
    movement: MovementRules

    @property
    def tables(self) -> list[Rules]:
        return [self.earthquake, self.base, *self.static, *self.seismic, self.movement]
