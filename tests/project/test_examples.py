import re
import runpy

import pytest
from conftest import ROOT, read_csv

import wallquake

EXAMPLES = ROOT / "examples"


def test_a_new_foundation():
    result = wallquake.run(EXAMPLES / "new_foundation.toml", engine="native")
    assert result.passed
    assert result.history.mesh.region_names[-2:] == ("layer 1", "layer 2")


def test_a_quay():
    found = wallquake.run(EXAMPLES / "quay.toml", engine="native", mesh="coarse", duration=4).summary()
    assert found["water_behind_kn_m"] == pytest.approx(9.80665 * 3.4**2 / 2, rel=0.001)
    assert found["criteria"] == "movement"


def test_a_railway_shoulder_wall_passes_by_hand():
    found = wallquake.check(EXAMPLES / "railway_shoulder.toml", time_history=False)
    assert found.passed and {"front_slope", "toe_step", "section_shear"} < {each.name for each in found.checks}


def test_a_new_pga_and_record_set(tmp_path):
    result = wallquake.run_study(EXAMPLES / "new_records.toml", out=tmp_path, mesh="coarse", duration=5)
    assert len(read_csv(tmp_path / "cases.csv")) == 48
    assert [cell.limit for cell in result.limits if cell.pga == 0.15] == ["6", "6"]


def test_a_comparison_with_pseudo_static_design(capsys):
    runpy.run_path(str(EXAMPLES / "pseudo_static_comparison.py"))
    rows = [[float(word) for word in line.split()] for line in capsys.readouterr().out.splitlines()[2:]]
    assert len(rows) == 4
    assert all(railway > history for _, history, railway, *_ in rows)


def test_the_case_of_make_run_uses_opensees():
    assert wallquake.make_case(EXAMPLES / "quick.toml").analysis.engine == "opensees"


@pytest.mark.parametrize("page", ["README.md", "docs/api.md"])
def test_the_python_in_the_docs_runs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)), {})
    assert capsys.readouterr().out
    assert (tmp_path / "out/result.h5").exists()
