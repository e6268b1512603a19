import os
import shutil
import signal
import subprocess
import time
from functools import partial

import psutil
import pytest
from conftest import QUICK, command, read_csv
from distributed import Client, LocalCluster

import wallquake
from wallquake.study.plan import read_study
from wallquake.study.runner import Runner

ROUND_OFF = 1e-6  # freshly compiled and cached kernels round differently: by 5e-9 in Kc
SMALL = '[analysis]\nmesh = "coarse"\n[motion]\nduration = 4\n'
MANY = f'heights = [4, 5]\nfoundations = ["hard_rock", "gravel"]\npgas = [0.1, 0.2, 0.3, 0.4]\nwaves = 3\n{SMALL}'


def solve(folder, text, scheduler=None, progress=None):
    (folder / "study.toml").write_text(text, encoding="utf-8")
    with Runner(folder / "out", 1, scheduler, progress) as runner:
        return runner.run(read_study(folder / "study.toml"))


@pytest.mark.parametrize(
    "flags", [("--mesh", "coarse", "--time-step", 0.005), pytest.param((), marks=pytest.mark.slow)]
)
def test_the_papers_table_is_reproduced(cli, tmp_path, flags):
    found = cli("reproduce", *flags, "--json")
    assert found["paper"]["cells_equal"] >= 8
    differences = found["paper"]["median_difference"]
    assert differences["kc"] < 0.25 and differences["ko"] < 0.15 and differences["eccentricity_ratio"] < 0.08
    assert len(read_csv(tmp_path / "out/cases.csv")) == 36
    assert list(read_csv(tmp_path / "out/height_limits.csv")[0])[:4] == ["pga_g", "foundation", "limit_m", "governing"]
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert page.count("data:image/png") == page.count("src=") == 9
    assert "Under the railway criteria" in page and "As published, under the paper criteria" in page

    published = cli("reproduce", "--as-published", *flags, "--json")
    assert (published["computed"], published["paper"]) == (0, found["as_published"]["paper"])
    assert published["paper"]["failing_at_0.4_g"]["soil"]["ours"] == 6
    assert [each["paper"]["conclusions"][1]["result"] for each in (found, published)] == ["not found", "found"]

    same = cli("reproduce", "--same-earthquake", *flags, "--json")
    assert (same["computed"], same["criteria"], same["paper"]) == (0, "movement", found["same_earthquake"]["paper"])
    assert same["paper"]["cells_equal"] >= 10 and same["paper"]["conclusions"][1]["met"] == 12
    assert same["pga_applies"]["gravel"] == "rock" and "Same earthquake, under the movement criteria" in page


def test_only_what_is_missing_or_changed_is_computed(tmp_path, cli):
    cli("synth", "a.csv")
    study = f'heights = [4]\nfoundations = ["gravel"]\nrecords = ["a.csv"]\npgas = [0.2]\n{SMALL}'
    first = solve(tmp_path, study)
    alone = wallquake.run(foundation="gravel", pga=0.2, record=tmp_path / "a.csv", **QUICK)
    assert first.runs[0].outcome.measures.kc == pytest.approx(alone.summary()["kc"], rel=ROUND_OFF)
    assert solve(tmp_path, study.replace("[0.2]", "[0.2, 0.3]")).computed == 1
    shutil.copy(tmp_path / "a.csv", tmp_path / "b.csv")
    assert solve(tmp_path, 'criteria = "paper"\n' + study.replace("a.csv", "b.csv")).computed == 0
    cli("synth", "a.csv", "--seed", 2, "--force")
    assert solve(tmp_path, study).computed == 1
    for stored in (tmp_path / "out/cases").iterdir():
        stored.write_bytes(stored.read_bytes()[:100])
    assert solve(tmp_path, study).computed == 1


def test_a_records_own_keys_override_the_shared_ones_even_with_a_default(tmp_path):
    records = "records = ['a.csv', { record = 'b.csv', highpass = 0.05 }]"
    (tmp_path / "s.toml").write_text(MANY.replace("waves = 3", records) + "highpass = 0.3")
    motions = read_study(tmp_path / "s.toml").motions
    assert [(m.record, m.highpass, m.duration) for m in motions] == [
        (tmp_path / "a.csv", 0.3, 4),
        (tmp_path / "b.csv", 0.05, 4),
    ]


def test_names_stay_text_and_a_collapse_stops_no_other_case(cli, tmp_path):
    weak = "{ preset = 'gravel', name = '=HYPERLINK(1)', phi = 1, dilation = 0, cohesion = 1 }"
    named = "{ preset = 'gravel', name = '../../<script>$\\x$</script>' }"
    text = f"name = '<b>x'\nheights = [4]\npgas = [0.1]\nfoundations = [{weak}, {named}]\n{SMALL}"
    (tmp_path / "s.toml").write_text(text)
    cli("study", "s.toml", "--records", 2, "--jobs", 1)
    first, second = read_csv(tmp_path / "out/height_limits.csv")
    assert (first["foundation"], first["limit_m"], first["governing"]) == ("'=HYPERLINK(1)", "<4", "collapse")
    assert second["limit_m"] == "4"
    weak_site, sound = read_csv(tmp_path / "out/spread.csv")
    assert (weak_site["share_passed"], sound["share_passed"]) == ("0", "1")
    assert float(sound["kc_min"]) < float(sound["kc_median"]) < float(sound["kc_max"])
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "<script" not in page and "<b>" not in page and "2 of 2" in page
    assert {path.name for path in tmp_path.iterdir()} == {"s.toml", "out"}


def test_an_error_is_reported_and_not_stored(cli, tmp_path):
    (tmp_path / "s.toml").write_text(f"heights = [4]\npgas = [0.1]\nfoundations = ['gravel']\n{SMALL}")
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/gmsh.py").write_text("raise OSError('no libGLU')")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(tmp_path / "broken"))
        assert "1 of 1 cases gave no result" in cli("study", "s.toml", status=1).stderr
    assert read_csv(tmp_path / "out/cases.csv")[0]["passed"] == "false"
    assert not list((tmp_path / "out/cases").iterdir())


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such signals; test_workers.py kills a parent there")
@pytest.mark.parametrize("stop", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
def test_a_stopped_study_leaves_no_process_and_resumes(tmp_path, stop):
    (tmp_path / "study.toml").write_text(MANY)
    interruptible = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background shell ignores it
    study = subprocess.Popen(
        command("study", "study.toml"), cwd=tmp_path, stderr=subprocess.PIPE, preexec_fn=interruptible
    )
    while not list(tmp_path.glob("out/cases/[!.]*.npz")):
        assert study.poll() is None
        time.sleep(0.02)
    workers = psutil.Process(study.pid).children(recursive=True)
    study.send_signal(stop)
    assert b"Traceback" not in study.communicate(timeout=60)[1]
    assert workers
    assert all(w.status() == psutil.STATUS_ZOMBIE for w in psutil.wait_procs(workers, timeout=3)[1])
    kept = len(list(tmp_path.glob("out/cases/[!.]*.npz")))
    assert solve(tmp_path, MANY).computed == 48 - kept > 0


def test_a_cluster_survives_the_loss_of_a_worker(tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        victims = list(client.run(os.getpid).values())[:1]

        def kill_one(_stage, done, _total):
            if done and victims:
                psutil.Process(victims.pop()).kill()

        remote = solve(tmp_path, MANY, cluster.scheduler_address, kill_one)
    (tmp_path / "local").mkdir()
    assert not victims
    kcs = [[run.outcome.measures.kc for run in each.runs] for each in (remote, solve(tmp_path / "local", MANY))]
    assert kcs[0] == pytest.approx(kcs[1], rel=ROUND_OFF)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MANY.replace("waves = 3", "waves = 99999"), "over the limit of 20,000"),
        (MANY.replace("heights", "hieghts"), "did you mean heights"),
        (MANY.replace("0.4]", "400]"), "400 gal"),
        (MANY.replace("waves = 3", "records = ['none.at2']"), "no such file"),
        (MANY.replace('"gravel"', '"Hard Rock"'), "same name"),
    ],
)
def test_bad_studies_are_refused_before_any_solve(tmp_path, text, message):
    with pytest.raises(wallquake.InputError, match=message):
        solve(tmp_path, text)
    assert not (tmp_path / "out").exists()


def test_the_limit_is_the_last_height_before_one_that_fails(cli):
    site = {"foundation": "hard_rock", "pga": 0.108, "rayleigh": "classical", **QUICK}
    found = cli(
        "limit",
        *(word for key, value in site.items() for word in (f"--{key}", value)),
        "--records",
        1,
        "--no-all-presets",
        "--json",
    )
    assert 2 < found["limit_m"] < 12
    for height, expected in ((found["limit_m"], True), (found["limit_m"] + 0.25, False)):
        results = [wallquake.run(height=height, reverse=reverse, **site) for reverse in (False, True)]
        assert all(result.passed for result in results) is expected
    assert found["governing"] in [result.assessment.governing.name for result in results]


def test_fragility_rises_with_pga(cli, tmp_path):
    flags = ("--foundation", "sandy_clay", "--mesh", "coarse", "--duration", 4, "--records", 4)
    curve = cli("fragility", *flags, "--pgas", "0.1,0.2,0.22,0.24,0.26,0.28,0.3,0.6", "--json")["curves"]["kc"]
    assert (curve["share_failed"][0], curve["share_failed"][-1]) == (0, 1)
    assert curve["median_low_g"] < curve["median_g"] < curve["median_high_g"]
    assert (tmp_path / "out/fragility.png").exists()


def test_a_cluster_with_no_worker_says_so_and_its_loss_is_one_line(tmp_path):
    (tmp_path / "study.toml").write_text(MANY)
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=0, **options) as cluster:
        words = command("study", "study.toml", "--scheduler", cluster.scheduler_address)
        waiting = subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, text=True)
        assert "has no worker; waiting" in waiting.stderr.readline()
    (last,) = waiting.communicate(timeout=60)[1].splitlines()
    assert waiting.returncode == 1 and "the scheduler has gone" in last
