"""Response spectra, and matching a motion to a design spectrum. All are at 5% damping."""

import math

import numpy as np
from numpy import fft
from numpy.typing import NDArray

from wallquake.models.earthquake.design_spectra import DesignSpectrum
from wallquake.models.earthquake.signal import without_drift
from wallquake.models.value import Floats

DAMPING = 0.05
MISFIT_PERIODS = np.geomspace(0.1, 2.0, 60)
_MATCHED_PERIODS = np.geomspace(0.05, 4.0, 50)
_RING_DOWN = 20.0  # s of silence after a motion, in which the oscillators come to rest
_AT_ONCE = 2**18  # samples of response that are computed together


class _Oscillators:
    """Pseudo-accelerations by Fourier transform, at 100 samples a second or more so that no peak is missed."""

    def __init__(self, samples: int, dt: float, periods: Floats) -> None:
        self.size = _fast_size(samples + round(_RING_DOWN / dt))
        self.frequencies = fft.rfftfreq(self.size, dt)
        self._finer = max(1, round(dt / 0.01))
        self._batches = np.array_split(periods, math.ceil(len(periods) / max(1, _AT_ONCE // self.size)))
        self._only = self._stiffness(self._batches[0]) if len(self._batches) == 1 else None  # kept for each round

    def peaks(self, acceleration: Floats) -> Floats:
        transform = self._finer * fft.rfft(acceleration, self.size)
        stiffnesses = map(self._stiffness, self._batches) if self._only is None else [self._only]
        responses = (fft.irfft(transform / each, self._finer * self.size) for each in stiffnesses)
        return np.concatenate([np.abs(response).max(axis=1) for response in responses])

    def _stiffness(self, periods: Floats) -> NDArray[np.complexfloating]:
        ratios = self.frequencies * periods[:, None]
        return 1 - ratios * ratios + 2j * DAMPING * ratios


def _fast_size(least: int) -> int:
    """The first number from `least` with no prime factor above 5."""
    odd = (3**threes * 5**fives for threes in range(17) for fives in range(12))
    return min(factor << ((least - 1) // factor).bit_length() for factor in odd)


def response_spectrum(acceleration: Floats, dt: float, periods: Floats) -> Floats:
    """Pseudo-spectral acceleration, in the units of `acceleration`."""
    return _Oscillators(len(acceleration), dt, periods).peaks(acceleration)


def misfit(acceleration: Floats, dt: float, design: DesignSpectrum) -> float:
    """Mean relative difference, from 0.1 to 2 s, from the design spectrum of the motion's own PGA."""
    target = np.abs(acceleration).max() * design(MISFIT_PERIODS)
    return float(np.abs(response_spectrum(acceleration, dt, MISFIT_PERIODS) / target - 1).mean())


def matched(acceleration: Floats, dt: float, design: DesignSpectrum, window: Floats, rounds: int = 16) -> Floats:
    """The motion with a peak of 1 and the design spectrum, by rescaling its Fourier amplitudes.

    Each change is confined to `window`, and peaks above 1 are trimmed so that the spectrum's anchor fits too.
    """
    oscillators = _Oscillators(len(acceleration), dt, _MATCHED_PERIODS)
    target = design(_MATCHED_PERIODS)
    motion = acceleration / np.mean(oscillators.peaks(acceleration) / target)
    best = (np.inf, motion)
    for _ in range(rounds):
        peak = np.abs(motion).max()
        if peak < 1:
            motion[np.abs(motion).argmax()] /= peak
        motion = without_drift(np.clip(motion, -1, 1), dt, window)
        motion /= np.abs(motion).max()
        ratio = target / oscillators.peaks(motion)
        if (error := float(np.abs(1 / ratio - 1).mean())) < best[0]:
            best = (error, motion)
        gain = np.interp(oscillators.frequencies, [0.1, *1 / _MATCHED_PERIODS[::-1], 25], [1, *ratio[::-1], 1])
        change = fft.irfft(fft.rfft(motion, oscillators.size) * (gain - 1), oscillators.size)[: len(motion)]
        motion = motion + window * change
    return best[1]
