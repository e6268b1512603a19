"""Which case a free worker gets next."""

from collections.abc import Hashable, Iterable

from wallquake.study.jobs import Job


class Schedule:
    """Longest first, and each worker stays with the model that it has prepared.

    A model is shared with a second worker only when no other is left, so that nobody idles at the end.
    """

    def __init__(self, jobs: Iterable[Job]) -> None:
        self._waiting: dict[str, list[Job]] = {}
        for job in sorted(jobs, key=lambda job: job.cost):
            self._waiting.setdefault(job.model, []).append(job)
        self._held: dict[Hashable, str] = {}

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def take(self, worker: Hashable) -> Job:
        if self._held.get(worker) not in self._waiting:
            held = set(self._held.values())
            free = [model for model in self._waiting if model not in held]
            self._held[worker] = max(free or self._waiting, key=self._cost)
        model = self._held[worker]
        job = self._waiting[model].pop()
        if not self._waiting[model]:
            del self._waiting[model]
        return job

    def _cost(self, model: str) -> float:
        return sum(job.cost for job in self._waiting[model])
