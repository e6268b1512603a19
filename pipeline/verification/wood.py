"""Wood's (1973) wall: smooth and fixed, before an elastic layer that is bonded to a rigid base."""

import numpy as np

from wallquake.analysis.simulation import simulate
from wallquake.meshing import build_mesh
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.files.case_file import make_case
from wallquake.models.value import GRAVITY
from wallquake.verification.finding import Benchmark, Finding

# By Poisson's ratio, for slow shaking of endless fill: the thrust over rho a H^2, and its height over H. They are from
# Legendre series in depth and Fourier series along the fill, refined until no fourth digit changed.
EXACT = {0.2: (0.890, 0.585), 0.3: (0.961, 0.575), 0.4: (1.052, 0.562)}
HEIGHT, DENSITY, PGA = 6.0, 1900.0, 0.002  # so weak that the fill never leaves the wall
_RIGID = 3e5  # MPa


def fixed_wall(engine: str) -> Benchmark:
    """One smooth push toward the wall, eleven times as long as the fill's first period."""
    push = GroundMotion("push", 0.01, PGA * np.sin(np.linspace(0, np.pi, 201)) ** 2)
    findings = []
    for poisson in EXACT if engine == "native" else (0.3,):
        case = make_case(
            wall={
                "outline": [[0, 0], [HEIGHT, 0], [HEIGHT, HEIGHT], [0, HEIGHT]],
                "toe_depth": 0,
                "friction": 0,
                "material": {"young_mpa": _RIGID},
            },
            fill={"density": DENSITY, "vs": 150, "poisson": poisson, "phi": 0, "dilation": 0, "cohesion": 1000},
            foundation={"preset": "hard_rock", "young_mpa": _RIGID, "base_friction": 1.5},
            analysis={"engine": engine, "base": "rigid", "depth": 0.5, "reach": 15, "max_rest": 1, "frames": 0},
            mesh="default" if engine == "native" else "coarse",
        )
        series = simulate(case, build_mesh(case), push).series
        thrust, moment = (each[series.thrust.argmax()] - each[0] for each in (series.thrust, series.thrust_moment))
        computed = thrust / (DENSITY / 1000 * GRAVITY * PGA * HEIGHT**2), moment / thrust / HEIGHT
        findings += [
            Finding.within(0.03, f"Wood's {name} at a Poisson's ratio of {poisson}", *pair)
            for name, *pair in zip(("thrust", "height of thrust"), EXACT[poisson], computed, strict=True)
        ]
    return Benchmark(findings)
