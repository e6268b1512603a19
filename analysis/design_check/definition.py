"""What a check is: what it is given, what it finds, and the rule that limits it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from wallquake.analysis.closed_form.slope.ground_model import Actions
from wallquake.analysis.design_check.codes.rules import Base, Factors, MovementRules, SectionRules, ground_class
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.forces import SeismicAction, coefficients
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.analysis.design_check.rigid_body.placing import ON, Placing
from wallquake.analysis.design_check.strength.cuts import above
from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Message
from wallquake.models.parts.code_choice import Limits
from wallquake.models.results.design_check import Mark, MovementResult
from wallquake.models.results.slip_surface import GlobalStability
from wallquake.models.results.working import Step


@dataclass(frozen=True, eq=False)
class Trial:
    """The wall under one load case of a code."""

    case: Case
    body: RigidBody | NoSolutionError
    base: Base
    factors: Factors
    action: SeismicAction | None  # None in the static situation
    placing: Placing = ON
    section: SectionRules = field(default_factory=SectionRules)
    thorough: bool = True  # else the wall is cut at its corners alone
    _cuts: dict[float, Loads] = field(default_factory=dict)

    @property
    def own_limits(self) -> Limits:
        return self.case.code.seismic if self.action else self.case.code.static

    @cached_property
    def loads(self) -> Loads:
        """NoSolutionError where the thrust has no value."""
        if isinstance(self.body, NoSolutionError):
            raise self.body
        return Loads(self.body, self.factors, self.action, placing=self.placing)

    def above(self, level: float) -> Loads:
        """The loads on the part of the wall above a level."""
        if isinstance(self.body, NoSolutionError):
            raise self.body
        if level not in self._cuts:
            self._cuts[level] = Loads(above(self.body, level), self.factors, self.action, placing=self.placing)
        return self._cuts[level]

    @property
    def on_slope(self) -> Actions:
        factors, strengths = self.factors, (self.factors.friction, self.factors.cohesion, self.factors.undrained)
        strips = tuple(
            factors.surcharge * (n not in self.placing.absent) if strip.live else 1.0
            for n, strip in enumerate(self.case.fill.loads, 1)
        )
        return Actions(
            *coefficients(self.case, self.action), strengths, factors.surcharge * self.placing.behind, strips
        )


class Rule(NamedTuple):
    """The key by which a load case of a code file sets a check's limit."""

    key: str
    title: str
    by_ground: Any = None  # where it has a value for each class of ground, the type of those values
    otherwise: str = ""  # the key that stands in where this one is left out
    kind: Any = float

    def own_limit(self, limits: Limits, factors: Factors) -> float | None:
        """The user's own, which takes the place of the code's."""
        keys = self.key, self.otherwise * (not getattr(factors, self.key, None))
        return next(filter(None, (getattr(limits, key, None) for key in keys)), None)

    def key_in(self, factors: Factors) -> str:
        """Empty where the load case sets no limit."""
        return next((key for key in (self.key, self.otherwise) if getattr(factors, key, None)), "")


class Limit(NamedTuple):
    value: float
    source: str
    mark: Mark


class Finding(NamedTuple):
    steps: tuple[Step, ...]  # the last two are the value and the limit; with none, `note` says why it does not apply
    note: str = ""
    slip: GlobalStability | None = None
    warnings: tuple[Message, ...] = ()
    level: float | None = None  # at which the wall's own strength is checked
    loads: Loads | None = None  # on the part above that level, where the steps go on from those

    @classmethod
    def of_slips(cls, found: GlobalStability, limit: float) -> "Finding":
        if found.factor is None:
            return cls((), found.note)
        steps = Step("F", found.factor, "", "Least factor of safety"), Step("F_lim", limit, "", "Limit")
        return cls(steps, found.note, found, found.warnings)


def as_stated(rule: Rule, trial: Trial) -> Limit:
    stated = getattr(trial.factors, key := rule.key_in(trial.factors))
    value = stated[ground_class(trial.case)] if rule.by_ground else stated
    return Limit(value, *trial.factors.source(key))


@dataclass(frozen=True)
class Check:
    """A static and seismic check. It is made under each load case that sets its rule."""

    name: str
    title: str
    rule: Rule
    work: Callable[[Trial, float], Finding]  # is given the limit. NoSolutionError fails the check
    at_least: bool = True  # whether the value must reach the limit; else it must stay under it
    unit: str = ""
    limit: Callable[[Rule, Trial], Limit] = as_stated
    exemption: Callable[[Case], str] = lambda case: ""  # why it does not apply to this case
    searches: bool = False  # for a slip surface, which is slow and does not use the loads on the wall
    concerns: Callable[[Case], bool] = lambda case: True  # else the case lacks the part, and it is not even listed
    of_strength: bool = False  # of the wall itself


@dataclass(frozen=True)
class MovementCheck:
    """A check of the time histories."""

    name: str
    title: str
    work: Callable[[MovementResult, MovementRules, Case], tuple[str, Finding] | None]  # with the key of its rule
