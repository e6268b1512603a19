"""Changing one key of a case, and what is lost where a whole table is replaced."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.case_writing import case_tables
from wallquake.models.files.toml import read_toml, validate
from wallquake.models.messages import Message
from wallquake.models.notation import other_forms_of
from wallquake.models.parts.materials import MATERIAL_KEYS


def changed(case: Case, changes: Any) -> Case:
    """A key is its path, such as "foundation.layers.2.phi", with layers and strips from 1. None leaves it out."""
    if not isinstance(changes, Mapping):
        raise InputError(Message("case.changes_form"))
    if not changes:
        return case
    tables, paths = case_tables(case), [str(path).casefold().split(".") for path in changes]
    for (*outer, key), value in zip(paths, changes.values(), strict=True):
        table = _table_at(tables, outer)
        if key in MATERIAL_KEYS and len(layers := table.get("layers", ())):
            if len(layers) > 1:
                raise InputError(Message("case.which_layer", table=outer[0], key=key))
            table = layers[0]
        for stale in {key} | {other for other in other_forms_of(key) if [*outer, other] not in paths}:
            table.pop(stale, None)
        table.update({} if value is None else {key: value})
    return validate(Case, tables, "changes")


def _table_at(tables: dict[str, Any], path: list[str]) -> dict[str, Any]:
    found: Any = tables
    for part in path:
        if isinstance(found, dict):
            found = found.setdefault(part, {})
        else:
            found = (
                found[int(part) - 1]
                if isinstance(found, tuple) and part.isdigit() and 0 < int(part) <= len(found)
                else None
            )
    if not isinstance(found, dict):
        raise InputError(Message("case.no_such_table", path=".".join(path)))
    return found


def warn_of_dropped_keys(path: Path, overrides: Mapping[str, Any]) -> None:
    for name, own in read_toml(path).items():
        new = overrides.get(name)
        new = {"preset": new} if name == "foundation" and isinstance(new, str) else new
        if isinstance(own, dict) and isinstance(new, dict):
            given = {*new, *(other for key in new for other in other_forms_of(key))}
            given |= overrides.keys() - Case.model_fields.keys()
            if lost := [key for key in own if key not in given]:
                warnings.warn(Message("case.keys_dropped", table=name, path=path, keys=lost), stacklevel=4)
