"""The entries of a form, read from the models: a new key appears by itself, with its own label and limits."""

import re
import typing
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal

from pydantic import BaseModel
from pydantic.fields import FieldInfo

Place = tuple[str | int, ...]  # from the root to a key, as pydantic locates a fault
Kind = Literal["number", "text", "flag", "choice", "file", "points", "table", "tables"]
_PLAIN: dict[Any, Kind] = {float: "number", int: "number", bool: "flag", Path: "file"}
_SIGNS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}


@dataclass(frozen=True)
class Entry:
    place: Place
    field: FieldInfo

    @property
    def key(self) -> str:
        return str(self.place[-1])

    @property
    def label(self) -> str:
        return self.field.title or self.key.replace("_", " ").capitalize()

    @property
    def holds(self) -> Any:
        """Its type, leaving None aside."""
        kind = self.field.annotation
        if typing.get_origin(kind) in (UnionType, typing.Union):
            return next(part for part in typing.get_args(kind) if part is not NoneType)
        return kind

    @property
    def model(self) -> type[BaseModel] | None:
        """Of a table, or of each in a list of tables."""
        kinds = (self.holds, *typing.get_args(self.holds))
        return next((kind for kind in kinds if isinstance(kind, type) and issubclass(kind, BaseModel)), None)

    @property
    def kind(self) -> Kind:
        if self.model:
            return "table" if self.model is self.holds else "tables"
        if any(typing.get_origin(part) is tuple for part in typing.get_args(self.holds)):
            return "points"
        return "choice" if typing.get_origin(self.holds) is Literal else _PLAIN.get(self.holds, "text")

    @property
    def choices(self) -> tuple[Any, ...]:
        return typing.get_args(self.holds)

    @property
    def limits(self) -> str:
        """Such as `≥ 2, ≤ 12`."""
        found = {key: getattr(rule, key) for rule in self.field.metadata for key in _SIGNS if hasattr(rule, key)}
        return ", ".join(f"{sign} {found[key]:g}" for key, sign in _SIGNS.items() if key in found)

    def parsed(self, text: str) -> Any:
        """What was typed, as a case file would hold it. What cannot be read stays text, for the model to refuse."""
        if self.holds is str or not text.strip():
            return text.strip() or None
        plain = unicodedata.normalize("NFKC", text).replace("。", ".").replace("−", "-").strip()
        try:
            if self.kind == "points":
                return [[*map(float, re.split(r"[,\s]+", line.strip()))] for line in plain.splitlines() if line.strip()]
            return self.holds(plain) if self.kind == "number" else plain
        except ValueError:
            return plain


def entries(model: type[BaseModel], place: Place = ()) -> list[Entry]:
    return [Entry((*place, key), field) for key, field in _fields(model).items()]


def _fields(model: type[BaseModel]) -> dict[str, FieldInfo]:
    return model.model_fields | getattr(model, "other_forms", {})


def every_entry(model: type[BaseModel], place: Place = ()) -> Iterator[Entry]:
    """With those of the tables inside it."""
    for entry in entries(model, place):
        yield entry
        if entry.model:
            yield from every_entry(entry.model, entry.place)


def entry_at(model: type[BaseModel], place: Place) -> Entry | None:
    """The innermost entry that holds this place."""
    found = None
    for depth, key in enumerate(place, 1):
        table = found.model if found else model
        if table and key in _fields(table):
            found = Entry(place[:depth], _fields(table)[str(key)])
    return found


def typed(value: Any) -> str:
    """A value as one would type it."""
    if isinstance(value, list | tuple):
        return ("\n" if value and isinstance(value[0], list | tuple) else ", ").join(map(typed, value))
    return "" if value is None else str(value).removesuffix(".0") if isinstance(value, float) else str(value)
