"""The keys and flags that a message names, called by their labels."""

import re
import typing
from collections.abc import Iterator, Mapping

from pydantic import BaseModel

from wallquake.models.case import Case
from wallquake.postprocess.language.catalog import translate

_FLAG_OR_KEY = re.compile(
    r"(?<![\w.-])(--[a-z][-a-z]*|(?:[a-z]+\.)?[a-z]+(_[a-z]+)+|[a-z]+\.[a-z]{4,})(?![\w-]|\.\w)", re.ASCII
)


def labels_of(kind: typing.Any) -> Iterator[tuple[str, str]]:
    """Of every key of a table, and of the tables within it."""
    for part in typing.get_args(kind):
        yield from labels_of(part)
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        for key, field in (kind.model_fields | getattr(kind, "other_forms", {})).items():
            yield from labels_of(field.annotation)
            if field.title:
                yield key, field.title


CASE_LABELS = dict(labels_of(Case))


def in_words(text: str, lang: str, labels: Mapping[str, str] = CASE_LABELS) -> str:
    def labelled(found: re.Match[str]) -> str:
        table, _, key = found[0].removeprefix("--").replace("-", "_").rpartition(".")
        label = labels.get(key) if table in ("", *Case.model_fields) else None
        return f"“{re.split('[,，（]', translate(label, lang))[0]}”" if label else found[0]

    return _FLAG_OR_KEY.sub(labelled, text)
