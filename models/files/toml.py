"""TOML files as people save them, and their faults in words that name the place and the cure."""

import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from wallquake.models.errors import InputError
from wallquake.models.files import typos
from wallquake.models.files.faults import explained
from wallquake.models.files.text import decode, read_bytes
from wallquake.models.messages import Message, message_of

Model = TypeVar("Model", bound=BaseModel)

FORMAT_VERSION = 1
MAX_MB = 2
_STRING = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*')""")
_CURES = (
    (r"=\s*[-+]?\d+,\d", typos.DECIMAL_POINT),
    (r"=\s*[-+]?[\d.]+\s*[:/]\s*[-+]?[\d.]+\s*(#|$)", Message("typo.quote_ratio")),
    (r'"[^"]*\\', typos.BACKSLASH),
    (r"=\s*[-+]?[\d.]+[Dd][-+]?\d", Message("typo.exponent")),
    (r"=\s*[-+]?\.\d|=\s*[-+]?\d+\.(?!\d)", Message("typo.both_digits")),
    (r"[=\[,]\s*[-+]?[\d.]+\s*%", typos.FRACTION),
    (r"[=\[,]\s*[-+]?[\d.]+\s*(?![eE][-+]?\d)([^\W\d_]|°)", typos.NO_UNIT),
    (r"=\s*[-+]?[\d.]+\s*[^\s\d.eE#]", Message("typo.number_alone")),
    (r"(?i)=\s*(true|false)\b", Message("typo.lower_case")),
    (r"=\s*[^\s\d\"'\[{+-]", Message("typo.quotes")),
    (r"", Message("typo.line_form")),
)


def read_toml(path: Path) -> dict[str, Any]:
    """The file's tables with their keys in lower case, its format version checked and removed."""
    try:
        text = decode(read_bytes(path, MAX_MB))
        data = _lowered(_parse(text))
    except (ValueError, RecursionError) as error:
        raise InputError(message_of(error).about(path)) from None
    if not data:
        raise InputError(Message("toml.empty", path=path))
    if typed := next(typos.escaped_paths(data), None):
        raise InputError(Message("toml.escaped_path", path=path, typed=typed, cure=typos.BACKSLASH))
    version = data.pop("format_version", FORMAT_VERSION)
    if str(version) not in (f"{FORMAT_VERSION}", f"{FORMAT_VERSION}.0"):
        raise InputError(Message("toml.newer", path=path, version=version, format_version=FORMAT_VERSION))
    return data


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        pass
    # Full-width punctuation and curly quotes become plain, but what stands inside quotes stays as it is.
    pieces = _STRING.split(re.sub("[‘’＇]", "'", re.sub("[“”＂]", '"', text)))
    marks = str.maketrans("【】。−、", "[].-,")
    pieces[::2] = [unicodedata.normalize("NFKC", piece).translate(marks) for piece in pieces[::2]]
    try:
        return tomllib.loads(plain := "".join(pieces))
    except tomllib.TOMLDecodeError as error:
        where = re.search(r"line (\d+)", str(error))
        number = int(where[1]) if where else plain.rstrip().count("\n") + 1
        line = plain.split("\n")[number - 1].strip()[:200]
        cure = next(cure for pattern, cure in _CURES if re.search(pattern, line))
        raise ValueError(
            Message("toml.syntax", line=number, text=line[:60], cause=str(error).split(" (at")[0], cure=cure)
        ) from None


def _lowered(value: Any) -> Any:
    if isinstance(value, list):
        return [_lowered(item) for item in value]
    if not isinstance(value, dict):
        return value
    table: dict[str, Any] = {}
    for key, item in value.items():
        if (plain := re.sub(r"[- ]", "_", key.strip().casefold())) in table:
            raise ValueError(Message("toml.key_twice", key=key))
        table[plain] = _lowered(item)
    return table


def validate(kind: type[Model], data: Any, source: str = "") -> Model:
    """The value, or an InputError for its first fault. A misspelt key comes first, as it causes others."""
    try:
        return kind.model_validate(_without_arrays(data))
    except ValidationError as error:
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    if source and (hint := typos.other_kind_of_file(kind.__name__, data)):
        raise InputError(hint.about(source))
    message = explained(kind, fault)
    place = "".join(f" {part + 1}" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
    for subject in filter(None, (place, source)):
        message = message.about(subject)
    raise InputError(message)


def _without_arrays(value: Any) -> Any:
    """NumPy's arrays and numbers as Python's own."""
    if isinstance(value, dict):
        return {key: _without_arrays(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_without_arrays, value))
    return value.tolist() if hasattr(value, "tolist") else value
