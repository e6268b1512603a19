"""The hand methods, as plain functions."""

from wallquake.analysis.closed_form.culmann import Wedge, WedgeThrust, culmann
from wallquake.analysis.closed_form.earth_pressure import mononobe_okabe, seed_whitman, wood
from wallquake.analysis.closed_form.sliding_block import newmark_displacement
from wallquake.analysis.closed_form.upper_bound import FiniteFill, SlidingFactor, upper_bound_sliding

__all__ = [
    "FiniteFill",
    "SlidingFactor",
    "Wedge",
    "WedgeThrust",
    "culmann",
    "mononobe_okabe",
    "newmark_displacement",
    "seed_whitman",
    "upper_bound_sliding",
    "wood",
]
