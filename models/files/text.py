"""The one place where a user's file becomes text."""

import codecs
import os
import re
from pathlib import Path

from wallquake.models.errors import InputError
from wallquake.models.messages import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError(Message("file.is_folder", path=path))
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limit_mb * 10**6 else file.read(limit_mb * 10**6 + 1)
        if max(len(data), path.stat().st_size) > limit_mb * 10**6:
            raise InputError(Message("file.too_large", path=path, limit_mb=limit_mb))
    except FileNotFoundError:
        foreign = os.sep == "/" and "\\" in str(path)
        cure = Message("file.use_slash") if foreign else Message("file.check_name")
        raise InputError(Message("file.missing", path=path, cure=cure)) from None
    except (OSError, ValueError) as error:
        raise InputError(Message("file.unreadable", path=path, cause=getattr(error, "strerror", error))) from None
    return data


def name_of(path: Path) -> str:
    """A file's name as text, also where the disk has it in a legacy encoding such as GBK."""
    try:
        return path.name.encode().decode()
    except UnicodeEncodeError:
        return _decode(os.fsencode(path.name))


def decode(data: bytes) -> str:
    """Text with \\n line ends, from UTF-8, UTF-16, UTF-32, GBK or Windows-1252. ValueError if it is not text."""
    text = _decode(data).replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise ValueError(Message("file.not_text"))
    return re.sub(r"\r{1,9}\n|[\r\x85\u2028\u2029]", "\n", re.sub("[\x1a\u200b]", "", text))


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:2000]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 4:
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        chinese = data.decode("gb18030", errors="replace")
    # Western accents can pass for GBK, but then as rare characters outside its GB 2312 core.
    wide = re.sub(r"[\x00-\x7f]+", "", chinese)
    if "\ufffd" not in wide and (len(wide.encode("gb2312", errors="ignore")) > len(wide) or "²" in wide):
        return chinese
    return data.decode("cp1252", errors="replace")
