"""The tables of docs/verification.md on the mesh and the joints.

python benchmarks/convergence.py walls [NUMBER ...]   twelve walls, or some of them, against four times the fineness
python benchmarks/convergence.py contact              strong shaking on rock, where the joints are stiffest
"""

import sys
from itertools import product

import wallquake
from wallquake.models.parts.settings import EARLIER_MODEL, Analysis
from wallquake.verification.convergence import WALLS, shaken

VARIANTS = {
    "reference": {"refine": 4, "time_step": Analysis().time_step / 2},
    "default": {},
    "fine": {"mesh": "fine"},
    "coarse": {"mesh": "coarse"},
    "joints x 10": {"interface_factor": 10},
    "not graded": EARLIER_MODEL,
}


def walls(*numbers: str) -> None:
    print("Wall", *(f"{name}: elements, mm, tilt in 1/1000, missed steps" for name in VARIANTS), sep=" | ")
    for wall in [[*WALLS][int(number) - 1] for number in numbers] or WALLS:
        found = (shaken(wall, **changes).summary() for changes in VARIANTS.values())
        cells = (
            f"{s['elements']}, {1000 * s['displacement_m']:.2f}, {1000 * s['residual_tilt']:.3f}, {s['missed_steps']}"
            for s in found
        )
        print(wall, *cells, sep=" | ", flush=True)


def contact() -> None:
    found = []
    for height, rock, pga, seed in product((3, 4, 6, 8, 10), ("hard_rock", "soft_rock"), (0.4, 0.6), range(1, 6)):
        case = wallquake.make_case(height=height, foundation=rock, pga=pga, seed=seed, duration=12)
        found.append(wallquake.run(case, engine="native", frames=0).summary())
    print(f"{len(found)} cases, and no error")
    print(sum("solve.half_step" in s["warning_codes"] for s in found), "were repeated at half the step")
    print(sum(s["missed_steps"] > 0 for s in found), "missed a step")
    print(f"The worst energy balance is off by {max(abs(s['energy_error']) for s in found):.2%}")


if __name__ == "__main__":
    {"walls": walls, "contact": contact}[sys.argv[1]](*sys.argv[2:])
