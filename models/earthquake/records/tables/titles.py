"""The title of each column, and the role that it gives."""

import re
from collections.abc import Iterator, Sequence

from wallquake.models.earthquake.records import quantities
from wallquake.models.earthquake.records.channel import NUMBER, Line
from wallquake.models.earthquake.records.components import direction
from wallquake.models.earthquake.records.quantities import ACCELERATION, OTHER
from wallquake.models.earthquake.records.tables.grid import COMMENT, Grid, not_numbers
from wallquake.models.earthquake.records.tables.header import LABELS, Header, is_unit
from wallquake.models.earthquake.records.tables.patterns import counts_rows, rises_evenly
from wallquake.models.earthquake.units import without_units
from wallquake.models.messages import Message

TIME, INDEX, PERIOD = "time", "index", "period"
MILLISECONDS = re.compile(r"(?i)(?<![a-z])(ms|msecs?|milli\w*)(?![a-z])|毫秒")
_ROLES = {
    PERIOD: r"(?<![a-z])(p[eé]r[ií]od[eos]?|fr[eé][qc]\w*|hz|tn)(?![a-z])|[周週]期|[频頻]率|周波数",
    TIME: r"(?<![a-z])(times?(tamp)?|tiempo|temp[os]|zeit|zaman|m?secs?|(milli)?seconds?)(?![a-z])"
    r"|([(\[_]|(?<!m)(?<!in)(?<!ft)/)m?s[)\]]?$"
    r"|^\W*t(?![a-z\d])|[时時][间間刻]|秒|시간|врем",
    INDEX: r"^\W*(#|no|nr|i|k|n°|id|index|idx|points?|steps?|rows?|samples?|number|count|unnamed.*)\W*$"
    r"|[序编行点]号|步数",
    OTHER: rf"{quantities.OTHER_WORDS.pattern}|temp(erature)?\b|volt|arias|energy|jerk|husid|tilt"
    r"|[(\[](k?pa|mpa|kn|mv|rad|°c|%)[)\]]|温度|电压|能量|荷载",
}
_BARE_UNIT = re.compile(r"(?i)\W*(m?s(ec)?|[mc]?m(/s(ec)?)?|in(/s)?|ft(/s)?|hz|k?pa|kn|counts?|秒)?\W*")
_BRACKETS = re.compile(r"[(\[][^()\[\]]{1,40}[)\]]")
_MODIFIER = re.compile(r"(?i)\b(ground|dynamic|relative|absolute|base|input|elapsed|corr(?:ected)?\.?|total) ")
_PROSE = re.compile(r"(?i)of|the|for|at|from|and|with|history|series|record|data|file|de|del")


def role(title: str) -> str | None:
    """A quantity, TIME, INDEX, PERIOD or OTHER. None for a title that names none, such as a direction."""
    text = quantities.spaced(title).strip()
    found = next((name for name, pattern in _ROLES.items() if re.search(pattern, text)), None)
    if (found == OTHER and quantities.described(title) != ACCELERATION) or (
        found == TIME and not quantities.by_unit(title) and not quantities.named(title)
    ):
        return found
    plain_a = re.fullmatch(r"\W*a[_ ]?(?:[xyzghvne]|ns|ew|ud|\d+|\(t\))?\W*", text)
    return quantities.described(title) or (ACCELERATION if plain_a else found)


def _is_unit(cell: str) -> bool:
    return bool(_BARE_UNIT.fullmatch(without_units(cell)))


def _is_known(cell: str) -> bool:
    return bool(
        role(cell) or direction(cell) or _is_unit(cell) or re.fullmatch(r"(?i)\W*([a-z]+[-_ ]?\d+|[a-z])\W*", cell)
    )


def titles_of(grid: Grid) -> tuple[dict[int, str], list[Line]]:
    """Titles by column, with rows of titles and of units joined; and the lines of the header that are not titles."""
    columns, rows, used = grid.numeric, list[dict[int, str]](), set()
    if not columns or (not grid.dialect.delimiter and grid.values.shape[1] == 1):
        return {}, list(grid.header)
    lines = [line for line in grid.header[-40:] if re.search(r"[^\W_]", line.text[:2000])]
    for distance, line in enumerate(lines[::-1]):
        if (
            (alone := Header([line])).steps()
            or alone.count
            or is_unit(re.sub("^.*[:=]", "", line.text[:200]))
            and len(columns) > 1
        ):
            continue
        cells = next((cells for cells in _splits(line, grid) if _are_titles(cells, grid, not distance)), None)
        if cells and len(rows) < 3:
            rows.append(cells)
            used.add(line.number)
        elif rows and not all(map(_is_unit, rows[-1].values())):
            break
    if rows and lines[-1].number not in used and _is_damaged_row(lines[-1], grid):
        raise not_numbers(lines[-1], Message("table.under_titles"))
    if not rows:
        rows = [_by_number(lines, columns)]
    titles, only_units = {}, all(map(_is_unit, rows[0].values()))
    for column in range(grid.values.shape[1]):
        parts = [_filled(row, column) if i else row.get(column, "") for i, row in enumerate(rows)][::-1]
        parts = [
            f"({part})" if _is_unit(part) and part[0] not in "([" and only_units else part for part in parts if part
        ]
        titles[column] = " ".join(part for part in parts if part != "(-)")
    return titles, [line for line in grid.header if line.number not in used]


def _is_damaged_row(line: Line, grid: Grid) -> bool:
    cells = grid.dialect.cells(line.text[:2000])[: grid.numeric[-1] + 2]
    if cells[grid.numeric[-1] :][1:] not in ([], [""]) or COMMENT.match(line.text) or re.search("[:=]", line.text):
        return False
    return any(re.fullmatch(NUMBER, cell) for cell in cells[1:]) and not LABELS.search(cells[0])


def _filled(row: dict[int, str], column: int) -> str:
    """A quantity in a merged cell stands over the empty ones to its right."""
    left = next((row[i] for i in range(column, -1, -1) if row.get(i)), "")
    return left if row.get(column) or quantities.described(left) else ""


def _splits(line: Line, grid: Grid) -> Iterator[dict[int, str]]:
    """The ways in which a line gives the columns a cell each, the likeliest first."""
    text, columns, delimiter = line.text[:2000], grid.numeric, grid.dialect.delimiter
    text = text.lstrip(" #%!/") if COMMENT.match(text) and not re.match(r"#[,;|\t]", text) else text
    text = _BRACKETS.sub(lambda match: re.sub(r"[,;\s]+", " ", match[0]), text)
    in_place = dict(enumerate(grid.dialect.split(text))) if delimiter and delimiter in text else {}
    row = grid.lines[len(grid.lines) // 2].text[:2000]
    places = list(range(len(grid.dialect.split(row) if delimiter else grid.dialect.cells(row))))
    if len(in_place) == len(places):
        yield in_place
    numbered = bool(columns) and counts_rows(grid.values[:, columns[0]])
    for cells in _cell_lists(text):
        targets = [places, columns]
        if numbered and cells and role(cells[0]) != INDEX and not re.search(r"(?i)^n$|step|步", cells[0]):
            targets = [places[1:], columns[1:], *targets]  # the rows' numbers may have no title
        for target in targets:
            if len(cells) == len(target) and (len(cells) > 1 or len(places) == 1):
                yield dict(zip(target, cells, strict=True))
    if in_place and (len(in_place) > len(places) or all(map(_is_unit, in_place.values())) or "" in in_place.values()):
        yield in_place


def _cell_lists(text: str) -> Iterator[list[str]]:
    """A line parted at each kind of separator, also after a key, as in `Columns: time, north, up`."""
    for listed in dict.fromkeys((text, re.sub(r"^[^:=]{1,30}[:=]", "", text))):
        for way in (r"\t", ";", ",", r"\|", r'"\s+"', r"\s{2,}"):
            yield _cleaned(re.split(way, listed))
        whole = _BRACKETS.sub(lambda match: match[0].replace(" ", "\0"), listed)
        glued = _MODIFIER.sub("\\1\0", re.sub(r"(?i)\s+(?=[(\[/]|in\s|s-2)|(?<=\sin)\s+|(?<=/)\s+", "\0", whole))
        apart, together = (_cleaned(re.split(r"[\s,;]+", each)) for each in (whole, glued))
        for cells in (apart, together) if all(map(_is_unit, apart)) else (together,):
            if not any(map(_PROSE.fullmatch, apart)) and 2 * sum(map(_is_known, cells)) > len(cells):
                yield cells
        yield _cleaned(re.split(r"(?<=[)\]])\s+", listed))


def _cleaned(cells: list[str]) -> list[str]:
    return [cell for each in cells if (cell := " ".join(each.replace("\0", " ").split()).strip("\"' ;,"))]


def _are_titles(cells: dict[int, str], grid: Grid, nearest: bool) -> bool:
    """The line just above the numbers may have any words; one further up must have known ones."""
    columns = grid.numeric
    own = [cells[column] for column in columns if cells.get(column)]
    if not own or (len(own) == 1 < len(columns) and cells.get(columns[0]) and role(own[0]) != TIME):
        return False
    if any(re.search(r"[:=]\s*\S|:$", cell) and not cell.startswith("Unnamed") for cell in own):
        return False
    if any(LABELS.search(cell) and re.search(r"\s\d", cell) for cell in own):
        return False
    if len(columns) > 1 and quantities.named(cells.get(columns[0], "")) and rises_evenly(grid.values[:, columns[0]]):
        return False  # prose that happens to have as many parts as there are columns
    if numbers := [cell for cell in own if re.fullmatch(rf"{NUMBER}|[\d.,:/ -]{{3,}}", cell)]:
        azimuths = all(cell.isdecimal() for cell in numbers) and not any(map(LABELS.search, own))
        return (
            nearest
            and azimuths
            and any(role(cell) == TIME or (cell not in numbers and direction(cell)) for cell in own)
        )
    return nearest or 2 * sum(map(_is_known, own)) > len(own)


def _by_number(lines: Sequence[Line], columns: Sequence[int]) -> dict[int, str]:
    """From lines such as `Column 2: velocity`."""
    pattern = re.compile(r"(?i)(?:\bcol(?:umna?)?\.? ?(\d)|第(\d|[一二三四五六七八九])列)[\s:=为是-]*([^,;]+)")
    found = {
        "123456789一二三四五六七八九0".index(match[1] or match[2]) % 9: match[3].strip()
        for line in lines
        for match in pattern.finditer(line.text[:500])
        if (match[1] or match[2]).isascii() or not (match[1] or match[2]).isdecimal()
    }
    return {column: found[i] for i, column in enumerate(columns) if i in found}
