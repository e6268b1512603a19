"""What wallquake says, as values that the report and the page can word in any language.

Each is also its English text, so it prints, compares and goes into JSON as a string. Joining it to another string
gives a plain one, which has lost its code: put it among the values of a new one, or use `joined`.
"""

import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Self

_TABLES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
ENGLISH: dict[str, str] = {f"{topic}.{name}": text for topic, table in _TABLES.items() for name, text in table.items()}
_NAMED = 5  # subjects that a grouped warning names


class Text(str):
    """A value is a number, another Text, a user's own words, which are never translated, or a sequence of those."""

    key: str
    values: dict[str, Any]

    def __new__(cls, key: str, /, **values: Any) -> Self:
        values = {name: _plain(value) for name, value in values.items()}
        text = super().__new__(cls, filled(ENGLISH[key] if cls is Message else key, values))
        text.key, text.values = key, values
        return text

    def __str__(self) -> str:
        """So that `str(error)` is still the error's message."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self.values), (self.key,)


class Message(Text):
    """A warning, an error or a part of one. Its key is a stable code, whose English stands in messages.toml."""

    @property
    def code(self) -> str:
        """One that only says where another applies, and has that as its value `message`, takes that one's code."""
        inner = self.values.get("message")
        return inner.code if isinstance(inner, Message) else self.key

    def about(self, subject: object) -> "Message":
        return Message("about.subject", subject=subject, message=self)


class Label(Text):
    """A title, a name or a remark. Its key is its English, with {placeholders} if it has values."""


class Printed(str):
    """A number of which only its print is known."""

    def __format__(self, spec: str) -> str:
        return str(self)


def filled(template: str, values: Mapping[str, Any], word: Callable[[Text], str] = str, comma: str = ", ") -> str:
    def worded(value: Any) -> Any:
        if isinstance(value, tuple):
            return comma.join(str(worded(item)) for item in value)
        return word(value) if isinstance(value, Text) else value

    return template.format_map({name: worded(value) for name, value in values.items()}) if values else template


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return tuple(map(_plain, value))
    value = value.item() if hasattr(value, "item") else value  # NumPy's numbers
    return value if value is None or isinstance(value, str | int | float) else str(value)


def ours(text: str) -> Text:
    """Words of our own that are held as a plain string, such as a note, to be translated among another's values."""
    return text if isinstance(text, Text) else Label(text)


def message_of(error: BaseException) -> Message:
    """Also of an error that a library raised."""
    said = str(error) or type(error).__name__
    return said if isinstance(said, Message) else Message("about.verbatim", text=said)


_SEMICOLON = Label("{first}; {rest}")


def joined(parts: Iterable[str], pair: str = _SEMICOLON) -> str:
    first, *rest = [*parts] or [""]
    return Label(pair, first=first, rest=joined(rest, pair)) if rest else first


def sentences(*parts: str) -> str:
    return joined((ours(part) for part in parts if part), Label("{first} {rest}"))


def listed(words: Sequence[str]) -> str:
    return Label("{first} and {last}", first=words[:-1], last=words[-1]) if words[1:] else joined(words)


def by_code(warnings: Iterable[Message]) -> list[Message]:
    """One line for each code: the first warning, and what the others are about."""
    groups: dict[str, list[Message]] = {}
    for warning in dict.fromkeys(warnings):
        groups.setdefault(warning.code, []).append(warning)
    lines = []
    for first, *others in groups.values():
        subjects = [each.values["subject"] for each in others[:_NAMED] if "subject" in each.values]
        named = joined([*subjects, *["..."] * (len(others) > _NAMED)])
        if not others:
            lines.append(first)
        elif subjects:
            lines.append(Message("about.likewise_named", message=first, count=len(others), subjects=named))
        else:
            lines.append(Message("about.likewise", message=first, count=len(others)))
    return lines


def codes(warnings: Iterable[Message]) -> list[str]:
    return [warning.code for warning in warnings]
