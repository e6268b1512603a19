"""Problems with known answers, solved through the same driver and engines as a wall."""

from collections.abc import Callable, Sequence

from wallquake.analysis import workers
from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.models.value import Progress
from wallquake.verification import (
    blocks,
    collapse,
    convergence,
    decay,
    groundwater,
    hysteresis,
    leaning,
    quay,
    strength_reduction,
    walls,
    waves,
    wood,
)
from wallquake.verification.finding import Benchmark

# These drive an engine themselves, so OpenSees needs a process round each.
ON_A_RIG: dict[str, Callable[[str], Benchmark]] = {
    "layered_column": waves.layered_column,
    "damped_layer": waves.damped_layer,
    "level_ground": waves.level_ground,
    "absorption": waves.absorption,
    "free_vibration": decay.free_vibration,
    "damping_curve": decay.damping_curve,
    "viscous_sides": waves.viscous_sides,
    "cyclic_shear": hysteresis.cyclic_shear,
    "active_thrust": collapse.active_thrust,
    "sliding_wall": collapse.sliding_wall,
    "culmann": collapse.cohesive_slope,
    "finite_bench": collapse.finite_bench,
    "tilting_wall": leaning.tilting_wall,
    "submerged_thrust": groundwater.submerged_thrust,
    "submerged_ground": groundwater.submerged_ground,
    "footing": collapse.footing,
    "wall_on_clay": strength_reduction.wall_on_clay,
    "sliding_block": blocks.sliding_block,
    "rocking_block": blocks.rocking_block,
}
WHOLE_WALL: dict[str, Callable[[str], Benchmark]] = {
    "equilibrium": walls.equilibrium,
    "uplift": groundwater.uplift,
    "westergaard": groundwater.westergaard,
    "energy": walls.energy,
    "shaken_wall": decay.shaken_wall,
    "width": walls.width,
    "depth": walls.depth,
    "convergence": convergence.convergence,
    "wood": wood.fixed_wall,
    "engines": walls.engines,
    "wet_wall": quay.wet_wall,
    "wet_engines": quay.wet_engines,
    "multi_yield": hysteresis.multi_yield,
}
BENCHMARKS = ON_A_RIG | WHOLE_WALL


def run_benchmarks(engine: str, only: Sequence[str] | None = None, progress: Progress | None = None) -> list[Benchmark]:
    if engine not in ("native", "opensees"):
        raise InputError(Message("verify.unknown_engine", engine=engine))
    if unknown := set(only or ()) - set(BENCHMARKS):
        raise InputError(Message("verify.unknown_benchmark", unknown=unknown.pop(), choices=[*BENCHMARKS]))
    results = []
    for done, name in enumerate(only or BENCHMARKS):
        if progress:
            progress("benchmarks", done, len(only or BENCHMARKS))
        apart = engine == "opensees" and name in ON_A_RIG
        results.append(workers.call(BENCHMARKS[name], engine) if apart else BENCHMARKS[name](engine))
    return results
