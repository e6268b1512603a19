"""What a worker does with a block of jobs, here or on a cluster."""

import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from wallquake.analysis.planning import COMPILING
from wallquake.analysis.simulation import Prepared, prepare
from wallquake.analysis.stepping.compiling import compile_for, worth_compiling
from wallquake.meshing import build_mesh
from wallquake.models.earthquake.processing import scaled
from wallquake.models.errors import OUT_OF_MEMORY, AnalysisError, CollapseError
from wallquake.models.messages import Message, message_of
from wallquake.models.value import Progress
from wallquake.postprocess.storage.outcome import Outcome, outcome_of
from wallquake.study.jobs import Job, code_version


class _Last(threading.local):
    model = ""
    prepared: Prepared


_last = _Last()


def solve(block: Sequence[Job], version: str, progress: Progress | None = None) -> list[Outcome]:
    """Cases of one model. A fault in one is that case's outcome, and stops no other."""
    try:
        if version != code_version():
            raise AnalysisError(Message("worker.other_version"))
        if _last.model != block[0].model:
            _last.prepared, _last.model = prepare(block[0].case, build_mesh(block[0].case)), block[0].model
        motions = [scaled(job.ground, job.case.motion) for job in block]
        found = _last.prepared.shake_block([job.case for job in block], motions, progress)
        outcomes = [_failure(each) if isinstance(each, Exception) else outcome_of(each) for each in found]
        largest = max(range(len(found)), key=lambda k: outcomes[k].displacement)
        if not isinstance(history := found[largest], Exception):
            outcomes[largest] = replace(outcomes[largest], history=history)
        return outcomes
    except Exception as error:
        return [_failure(error)] * len(block)


def compile_ahead(job: Job, width: int, progress: Progress | None = None) -> None:
    """A fault here is met again by the solve, which reports it."""
    if worth_compiling(width):
        if progress:
            progress(COMPILING, 0, 1)
        with suppress(Exception):
            compile_for(job.case, build_mesh(job.case), width)


def _failure(error: Exception) -> Outcome:
    if isinstance(error, CollapseError):
        return Outcome(collapse=message_of(error))
    return Outcome(error=OUT_OF_MEMORY if isinstance(error, MemoryError) else message_of(error))
