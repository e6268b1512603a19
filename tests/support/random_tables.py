"""A known record, written as a table in a random layout, language, unit and notation."""

import io
import random
from dataclasses import dataclass

import numpy as np
from openpyxl import Workbook
from record_files import G

UNITS = {
    "g": (1 / G, ["g", "G"]),
    "cm/s2": (1, ["gal", "cm/s2", "cm/s²", "cm/s/s", "cm/sec^2", "Gal", "cm·s-2"]),
    "m/s2": (0.01, ["m/s2", "m/s^2", "m/s/s", "m s-2", "米/秒²"]),
    "mm/s2": (10, ["mm/s2", "mm/s²"]),
}
TITLES = {
    "time": ["Time", "t", "TIME", "时间", "Tiempo", "Dynamic time", "时刻"],
    "acc": ["Acc", "Acceleration", "a", "accel", "加速度", "Aceleración", "Ground acceleration", "a_x"],
    "vel": ["Vel", "Velocity", "速度", "Velocidad", "v"],
    "disp": ["Disp", "Displacement", "位移", "Desplazamiento", "d"],
    "index": ["No.", "Point", "序号", "Step", "#", "n"],
    "note": ["Note", "备注"],
}
DIRECTIONS = [
    ("NS", "EW", "UD"),
    ("N", "E", "U"),
    ("X", "Y", "Z"),
    ("L", "T", "V"),
    ("HNN", "HNE", "HNZ"),
    ("南北向", "东西向", "竖向"),
    ("N-S", "E-W", "U-D"),
    ("acc_x", "acc_y", "acc_z"),
    ("North", "East", "Vertical"),
    ("水平1", "水平2", "垂直"),
    ("H1", "H2", "DWN"),
]
PROSE = [
    "Disaster Prevention Office",
    "1940 El Centro, Imperial Valley",
    "Shear wave velocity Vs30 = 760 m/s",
    "Peak velocity: 33.4 cm/s",
    "Station: Velarde Dispensary",
    "2008年汶川地震 剪切波速 350 m/s",
    "Origin time 2011/03/11 14:46:00",
    "Spectrum-compatible time history",
    "Magnitude,6.9",
    "Depth (km): 10",
    "Low-pass filter frequency 25 Hz",
]
STEPS = ["dt = {dt}", "Time step (s): {dt}", "采样间隔：{dt} s", "Sampling rate: {rate:g} Hz", "采样频率 {rate:g}Hz"]
STEPS += ["Frecuencia de muestreo (Hz): {rate:g}", "Sample interval = {ms:g} ms", "fs={rate:g}"]
LAYOUTS = ("columns", "columns", "columns", "series", "pairs", "rows", "blocks")


@dataclass
class Table:
    content: bytes
    flags: dict  # true, and all that the file leaves unsaid but its layout
    layout: str
    dt: float
    channels: list  # in g; the first is the one to be read
    labelled: bool  # whether the file says which that is
    tolerance: float


def quake(chance, samples):
    """In cm/s2."""
    noise = np.random.default_rng(chance.getrandbits(32)).normal(size=samples + 20)
    values = np.convolve(noise, np.hanning(chance.choice([5, 7, 11, 21])), "same")[10:-10]
    values *= np.sin(np.linspace(0.1, 3, samples)) ** chance.choice([0, 1, 2])
    return chance.uniform(50, 600) * (values - values.mean()) / abs(values).max()


def random_table(seed):
    chance = random.Random(seed)
    pick, maybe = chance.choice, lambda share=0.5: chance.random() < share
    samples, dt, unit, layout = pick([24, 60, 97, 240]), pick([0.005, 0.01, 0.02]), pick(list(UNITS)), pick(LAYOUTS)
    scale, spelt = UNITS[unit][0], pick(UNITS[unit][1])
    waves, titled = [quake(chance, samples) for _ in range(3)], maybe(0.7) and layout not in ("series", "pairs")
    unit_style = pick(["{} ({})", "{}({})", "{} [{}]", "{}/{}", "{}（{}）", "row", None]) if titled else None
    timed, in_ms = layout == "pairs" or (layout != "series" and maybe(0.7)), unit_style and maybe(0.15)
    time = ("time", pick(TITLES["time"]), "ms" if in_ms else "s", np.arange(samples) * dt * (1000 if in_ms else 1))
    series = _series(chance, waves, dt, scale, spelt, several=layout not in ("series", "pairs"), titled=titled)

    delimiter = pick([",", ";", "\t", " ", "   ", ", ", "|", "xlsx"])
    form = pick([".6f", ".6e", ".7g", ",.6f"])
    commas = delimiter != "xlsx" and maybe(0.25)

    def written(kind, value):
        if kind in ("index", "note") or delimiter == "xlsx":
            return value
        text = format(value, ".6g" if kind == "time" and form == ".7g" else ".3f" if kind == "time" else form)
        text = text.translate(str.maketrans(",.", ".,")) if commas else text
        return f'"{text}"' if "," in text and "," in delimiter else text

    def table_of(columns):
        rows = [[written(kind, values[i]) for kind, _, _, values in columns] for i in range(samples)]
        heads = [[_title(name, own, unit_style) for _, name, own, _ in columns]] * titled
        if unit_style == "row":
            heads.append([pick(["{}", "({})"]).format(own or "-") for _, _, own, _ in columns])
        return heads + rows

    if layout == "blocks":
        rows = []
        for number, each in enumerate(series, 1):
            rows += [[pick(["# channel {}", "通道 {}"]).format(number)]] * (not titled) + table_of(
                [time] * timed + [each]
            )
    elif layout in ("series", "pairs"):
        flat, width = [cell for row in table_of([time] * timed + series) for cell in row], pick([1, 2, 3, 4, 5, 8])
        rows = [flat[i : i + width * (1 + timed)] for i in range(0, len(flat), width * (1 + timed))]
    else:
        index = [("index", pick(TITLES["index"]), "", list(range(1, samples + 1)))] * (layout != "rows" and maybe(0.2))
        note = [("note", pick(TITLES["note"]), "", ["ok"] * samples)] * (layout != "rows" and maybe(0.1))
        rows = table_of(index + [time] * timed + series + note)
        rows = [list(row) for row in zip(*rows, strict=True)] if layout == "rows" else rows

    header = chance.sample(PROSE, pick([0, 0, 1, 3]))
    stated_unit, stated_step = bool(unit_style) or maybe(), maybe()
    header += [pick(["Units: {}", "单位：{}", "Unidades: {}"]).format(spelt)] * (stated_unit and not unit_style)
    header += [pick(STEPS).format(dt=dt, rate=1 / dt, ms=1000 * dt)] * stated_step
    header += [pick(["NPTS = {}", "Number of points: {}", "采样点数：{}"]).format(samples)] * maybe(0.2)
    chance.shuffle(header)
    mark = pick(["", "# "])
    counted = [pick([[samples], [samples, written("time", dt)]])] * (not titled and layout != "rows" and maybe(0.2))
    rows = [[mark + line] for line in header] + [[]] * maybe(0.2) + counted + rows + [["*** end ***"]] * maybe(0.1)

    flags = {"units": unit} if not stated_unit or maybe(0.2) else {}
    flags |= {"dt": dt} if not (timed or stated_step) or maybe(0.2) else {}
    level = [values / scale / G for kind, _, _, values in series if kind == "acc"]
    others = [values / scale / G for kind, _, _, values in series if kind != "acc"]
    content = _saved(chance, rows, delimiter)
    return Table(content, flags, layout, dt, level + others, titled or len(series) == 1, 1e-6 / scale / G + 1e-6)


def _series(chance, waves, dt, scale, unit, several, titled):
    """Each with its kind, title, unit and values."""
    kind = chance.choice(["one", "components", "integrals"]) if several else "one"
    series = [("acc", chance.choice(TITLES["acc"]), unit, scale * waves[0])]
    if kind == "components":
        names = zip(("acc", "acc", "up"), chance.choice(DIRECTIONS), waves, strict=True)
        series = [(kind, name, unit, scale * wave) for kind, name, wave in names][chance.randrange(2) :]
    elif kind == "integrals":
        velocity = np.cumsum(waves[0]) * dt
        series.append(("vel", chance.choice(TITLES["vel"]), "cm/s", velocity))
        series.append(("disp", chance.choice(TITLES["disp"]), "cm", np.cumsum(velocity) * dt))
    chance.shuffle(series)
    return series


def _title(name, unit, style):
    return (
        style.format(name, f"({unit})" if style == "{}/{}" and "/" in unit else unit)
        if unit and style not in ("row", None)
        else name
    )


def _saved(chance, rows, delimiter):
    if delimiter == "xlsx":
        book, file = Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(file)
        return file.getvalue()
    text = "".join(delimiter.join(map(str, row)) + "\n" for row in rows).replace("\n", chance.choice(["\n", "\r\n"]))
    return text.encode(chance.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "gb18030"]))


def is_right(table, record):
    """Any one channel will do where the file labels none, if the reader says that it chose."""
    chose = any("--channel" in warning for warning in record.warnings)
    allowed = table.channels[:1] if table.labelled or not chose else table.channels
    same = (
        len(each) == len(record.acceleration) and abs(each - record.acceleration).max() < 9 * table.tolerance
        for each in allowed
    )
    return any(same) and abs(record.dt - table.dt) < 1e-9 and not record.vertical
