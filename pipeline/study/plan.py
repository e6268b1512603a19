"""A study: which cases to run, and how to judge them."""

import math
from collections.abc import Iterator, Set
from numbers import Integral
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from wallquake.analysis.design_check.basis import following_its_code
from wallquake.models.case import Case
from wallquake.models.earthquake.gathering import each_record
from wallquake.models.errors import InputError
from wallquake.models.files.case_file import make_case
from wallquake.models.files.faults import explained
from wallquake.models.files.toml import read_toml, validate
from wallquake.models.messages import Message
from wallquake.models.notation import refuse_both
from wallquake.models.parts.criteria import Criteria
from wallquake.models.parts.fill import Fill
from wallquake.models.parts.foundation import Foundation
from wallquake.models.parts.motion import READING_KEYS, RECORD_KEYS, Motion
from wallquake.models.parts.settings import Analysis
from wallquake.models.parts.wall import MAX_HEIGHT, MIN_HEIGHT, Wall
from wallquake.models.parts.water import Water
from wallquake.models.value import Value

MAX_CASES = 20_000
_SHARED = ("criteria", "wall", "fill", "water", "analysis")


def as_list(given: Any) -> list[Any]:
    """A list, array, range, set or generator as a list, None as an empty one, and anything else as a list of one."""
    given = given.tolist() if hasattr(given, "tolist") else given
    several = isinstance(given, list | tuple | range | Set | Iterator)
    return list(given) if several else [] if given is None else [given]


class Study(Value):
    """Every combination of its lists. The tables are those of a case file, and apply to all cases."""

    name: str = Field(default="Study", max_length=200)
    heights: tuple[Annotated[float, Field(ge=MIN_HEIGHT, le=MAX_HEIGHT)], ...] = Field(min_length=1)
    foundations: tuple[Foundation, ...] = Field(min_length=1)
    pgas: tuple[Annotated[float, Field(gt=0)], ...] = Field(min_length=1)
    records: tuple[Motion, ...] = Field(default=(), description="each a path, or a table of the motion's keys")
    waves: int | None = Field(default=None, ge=0, description="artificial ones; one if there are no records")
    polarities: tuple[Literal["normal", "reversed"], ...] = Field(default=("normal",), min_length=1)
    combine: Literal["worst", "mean"] = "worst"
    rock_depth: float | None = Field(default=None, ge=0.5, le=200, description="under each that ends in soil")
    rock_depth_ratio: float | None = Field(default=None, ge=1, le=10, description="the same, in wall heights")
    criteria: Criteria = Criteria()
    wall: Wall = Wall()
    fill: Fill = Case().fill
    motion: Motion = Motion()
    analysis: Analysis = Analysis()
    water: Water = Water()

    @field_validator("heights", "foundations", "pgas", "records", "polarities", mode="before")
    @classmethod
    def _one_or_many(cls, given: Any) -> Any:
        return as_list(given)

    @field_validator("records", mode="before")
    @classmethod
    def _paths(cls, given: Any) -> Any:
        return [{"record": item} if isinstance(item, str | Path) else item for item in as_list(given)]

    @field_validator("polarities", "combine", mode="before")
    @classmethod
    def _any_case(cls, given: Any) -> Any:
        return [str(word).casefold() for word in given] if isinstance(given, list | tuple) else str(given).casefold()

    @field_validator("heights", "pgas", "polarities")
    @classmethod
    def _in_order(cls, values: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(sorted(set(values)))

    @model_validator(mode="after")
    def _runnable(self) -> Self:
        refuse_both(dict(self), "rock_depth", "rock_depth_ratio")
        if self.size > MAX_CASES:
            raise ValueError(Message("study.too_large", size=self.size, max_cases=MAX_CASES))
        if not self.size:
            raise ValueError(Message("study.no_motion"))
        if len({foundation.name for foundation in self.foundations}) < len(self.foundations):
            raise ValueError(Message("study.same_name"))
        if self.motion.record or any(m.pga is not None or m.reverse for m in (self.motion, *self.records)):
            raise ValueError(Message("study.motion_keys"))
        try:
            Motion(pga=self.pgas[-1])
            for height in self.heights:
                self.case(height, self.foundations[0], self.motion)
        except ValidationError as error:
            raise ValueError(explained(Case, error.errors()[0])) from None
        return self

    @property
    def wave_count(self) -> int:
        return int(not self.records) if self.waves is None else self.waves

    @property
    def size(self) -> int:
        lists = (self.heights, self.foundations, self.pgas, self.polarities)
        return math.prod(map(len, lists)) * (len(self.records) + self.wave_count)

    @property
    def motions(self) -> list[Motion]:
        """The records, each over the shared motion table, then the artificial waves with consecutive seeds."""
        own = [record.model_dump(exclude_unset=True) for record in self.records]
        seeds = [{"seed": self.motion.seed + i} for i in range(self.wave_count)]
        return [validate(Motion, {**dict(self.motion), **changes}, "records") for changes in (*own, *seeds)]

    def case(self, height: float, foundation: Foundation, motion: Motion) -> Case:
        analysis = self.analysis.replace(engine=self.analysis.engine or "native", frames=0)
        shared: dict[str, Any] = {key: getattr(self, key) for key in _SHARED} | {"analysis": analysis}
        if foundation.ends_in_soil and (depth := self.rock_depth or (self.rock_depth_ratio or 0) * height):
            foundation = foundation.replace(rock_depth=depth)
        return Case(foundation=foundation, motion=motion, **shared).at_height(height)


def read_study(path: Path) -> Study:
    """Paths in the file are relative to it."""
    tables = read_toml(path)
    study = validate(Study, tables, str(path))
    scales = (study.fill.scaled(2), study.water.scaled(2)) != (study.fill.scaled(1), study.water.scaled(1))
    if scales and not {"height", "outline"} & set(tables.get("wall", ())) and study.heights != (study.wall.height,):
        raise InputError(Message("study.which_wall", path=path))
    return study.replace(records=[record.relative_to(path.parent) for record in study.records])


def gathered(study: Study) -> tuple[Study, tuple[Message, ...]]:
    """With each folder, pattern or zip replaced by its records, and the warnings of what was left out."""
    records, left_out = each_record(study.records)
    return validate(Study, {**dict(study), "records": records}), tuple(left_out)


def check_waves(count: Any) -> None:
    if count is not None and (isinstance(count, bool) or not isinstance(count, Integral) or count < 1):
        raise InputError(Message("study.bad_count", count=repr(count)))


def case_for_many(case: Case | str | Path | None, files: Any, overrides: dict[str, Any]) -> tuple[Case, dict[str, Any]]:
    """The case, and the overrides that say how to read the given `files` and not the case's own record."""
    reading = {key: overrides[key] for key in READING_KEYS if key in overrides and as_list(files)}
    rest = {key: value for key, value in overrides.items() if key not in reading}
    return following_its_code(make_case(case, **rest)), reading


def study_of(case: Case, files: Any, waves: int | None, usual_waves: int, **lists: Any) -> Study:
    """One case under both polarities of the given files and waves; else of its own record, or the usual waves.

    `lists` are keys of a Study, and those that say how to read a record.
    """
    check_waves(waves)
    own = {key: getattr(case.motion, key) for key in RECORD_KEYS}
    reading = {key: value for key in READING_KEYS if (value := lists.pop(key, None)) is not None}
    records = [{"record": file, **reading} for file in as_list(files)]
    if case.motion.record and not records and waves is None:
        records = [{"record": case.motion.record, **own, **reading}]
    unset = {key: Motion.model_fields[key].default for key in own}
    values = {
        "foundations": [case.foundation],
        "records": records,
        "waves": waves if records or waves else usual_waves,
        "polarities": ["normal", "reversed"],
        "motion": case.motion.replace(record=None, pga=None, reverse=False, **unset),
        **{key: getattr(case, key) for key in _SHARED},
    }
    return validate(Study, values | {key: value for key, value in lists.items() if value is not None})
