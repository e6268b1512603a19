"""Jobs on a Dask cluster. Records travel with the jobs and outcomes come back, so no disk is shared."""

from collections.abc import Callable, Sequence

from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.postprocess.storage.outcome import Outcome
from wallquake.study.jobs import Job, code_version, solve_block
from wallquake.study.schedule import blocks, cost

WORKER_TIMEOUT = 60  # s to wait for a worker


def run_on_cluster(address: str, jobs: Sequence[Job], done: Callable[[Job, Outcome], None]) -> None:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError(Message("cluster.not_installed")) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(Message("cluster.no_scheduler", address=address, cause=error)) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_TIMEOUT)
        except TimeoutError:
            raise InputError(Message("cluster.no_workers", address=address)) from None
        tasks = {
            client.submit(solve_block, block, code_version(), priority=cost(block), pure=False): block
            for block in blocks(jobs, sum(client.nthreads().values()))
        }
        for future in as_completed(list(tasks), loop=client.loop):
            block = tasks.pop(future)
            try:
                outcomes = future.result()
            except Exception as error:  # the task killed every worker that tried it, or the scheduler is gone
                outcomes = [Outcome(error=Message("cluster.no_result", name=type(error).__name__, cause=error))] * len(
                    block
                )
            for job, outcome in zip(block, outcomes, strict=True):
                done(job, outcome)
