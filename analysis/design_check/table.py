"""Every check, in the order in which they are reported."""

from wallquake.analysis.design_check.checks import (
    bearing,
    eccentricity,
    fill_slope,
    front_slope,
    global_stability,
    ground_sliding,
    movement,
    overturning,
    pressure,
    section,
    slabs,
    sliding,
)

CHECKS = (
    sliding.CHECK,
    ground_sliding.CHECK,
    overturning.CHECK,
    eccentricity.CHECK,
    pressure.CHECK,
    bearing.CHECK,
    section.ECCENTRICITY,
    section.COMPRESSION,
    section.TENSION,
    section.SHEAR,
    slabs.TOE,
    slabs.HEEL,
    global_stability.CHECK,
    fill_slope.CHECK,
    front_slope.CHECK,
)
MOVEMENT_CHECKS = (movement.DISPLACEMENT, movement.RESIDUAL_TILT)
OF_STRENGTH = tuple(check.name for check in CHECKS if check.of_strength)
TITLES = {
    **{check.name: check.title for check in CHECKS},
    "liquefaction": "Liquefaction",
    "after_liquefaction": "After liquefaction",
    **{check.name: check.title for check in MOVEMENT_CHECKS},
}
