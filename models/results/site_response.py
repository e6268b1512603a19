"""What an earthquake does to the ground alone."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.spectrum import response_spectrum
from wallquake.models.messages import Message, codes
from wallquake.models.value import Floats

PERIODS = np.array([float(f"{period:.2g}") for period in np.geomspace(0.01, 10, 91) if period < 5.1])


@dataclass(frozen=True, eq=False)
class SiteResponse:
    """Profiles run downward from the top of the foundation. Peaks are horizontal, over the whole motion."""

    case: Case
    motion: GroundMotion  # the input, at the solver's steps
    input_pga: float  # g, of its own samples
    tops: tuple[GroundMotion, ...]  # within the ground, at the top of each layer
    depths: Floats  # m, of the slices' faces
    peak_acceleration: Floats  # g, at those
    peak_strain: Floats  # shear, in each slice
    peak_stress: Floats  # shear, kPa
    vs: Floats  # m/s, at small strain
    softened_vs: Floats  # m/s, from the peak stress over the peak strain
    layer: np.ndarray  # of each slice, from 1
    water_depth: float | None  # m; None in dry ground
    natural_frequency: float  # Hz, at small strain, with the column's foot fixed
    warnings: tuple[Message, ...]

    @property
    def surface(self) -> GroundMotion:
        return self.tops[0]

    @property
    def middles(self) -> Floats:
        return (self.depths[1:] + self.depths[:-1]) / 2

    @cached_property
    def spectra(self) -> tuple[Floats, Floats]:
        """Of the input and of the surface, in g, at PERIODS and 5% damping."""
        given, found = (response_spectrum(each.horizontal, each.dt, PERIODS) for each in (self.motion, self.surface))
        return given, found

    def summary(self) -> dict[str, Any]:
        """What `wallquake site --json` prints."""
        vertical = self.surface.vertical
        return {
            "base": self.case.analysis.base,
            "depth_m": float(self.depths[-1]),
            "water_depth_m": self.water_depth,
            "natural_frequency_hz": self.natural_frequency,
            "input_pga_g": self.input_pga,
            "surface_pga_g": self.surface.pga,
            "surface_vertical_pga_g": None if vertical is None else float(abs(vertical).max()),
            "periods_s": PERIODS.tolist(),
            "input_sa_g": self.spectra[0].tolist(),
            "surface_sa_g": self.spectra[1].tolist(),
            "depths_m": self.depths.tolist(),
            "peak_acceleration_g": self.peak_acceleration.tolist(),
            "slice_depths_m": self.middles.tolist(),
            "peak_strain": self.peak_strain.tolist(),
            "peak_stress_kpa": self.peak_stress.tolist(),
            "vs_m_s": self.vs.tolist(),
            "softened_vs_m_s": self.softened_vs.tolist(),
            "motion": list(self.motion.steps),
            "warnings": list(self.warnings),
            "warning_codes": codes(self.warnings),
        }
