"""The seam between the driver and an engine."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wallquake.models.value import Floats


@dataclass(frozen=True, eq=False)
class Stage:
    """Supports, damping and Newmark's rule for a run of steps. Arrays have one value for each degree of freedom."""

    dt: float
    fixed: np.ndarray  # held at zero; a later stage may release them, but fix no others
    dashpots: Floats  # to the ground, kN s/m
    springs: Floats  # to the ground, kN/m
    mass_damping: float = 0.0  # Rayleigh's factors, on the solids only
    stiffness_damping: float = 0.0
    gamma: float = 0.5
    beta: float = 0.25
    precision: float = 1.0  # factor on the tolerance of an engine that iterates


class Engine(Protocol):
    displacement: Floats
    contact: Floats  # each pair's normal force, then its shear

    def begin(self, stage: Stage) -> None:
        """Start a stage from the present displacements and slips. The model must be at rest."""

    def advance(self, load: Floats) -> bool:
        """Take one step to these total loads, updating both arrays in place. False if contact missed its tolerance."""
