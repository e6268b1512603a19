"""A study's cases, each with a key made from its content."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from wallquake.analysis.planning import check_steps, model_key
from wallquake.analysis.source_digest import digest, library_versions
from wallquake.meshing.build import planned_elements
from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.processing import unscaled
from wallquake.models.value import Progress
from wallquake.postprocess.storage.outcome import Outcome
from wallquake.study.plan import Study

_FEW_MOTIONS = 20  # which are ready before anyone wonders


@dataclass(frozen=True, eq=False)
class Job:
    """All that a worker needs; it reads no file."""

    case: Case
    ground: GroundMotion  # before scaling
    record: str
    model: str
    key: str  # names and criteria are not part of it: they change no number that is stored
    duration: float
    cost: float


def code_version() -> str:
    """Of the code between a job and its outcome."""
    return digest("wallquake.study.solving")


def solve_block(block: Sequence[Job], version: str, progress: Progress | None = None) -> list[Outcome]:
    """What is sent to a worker. Only there is the solver imported."""
    from wallquake.study.solving import solve

    return solve(block, version, progress)


def compile_width(job: Job, width: int, progress: Progress | None = None) -> None:
    from wallquake.study.solving import compile_ahead

    compile_ahead(job, width, progress)


def plan_jobs(study: Study, progress: Progress | None = None) -> list[Job]:
    """Reads every record and sizes every model, so that bad input is refused before any solve."""
    motions, names, wanted = [], set(), study.motions
    for number, motion in enumerate(wanted, 1):
        if progress and len(wanted) > _FEW_MOTIONS:
            progress("motions", number, len(wanted))
        ground = unscaled(motion)
        name = f"{ground.name} ({number})" if ground.name in names else ground.name
        names.add(name)
        vertical = b"" if ground.vertical is None else ground.vertical.tobytes()
        motions.append((motion, ground, name, hashlib.sha256(ground.horizontal.tobytes() + vertical).hexdigest()))

    jobs = []
    for height, foundation in product(study.heights, study.foundations):
        base = study.case(height, foundation, study.motion)
        model, elements, engine = model_key(base), planned_elements(base), base.analysis.engine
        libraries = [library_versions()[name] for name in ("gmsh", "openseespy" if engine == "opensees" else "numba")]
        for pga, (motion, ground, name, content), polarity in product(study.pgas, motions, study.polarities):
            duration, reverse = min(motion.duration or ground.duration, ground.duration), polarity == "reversed"
            check_steps(base, duration)
            case = base.model_copy(update={"motion": motion.replace(pga=pga, reverse=reverse)})
            parts = (
                code_version(),
                libraries,
                model,
                base.analysis.max_rest,
                content,
                ground.dt,
                pga,
                duration,
                reverse,
            )
            key = hashlib.sha256(repr(parts).encode()).hexdigest()[:32]
            jobs.append(Job(case, ground, name, model, key, duration, elements * duration * (1 + pga)))
    return jobs
