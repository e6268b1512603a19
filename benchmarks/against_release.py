"""Speed and memory as ratios against commit 6fb0b26: python benchmarks/against_release.py [check] [steps] [memory]

Both versions run in turn, in fresh processes, and count by their best time.
"""

import contextlib
import io
import json
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import psutil

RELEASE, ROOT = "6fb0b26", Path(__file__).parents[1]
WALLS = [(4, "hard_rock", 0.4), (8, "gravel", 0.4)]
Environment = dict[str, str]


def checked_out(commit: str, folder: Path) -> Environment:
    """An environment in which that commit is `wallquake`, with nothing compiled yet."""
    packed = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        archive.extractall(folder, filter="data")
    package = (folder / "pipeline").rename(folder / "wallquake")
    for name in ("models", "meshing", "analysis", "postprocess"):
        (folder / name).rename(package / name)
    return os.environ | {"PYTHONPATH": str(folder), "NUMBA_CACHE_DIR": str(folder / "compiled")}


def step_time(height: float, foundation: str, pga: float) -> tuple[int, float]:
    """Elements, and processor microseconds for a step of one case among eight, in whichever version is imported."""
    import wallquake
    from wallquake.analysis.simulation import prepare
    from wallquake.meshing import build_mesh
    from wallquake.models.earthquake.processing import ground_motion

    site = {"height": height, "foundation": foundation, "pga": pga, "engine": "native", "max_rest": 1}
    cases = [wallquake.make_case(seed=1 + i // 2, reverse=i % 2 == 1, frames=0, **site) for i in range(8)]
    prepared = prepare(cases[0], mesh := build_mesh(cases[0]))
    for duration in (0.02, 8):  # the first settles the model
        motions = [ground_motion(case.motion.replace(duration=duration)) for case in cases]
        started = time.process_time()
        found = prepared.shake_block(cases, motions)
    return len(mesh.quads), 1e6 * (time.process_time() - started) / sum(len(each.series.time) for each in found)


def steps(environment: Environment, wall: tuple) -> tuple[int, float]:
    return json.loads(subprocess.check_output([sys.executable, __file__, json.dumps(wall)], env=environment))


def check(environment: Environment, *words: str) -> tuple[float, float]:
    """Seconds for the check of the release's tutorial, and the most megabytes that its processes hold at once."""
    with tempfile.TemporaryDirectory() as folder:
        page = subprocess.check_output(["git", "show", f"{RELEASE}:docs/tutorial.md"], cwd=ROOT, encoding="utf-8")
        case = re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1]
        Path(folder, "wall.toml").write_text(case, encoding="utf-8")
        started, most, quiet = time.perf_counter(), 0, subprocess.DEVNULL
        command = [sys.executable, "-m", "wallquake", "check", "wall.toml", "--out", "out", *words]
        process = psutil.Popen(command, cwd=folder, env=environment, stdout=quiet, stderr=quiet)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                most = max(most, sum(each.memory_info().rss for each in (process, *process.children())))
            time.sleep(0.1)
        assert Path(folder, "out/report.html").exists(), "the check did not finish"
        return time.perf_counter() - started, most / 1e6


def compare(old: Environment, new: Environment, parts: list[str]) -> None:
    if "check" in parts:
        first, *later = ([check(each)[0] for each in (old, new)] for _ in range(3))
        before, now = map(min, zip(*later, strict=True))
        print(f"check: {before:.1f} s then, {now:.1f} s now; {now / before:.2f} times as long")
        before, now = first[0] - before, first[1] - now
        print(f"compiling adds {before:.1f} s then, {now:.1f} s now; {now / before:.2f} times as much", flush=True)
    for wall in WALLS if "steps" in parts else ():
        (few, before), (many, now) = map(min, zip(*((steps(old, wall), steps(new, wall)) for _ in "12"), strict=True))
        rates = f"{before * many / (now * few):.2f} times the rate"
        print(f"{wall}: {before:.0f} us for {few} elements then, {now:.0f} for {many} now; {rates}", flush=True)
    if "memory" in parts:
        for count in ("2", "4"):  # which compile the blocks of four and of eight
            check(new, "--records", count, "--jobs", "1", "--duration", "1")
        few, many = (check(new, "--records", count)[1] for count in ("7", "70"))
        print(f"memory: {few:.0f} MB for 7 records, {many:.0f} for 70; {many / few:.2f} times as much")


if __name__ == "__main__":
    if sys.argv[1:] and sys.argv[1].startswith("["):
        print(json.dumps(step_time(*json.loads(sys.argv[1]))))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            versions = (checked_out(commit, Path(scratch, commit)) for commit in (RELEASE, "HEAD"))
            compare(*versions, sys.argv[1:] or ["check", "steps", "memory"])
