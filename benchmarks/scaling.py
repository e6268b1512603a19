"""How time and memory grow with elements and duration: python benchmarks/scaling.py"""

import resource
import time
from dataclasses import replace
from typing import Any

import numpy as np

import wallquake
from wallquake.analysis import child
from wallquake.analysis.simulation import prepare
from wallquake.meshing import build_mesh
from wallquake.models.ground_motion import ground_motion


def measure(overrides: dict[str, Any], repeats: int, _progress: object) -> tuple[int, float, float, float, float]:
    """Elements, seconds of shaking, seconds a step, and the peak memory in MB before and after, in a fresh process."""
    wallquake.run(engine="native", mesh="coarse", duration=0.1)
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    case = wallquake.make_case(height=8, foundation="gravel", pga=0.2, engine="native", **overrides)
    motion, prepared = ground_motion(case.motion), prepare(case, build_mesh(case))
    prepared.shake(case, replace(motion, horizontal=np.zeros(2)))
    started = time.process_time()
    history = prepared.shake(case, replace(motion, horizontal=np.tile(motion.horizontal, repeats)))
    seconds, after = time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    return len(history.mesh.quads), seconds, seconds / len(history.series.time), before, after


def main() -> None:
    from scaling import measure  # by a name that the child process can import

    runs = {"default": ({}, 1), "uniform": ({"mesh": "uniform"}, 1), "10 x duration": ({}, 10)}
    found = {name: child.call(measure, *arguments) for name, arguments in runs.items()}
    for name, (elements, seconds, step, idle, peak) in found.items():
        print(
            f"{name}: {elements} elements, {seconds:.1f} s, {1e6 * step:.0f} us a step, {peak:.0f} MB ({idle:.0f} idle)"
        )
    usual, uniform = found["default"], found["uniform"]
    size, _, step, _, peak = np.divide(uniform, usual)
    added = (uniform[4] - uniform[3]) / (usual[4] - usual[3])
    print(f"{size:.1f} x elements: {step:.1f} x time a step, {peak:.1f} x memory ({added:.1f} x above idle)")
    print(f"10 x duration: {found['10 x duration'][1] / usual[1]:.1f} x time")


if __name__ == "__main__":
    main()
