"""Walls and sites that several tests use."""

import math

import numpy as np

import wallquake
from wallquake import Case, make_case
from wallquake.analysis.design_check.codes.rules import Factors
from wallquake.models.parts.foundation import PRESETS


def tan(degrees):
    return math.tan(math.radians(degrees))


def block(width, height, **wall):
    return {"outline": [(0, 0), (width, 0), (width, height), (0, height)], "friction": 0, "toe_depth": 0, **wall}


PLAIN = Factors(name="plain")
SOIL, CONCRETE, WATER = 1.9 * 9.80665, 2.4 * 9.80665, 9.80665
BLOCK = make_case(wall=block(3, 4), foundation="gravel")
FLUID, WEIGHT = SOIL * 8, CONCRETE * 12
BALANCED = [(0, 0), (1.6, 0), (2.5, 3.6), (1.5, 3.6), (0.8, 6), (0.3, 6)]
ROCK = {"density": 2200, "vs": 500, "poisson": 0.25}
UPRIGHT = {"outline": [(0, 0), (3, 0), (3, 4), (0, 4)], "toe_depth": 0}
CANTILEVER = {"outline": [(0, 0), (4, 0), (4, 0.7), (1.4, 0.7), (1.4, 6.7), (0.9, 6.7), (0.7, 0.7), (0, 0.7)]}


TRACKS = [{"pressure": 58, "offset": 1.5, "width": 3.4}, {"pressure": 58, "offset": 6.5, "width": 3.4}]
MASONRY = {"compressive_mpa": 1.3, "tensile_mpa": 0.1, "shear_mpa": 0.15}


def density(unit_weight):
    return 1000 * unit_weight / 9.80665


def soil(phi, cohesion=0, thickness=None, density=1900, **more):
    strength = {"phi": phi, "cohesion": cohesion, "thickness": thickness}
    return {"density": density, "young_mpa": 30, "poisson": 0.3, **strength, **more}


def on(*layers, **tables):
    return Case.model_validate({"foundation": {"preset": "gravel", "layers": layers}, **tables})


SEAM = on(soil(35, 25, 4, 1910), soil(0, 10, 1, 1800), ROCK)
WET = on(
    soil(30, 2, 2),
    soil(14, 3, 0.3),
    soil(35),
    wall={"height": 6},
    water={"behind": 4, "front": 2.5},
    fill={"surcharge": 20, "surcharge_width": 5, "layers": [{"thickness": 2, "phi": 35}, {"saturated_density": 2100}]},
)


def random_case(seed):
    random = np.random.default_rng(seed)
    between = random.uniform
    while True:
        h = between(2, 12)
        wall = {"height": h, "toe_depth": random.choice([0, between(0, 0.35) * h])}
        if seed % 4:
            step = random.choice([0, 1])
            wall |= {
                "top_width": between(0.1, 0.4) * h,
                "face_batter": between(-0.05, 0.4),
                "base_slope": between(0, 0.25),
            }
            wall |= {
                "back_batter": between(-0.4, 0.3),
                "step_height": step * 0.1 * h,
                "step_width": step * between(0.1, 0.6),
            }
        else:
            base, ledge = between(0.4, 0.7), between(0.2, 0.7)
            corners = [
                (0, 0),
                (base, 0),
                (base, ledge),
                (0.7 * base, ledge),
                (0.7 * base, 1),
                (between(0, 0.5) * base, 1),
            ]
            wall["outline"] = [(h * x, h * y) for x, y in corners]
        bench = between(0.2, 2) * h
        surfaces = [{}, {"slope": between(-15, 25)}, {"surface": [(bench, 0), (bench + between(1.5, 3) * h, -h)]}]
        surfaces.append({"surface": [(bench, 0.2 * bench), (bench + h, 0.2 * bench), (bench + 2 * h, 0)]})
        fill = {"phi": between(28, 40), "cohesion": random.choice([0, between(1, 15)]), "dilation": between(0, 15)}
        fill |= surfaces[random.integers(4)] | {"surcharge": random.choice([0, between(0, 30)])}
        foundation = {"preset": str(random.choice(list(PRESETS)))}
        if seed % 3 == 0:
            soil = {"density": 1950, "poisson": 0.3, "phi": between(25, 38), "cohesion": between(5, 40)}
            foundation["layers"] = [{**soil, "vs": between(150, 400), "thickness": between(0.5, 5)} for _ in range(3)]
        try:
            return wallquake.make_case(wall=wall, fill=fill, foundation=foundation, mesh="coarse")
        except wallquake.InputError:
            continue
