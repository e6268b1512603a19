"""Run what a study's store does not hold yet, on this machine's cores or on a cluster."""

import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any, Self, TypeVar

from wallquake.analysis.planning import COMPILING, model_key, width_for
from wallquake.analysis.workers import PULSE, Crew, available_cores
from wallquake.models.case import Case
from wallquake.models.errors import AnalysisError, InputError
from wallquake.models.messages import Message, message_of
from wallquake.models.results.history import History
from wallquake.models.value import Progress
from wallquake.postprocess.storage.outcome import Outcome, read_outcome, write_outcome
from wallquake.postprocess.storage.writing import ensure_writable
from wallquake.study.cluster import run_on_cluster
from wallquake.study.jobs import Job, code_version, compile_width, plan_jobs, solve_block
from wallquake.study.plan import Study
from wallquake.study.results import StudyResult, reduce_study
from wallquake.study.schedule import Block, Schedule, blocks
from wallquake.study.wait_notice import announce_wait

T = TypeVar("T")


class Runner:
    """Its workers last as long as the `with` block, however that ends."""

    def __init__(self, out: Path, jobs: int | None, scheduler: str | None, progress: Progress | None) -> None:
        if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, Integral) or jobs < 1):
            raise InputError(Message("study.bad_jobs", jobs=repr(jobs)))
        self._out, self._scheduler, self._progress = out, scheduler, progress
        self._workers, self._crew = jobs or available_cores(), Crew()
        self._threads = ThreadPoolExecutor(self._workers)
        self._lock = threading.Lock()
        self._outcomes: dict[str, Outcome] = {}
        self._largest: tuple[Job, Outcome] | None = None
        self._computed = self._wanted = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._crew.stop()
        self._threads.shutdown(cancel_futures=True)

    def run(self, study: Study) -> StudyResult:
        if not self._scheduler:
            self._crew.start(min(self._workers, study.size), "wallquake.study.solving")
        jobs = plan_jobs(study, self._progress)
        ensure_writable(self._out / "cases")
        for job in jobs:
            if job.key not in self._outcomes and (stored := read_outcome(self._path(job))):
                self._outcomes[job.key] = stored
        missing = list({job.key: job for job in jobs if job.key not in self._outcomes}.values())
        self._wanted += len(missing)
        announce_wait([(job.case, job.duration) for job in missing], self._workers)
        self._report()
        if missing and self._scheduler:
            run_on_cluster(self._scheduler, missing, self._keep)
        elif missing:
            schedule = Schedule(waiting := blocks(missing, self._workers))
            self._compile(max(waiting, key=len))
            self._each(partial(self._work, schedule), range(self._workers))
        return reduce_study(study, jobs, self._outcomes, self._computed)

    def history(self, case: Case) -> History | None:
        """Only one is kept: that of the largest displacement on the last model solved."""
        job, outcome = self._largest or (None, Outcome())
        return outcome.history if job and (job.model, job.case.motion) == (model_key(case), case.motion) else None

    def map(self, calls: Iterable[Callable[[], T]]) -> Sequence[T]:
        """Other work, such as drawing, on the same workers."""
        return self._each(partial(self._crew.call, retry=True), calls)

    def _each(self, function: Callable[[Any], T], items: Iterable[Any]) -> list[T]:
        """On the threads. The first error, or Ctrl-C, ends the wait at once."""
        pending = set(futures := [self._threads.submit(function, item) for item in items])
        while pending:
            done, pending = wait(pending, PULSE, FIRST_EXCEPTION)
            for future in done:
                future.result()
        return [future.result() for future in futures]

    def _compile(self, block: Block) -> None:
        """On a first use one worker compiles for gravity while another does for the block. All then use both."""

        def ahead(width: int) -> None:
            with suppress(AnalysisError):
                self._crew.call(compile_width, block[0], width, progress=self._relay)

        if self._workers > 1 and len(block) > 1:
            self._each(ahead, (1, width_for(len(block))))

    def _work(self, schedule: Schedule, worker: int) -> None:
        while not self._crew.stopped:
            with self._lock:
                if not schedule:
                    return
                block = schedule.take(worker)
            try:
                outcomes = self._crew.call(
                    solve_block, block, code_version(), progress=self._relay, topic=block[0].model, retry=True
                )
            except AnalysisError as error:
                outcomes = [Outcome(error=message_of(error))] * len(block)
            for job, outcome in zip(block, outcomes, strict=True):
                self._keep(job, outcome)

    def _relay(self, stage: str, done: int, total: int) -> None:
        if self._progress and stage == COMPILING:
            with self._lock:
                self._progress(stage, done, total)

    def _keep(self, job: Job, outcome: Outcome) -> None:
        if not outcome.error:  # an error may be the machine's, so the next run tries again
            write_outcome(outcome, self._path(job))
        with self._lock:
            last, largest = self._largest or (job, outcome)
            if outcome.history and (job.model != last.model or outcome.displacement >= largest.displacement):
                self._largest = job, outcome
            self._outcomes[job.key] = replace(outcome, history=None)
            self._computed += 1
            self._report()

    def _report(self) -> None:
        if self._progress and self._wanted and not self._crew.stopped:
            self._progress("cases", self._computed, self._wanted)

    def _path(self, job: Job) -> Path:
        return self._out / "cases" / f"{job.key}.npz"
