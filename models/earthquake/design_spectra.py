"""The design spectra, at 5% damping. Each is a shape: called with periods, it gives spectral acceleration over PGA."""

from dataclasses import dataclass

import numpy as np

from wallquake.models.messages import Message
from wallquake.models.value import Floats

# S, TB and TC by type of spectrum and of ground: the recommended values of EN 1998-1, taken second-hand.
_EUROCODE = {
    1: {
        "A": (1.0, 0.15, 0.4),
        "B": (1.2, 0.15, 0.5),
        "C": (1.15, 0.2, 0.6),
        "D": (1.35, 0.2, 0.8),
        "E": (1.4, 0.15, 0.5),
    },
    2: {
        "A": (1.0, 0.05, 0.25),
        "B": (1.35, 0.05, 0.25),
        "C": (1.5, 0.1, 0.25),
        "D": (1.8, 0.1, 0.3),
        "E": (1.6, 0.05, 0.25),
    },
}


@dataclass(frozen=True)
class Gb50011:
    tg: float

    def __call__(self, periods: Floats) -> Floats:
        tail = np.maximum(0.2**0.9 - 0.02 * (periods - 5 * self.tg), 0.0)
        falling = (self.tg / np.maximum(periods, self.tg)) ** 0.9
        return np.select([periods < 0.1, periods <= 5 * self.tg], [0.45 + 5.5 * periods, falling], tail) / 0.45

    def __str__(self) -> str:
        return Message("spectrum.gb50011", tg=self.tg)


@dataclass(frozen=True)
class Gb50111:
    """The railway code's, taken second-hand."""

    tg: float

    def __call__(self, periods: Floats) -> Floats:
        return np.minimum(1 + 12.5 * periods, 2.25 * self.tg / np.clip(periods, self.tg, 5 * self.tg))

    def __str__(self) -> str:
        return Message("spectrum.gb50111", tg=self.tg)


@dataclass(frozen=True)
class Eurocode8:
    """Over the spectrum's own value at no period, which is ag S."""

    spectrum_type: int
    ground_type: str

    @property
    def soil_factor(self) -> float:
        return _EUROCODE[self.spectrum_type][self.ground_type][0]

    def __call__(self, periods: Floats) -> Floats:
        _, tb, tc = _EUROCODE[self.spectrum_type][self.ground_type]
        td = 2.0 if self.spectrum_type == 1 else 1.2
        return np.minimum(1 + 1.5 * periods / tb, 2.5 * tc / np.maximum(periods, tc) * td / np.maximum(periods, td))

    def __str__(self) -> str:
        return Message("spectrum.eurocode8", spectrum_type=self.spectrum_type, ground_type=self.ground_type)


@dataclass(frozen=True)
class Aashto:
    """The three-point spectrum, taken second-hand. All three are in g, with their site factors applied."""

    site_pga: float
    sds: float
    sd1: float

    def __call__(self, periods: Floats) -> Floats:
        ts = self.sd1 / self.sds
        rising = np.interp(periods, [0, 0.2 * ts], [self.site_pga, self.sds])
        return rising * ts / np.maximum(periods, ts) / self.site_pga

    def __str__(self) -> str:
        return Message("spectrum.aashto", site_pga=self.site_pga, sds=self.sds, sd1=self.sd1)


DesignSpectrum = Gb50011 | Gb50111 | Eurocode8 | Aashto
