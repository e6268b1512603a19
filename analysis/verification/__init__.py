"""Problems with known answers, solved through the same driver and engines as a wall."""

from collections.abc import Callable

from wallquake.analysis import child
from wallquake.analysis.verification import blocks, collapse, waves
from wallquake.models.finding import Benchmark

BENCHMARKS: dict[str, Callable[[str], Benchmark]] = {
    "layered_column": waves.layered_column,
    "damped_layer": waves.damped_layer,
    "level_ground": waves.level_ground,
    "absorption": waves.absorption,
    "free_vibration": waves.free_vibration,
    "active_thrust": collapse.active_thrust,
    "sliding_wall": collapse.sliding_wall,
    "culmann": collapse.cohesive_slope,
    "finite_bench": collapse.finite_bench,
    "footing": collapse.footing,
    "sliding_block": blocks.sliding_block,
    "rocking_block": blocks.rocking_block,
}


def solve(name: str, engine: str) -> Benchmark:
    return BENCHMARKS[name](engine) if engine == "native" else child.call(_in_child, name, engine)


def _in_child(name: str, engine: str, _progress: object) -> Benchmark:
    return BENCHMARKS[name](engine)
