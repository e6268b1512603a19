"""The numbers of a history that the checks need. No criterion enters here."""

import math
from dataclasses import dataclass

import numpy as np

from wallquake.models.results.gauges import movement_of
from wallquake.models.results.history import History
from wallquake.models.results.mesh import Side
from wallquake.models.stability import edge_pressure, overturning_factor, sliding_factor
from wallquake.models.value import Floats
from wallquake.postprocess.assessment.water_forces import water_loads, water_measures


@dataclass(frozen=True)
class Measures:
    """At the worst moment, that of the largest outward tilt, unless the name says otherwise. inf is unbounded."""

    worst_time_s: float
    max_tilt: float
    residual_tilt: float
    residual_slide_m: float
    static_thrust_kn_m: float
    thrust_kn_m: float
    thrust_height_ratio: float
    base_normal_kn_m: float
    eccentricity_ratio: float
    toe_pressure_kpa: float  # under the more loaded edge, be it toe or heel
    peak_contact_pressure_kpa: float
    lifted_length_m: float
    kc: float
    ko: float
    min_kc: float
    min_kc_time_s: float
    min_ko: float
    min_ko_time_s: float
    # A study's outcome of format 1 has none of the rest. nan is unknown, and passes no check.
    displacement_m: float = math.nan  # permanent and outward, against the base of the model; the larger of top and heel
    displacement_ratio: float = math.nan  # that, over the height
    settlement_m: float = math.nan  # permanent, likewise; the larger of toe and heel
    fill_settlement_m: float = math.nan  # permanent, likewise; the largest within one wall height behind the wall
    pressure_at_toe_kpa: float = math.nan
    pressure_at_heel_kpa: float = math.nan
    water_behind_kn_m: float = 0.0  # still water's, horizontal. With water, the soil's forces above are effective
    water_in_front_kn_m: float = 0.0
    uplift_kn_m: float = 0.0
    hydrodynamic_kn_m: float = 0.0


def stability_factors(history: History) -> tuple[Floats, Floats]:
    """Kc and Ko at every step. The wall's vertical inertia counts only where the motion has a vertical component."""
    case, series, section = history.case, history.series, history.case.wall.section
    upward = 0.0 if history.motion.vertical is None else series.wall_vertical_acceleration
    weight, inertia = case.wall.weight * (1 + upward), case.wall.weight * series.wall_acceleration
    (xg, yg), (pushing, pressing, overturning, restoring) = section.centroid, water_loads(history)
    outward, downward = series.back_outward + inertia + pushing, weight + series.back_downward + pressing
    kc = sliding_factor(outward, downward, case.foundation.base_friction, section.base_slope)
    ko = overturning_factor(
        weight * xg + series.back_restoring + restoring, series.back_overturning + inertia * yg + overturning
    )
    return kc, ko


def measure(history: History) -> Measures:
    series, section, interface = history.series, history.case.wall.section, history.mesh.interface
    worst, (kc, ko) = int(series.tilt.argmax()), stability_factors(history)
    thrust, normal = series.thrust[worst], series.base_normal[worst]
    ratio = np.clip(0.5 - series.base_moment[worst] / (normal * section.base_length), -0.5, 0.5) if normal > 0 else 0.5
    base = interface.side == Side.BASE
    pressure = history.worst.contact_normal[base] / interface.length[base]
    loaded, eased = edge_pressure(normal, ratio, section.base_width), normal / section.base_width * (1 - 6 * abs(ratio))
    eased = max(eased, 0.0) if normal > 0 else 0.0
    moved = movement_of(history.mesh, history.final.displacement)
    values = {
        "worst_time_s": series.time[worst],
        "max_tilt": series.tilt[worst],
        "residual_tilt": series.tilt[-1],
        "residual_slide_m": series.slide[-1],
        "static_thrust_kn_m": series.thrust[0],
        "thrust_kn_m": thrust,
        "thrust_height_ratio": series.thrust_moment[worst] / (thrust * section.height) if thrust > 0 else 0.0,
        "base_normal_kn_m": normal,
        "eccentricity_ratio": ratio,
        "toe_pressure_kpa": loaded,
        "peak_contact_pressure_kpa": pressure.max(),
        "lifted_length_m": interface.length[base][pressure <= 0].sum(),
        "kc": kc[worst],
        "ko": ko[worst],
        "min_kc": kc.min(),
        "min_kc_time_s": series.time[kc.argmin()],
        "min_ko": ko.min(),
        "min_ko_time_s": series.time[ko.argmin()],
        "displacement_m": moved.displacement,
        "displacement_ratio": moved.displacement / section.height,
        "settlement_m": moved.settlement,
        "fill_settlement_m": moved.fill_settlement,
        "pressure_at_toe_kpa": loaded if ratio >= 0 else eased,
        "pressure_at_heel_kpa": eased if ratio >= 0 else loaded,
        **water_measures(history, worst),
    }
    return Measures(**{name: float(value) for name, value in values.items()})
