"""A record file to one channel of accelerations in g. Nothing is guessed from the amplitude."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from wallquake.models.earthquake.records import components
from wallquake.models.earthquake.records.channel import Channel, Hints
from wallquake.models.earthquake.records.components import VERTICAL, pointing
from wallquake.models.earthquake.records.containers import content
from wallquake.models.earthquake.records.dispatch import channels_in
from wallquake.models.earthquake.records.plausibility import misgivings
from wallquake.models.earthquake.records.quantities import ACCELERATION, named
from wallquake.models.earthquake.records.timing import evenly
from wallquake.models.earthquake.units import IN_G, unit_named
from wallquake.models.errors import InputError
from wallquake.models.files.text import name_of
from wallquake.models.value import Floats

LEAST_SAMPLES, LARGEST_PEAK = 4, 20.0


@dataclass(frozen=True, eq=False)
class Record:
    """One channel as recorded, before any processing."""

    name: str
    format: str
    acceleration: Floats  # g
    dt: float
    unit: str  # of the file
    channel: str
    channels: tuple[str, ...]  # all in the file
    vertical: bool
    warnings: tuple[str, ...]
    downward: bool = False  # a vertical component whose positive samples point down
    within: bool = False  # recorded in a borehole: the motion within the ground, not that of an outcrop

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    def require_horizontal(self, chosen: bool) -> None:
        """Refuse a vertical component, unless the user chose its channel."""
        if self.vertical and not chosen:
            raise InputError(
                f"{self.name}: channel {self.channel} is a vertical component; give a horizontal record, or choose it "
                f"on purpose with --channel {self.channel.partition(':')[0]}"
            )


def read_record(
    path: str | Path,
    units: str | None = None,
    dt: float | None = None,
    channel: str | int | None = None,
    *,
    skip_rows: int | None = None,
    layout: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
) -> Record:
    """`units` and `dt` supply what the file does not state. `channel` is a number from 1, a label or a direction.

    The other keywords settle what a table does not show: the lines to leave out at its top, its `layout` (columns,
    rows, series, pairs or blocks), a workbook's `sheet`, and the `decimal` mark (point or comma).
    """
    with blaming(path):
        hints = Hints(dt, channel, skip_rows, layout, sheet, decimal)
        channels = channels_in(content(Path(path)), hints)
        return record_of(name_of(Path(path)), channels, units, hints)


def read_vertical(path: str | Path, units: str | None = None, **reading: Any) -> Record:
    """A file's vertical channel, unless `channel` names one. The keywords are those of `read_record`."""
    with blaming(path):
        wanted = reading.pop("channel", None)
        channels = channels_in(content(Path(path)), hints := Hints(channel=wanted or "vertical", **reading))
        index = (
            components.choose(channels, wanted, "--vertical-channel") if wanted else components.the_vertical(channels)
        )
        level = pointing(channels[index]) not in (*VERTICAL, None)
        notes = [f"the horizontal channel {channels[index].label} is applied vertically"] * level
        return _record(name_of(Path(path)), channels, index, units, hints.dt, notes)


@contextmanager
def blaming(path: str | Path, cure: str = "") -> Iterator[None]:
    """A reader's refusal becomes an InputError that names the file."""
    try:
        with np.errstate(all="ignore"):
            yield
    except (ValueError, OverflowError) as error:
        raise InputError(f"{path}: {error}{cure}") from None


def record_of(name: str, channels: Sequence[Channel], units: str | None, hints: Hints) -> Record:
    if hints.channel is not None:
        return _record(name, channels, components.choose(channels, hints.channel), units, hints.dt, [])
    index, notes = components.first_horizontal(channels)
    if len(channels) == 1 and not pointing(channels[0]) and components.named_vertical(name):
        notes.append("the file's name suggests a vertical component, though nothing in it says so; check that")
    if not channels[index].unit and (quantity := named(name)) not in (ACCELERATION, None):
        notes.append(f"the file's name suggests {quantity}, and nothing in it says acceleration; check that")
    return _record(name, channels, index, units, hints.dt, notes)


def _record(
    name: str, channels: Sequence[Channel], index: int, units: str | None, dt: float | None, notes: list[str]
) -> Record:
    channel, labels = channels[index], components.labels_of(channels)
    if len(channel.values) < LEAST_SAMPLES:
        raise ValueError(f"there are only {len(channel.values)} samples; the record is empty or truncated")
    if not channel.values.any():
        raise ValueError("every sample is zero; check the file, or pick another --channel")

    unit = channel.unit or (units and unit_named(units)) or channel.usual_unit
    untimed = channel.dt is None and channel.times is None and dt is None
    if not unit or untimed:
        missing = [("its unit", "--units (g, m/s2, cm/s2, ...)")] * (not unit) + [
            ("its step", "--dt SECONDS")
        ] * untimed
        what, flags = (" and ".join(parts) for parts in zip(*missing, strict=True))
        raise ValueError(f"the file does not state {what}; give {flags}")
    if units and unit_named(units) != unit:
        raise ValueError(f"--units {units} contradicts the file, which is in {unit}; leave the flag out")
    values, step, resampling = evenly(channel, dt)
    acceleration = values * IN_G[unit]
    if not (peak := np.abs(acceleration).max()) <= LARGEST_PEAK:
        raise ValueError(f"in {unit} the peak is {peak:.3g} g, beyond any earthquake; check the unit (--units)")
    if len(values) < LEAST_SAMPLES or peak < 1e-100:
        raise ValueError("next to nothing is left at an even step and in g; check the times and the unit")
    warnings = [*channel.warnings, *notes, *resampling, *misgivings(channel, step)]
    if not (channel.unit or units):
        warnings.append(f"the file states no unit; {channel.format} files are in {unit}, so give --units if it is not")
    if peak > 3:
        warnings.append(f"in {unit} the peak is {peak:.3g} g, which is very large; check the unit")
    return Record(
        name=name,
        format=channel.format,
        acceleration=acceleration,
        dt=step,
        unit=unit,
        channel=labels[index],
        channels=labels,
        vertical=pointing(channel) in VERTICAL,
        warnings=tuple(f"{name}: {warning}" for warning in warnings),
        downward=pointing(channel) == "down",
        within=channel.within,
    )
