"""The one place where a user's file becomes text."""

import codecs
import os
import re
from itertools import islice
from pathlib import Path

from wallquake.models.errors import InputError
from wallquake.models.messages import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ("cp1252", "cp1250", "cp1254")
_CODE_PAGES = ("gb18030", "cp932", "big5", "cp949", "euc_jp", "cp1251", "cp1253", *_LATIN)  # the likeliest first
_TRADE_WORDS = re.compile(
    "[时時][间間刻]|速度|位移|[変變]位|上下|南北|[东東]西|水平|[竖豎]向|[垂鉛]直|[单単單]位|地震|[墙牆]|擁壁|填土"
    "|시간|속도|변위|상하|남북|동서|수[평직]|지진|옹벽|[Вв]ремя|[Уу]скорен|[Сс]корост|мещени|[Вв]ертик|[Сс]тен[аы]"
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
    """Text with \\n line ends, from Unicode or any common code page. ValueError if it is not text."""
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
        return data.decode(_code_page(data), errors="replace")


def _code_page(data: bytes) -> str:
    """By the words of the trade where it has any, as a title or two is too little for statistics to go by."""
    from charset_normalizer import from_bytes

    sample = b"\n".join(islice((line[0] for line in re.finditer(rb"(?m)^.*[\x80-\xff].*", data)), 200))[:20_000]
    readings = {page: text for page in _CODE_PAGES if "\ufffd" not in (text := sample.decode(page, errors="replace"))}
    known = {page: len(_TRADE_WORDS.findall(text)) for page, text in readings.items()}
    if any(known.values()):
        return max(known, key=lambda page: known[page])
    # Western accents can pass for GBK, but then as rare characters outside its GB 2312 core.
    wide = re.sub(r"[\x00-\x7f]+", "", readings.get("gb18030", ""))
    if len(wide.encode("gb2312", errors="ignore")) > len(wide) or "²" in wide:
        return "gb18030"
    # Accents stand alone among plain letters, where the characters of other scripts run together.
    pages = _CODE_PAGES if re.search(rb"([\x80-\xff].?){3}(?![a-z])", sample) else _LATIN
    likely = from_bytes(sample, cp_isolation=[page for page in pages if page in readings] or ["cp1252"], threshold=0.5)
    tied = [page for match in likely if match.chaos == likely[0].chaos for page in match.could_be_from_charset]
    return "cp1252" if not tied or (pages is _LATIN and "cp1252" in tied) else tied[0]
