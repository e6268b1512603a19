"""What an analysis leaves behind. Every check is a function of this alone."""

from dataclasses import dataclass

from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.messages import Message
from wallquake.models.results.mesh import Mesh
from wallquake.models.results.sections import SectionEnvelope
from wallquake.models.value import Floats


@dataclass(frozen=True, eq=False)
class Series:
    """One value for each solver step; the first is the state at rest under gravity.

    Movements count from that state. Forces are totals in kN/m, and moments are in kN m/m about the toe.
    """

    time: Floats  # s
    ground_acceleration: Floats  # g, the input, toward +x
    wall_acceleration: Floats  # g, absolute, mean over the wall's mass, toward +x
    wall_vertical_acceleration: Floats  # g, likewise, upward
    tilt: Floats  # outward movement of the top relative to the heel, over H
    slide: Floats  # m, outward horizontal movement of the wall's base over the ground beneath it
    thrust: Floats  # normal pressure integrated along the back
    thrust_moment: Floats  # that pressure times its height above the heel, integrated
    back_outward: Floats  # Ex: horizontal force on the back, friction included
    back_downward: Floats  # Ey
    back_overturning: Floats  # moment of Ex, outward
    back_restoring: Floats  # moment of Ey, inward
    base_normal: Floats  # N, normal to the base
    base_shear: Floats  # along the base, positive when it holds the wall from sliding outward
    base_moment: Floats  # base pressure times its distance from the toe along the base, integrated
    # Those of a Movement, in m. A result of format 1 has none.
    top_movement: Floats | None = None
    heel_movement: Floats | None = None
    settlement: Floats | None = None
    fill_settlement: Floats | None = None


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The fields at one instant."""

    time: float
    displacement: Floats  # (nodes, 2), m, relative to the input motion; see History for what it counts from
    stress: Floats  # (elements, 4): xx, yy, zz, xy in kPa, tension positive
    plastic_strain: Floats  # (elements,), accumulated plastic shear strain, gravity's included
    contact_normal: Floats  # (pairs,), kN/m, compression positive
    contact_shear: Floats  # (pairs,), kN/m on the wall along Interface.tangent


@dataclass(frozen=True, eq=False)
class Frames:
    """A bounded number of evenly spaced instants for animation, in single precision. Fields as in Snapshot."""

    time: Floats
    displacement: Floats
    plastic_strain: Floats
    contact_normal: Floats


@dataclass(frozen=True)
class Energy:
    """The balance at the end of the run, in kJ/m, in the frame of the input motion and counted from rest."""

    input: float  # work of the earthquake's inertia loads and of the free field on the boundaries
    gravity: float  # work of the weight and of the supports' static reactions
    kinetic: float
    elastic: float
    plastic: float
    friction: float
    damping: float
    radiated: float

    @property
    def error(self) -> float:
        """The part of the supplied energy that the other terms do not account for; 0 if next to none was supplied."""
        spent = self.kinetic + self.elastic + self.plastic + self.friction + self.damping + self.radiated
        supplied = self.input + self.gravity
        return (supplied - spent) / max(abs(self.input), abs(supplied), 1e-3)


@dataclass(frozen=True, eq=False)
class History:
    case: Case
    motion: GroundMotion
    mesh: Mesh
    series: Series
    static: Snapshot  # at rest; its displacement is gravity's own, and all others count from it
    worst: Snapshot  # at series.tilt.argmax()
    final: Snapshot
    frames: Frames
    energy: Energy
    engine: str
    natural_frequency: float  # Hz, the first, on a fixed base
    mesh_frequency: dict[str, float]  # Hz, the highest that each region carries at 8 elements a wavelength
    missed_steps: int  # steps whose contact iteration ended above its tolerance
    solve_seconds: float
    warnings: tuple[Message, ...]
    versions: dict[str, str]  # of wallquake's solver and the libraries that made this
    sections: SectionEnvelope | None = None  # a result before format 3 has none

    @property
    def pga(self) -> float:
        """In g: that to which the motion was scaled, even if it was then cut before its peak; else its own."""
        return self.case.motion.target_pga or self.motion.pga
