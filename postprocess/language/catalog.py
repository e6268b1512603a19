"""Our words in another language, from its gettext catalog: zh.po for Chinese."""

import re
from functools import cache
from pathlib import Path

from wallquake.models.errors import InputError
from wallquake.models.messages import Label, Message, Text, filled

LANGUAGES = {"en": "English", "zh": "中文"}
_COMMA = Label(", ")  # between the items of a list


def language_named(name: str) -> str:
    """The code that `name` means: `zh`, `zh-CN`, `Chinese` and `中文` are one."""
    key = re.split(r"[-_]", name.strip().casefold())[0]
    key = {"english": "en", "chinese": "zh", "cn": "zh", "中文": "zh"}.get(key, key)
    if key not in LANGUAGES:
        raise InputError(Message("language.unknown", name=name, choices=[*LANGUAGES]))
    return key


def translate(text: str, lang: str) -> str:
    """As plain text, not markup. A message is found by its code, and any other string by itself, or else is kept."""
    if (lang := language_named(lang)) == "en":
        return text
    by_code, by_english = _entries(lang)
    if not isinstance(text, Text):
        return by_english.get(text, text)
    template = by_code.get(text.key) if isinstance(text, Message) else by_english.get(text.key, text.key)
    if template is None:
        return text
    return filled(template, text.values, lambda part: translate(part, lang), by_english.get(_COMMA, _COMMA))


def catalog_path(lang: str) -> Path:
    return Path(__file__).with_name(f"{lang}.po")


@cache
def _entries(lang: str) -> tuple[dict[str, str], dict[str, str]]:
    from babel.messages.pofile import read_po

    with catalog_path(lang).open("rb") as file:
        done = [entry for entry in read_po(file) if entry.id and entry.string and not entry.fuzzy]
    by_code = {entry.context: str(entry.string) for entry in done if entry.context}
    return by_code, {str(entry.id): str(entry.string) for entry in done if not entry.context}
