"""Hints for the mistakes that people make when they type a value."""

import re
from collections.abc import Iterator
from typing import Any

from wallquake.models.messages import Message, joined

DECIMAL_POINT = Message("typo.decimal_point")
NO_UNIT = Message("typo.no_unit")
FRACTION = Message("typo.fraction")
BACKSLASH = Message("typo.backslash")
_ESCAPES = str.maketrans({"\n": r"\n", "\t": r"\t", "\r": r"\r", "\b": r"\b", "\f": r"\f"})
_OF_A_STUDY = ("heights", "foundations", "pgas", "waves", "records")


def number_hint(text: str) -> str:
    """For text that was meant as a number and is none. Empty if the mistake is not a known one."""
    if re.fullmatch(r"\s*[-+]?\d*([,，]\d+)+(\.\d+)?\s*", text):
        return DECIMAL_POINT
    if re.fullmatch(r"\s*[-+]?[\d.]*\d\s*%\s*", text):
        return FRACTION
    if match := re.fullmatch(r"\s*[-+]?[\d.,]*\d(?:[eE][-+]?\d+)?\s*(?![eE][-+]?\d)(?:[^\W\d_]|°)[\w/^ °]*", text):
        return joined((NO_UNIT, DECIMAL_POINT)) if "," in match[0] else NO_UNIT
    return ""


def escaped_paths(value: Any, key: str = "") -> Iterator[str]:
    """Of a TOML table: each record's path in which a backslash was read as an escape, as it was typed."""
    if isinstance(value, dict):
        for name, item in value.items():
            yield from escaped_paths(item, name)
    elif isinstance(value, list):
        for item in value:
            yield from escaped_paths(item, key)
    elif (
        isinstance(value, str)
        and ("record" in key or value.endswith(".toml"))
        and (typed := value.translate(_ESCAPES)) != value
    ):
        yield f'{key} = "{typed}"'


def other_kind_of_file(kind: str, table: Any) -> Message | None:
    """None, unless a study's table is given for a case, or a case's for a study."""
    lists = [key for key in _OF_A_STUDY if isinstance(table, dict) and key in table]
    if kind == "Case" and (len(lists) > 1 or any(isinstance(table[key], list) for key in lists)):
        return Message("toml.is_study", key=lists[0])
    if kind == "Study" and not lists:
        return Message("toml.is_no_study")
    return None
