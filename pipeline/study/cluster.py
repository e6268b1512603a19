"""Jobs on a Dask cluster. Records travel with the jobs and outcomes come back, so no disk is shared."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING

from wallquake.analysis.workers import PULSE
from wallquake.models.errors import AnalysisError, InputError
from wallquake.models.messages import Message
from wallquake.postprocess.storage.outcome import Outcome
from wallquake.study.jobs import Job, code_version, solve_block
from wallquake.study.schedule import blocks, cost

if TYPE_CHECKING:
    from distributed import Client

WORKER_TIMEOUT = 60  # s to wait for a worker
_GLANCE = 2  # s between looks at the cluster


def run_on_cluster(address: str, jobs: Sequence[Job], done: Callable[[Job, Outcome], None]) -> None:
    with _connected(address) as client:
        tasks = {
            client.submit(solve_block, block, code_version(), priority=cost(block), pure=False): block
            for block in blocks(jobs, _threads(client, address))
        }
        looked = time.monotonic()
        while tasks:
            for future in [future for future in tasks if future.done()]:
                block = tasks.pop(future)
                try:
                    outcomes = future.result()
                except Exception as error:  # the task killed every worker that tried it, or the scheduler is gone
                    _threads(client, address)
                    outcomes = [
                        Outcome(error=Message("cluster.no_result", name=type(error).__name__, cause=error))
                    ] * len(block)
                for job, outcome in zip(block, outcomes, strict=True):
                    done(job, outcome)
            time.sleep(PULSE)
            if tasks and time.monotonic() > looked + _GLANCE:
                _threads(client, address)
                looked = time.monotonic()


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
    """Dask's own log, which is tracebacks, is quiet meanwhile."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(Message("cluster.not_installed")) from None
    logs = [logging.getLogger(name) for name in ("distributed.client", "distributed.batched", "distributed.utils")]
    with ExitStack() as stack:
        for log in logs:
            stack.callback(setattr, log, "disabled", log.disabled)
            log.disabled = True
        try:
            client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(Message("cluster.no_scheduler", address=address, cause=error)) from None
        try:
            yield client
        finally:
            with suppress(Exception):  # its scheduler may be gone
                client.close()


def _threads(client: "Client", address: str) -> int:
    """Of the cluster's workers. Where there are none it says so, and waits for one."""
    for second in range(WORKER_TIMEOUT):
        try:
            if client.status != "running":
                raise ConnectionError
            if threads := sum(client.nthreads().values()):
                return threads
        except Exception:  # a lost connection shows as many kinds of error
            raise AnalysisError(Message("cluster.lost", address=address)) from None
        if not second:
            note = "note: the scheduler at %s has no worker; waiting up to %d s for one."
            logging.getLogger("wallquake").warning(note, address, WORKER_TIMEOUT)
        time.sleep(1)
    raise InputError(Message("cluster.no_workers", address=address))
