import re
import subprocess
import sys

import pytest
from conftest import command

KEYS = [
    "engine",
    "worst_time_s",
    "max_tilt",
    "residual_tilt",
    "residual_slide_m",
    "static_thrust_kn_m",
    "thrust_kn_m",
    "thrust_height_ratio",
    "base_normal_kn_m",
    "eccentricity_ratio",
    "toe_pressure_kpa",
    "kc",
    "ko",
    "checks",
    "passed",
    "solve_seconds",
]
SMALL = ("--mesh", "coarse", "--duration", 1.5, "--time-step", 0.01)


def test_init_run_and_report_with_opensees(cli, tmp_path):
    cli("init")
    found = cli("run", "case.toml", "--foundation", "gravel", *SMALL, "--out", "结果 1", "--json")
    assert set(KEYS) <= set(found)
    assert found["engine"] == "opensees"
    by_hand = cli("pseudo-static", "case.toml", "--foundation", "gravel", "--json")
    assert all(found[key] == by_hand[key] > 0 for key in ("yield_acceleration_g", "seed_whitman_kn_m", "wood_kn_m"))
    assert len(list((tmp_path / "结果 1").glob("*.png"))) == 7
    assert cli("report", "结果 1/result.h5", "--no-figures", "--json") == found
    table = cli("report", "结果 1", "--kc", 99, "--no-figures").stdout
    assert all(word in table for word in ("Verdict", "FAIL", "eurocode8", "opensees"))
    assert "exists" in cli("init", status=2).stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--height", -4), "wall.height"),
        (("--foundation", "granite"), "unknown foundation"),
        (("--record", "none.at2"), "none.at2: no such file"),
        (("--out", "file/under"), "cannot write"),
        (("--pga", "nan"), "finite"),
        (("--time-step", 1e-5), "steps, over the limit"),
        (("--mesh", "uniform", "deep.toml"), "elements, over the limit"),
    ],
)
def test_bad_input_is_refused_before_any_solve(cli, tmp_path, words, message):
    (tmp_path / "file").touch()
    (tmp_path / "deep.toml").write_text("[analysis]\nreach = 50\ndepth = 50")
    done = cli("run", *words, status=2)
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == 1


def test_a_collapse_sets_the_result_before_it_aside_and_says_so(cli, tmp_path, result):
    before = result.save(tmp_path / "out").read_bytes()
    (tmp_path / "thin.toml").write_text("[wall]\noutline = [[0,0],[0.3,0],[0.3,8],[0,8]]\ntoe_depth = 0")
    said = cli("run", "thin.toml", "--engine", "native", *SMALL, status=1).stderr
    assert "gravity alone" in said and "set aside result.h5 of an earlier job" in said
    assert [(path.parts[-3], path.read_bytes()) for path in tmp_path.rglob("result.h5")] == [("set-aside", before)]


def test_missing_libraries_are_named_and_the_rest_works(cli, tmp_path):
    """Modules in the working folder come first, so these stand in for libraries that cannot load."""
    (tmp_path / "openseespy.py").write_text("raise ImportError('libblas.so.3: cannot open shared object file')")
    assert "libblas.so.3" in cli("run", *SMALL, status=1).stderr
    assert cli("run", *SMALL, "--engine", "native", "--no-figures", "--json")["engine"] == "native"
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object file')")
    assert "libglu1-mesa" in cli("run", *SMALL, status=1).stderr
    assert cli("pseudo-static", "--json")["kc"] > 1


def test_help_and_hand_methods_import_nothing_heavy():
    code = "import sys, wallquake.cli, wallquake.analysis.closed_form; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "gmsh", "openseespy", "matplotlib", "h5py", "scipy"} & set(loaded)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
@pytest.mark.parametrize(("mesh", "megabytes"), [("uniform", 2000), ("coarse", 400)])
def test_running_out_of_memory_is_a_short_error(tmp_path, mesh, megabytes):
    (tmp_path / "big.toml").write_text(f"[wall]\nheight = 12\n[analysis]\nreach = 12\ndepth = 3\nmesh = '{mesh}'")
    limited = ["bash", "-c", f'ulimit -v {megabytes}000; exec "$@"', "-"]
    words = [*limited, *command("run", "big.toml", "--engine", "native")]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    assert re.fullmatch("error: .*memory.*coarser mesh.*\n", done.stderr)
