"""Users' files. The page reads only what was uploaded, from folders of its own; a path in a case is never followed."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import Any

from wallquake.app.entries import Place
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.case_writing import case_text
from wallquake.models.messages import Message

_LONGEST_NAME = 60  # characters, which file systems take even in Chinese


def plain_name(name: str | Path) -> str:
    """The last part of a name, as a file on any system may have it, and no pattern."""
    last = re.sub(r'[\x00-\x1f\ud800-\udfff<>:"|?*]', "_", re.split(r"[/\\]", str(name))[-1])
    last = last[-_LONGEST_NAME:].strip(" .~") or "record"
    device = re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *", PureWindowsPath(last).name.partition(".")[0])
    return f"_{last}" if device else last


def keep(folder: Path, name: str, data: bytes) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        path = Path(tempfile.mkdtemp(dir=folder), plain_name(name))
        path.write_bytes(data)
    except OSError as error:
        raise InputError(Message("page.cannot_keep", name=plain_name(name), cause=error.strerror)) from None
    return path


def without_folders(message: str, folder: Path) -> str:
    """With the uploads under `folder` called by their names alone."""
    return re.sub(rf"{re.escape(str(folder))}[/\\]\w+[/\\]", "", message)


def file_places(tables: dict[str, Any]) -> dict[Place, Path]:
    def walk(value: Any, place: Place) -> Iterator[tuple[Place, Path]]:
        if isinstance(value, Path):
            yield place, value
        elif isinstance(value, dict | list | tuple):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                yield from walk(item, (*place, key))

    return dict(walk(tables, ()))


def portable_text(case: Case) -> str:
    """The case file, which looks for its records and its code file beside itself."""
    parts = {}
    for name, part in (("motion", case.motion), ("code", case.code)):
        names = {str(place[-1]): Path(path.name) for place, path in file_places(dict(part)).items()}
        parts[name] = part.model_copy(update=names)
    return case_text(case.replace(**parts))
