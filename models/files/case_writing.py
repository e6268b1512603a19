"""A case as a case file, which reads back as that same case."""

import os
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any

import tomlkit
from pydantic import BaseModel, ValidationError

from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.toml import FORMAT_VERSION
from wallquake.models.messages import Message
from wallquake.models.notation import shortest

_HEADING = "A wallquake case, in m, kPa and degrees. A key that is left out takes its default, or its preset's value."
_ALWAYS = {"height", "density", "phi", "cohesion"}  # what a reader looks for, even at its default


def case_text(case: Case, folder: Path | None = None) -> str:
    """TOML for a file in `folder`, from which its records are then found. With no folder, paths stay as they are."""
    document = tomlkit.document()
    document.add(tomlkit.comment(_HEADING))
    document.add("format_version", tomlkit.item(FORMAT_VERSION))
    document.update(_as_written(case_tables(case), folder))
    return tomlkit.dumps(document)


def case_tables(case: Case, kept: Collection[str] = _ALWAYS) -> dict[str, Any]:
    """The fewest keys that give this case. Each one is dropped only once the case is seen to be the same without it."""
    tables = case.model_dump(exclude_none=True)

    def same(name: str, table: Any) -> bool:
        try:
            return getattr(Case.model_validate({**tables, name: table}), name) == getattr(case, name)
        except ValidationError:
            return False

    for name, part in case:
        if not isinstance(part, BaseModel):
            continue
        preset = {"preset": str(getattr(part, "name", "")).removesuffix(" (modified)"), **tables[name]}
        table = preset if same(name, preset) else tables[name]
        if not same(name, table):
            raise InputError(Message("case.unwritable", name=name))
        tables[name] = _fewest(table, partial(same, name), {"preset", *kept})
    return {
        name: shortest(table) for name, table in tables.items() if table or getattr(Case(), name) != getattr(case, name)
    }


def _fewest(table: dict[str, Any], same: Callable[[dict[str, Any]], bool], kept: Collection[str]) -> dict[str, Any]:
    def with_inner(key: str, inner: dict[str, Any]) -> bool:
        return same({**table, key: inner})

    for key in sorted(table.keys() - {*kept}, key=lambda key: (key == "name", key)):  # a name follows the rest
        if same(fewer := {other: value for other, value in table.items() if other != key}):
            table = fewer
        elif isinstance(table[key], dict):
            table = {**table, key: _fewest(table[key], partial(with_inner, key), ())}
    return table


def _as_written(value: Any, folder: Path | None) -> Any:
    if isinstance(value, dict):
        return {key: _as_written(item, folder) for key, item in value.items() if item != {}}
    if isinstance(value, tuple | list):
        return [_as_written(item, folder) for item in value]
    if not isinstance(value, Path):
        return value
    try:
        return (Path(os.path.relpath(value.resolve(), folder.resolve())) if folder else value).as_posix()
    except ValueError:  # on another drive
        return value.resolve().as_posix()
