"""The sheets of an xlsx workbook as lines of tab-separated text."""

import io
import warnings
import zipfile
from typing import Any

from wallquake.models.earthquake.records.channel import MAX_SAMPLES, check_size
from wallquake.models.earthquake.records.containers import opened
from wallquake.models.earthquake.records.tables.grid import check_numbers
from wallquake.models.messages import Message


def sheets(data: bytes, wanted: str | int | None) -> dict[str, str]:
    """The visible ones, or the one that has this name or number. Formulas give their stored values."""
    from openpyxl import load_workbook

    with opened(data) as archive:
        sizes = [_size(archive, name) for name in archive.namelist() if name.startswith("xl/worksheets/")]
    for rows, cells in sizes:
        check_size(rows)
        check_numbers(cells)
    with opened(data), warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
        visible, key = [sheet for sheet in book if sheet.sheet_state == "visible"], str(wanted).strip().casefold()
        named = [sheet for sheet in book if sheet.title.strip().casefold() == key]
        numbered = [sheet for number, sheet in enumerate(visible, 1) if key == str(number)]
        texts = {sheet.title: _as_text(sheet) for sheet in (visible if wanted is None else named or numbered)}
    if wanted is not None and not texts:
        raise ValueError(Message("record.no_sheet", wanted=wanted, choices=[sheet.title for sheet in book]))
    return texts


def _size(archive: zipfile.ZipFile, name: str) -> tuple[int, int]:
    """A sheet's rows and cells, counted without parsing it."""
    rows = cells = 0
    with archive.open(name) as file:
        while chunk := file.read(2**22):
            rows, cells = rows + chunk.count(b"<row"), cells + chunk.count(b"<v>")
    return rows, cells


def _as_text(sheet: Any) -> str:
    """A line for each row, so that lines and rows have the same numbers, and a place for each cell."""
    sheet.reset_dimensions()
    rows = []
    for row in sheet.iter_rows(values_only=True):
        rows.append("\t".join("" if cell is None else " ".join(str(cell).split()) for cell in row[:16384]).rstrip())
        if len(rows) > MAX_SAMPLES:
            break
    return "\n".join(rows)
