"""A file's bytes to all its channels, by the reader that recognises them."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace
from types import ModuleType

from wallquake.models.earthquake.records import containers
from wallquake.models.earthquake.records.channel import Channel, Hints, Line, NotARecordError, check_size
from wallquake.models.earthquake.records.components import VERTICAL, direction, pointing
from wallquake.models.earthquake.records.formats import asa, cosmos, csmip, csmnc, esm, geonet, knet, peer, smc, volume1
from wallquake.models.earthquake.records.quantities import ACCELERATION, named
from wallquake.models.earthquake.records.tables import spreadsheet, table
from wallquake.models.files.text import decode
from wallquake.models.messages import Message, message_of, ours

FORMATS: tuple[ModuleType, ...] = (cosmos, smc, geonet, csmip, volume1, esm, knet, asa, csmnc, peer)


def channels_in(data: bytes, hints: Hints) -> list[Channel]:
    if containers.is_archive(data):
        return _of_archive(containers.members(data), hints)
    if containers.is_zip(data):
        return _of_workbook(data, hints)
    containers.refuse_unread(data)
    if hints.sheet is not None:
        raise ValueError(Message("record.no_sheets"))
    try:
        text = decode(data)
    except ValueError as error:
        raise NotARecordError(message_of(error)) from None
    return _of_text(text, hints)


def _of_text(text: str, hints: Hints) -> list[Channel]:
    lines = _lines(text, hints.skip_rows or 0)
    reader = next((reader for reader in FORMATS if reader.recognises(lines)), None)
    if reader is None:
        return table.read(lines, hints)
    idle = (Message("record.flags_unused", format=reader.NAME),)
    notes = idle * bool(hints.layout or hints.decimal)
    return [
        replace(each, format=each.format or reader.NAME, warnings=each.warnings + notes) for each in reader.read(lines)
    ]


def _lines(text: str, skipped: int) -> list[Line]:
    """Those that are not blank. The size is checked first, as each line costs memory."""
    check_size((breaks := text.count("\n")) // 3)
    if breaks > 10**5:
        check_size(sum(1 for _ in re.finditer(r"\n[ \t\",;]{0,40}[-+]?\.?\d", f"\n{text}")))
    if not text.isascii():
        text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", text)).replace("。", ".").replace("、", ",")
    lines = [Line(number, line) for number, line in enumerate(text.split("\n")[skipped:], skipped + 1) if line.strip()]
    if not lines and skipped:
        raise ValueError(Message("record.all_skipped", skipped=skipped))
    if not lines:
        raise NotARecordError(Message("record.empty"))
    return lines


def _of_workbook(data: bytes, hints: Hints) -> list[Channel]:
    """Those of every visible sheet that holds a record. A fault in the first such sheet is not passed over."""
    sheets, found, refusals = spreadsheet.sheets(data, hints.sheet), {}, []
    for name, text in sheets.items():
        try:
            own = _of_text(text, hints)
            if (quantity := named(name)) not in (ACCELERATION, None) and not own[0].unit:
                raise NotARecordError(Message("record.sheet_quantity", quantity=ours(str(quantity))))
            found[name] = own
        except ValueError as error:
            refusals.append(type(error)(Message("about.sheet", name=name, message=error)))
            if not found and not isinstance(error, NotARecordError):
                fault = Message("record.other_sheets", message=refusals[-1], names=[*sheets])
                raise ValueError(fault if len(sheets) > 1 else message_of(refusals[-1])) from None
    if not found:
        raise (refusals[0] if refusals else NotARecordError(Message("record.sheets_empty")))
    channels = []
    for name, own in found.items():
        way = direction(name) if len(own) == 1 and not pointing(own[0]) and not name.isdecimal() else None
        note = Message("record.sheet_assumed", name=name, names=[*found])
        for each in own:
            each = replace(
                each, direction=way or pointing(each), label=f"{name} {each.label}".strip() if way else each.label
            )
            if len(found) > 1:
                label = each.label if way else f"{name} {each.label}".strip()
                each = replace(each, label=label, warnings=each.warnings + (note,) * (hints.channel is None))
            channels.append(each)
    return channels


def _of_archive(files: dict[str, bytes], hints: Hints) -> list[Channel]:
    """Those of all its records. Unless a channel is named, they must be the components of one recording."""
    found, refusals = {}, {}
    for name, data in files.items():
        try:
            if containers.is_archive(data):
                raise ValueError(Message("archive.too_deep"))
            if not superseded(name, files):
                found[name] = channels_in(data, hints)
        except ValueError as error:
            refusals[name] = error
    faults = [
        message_of(error).about(name) for name, error in refusals.items() if not isinstance(error, NotARecordError)
    ]
    if not found:
        causes = faults or [message_of(error).about(name) for name, error in refusals.items()]
        message = Message("archive.no_record", cause=causes[0] if causes else Message("archive.empty"))
        raise (ValueError if faults else NotARecordError)(message)
    level = [name for name, own in found.items() if any(pointing(each) not in VERTICAL for each in own)]
    if not str(hints.channel).isdecimal() and not _one_recording([found[name][0] for name in level]):
        names = level[:6] + ["..."] * (len(level) > 6)
        raise ValueError(Message("archive.several", count=len(level), names=names, first=level[0]))
    notes = tuple(Message("archive.left_out", cause=fault) for fault in faults[:5])
    return [
        replace(each, label=f"{name} {each.label}".strip(), direction=pointing(each), warnings=each.warnings + notes)
        for name, own in found.items()
        for each in own
    ]


def _one_recording(firsts: list[Channel]) -> bool:
    sizes, sensors = [len(each.values) for each in firsts] or [0], {each.label for each in firsts}
    alike = len({each.dt for each in firsts}) <= 1 and min(sizes) >= 0.95 * max(sizes)
    return len(firsts) == 1 or alike and len(sensors) == len(firsts) <= 4 and all(map(pointing, firsts))


def superseded(name: str, names: Collection[str]) -> bool:
    """Whether this is the uncorrected volume of a record whose corrected one stands beside it."""
    volume = re.fullmatch(r"(?i)(.*\.)(?:raw|v[01]([ac]?))", name)
    return bool(volume and f"{volume[1]}v2{volume[2] or ''}".casefold() in map(str.casefold, names))
