"""Motion to GroundMotion: read or synthesise, process, scale, cut and reverse, stating each step."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from wallquake.models.earthquake import artificial, signal, spectrum
from wallquake.models.earthquake.design_spectra import DesignSpectrum, Eurocode8
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.records import Record, read_record, read_vertical
from wallquake.models.errors import InputError
from wallquake.models.messages import Label, Message
from wallquake.models.parts.motion import Motion
from wallquake.models.value import Floats

_VERTICAL_SEEDS = 10**6  # added to the seed for the artificial vertical component
_KEPT_INTENSITY, _KEPT_PEAK = 0.9, 0.95  # a cut that keeps less of either has lost strong shaking
_OFFSET = 0.005  # of the peak; a corrected record's mean is far smaller


def ground_motion(motion: Motion) -> GroundMotion:
    return scaled(unscaled(motion), motion)


def unscaled(motion: Motion) -> GroundMotion:
    """All that does not depend on the PGA, the duration or the polarity."""
    return processed(_recorded(motion), motion) if motion.record else _artificial(motion)


def scaled(ground: GroundMotion, motion: Motion) -> GroundMotion:
    whole = ground.horizontal
    if (pga := motion.target_pga) is not None:
        factor = pga / ground.pga
        ground = _each(ground, lambda values: factor * values, Message("step.scaled", factor=factor, pga=pga))
        if motion.record and pga and not 0.1 <= factor <= 10:
            caution = Message("motion.far_scaled", subject=ground.name, factor=factor)
            ground = replace(ground, warnings=(*ground.warnings, caution))
    if motion.duration is not None and motion.duration < ground.duration:
        kept = max(2, math.floor(motion.duration / ground.dt + 1e-6) + 1)
        step = Message("step.cut", duration=motion.duration, peak=np.abs(ground.horizontal[:kept]).max())
        ground = _each(ground, lambda values: values[:kept], step)
        if pga != 0:
            ground = replace(ground, warnings=(*ground.warnings, *_lost_by_cut(ground, whole)))
    if motion.reverse:
        ground = replace(ground, horizontal=-ground.horizontal, steps=(*ground.steps, Message("step.reversed")))
    return ground


def _lost_by_cut(cut: GroundMotion, whole: Floats) -> Iterator[Message]:
    """In shares, so that it reads the same at every PGA of a study."""
    kept, intensity = len(cut.horizontal), signal.arias(whole, cut.dt)
    share, peak = intensity[kept - 1] / intensity[-1], np.abs(whole[:kept]).max() / np.abs(whole).max()
    if share < _KEPT_INTENSITY or peak < _KEPT_PEAK:
        end = max(signal.arias_span(whole, 0.9)[1], int(np.abs(whole).argmax())) * cut.dt
        yield (
            Message(
                "motion.cut_short",
                subject=cut.name,
                duration=cut.duration,
                peak=100 * peak,
                share=100 * share,
                end=math.ceil(end),
            )
        )


def _each(ground: GroundMotion, change: Callable[[Floats], Floats], step: Message) -> GroundMotion:
    vertical = None if ground.vertical is None else change(ground.vertical)
    return replace(ground, horizontal=change(ground.horizontal), vertical=vertical, steps=(*ground.steps, step))


def _artificial(motion: Motion) -> GroundMotion:
    wave, vertical = artificial.artificial_wave(motion.seed, motion.design_spectrum), None
    steps = [
        Message("step.synthesised", seed=motion.seed, matched=_match_words(wave, artificial.DT, motion.design_spectrum))
    ]
    if motion.vertical_ratio:
        vertical = motion.vertical_ratio * artificial.artificial_wave(
            motion.seed + _VERTICAL_SEEDS, motion.design_spectrum
        )
        steps.append(Message("step.vertical_added", vertical_ratio=motion.vertical_ratio))
    return GroundMotion(
        Message("motion.artificial", seed=motion.seed),
        artificial.DT,
        wave,
        vertical,
        tuple(steps),
        _of_soil_factor(motion.design_spectrum),
    )


def _match_words(values: Floats, dt: float, design: DesignSpectrum) -> Message:
    return Message("step.matched", design=design, misfit=spectrum.misfit(values, dt, design))


def _of_soil_factor(design: DesignSpectrum) -> tuple[Message, ...]:
    if not isinstance(design, Eurocode8) or design.soil_factor == 1:
        return ()
    return (Message("motion.soil_factor", soil_factor=design.soil_factor, design=design),)


def _recorded(motion: Motion) -> GroundMotion:
    assert motion.record
    record = read_record(motion.record, **motion.reading)
    record.require_horizontal(chosen=motion.channel is not None)
    ground = as_motion(record)
    if record.vertical:
        caution = Message("motion.vertical_as_horizontal", subject=record.name, channel=record.channel)
        ground = replace(ground, warnings=(*ground.warnings, caution))
    if not (motion.vertical_record or motion.vertical_channel):
        return ground

    upward = read_vertical(
        motion.vertical_record or motion.record, **motion.reading | {"channel": motion.vertical_channel}
    )
    if np.array_equal(upward.acceleration, record.acceleration):
        raise InputError(Message("motion.same_vertical", name=upward.name))
    values = signal.resample(upward.acceleration, upward.dt, record.dt)[: len(record.acceleration)]
    steps = [*ground.steps, Message("step.vertical", read=_read_words(upward))]
    if motion.vertical_ratio is not None:
        values = values * motion.vertical_ratio * record.pga / upward.pga
        steps.append(Message("step.vertical_scaled", vertical_ratio=motion.vertical_ratio))
    if upward.downward:
        values = -values
        steps.append(Message("step.turned"))
    vertical = np.pad(values, (0, len(record.acceleration) - len(values)))
    return replace(ground, vertical=vertical, steps=tuple(steps), warnings=(*ground.warnings, *upward.warnings))


def for_sliding_block(motion: Motion) -> GroundMotion:
    """A record as it is, or with its baseline corrected, but never filtered. An offset makes a block creep."""
    ground = _recorded(motion.replace(vertical_record=None, vertical_channel=None, vertical_ratio=None))
    if motion.baseline:
        ground = processed(ground, Motion(record=motion.record, highpass=0))
    elif abs(offset := float(ground.horizontal.mean())) > _OFFSET * ground.pga:
        caution = Message("motion.offset", subject=ground.name, offset=offset, share=abs(offset) / ground.pga)
        ground = replace(ground, warnings=(*ground.warnings, caution))
    return scaled(ground, Motion(record=motion.record, pga=motion.pga))


def as_motion(record: Record) -> GroundMotion:
    return GroundMotion(
        record.name, record.dt, record.acceleration, None, (_read_words(record),), record.warnings, record.within
    )


def _read_words(record: Record) -> Message:
    samples = Message("step.samples", count=len(record.acceleration), dt=record.dt, unit=record.unit, pga=record.pga)
    return Message("step.read", name=record.name, format=record.format, channel=record.channel, samples=samples)


def processed(ground: GroundMotion, motion: Motion) -> GroundMotion:
    dt, recorded_peak = ground.dt, ground.pga
    if motion.baseline:
        ground = _each(ground, lambda values: values - values.mean(), Message("step.mean"))
    for kind, corner in ((Label("highpass"), motion.highpass), (Label("lowpass"), motion.lowpass)):
        if 0 < corner < 0.5 / dt:
            step = Message("step.filtered", kind=kind, corner=corner)
            ground = _each(ground, partial(signal.filtered, dt=dt, corner=corner, kind=kind), step)
    if ground.pga < 1e-6 * recorded_peak:
        raise InputError(Message("motion.only_offset", record=motion.record))
    if motion.trim:
        first, last = signal.arias_span(ground.horizontal, motion.trim)
        step = Message("step.trimmed", trim=motion.trim, first=first * dt, last=last * dt)
        ground = _each(ground, lambda values: values[first : last + 1], step)
    if motion.match_spectrum:
        values = ground.pga * spectrum.matched(
            ground.horizontal, dt, motion.design_spectrum, signal.envelope(ground.horizontal, dt)
        )
        steps = (*ground.steps, Message("step.then", matched=_match_words(values, dt, motion.design_spectrum)))
        warnings = (*ground.warnings, *_of_soil_factor(motion.design_spectrum))
        ground = replace(ground, horizontal=values, steps=steps, warnings=warnings)
    if motion.baseline:
        step = Message("step.baseline")
        ground = _each(ground, partial(signal.without_drift, dt=dt), step)
    return ground
