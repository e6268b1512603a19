"""A path to its bytes, also inside a zip archive, and the names of the binary files that cannot be read."""

import io
import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from wallquake.models.earthquake.records.channel import NotARecordError
from wallquake.models.errors import InputError
from wallquake.models.files.text import decode, read_bytes
from wallquake.models.messages import Message

MAX_MB, MAX_UNPACKED_MB, MAX_MEMBERS, _DEEPEST = 100, 300, 2000, 3
_UNREAD = (
    (rb"[\d \0]{6}[DRQM][ \0][ -~]{12}[\0-\x09]|MS\x03", Message("record.miniseed")),
    (rb"\d{6}V 010", Message("record.seed")),
    (rb"(?s)(?=.{0,280}(\0\xe4@\xc6|\xc6@\xe4\0)).{304}([\6\7]\0\0\0|\0\0\0[\6\7])", Message("record.sac")),
    (rb"(?s)(?=.{0,1100}(-12345\.0*\s+){5})[-+.\dEe\s]{900}", Message("record.sac_text")),
    (rb"\xd0\xcf\x11\xe0", Message("record.xls")),
    (rb"(?s)\x1f\x8b|Rar!|7z\xbc\xaf|BZh\d1AY|.{257}ustar", Message("record.other_archive")),
    (rb"\x89HDF|MATLAB \d\.\d MAT|\x93NUMPY", Message("record.binary")),
)


def refuse_unread(data: bytes) -> None:
    for start, words in _UNREAD:
        if re.match(start, data[:2000]):
            raise ValueError(words)
    if data.startswith(b"%PDF"):
        raise NotARecordError(Message("record.pdf"))


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_archive(data: bytes) -> bool:
    """A zip that is not a workbook or another office document."""
    if not is_zip(data):
        return False
    with opened(data) as archive:
        return not {"[Content_Types].xml", "mimetype"} & set(archive.namelist())


@contextmanager
def opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if len(archive.infolist()) > MAX_MEMBERS:
                raise _LimitError(Message("archive.too_many", most=MAX_MEMBERS))
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_MB * 10**6:
                raise _LimitError(Message("archive.too_large", most=MAX_UNPACKED_MB))
            yield archive
    except _LimitError:
        raise
    except Exception as error:  # damage shows anywhere in the zip, XML or cell layer, as any kind of error
        cause = Message("archive.password") if "password" in str(error) else str(error)[:100]
        raise ValueError(Message("archive.unreadable", cause=cause)) from None


class _LimitError(ValueError):
    pass


def members(data: bytes) -> dict[str, bytes]:
    """The files of an archive, and of the archives in it, by name and in order. Nothing is written to disk."""
    found: dict[str, bytes] = {}
    pending, size = [("", data, 1)], 0
    while pending:
        prefix, packed, depth = pending.pop()
        with opened(packed) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir() and not is_hidden(entry.filename)]
            size += sum(entry.file_size for entry in entries)
            if size > MAX_UNPACKED_MB * 10**6 or len(found) + len(pending) + len(entries) > MAX_MEMBERS:
                raise _LimitError(Message("archive.too_large", most=MAX_UNPACKED_MB))
            if large := [entry for entry in entries if entry.file_size > MAX_MB * 10**6]:
                raise _LimitError(Message("archive.member_too_large", name=large[0].filename, most=MAX_MB))
            files = {prefix + _name(entry): archive.open(entry).read(entry.file_size + 1) for entry in entries}
        for name, content in files.items():
            if depth < _DEEPEST and is_archive(content):
                pending.append((f"{name}/", content, depth + 1))
            else:
                found[name] = content
    return dict(sorted(found.items()))


def _name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & 0x800:  # not marked as UTF-8: Chinese Windows writes GBK
        name = decode(name.encode("cp437", errors="replace"))
    return "/".join(part for part in re.split(r"[/\\]", name) if part not in ("", ".", ".."))


def is_hidden(name: str) -> bool:
    """What an operating system or a spreadsheet program leaves beside a user's files."""
    parts = PurePosixPath(name).parts
    return any(re.match(r"\.[^.]|__MACOSX$|~\$|(?i:thumbs\.db|desktop\.ini)$", part) for part in parts)


def holder(path: Path) -> Path | None:
    """The file, if any, that the path leads into, as records.zip/north.AT2 does."""
    return next((parent for parent in path.parents if os.path.isfile(parent)), None)


def content(path: Path) -> bytes:
    if not (archive := holder(path)) or not is_archive(data := read_bytes(archive, MAX_MB)):
        return read_bytes(path, MAX_MB)
    files, name = members(data), path.relative_to(archive).as_posix()
    if name not in files:
        raise InputError(Message("archive.no_member", path=path, names=list(files)[:12]))
    return files[name]
