"""Mexico's ASA 2.0: lines of KEY : value, with a value for each channel between slashes, then a column a channel."""

from collections.abc import Sequence

from wallquake.models.earthquake.records.channel import (
    Channel,
    Line,
    after,
    block,
    counted,
    find,
    from_data,
    number,
    numbers,
    stated,
)
from wallquake.models.earthquake.units import units_in
from wallquake.models.messages import Message

NAME = "ASA"


def recognises(lines: Sequence[Line]) -> bool:
    return bool(find(lines[:20], "ARCHIVO ESTANDAR DE ACELERACION"))


def read(lines: Sequence[Line]) -> list[Channel]:
    start = find(lines[:400], r"^\s*DATOS DE ACELERACION")
    if not start:
        raise ValueError(Message("record.asa_no_data"))
    header, data = lines[: lines.index(start[0])], from_data(after(lines, start[0]))[1]
    labels = _each(header, "ORIENTACION")
    if not labels:
        raise ValueError(Message("record.asa_no_orientation"))
    counts, rates, peaks = (
        [number(cell) if cell else None for cell in _each(header, key)] + [None] * len(labels)
        for key in (r"NUM\. TOTAL DE MUESTRAS", r"VEL\. DE MUESTREO", r"ACEL\. MAX\. ?\(Gal\)")
    )
    values = block(data, None, 10)[0]
    if len(values) != len(labels) * len([line for line in data if numbers(line, 10)]):
        raise ValueError(Message("record.asa_ragged", count=len(labels)))
    unit = next(iter(units_in(stated(header, r"UNIDADES DE LOS DATOS\s*:(.*)") or "")), None)
    channels = []
    for i, (label, count, rate, peak) in enumerate(zip(labels, counts, rates, peaks, strict=False)):
        own, warnings = counted(values[i :: len(labels)], count, lines[-1].number)
        channels.append(Channel(own, unit, 1 / rate if rate else None, label=label, peak=peak, warnings=warnings))
    return channels


def _each(header: Sequence[Line], key: str) -> list[str]:
    """Channels 1 to 6 are on one line, and 7 to 12 on the next."""
    texts = (stated(header, rf"^\s*{key}[^:]*{channels}[^:]*:(.*)") or "" for channels in ("C1-C6", "C7-C12"))
    return [cell.strip() for text in texts for cell in text.rstrip("/ ").split("/")[1:]]
