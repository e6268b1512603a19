import pytest

from wallquake.verification import BENCHMARKS, run_benchmarks

QUICK_IN_OPENSEES = (
    "layered_column",
    "level_ground",
    "absorption",
    "free_vibration",
    "viscous_sides",
    "sliding_block",
)
LONG = ("convergence", "engines", "wet_wall", "wet_engines")
ALL = list(BENCHMARKS)


@pytest.mark.parametrize(
    ("engine", "name"),
    [
        *(pytest.param("native", name, marks=pytest.mark.slow if name in LONG else []) for name in ALL),
        *(pytest.param("opensees", name, marks=[] if name in QUICK_IN_OPENSEES else pytest.mark.slow) for name in ALL),
    ],
)
def test_benchmark(engine, name):
    (benchmark,) = run_benchmarks(engine, [name])
    assert benchmark.findings
    assert [finding for finding in benchmark.findings if not finding.passed] == []


def test_the_command_prints_expected_computed_and_tolerance(cli, tmp_path):
    report = cli("verify", "--only", "sliding_block", "--out", "v", "--json")
    assert report["passed"]
    assert set(report["benchmarks"][0]) == {"name", "expected", "computed", "tolerance", "passed"}
    assert (tmp_path / "v" / "verification.png").stat().st_size > 10_000
