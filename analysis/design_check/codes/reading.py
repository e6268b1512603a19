"""Design codes as TOML files. A rule is a bare value, or a table of its value, its source and how sure that is."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, get_args

from wallquake.analysis.design_check.codes.code import Code
from wallquake.analysis.design_check.codes.rules import Rules
from wallquake.models.errors import InputError
from wallquake.models.files.toml import read_toml, validate
from wallquake.models.messages import Message, message_of
from wallquake.models.notation import as_fraction
from wallquake.models.parts.code_choice import CODES, is_file, shipped_name
from wallquake.models.results.design_check import Mark

_NO_RULES = ("name", "approaches")


def shipped_path(name: str) -> Path:
    try:
        key = shipped_name(name)
    except ValueError as error:
        raise InputError(message_of(error)) from None
    return Path(__file__).with_name(f"{key}.toml")


def read_code(code: Code | str | Path) -> Code:
    """A shipped code by its name, or a file. What a copy has changed is marked as the user's, whatever it cites."""
    if isinstance(code, Code):
        return code
    path = Path(code)
    if isinstance(code, str) and not is_file(code):
        return _shipped(shipped_path(code))
    found = _read(path, path.name)
    known = {rule for name in CODES for rule in _rules(read_code(name))}
    cited = {source for _, _, source in known}

    def honest(table: Rules) -> Rules:
        sources = [
            (key, path.name, "user") if text in cited and (key, getattr(table, key), text) not in known else rule
            for rule in table.sources
            for key, text in [rule[:2]]
        ]
        return table.replace(sources=sources)

    tables = {key: honest(getattr(found, key)) for key in ("earthquake", "base", "section", "liquefaction", "movement")}
    found = found.replace(**tables, static=[*map(honest, found.static)], seismic=[*map(honest, found.seismic)])
    changed = any(
        own.title == found.title and own != found.replace(name=own.name, approach=None) for own in map(read_code, CODES)
    )
    return found.replace(title=f"{found.title} (modified)") if changed else found


@cache
def _shipped(path: Path) -> Code:
    return _read(path, path.stem)


def _rules(code: Code) -> Iterator[tuple[str, Any, str]]:
    for table in code.tables:
        yield from ((key, getattr(table, key), source) for key, source, _ in table.sources)


def _read(path: Path, name: str) -> Code:
    data = {"title": path.stem, **read_toml(path), "name": name}
    if "wall" in data or "foundation" in data:
        raise InputError(Message("code.is_case_file", path=path))
    for key, given in data.items():
        if isinstance(given, dict):
            table = _split(given, path, key)
            data[key] = [table] if key in ("static", "seismic") else table
        elif isinstance(given, list):
            tables = enumerate(given, 1)
            data[key] = [_split(each, path, f"{key} {n}") if isinstance(each, dict) else each for n, each in tables]
    return validate(Code, data, str(path))


def _split(table: dict[str, Any], path: Path, place: str) -> dict[str, Any]:
    """The table's values, and their sources beside them. Its own `source` and `mark` serve its bare values."""
    shared = {"source": table.get("source", path.name), "mark": table.get("mark", "user")}
    values, sources = {key: table[key] for key in _NO_RULES if key in table}, []
    for key in [key for key in table if key not in (*_NO_RULES, "source", "mark")]:
        rule = {**shared, **(table[key] if isinstance(table[key], dict) else {"value": table[key]})}
        if set(rule) != {"value", "source", "mark"}:
            raise InputError(Message("code.bad_rule", path=path, place=place, key=key))
        if (mark := str(rule["mark"]).strip().casefold()) not in get_args(Mark):
            choices = ", ".join(get_args(Mark))
            raise InputError(
                Message("code.unknown_mark", path=path, place=place, key=key, mark=rule["mark"], choices=choices)
            )
        values[key] = _number(rule["value"])
        sources.append((key, str(rule["source"]), mark))
    return {**values, "sources": sources}


def _number(value: Any) -> Any:
    """With a fraction such as "1/6" worked out."""
    if isinstance(value, list):
        return [_number(each) for each in value]
    return as_fraction(value)
