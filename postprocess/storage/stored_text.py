"""Messages in stored files: as their codes and values, or, in the files of earlier releases, as English alone."""

import re
from functools import cache
from string import Formatter
from typing import Any

from wallquake.models.messages import ENGLISH, Label, Message, Printed, Text

_TELLING = 12  # fixed characters; a shorter template would fit other sentences by chance


def packed(value: Any) -> Any:
    """For JSON."""
    if isinstance(value, Text):
        kind = "code" if isinstance(value, Message) else "label"
        return {kind: value.key, "values": {name: packed(each) for name, each in value.values.items()}, "text": value}
    if isinstance(value, Printed):
        return {"printed": value}
    return [packed(each) for each in value] if isinstance(value, list | tuple) else value


def restored(stored: Any) -> Message:
    return _recognised(stored) if isinstance(stored, str) else _unpacked(stored)


def _unpacked(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_unpacked, value))
    if not isinstance(value, dict):
        return value
    if "printed" in value:
        return Printed(value["printed"])
    values = {name: _unpacked(each) for name, each in value["values"].items()}
    try:
        return Message(value["code"], **values) if "code" in value else Label(value["label"], **values)
    except (KeyError, ValueError):  # a message that another release has
        return Message("about.verbatim", text=value["text"])


def _recognised(text: str) -> Message:
    """A sentence that was stored with no code. One that is no longer said in these words stays as it is."""
    found = _fitting(text)
    subject, _, rest = text.partition(": ")
    if not found and (inner := _fitting(rest)):
        return inner.about(_fitting(subject) or subject)
    return found or Message("about.verbatim", text=text)


def _fitting(text: str) -> Message | None:
    for code, pattern in _patterns():
        if match := pattern.fullmatch(text):
            parts = match.groupdict().items()
            return Message(code, **{key: _value(key, part) for key, part in parts})
    return None


def _value(key: str, part: str) -> str:
    return Label(part) if key == "region" else _fitting(part) or Printed(part)


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    """The wordiest first."""
    found = []
    for code, template in ENGLISH.items():
        pattern, fixed = "", 0
        for words, name, _, conversion in Formatter().parse(template):
            quote = "'" * bool(conversion)
            value = "" if name is None else f"(?P={name})" if f"<{name}>" in pattern else f"(?P<{name}>.+?)"
            pattern, fixed = pattern + re.escape(words) + quote + value + quote, fixed + len(words)
        found += [(fixed, code, re.compile(pattern))] * (fixed >= _TELLING)
    return [(code, pattern) for _, code, pattern in sorted(found, key=lambda each: -each[0])]
