"""Whose wall it is, for the report."""

import datetime
from typing import Any

from pydantic import Field, field_validator

from wallquake.models.value import Value


def _text(title: str) -> Any:
    return Field(default="", max_length=200, title=title)


class Project(Value):
    title: str = _text("Project")
    number: str = _text("Project number")
    firm: str = _text("Firm")
    designer: str = _text("Prepared by")
    checker: str = _text("Checked by")
    approver: str = _text("Approved by")
    date: str = _text("Date")

    @field_validator("number", "date", mode="before")
    @classmethod
    def _as_text(cls, given: Any) -> Any:
        return str(given) if isinstance(given, datetime.date) or type(given) is int else given
