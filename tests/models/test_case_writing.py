import tomllib

import pytest
from conftest import ROOT

from wallquake import Case, make_case
from wallquake.models.files.case_writing import case_text

SOIL = {"density": 1900, "vs": 180, "poisson": 0.3, "phi": 32, "cohesion": 10}
OWN_GROUND = {"base_friction": 0.5, "allowable_pressure": 400, "allowable_eccentricity": 1 / 6}
CASES = [
    {},
    {"name": 'K12+300 挡墙 "a" \\ \n[wall]', "foundation": "碎石土", "criteria": "paper"},
    {"foundation": {"preset": "gravel", "vs": 210}, "criteria": {"preset": "paper", "kc": 1.2}},
    {"foundation": {"preset": "gravel", "base_friction": 0.5}, "criteria": {"name": "ours", "ko": 1.5}},
    {"foundation": {**OWN_GROUND, "name": "hard_rock", "layers": [{**SOIL, "thickness": 2}, SOIL]}},
    {"wall": {"outline": [[0, 0], [2.2, 0], [2.2, 5], [1.4, 5]], "material": {"density": 2300}}},
    {"wall": {"height": 6.1, "step_height": 0, "step_width": 0}, "fill": {"vs": 150, "surface": [[3, 0], [9, -3]]}},
    {"motion": {"pga": 0, "baseline": False}, "analysis": {"engine": "native", "rayleigh": "classical"}},
]


@pytest.mark.parametrize("tables", CASES)
def test_a_written_case_reads_back_the_same(tables, tmp_path):
    case = Case.model_validate(tables)
    (tmp_path / "case.toml").write_text(case_text(case), encoding="utf-8")
    assert make_case(tmp_path / "case.toml") == case


@pytest.mark.parametrize("name", ["quick.toml", "new_foundation.toml"])
def test_the_examples_survive_writing(name):
    case = make_case(ROOT / "examples" / name)
    tables = tomllib.loads(case_text(case))
    assert tables.pop("format_version") == 1
    assert Case.model_validate(tables) == case


def test_a_preset_stays_a_preset():
    tables = tomllib.loads(case_text(make_case(foundation={"preset": "gravel", "base_friction": 0.45})))
    assert tables["foundation"] == {"preset": "gravel", "base_friction": 0.45}
    assert "analysis" not in tables


def test_a_record_is_found_from_the_new_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "out").mkdir()
    (folder / "case.toml").write_text(case_text(make_case(record="records/a.AT2"), folder), encoding="utf-8")
    assert make_case(folder / "case.toml").motion.record.resolve() == tmp_path.resolve() / "records/a.AT2"
