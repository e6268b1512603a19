"""Every check, in the order in which they are reported."""

from wallquake.analysis.design_check.checks import (
    bearing,
    eccentricity,
    fill_slope,
    global_stability,
    ground_sliding,
    movement,
    overturning,
    pressure,
    sliding,
)

CHECKS = (
    sliding.CHECK,
    ground_sliding.CHECK,
    overturning.CHECK,
    eccentricity.CHECK,
    pressure.CHECK,
    bearing.CHECK,
    global_stability.CHECK,
    fill_slope.CHECK,
)
MOVEMENT_CHECKS = (movement.DISPLACEMENT, movement.RESIDUAL_TILT)
TITLES = {check.name: check.title for check in CHECKS} | {check.name: check.title for check in MOVEMENT_CHECKS}
