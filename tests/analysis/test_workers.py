"""What we promise of work in other processes."""

import multiprocessing
import os
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from wallquake.analysis import workers
from wallquake.analysis.workers import Crew
from wallquake.api import drawing_helper
from wallquake.models.errors import AnalysisError, CancelledError, InputError


def gone(*pids):
    """Within a few seconds. A zombie has ended, and only waits for its parent to notice."""
    for _ in range(200):
        try:
            pids = [pid for pid in pids if psutil.pid_exists(pid) and psutil.Process(pid).status() != "zombie"]
        except psutil.NoSuchProcess:
            continue
        if not pids:
            return True
        time.sleep(0.05)
    return False


def chatty(progress):
    print("noise", flush=True)
    progress("shaking", 1, 2)
    warnings.warn("take care", stacklevel=1)
    return os.environ["OMP_NUM_THREADS"], sys.stdin.read()


def exits(progress):
    progress("shaking", 7, 10)
    print("last words", flush=True)
    os._exit(3)


def throw(error):
    raise error


def sleeps(progress):
    progress("pid", os.getpid(), 0)
    time.sleep(60)


def nests(progress):
    progress("pid", os.getpid(), 0)
    workers.call(sleeps, progress=progress)


def test_values_progress_and_warnings_come_back_and_printing_does_not(capfd):
    reports = []
    with pytest.warns(UserWarning, match="take care"):
        assert workers.call(chatty, progress=lambda *report: reports.append(report)) == ("1", "")
    assert reports == [("shaking", 1, 2)]
    assert capfd.readouterr() == ("", "")


def test_errors_come_back_as_ours_and_the_worker_is_kept():
    with Crew() as crew:
        pid = crew.call(os.getpid)
        for error, kind, words in (
            (InputError("bad"), InputError, "bad"),
            (MemoryError(), AnalysisError, "memory ran out"),
            (KeyError("x"), AnalysisError, "KeyError: 'x'"),
        ):
            with pytest.raises(kind, match=words):
                crew.call(throw, error)
        assert crew.call(os.getpid) == pid
    assert gone(pid)
    with pytest.raises(CancelledError):
        crew.call(os.getpid)


def test_a_dead_worker_says_how_far_it_got_and_harms_no_other():
    with Crew() as crew, ThreadPoolExecutor(1) as threads:
        bystander = threads.submit(crew.call, time.sleep, 1)
        with pytest.raises(AnalysisError, match=r"status 3 after step 7 of shaking \(last words\)"):
            crew.call(exits, progress=lambda *_: None)
        with pytest.raises(AnalysisError, match="twice, with status 9"):
            crew.call(os._exit, 9, retry=True)
        assert bystander.result() is None
        assert crew.call(abs, -3) == 3


@pytest.mark.parametrize("way", ["cancel", "stop", "raise"])
def test_cancelling_ends_a_worker_and_its_own_workers(way):
    pids, cancel = [], threading.Event()

    def progress(_stage, pid, _total):
        pids.append(pid)
        if len(pids) == 2 and way == "raise":
            raise CancelledError
        if len(pids) == 2:
            threading.Timer(0.1, cancel.set if way == "cancel" else crew.stop).start()

    with Crew() as crew:
        with pytest.raises(CancelledError):
            crew.call(nests, progress=progress, cancel=cancel, retry=True)
        assert len(pids) == 2 and gone(*pids)
        assert way == "stop" or crew.call(abs, -3) == 3


def test_a_script_needs_no_main_guard_and_leaves_no_process_when_it_is_killed(tmp_path):
    (tmp_path / "script.py").write_text(
        f"import sys; sys.path.append({str(Path(__file__).parent)!r})\n"
        "from test_workers import nests, workers\n"
        "workers.call(nests, progress=lambda _, pid, __: print(pid, flush=True))\n",
        encoding="utf-8",
    )
    with subprocess.Popen([sys.executable, tmp_path / "script.py"], stdout=subprocess.PIPE) as script:
        pids = [int(script.stdout.readline()) for _ in range(2)]
        script.kill()
    assert gone(*pids)


def test_a_daemonic_process_such_as_a_dask_worker_may_have_workers():
    with multiprocessing.get_context("spawn").Pool(1) as daemons:
        assert daemons.apply(workers.call, (abs, -3)) == 3


def dies_in_another_process(parent):
    return "drawn" if os.getpid() == parent else os._exit(1)


def test_the_figures_are_drawn_here_if_their_helper_dies(monkeypatch):
    monkeypatch.delitem(sys.modules, "matplotlib.figure", raising=False)
    monkeypatch.setattr(drawing_helper, "available_cores", lambda: 2)
    monkeypatch.setattr(drawing_helper, "_DRAWING", [])
    with drawing_helper.drawing_helper(True) as helper:
        assert helper(os.getpid) != os.getpid()
        assert helper(dies_in_another_process, os.getpid()) == "drawn"
