"""The results of the pseudo-static methods."""

from dataclasses import dataclass

from wallquake.models.messages import Label

METHOD_TITLES = {
    "railway": Label("Railway's method"),
    "full": Label("Whole PGA"),
    "eurocode8": Label("Eurocode's method"),
    "aashto": Label("AASHTO's method"),
}
UNFACTORED = "These have no partial factors and no limits, so the design check may give other values by the same names."


@dataclass(frozen=True)
class PseudoStatic:
    """Where the method has no answer the numbers are None, and `note` says why."""

    method: str
    kh: float  # on the wall
    kv: float  # upward
    thrust_kn_m: float | None = None  # inclined at the wall friction
    normal_thrust_kn_m: float | None = None  # its part normal to the back, which is what a time history reports
    thrust_height_ratio: float | None = None
    kc: float | None = None
    ko: float | None = None
    eccentricity_ratio: float | None = None
    toe_pressure_kpa: float | None = None  # under the more loaded edge, which may be the heel
    note: str = ""
    pressure_at_toe_kpa: float | None = None
    pressure_at_heel_kpa: float | None = None
    water_thrust_kn_m: float | None = None  # hydrostatic and horizontal, on the back; the thrust is effective
    water_in_front_kn_m: float | None = None  # the same, on the face
    hydrodynamic_kn_m: float | None = None  # Westergaard's, of both sides
    uplift_kn_m: float | None = None


@dataclass(frozen=True)
class HandValues:
    """What goes with the pseudo-static methods, and does not depend on which."""

    yield_acceleration_g: float | None
    yield_note: str  # why there is none
    seed_whitman_kn_m: float  # dynamic increments, for level fill at kh = PGA
    wood_kn_m: float
