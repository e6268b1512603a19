"""A case as the form holds it: each soil in one place, and no value that hides behind a preset or another soil."""

from pathlib import Path
from typing import Any

from wallquake.app.uploads import plain_name
from wallquake.models.case import Case
from wallquake.models.files.case_writing import case_tables
from wallquake.models.notation import shortest
from wallquake.models.parts.code_choice import CODES
from wallquake.models.parts.foundation import INHERITED, Layer
from wallquake.models.parts.materials import MATERIAL_KEYS

Table = dict[str, Any]


def editable(case: Case) -> Table:
    """Its files stand by their names alone, to be dropped in."""
    tables = _copied(case_tables(case, kept=()))
    if case.fill.layers:
        tables["fill"] = with_soils(tables["fill"], [soil_keys(layer) for layer in case.fill.layers])
    if "layers" in (foundation := tables.setdefault("foundation", {"preset": case.foundation.name})):
        own = {key: value for key, value in case.foundation if key in ("name", *INHERITED)}
        foundation |= shortest(own) | {"layers": [soil_keys(layer) for layer in case.foundation.layers]}
        foundation.pop("preset", None)
    tables.setdefault("wall", {})["height"] = case.wall.height
    if case.motion.target_pga is not None:
        tables.setdefault("motion", {})["pga"] = case.motion.target_pga
    tables.setdefault("code", {}).setdefault("name", CODES[0])
    tables.setdefault("analysis", {}).setdefault("engine", "native")  # seconds, where OpenSees takes minutes
    return tables


def soil_keys(layer: Layer) -> Table:
    """All that it has, since a key that is left out of the fill would be the standard fill's."""
    strength = set() if layer.phi is None else {"cohesion", "dilation"}
    return _copied(shortest(layer.model_dump(include=strength) | layer.model_dump(exclude_defaults=True)))


def soils_of(fill: Table) -> list[Table]:
    return fill.get("layers") or [{key: value for key, value in fill.items() if key in MATERIAL_KEYS}]


def with_soils(fill: Table, soils: list[Table]) -> Table:
    """One soil is the fill's own, and several are its layers. The last reaches the heel."""
    *upper, last = soils
    last = {key: value for key, value in last.items() if key != "thickness"}
    rest = {key: value for key, value in fill.items() if key not in (*MATERIAL_KEYS, "layers")}
    return rest | ({"layers": [*upper, last]} if upper else last)


def _copied(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _copied(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_copied(item) for item in value]
    return Path(plain_name(value)) if isinstance(value, Path) else value
