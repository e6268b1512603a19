"""What the wall is made of: concrete of a grade, or masonry of given strengths."""

import re
import unicodedata
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from wallquake.models.messages import Label, Message
from wallquake.models.parts.materials import CONCRETE, Material, over

USUAL_GRADE = 25
STRENGTH_KEYS = ("compressive_mpa", "tensile_mpa", "shear_mpa")
_GRADE = re.compile(r"C([1-9]\d)(/\d{2,3})?")
_OF_MASONRY = Label("of masonry: the value that your code allows")


class WallMaterial(Material):
    """The code gives a grade's strengths. Those given here are design values, and get no further factor."""

    grade: str | None = Field(default=None, title="Concrete grade", description="C25 if left out")
    compressive_mpa: float | None = Field(
        default=None, ge=0.01, le=100, title="Compressive strength, MPa", description=_OF_MASONRY
    )
    tensile_mpa: float | None = Field(default=None, ge=0, le=10, title="Tensile strength, MPa", description=_OF_MASONRY)
    shear_mpa: float | None = Field(default=None, ge=0, le=10, title="Shear strength, MPa", description=_OF_MASONRY)

    @model_validator(mode="before")
    @classmethod
    def _over_concrete(cls, given: Any) -> Any:
        return over(CONCRETE, dict(given)) if isinstance(given, dict | Material) else given

    @field_validator("grade", mode="before")
    @classmethod
    def _as_named(cls, given: Any) -> Any:
        name = "".join(unicodedata.normalize("NFKC", str(given)).upper().split())
        if given is not None and not _GRADE.fullmatch(name):
            raise ValueError(Message("wall.unknown_grade", grade=str(given)))
        return given and name

    @model_validator(mode="after")
    def _one_strength(self) -> Self:
        given = [key for key in STRENGTH_KEYS if getattr(self, key) is not None]
        if given and self.grade:
            raise ValueError(Message("wall.two_strengths", key=given[0]))
        if given and (missing := [key for key in STRENGTH_KEYS if key not in given]):
            raise ValueError(Message("wall.strength_missing", key=missing[0]))
        return self

    @property
    def is_masonry(self) -> bool:
        return self.compressive_mpa is not None

    @property
    def grade_number(self) -> int:
        """The 25 of C25, and of C25/30."""
        return int(self.grade[1:3]) if self.grade else USUAL_GRADE
