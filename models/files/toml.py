"""TOML files as people save them, and their faults in words that name the place and the cure."""

import difflib
import re
import tomllib
import typing
import unicodedata
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from wallquake.models.errors import InputError
from wallquake.models.files import typos
from wallquake.models.files.text import decode, read_bytes
from wallquake.models.parts.materials import Material

Model = TypeVar("Model", bound=BaseModel)

FORMAT_VERSION = 1
MAX_MB = 2
_STRING = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*')""")
_CURES = (
    (r"=\s*[-+]?\d+,\d", typos.DECIMAL_POINT),
    (r'"[^"]*\\', typos.BACKSLASH),
    (r"=\s*[-+]?[\d.]+[Dd][-+]?\d", "write the exponent with E"),
    (r"=\s*[-+]?\.\d|=\s*[-+]?\d+\.(?!\d)", "write a digit on both sides of the decimal point"),
    (r"[=\[,]\s*[-+]?[\d.]+\s*%", typos.FRACTION),
    (r"[=\[,]\s*[-+]?[\d.]+\s*(?![eE][-+]?\d)([^\W\d_]|°)", typos.NO_UNIT),
    (r"=\s*[-+]?[\d.]+\s*[^\s\d.eE#]", "give the number alone, with no unit or semicolon"),
    (r"(?i)=\s*(true|false)\b", "write true and false in lower case"),
    (r"=\s*[^\s\d\"'\[{+-]", 'put text in "quotes"'),
    (r"", "write each line as key = value or [table], each key once; start a remark with #"),
)


def read_toml(path: Path) -> dict[str, Any]:
    """The file's tables with their keys in lower case, its format version checked and removed."""
    try:
        text = decode(read_bytes(path, MAX_MB))
        data = _lowered(_parse(text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None
    if not data:
        raise InputError(f"{path}: the file sets nothing; `wallquake init` writes one to start from")
    if typed := next(typos.escaped_paths(data), None):
        raise InputError(f"{path}: {typed}: {typos.BACKSLASH}")
    version = data.pop("format_version", FORMAT_VERSION)
    if str(version) not in (f"{FORMAT_VERSION}", f"{FORMAT_VERSION}.0"):
        raise InputError(f"{path}: format_version {version!r} is not {FORMAT_VERSION}; upgrade wallquake to read it")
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
        raise ValueError(f"line {number}: cannot read {line[:60]!r} ({str(error).split(' (at')[0]}); {cure}") from None


def _lowered(value: Any) -> Any:
    if isinstance(value, list):
        return [_lowered(item) for item in value]
    if not isinstance(value, dict):
        return value
    table: dict[str, Any] = {}
    for key, item in value.items():
        if (plain := re.sub(r"[- ]", "_", key.strip().casefold())) in table:
            raise ValueError(f"{key} is given twice, in different spellings; keep one")
        table[plain] = _lowered(item)
    return table


def validate(kind: type[Model], data: Any, source: str = "") -> Model:
    """The value, or an InputError for its first fault. A misspelt key comes first, as it causes others."""
    try:
        return kind.model_validate(_without_arrays(data))
    except ValidationError as error:
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    if source and (hint := typos.other_kind_of_file(kind.__name__, data)):
        raise InputError(f"{source}: {hint}")
    keys = [part for part in fault["loc"] if isinstance(part, str)]
    place = "".join(f" {part + 1}" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
    if fault["type"] == "extra_forbidden":
        cause = f"unknown key; {_suggestion(kind, keys)}"
    elif fault["type"] == "missing":
        cause = "this value is missing; add it"
    elif fault["type"] == "value_error":
        cause = fault["msg"].removeprefix("Value error, ")
    elif fault["type"] in ("float_parsing", "int_parsing") and (hint := typos.number_hint(str(fault["input"]))):
        cause = f"{repr(fault['input'])[:60]} is not a number; {hint}"
    else:
        wanted = re.sub(r"a valid dictionary.*", "a table of keys", fault["msg"]).replace("Input", "it")
        cause = f"{repr(fault['input'])[:60]} is not allowed; {wanted[0].lower()}{wanted[1:]}"
    raise InputError(": ".join(filter(None, (source, place, cause))))


def _without_arrays(value: Any) -> Any:
    """NumPy's arrays and numbers as Python's own."""
    if isinstance(value, dict):
        return {key: _without_arrays(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_without_arrays, value))
    return value.tolist() if hasattr(value, "tolist") else value


def _tables(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for part in typing.get_args(annotation) for table in _tables(part)]


def _suggestion(root: type[BaseModel], keys: list[str]) -> str:
    table = root
    for key in keys[:-1]:
        table = next(iter(_tables(table.model_fields[key].annotation)), table) if key in table.model_fields else table
    known = list(table.model_fields) + ["preset"] * (table.__name__ in ("Foundation", "Criteria"))
    known += list(Material.model_fields) * (table.__name__ == "Foundation")
    for name, field in root.model_fields.items():
        if any(keys[-1] in other.model_fields for other in _tables(field.annotation)):
            return f"it belongs under [{name}]"
    if close := difflib.get_close_matches(keys[-1], known, n=1):
        return f"did you mean {close[0]}?"
    return f"choose from {', '.join(known)}"
