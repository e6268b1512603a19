"""What each release promised: its interface stays, and its files open."""

import json
import shutil

import pytest
from conftest import ROOT
from release_surface import surface

import wallquake
from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.models.parts.settings import EARLIER_MODEL
from wallquake.postprocess.storage.outcome import read_outcome

RELEASED, FORMAT_1, FORMAT_2 = (ROOT / "tests/data" / name for name in ("released", "format1", "format2"))


def test_every_released_name_argument_flag_key_file_and_column_is_still_there(tmp_path):
    promised = {line for pinned in RELEASED.glob("*.txt") for line in pinned.read_text(encoding="utf-8").splitlines()}
    assert len(promised) > 4000
    assert sorted(promised - surface(tmp_path)) == []


def assert_holds(found, released):
    """`found` has all of `released`, and may have more."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert_holds(found[key], value)
    elif isinstance(released, list):
        for pair in zip(found, released, strict=True):
            assert_holds(*pair)
    else:
        assert found == (pytest.approx(released, rel=1e-9) if isinstance(released, float) else released)


def released(name, folder=FORMAT_1):
    return json.loads((folder / name).read_text(encoding="utf-8"))


def but_for_the_springs(case):
    """A file that gives none gets them from its materials, where it used to get fixed ones."""
    return {**case, "analysis": case["analysis"] | {"soil_interface": None, "rock_interface": None}}


def test_a_result_of_format_1_gives_its_case_and_numbers():
    stored, expected = wallquake.load(FORMAT_1 / "result.h5"), released("result.json")
    assert_holds(stored.history.case.model_dump(mode="json"), expected["case"])
    assert_holds(stored.summary(), expected["measures"])


def test_a_case_file_of_format_1_means_what_it_did():
    assert_holds(
        wallquake.make_case(FORMAT_1 / "case.toml").model_dump(mode="json"),
        but_for_the_springs(released("result.json")["case"]),
    )
    assert wallquake.make_case(FORMAT_1 / "template.toml").wall.section.area == pytest.approx(4.847, abs=1e-3)


def test_a_study_file_of_format_1_runs_and_its_stored_outcome_opens(tmp_path):
    result = wallquake.run_study(FORMAT_1 / "study.toml", out=tmp_path, jobs=1)
    assert_holds(result.study.model_dump(mode="json"), but_for_the_springs(released("study.json")["study"]))
    assert len(result.runs) == 2
    assert_holds(vars(read_outcome(FORMAT_1 / "outcome.npz").measures), released("study.json")["measures"])


def test_a_result_of_format_2_gives_its_case_numbers_verdict_and_warnings():
    stored, expected = wallquake.load(FORMAT_2 / "result.h5"), released("result.json", FORMAT_2)
    assert_holds(stored.history.case.model_dump(mode="json"), expected["case"])
    assert_holds(stored.summary(), {**expected["measures"], "passed": expected["passed"], "motion": expected["motion"]})
    assert set(expected["warnings"]) <= set(stored.warnings)


def test_a_case_that_the_page_saved_means_what_it_did():
    case = wallquake.make_case(FORMAT_2 / "page_case.toml")
    assert_holds(case.model_dump(mode="json"), but_for_the_springs(released("result.json", FORMAT_2)["case"]))


def test_the_earlier_mesh_and_springs_give_the_numbers_of_a_stored_result():
    stored = wallquake.load(FORMAT_2 / "result.h5")
    assert "result.even_mesh" in stored.summary()["warning_codes"]
    again = wallquake.run(FORMAT_2 / "page_case.toml", engine="native", **EARLIER_MODEL).summary()
    for key in ("elements", "displacement_m", "max_tilt", "kc"):
        assert again[key] == pytest.approx(stored.summary()[key], rel=1e-3)


def test_a_code_file_of_format_1_keeps_its_rules_and_checks_a_wall():
    assert_holds(read_code(FORMAT_2 / "code.toml").model_dump(mode="json"), released("code.json", FORMAT_2))
    checked = wallquake.check(FORMAT_2 / "page_case.toml", code=FORMAT_2 / "code.toml", time_history=False)
    assert {each.kh for each in checked.load_cases} == {0, 0.15}


def test_an_old_result_warns_wherever_it_is_judged_and_keeps_its_figures(tmp_path, cli):
    shutil.copy(FORMAT_1 / "result.h5", tmp_path)
    (tmp_path / "tilt.png").write_bytes(b"drawn by Matplotlib long ago")
    wanted = ["result.classical_damping", "result.even_mesh", "result.other_release"]
    assert [each.code for each in wallquake.load(tmp_path).recheck("movement").warnings][-3:] == wanted
    assert cli("report", "result.h5", "--criteria", "movement", "--json")["warning_codes"][-3:] == wanted
    assert "classical damping, which brakes" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [path.read_bytes()[-8:] for path in tmp_path.glob("set-aside/*/tilt.png")] == [b"long ago"]


def test_a_job_in_the_folder_of_an_earlier_release_points_to_what_has_changed(tmp_path, cli):
    (tmp_path / "height_limits.csv").write_text("pga_g,foundation,limit_m,governing,margin\n")
    notes = [cli("check", "--no-time-history", "--out", ".").stderr for _ in range(2)]
    assert ["docs/upgrading.md" in each for each in notes] == [True, False]
