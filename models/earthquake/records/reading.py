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
from wallquake.models.messages import Message, message_of, ours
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
    warnings: tuple[Message, ...]
    downward: bool = False  # a vertical component whose positive samples point down
    within: bool = False  # recorded in a borehole: the motion within the ground, not that of an outcrop

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    def require_horizontal(self, chosen: bool) -> None:
        """Refuse a vertical component, unless the user chose its channel."""
        if self.vertical and not chosen:
            number = self.channel.partition(":")[0]
            raise InputError(Message("record.is_vertical", name=self.name, channel=self.channel, number=number))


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
        notes = [Message("record.horizontal_as_vertical", label=channels[index].label)] * level
        return _record(name_of(Path(path)), channels, index, units, hints.dt, notes)


@contextmanager
def blaming(path: str | Path, cure: str = "") -> Iterator[None]:
    """A reader's refusal becomes an InputError that names the file."""
    try:
        with np.errstate(all="ignore"):
            yield
    except (ValueError, OverflowError) as error:
        message = message_of(error).about(path)
        raise InputError(Message("about.cure", message=message, cure=cure) if cure else message) from None


def record_of(name: str, channels: Sequence[Channel], units: str | None, hints: Hints) -> Record:
    if hints.channel is not None:
        return _record(name, channels, components.choose(channels, hints.channel), units, hints.dt, [])
    index, notes = components.first_horizontal(channels)
    if len(channels) == 1 and not pointing(channels[0]) and components.named_vertical(name):
        notes.append(Message("record.named_vertical"))
    if not channels[index].unit and (quantity := named(name)) not in (ACCELERATION, None):
        notes.append(Message("record.named_quantity", quantity=ours(str(quantity))))
    return _record(name, channels, index, units, hints.dt, notes)


def _record(
    name: str, channels: Sequence[Channel], index: int, units: str | None, dt: float | None, notes: list[Message]
) -> Record:
    channel, labels = channels[index], components.labels_of(channels)
    if len(channel.values) < LEAST_SAMPLES:
        raise ValueError(Message("record.too_short", count=len(channel.values)))
    if not channel.values.any():
        raise ValueError(Message("record.all_zero"))

    unit = channel.unit or (units and unit_named(units)) or channel.usual_unit
    untimed = channel.dt is None and channel.times is None and dt is None
    if not unit:
        raise ValueError(Message("record.no_unit_or_step") if untimed else Message("record.no_unit"))
    if untimed:
        raise ValueError(Message("record.no_step"))
    if units and unit_named(units) != unit:
        raise ValueError(Message("record.units_contradict", units=units, unit=unit))
    values, step, resampling = evenly(channel, dt)
    acceleration = values * IN_G[unit]
    if not (peak := np.abs(acceleration).max()) <= LARGEST_PEAK:
        raise ValueError(Message("record.absurd_peak", unit=unit, peak=peak))
    if len(values) < LEAST_SAMPLES or peak < 1e-100:
        raise ValueError(Message("record.nothing_left"))
    warnings = [*channel.warnings, *notes, *resampling, *misgivings(channel, step)]
    if not (channel.unit or units):
        warnings.append(Message("record.unit_assumed", format=channel.format, unit=unit))
    if peak > 3:
        warnings.append(Message("record.large_peak", unit=unit, peak=peak))
    return Record(
        name=name,
        format=channel.format,
        acceleration=acceleration,
        dt=step,
        unit=unit,
        channel=labels[index],
        channels=labels,
        vertical=pointing(channel) in VERTICAL,
        warnings=tuple(warning.about(name) for warning in warnings),
        downward=pointing(channel) == "down",
        within=channel.within,
    )
