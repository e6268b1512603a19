"""A case file holds all that decides its verdict, and the command line can be learnt."""

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import wallquake
from wallquake import InputError, check, design, make_case
from wallquake.cli import app

CASE = """
[wall]
height = 6
top_width = 1.6
face_batter = "1:0.3"
back_batter = 0
[foundation]
preset = "gravel"
static_pressure = 400
[code]
name = "eurocode8"
approach = 2
passive_share = 0.3
toe_soil = true
[project]
title = "Line <7>"
number = 12
designer = "设计一所"
date = 2026-12-01
"""


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "wall.toml").write_text(CASE, encoding="utf-8")
    return path


def by_hand(case, **keywords):
    return check(case, time_history=False, **keywords)


def limits(result):
    return {each.label: (each.limit, each.mark) for each in result.checks}


def test_the_code_in_the_file_is_the_code_of_the_flags_which_override_it(file):
    bare = make_case(file).replace(code={})
    flags = {"code": "eurocode", "approach": 2, "passive_share": 0.3, "toe_soil": True}
    assert by_hand(file).summary() == by_hand(bare, **flags).summary() != by_hand(bare).summary()
    assert by_hand(file, code="railway").summary() == by_hand(bare, passive_share=0.3, toe_soil=True).summary()
    assert by_hand(file, approach=3).approach == 3


def test_the_static_allowable_pressure_is_the_static_limit():
    found = limits(by_hand(None, foundation={"preset": "gravel", "static_pressure": 400}, wall={"back_batter": 0}))
    assert (found["static pressure"][0], found["seismic pressure"][0]) == pytest.approx((400, 520))


@pytest.mark.parametrize("code", ["railway", "eurocode", "aashto"])
def test_each_own_limit_takes_the_place_of_the_code_s(code):
    own = {"sliding": 7.0, "overturning": 7.5, "eccentricity": 0.01, "pressure": 11.0, "bearing": 19.0}
    own |= {"section_eccentricity": 0.02, "global_stability": 8.0, "fill_slope": 9.0, "front_slope": 9.5}
    site = {"foundation": {"preset": "gravel", "front_slope": 10}, "fill": {"slope": 5}, "wall": {"back_batter": 0}}
    result = by_hand(make_case(code={"name": code, "seismic": own}, **site))
    found = {each.name: each for each in result.checks if each.situation == "seismic"}
    for key, limit in own.items():
        made = found[key.removesuffix("_stability")]
        assert (made.stated_limit, made.mark) == (limit, "user") and (key == "pressure" or made.limit == limit)
    assert not result.passed and all(each.mark != "user" for each in result.checks if each.situation == "static")
    assert any("yours, and not the code's" in line for line in result.how_sure())


def test_own_limits_on_movement_hold():
    case = make_case(code={"movement": {"displacement_m": 0.5, "residual_tilt": 1e-9}, "waves": 1})
    result = check(case, duration=2, mesh="coarse", jobs=1)
    found = limits(result)
    assert (found["movement displacement"], found["movement residual_tilt"]) == ((0.5, "user"), (1e-9, "user"))
    assert len(result.movement.shakings) == 2 and not result.passed


def test_limits_of_run_say_that_check_does_not_use_them():
    assert "check.criteria_unused" in by_hand(None, criteria={"kc": 2}).summary()["warning_codes"]


def test_design_writes_its_code_into_the_case(tmp_path):
    found = design(code="aashto", passive_share=0.2, time_history=False, bounds={"back_batter": "1:0"}, out=tmp_path)
    again = by_hand(tmp_path / "case.toml")
    assert again.code == "aashto" and again.summary()["checks"] == found.check.summary()["checks"]


def test_limit_follows_the_code_of_its_case(file, tmp_path):
    found = wallquake.find_limit(file, time_history=False, min_height=4, max_height=4, out=tmp_path / "out")
    assert (found.deciding.code, found.deciding.approach) == ("eurocode", 2)


def test_a_code_that_is_not_there_is_named():
    with pytest.raises(InputError, match="did you mean eurocode"):
        make_case(code={"name": "eurcode"})


def test_the_result_fits_a_screen_and_its_report_can_be_written_again(cli, file, tmp_path):
    lines = cli("check", file, "--no-time-history", "--pga", "1/5", "--set", "wall.base_slope=1:10").stdout.splitlines()
    assert len(lines) <= 24 and lines[-1].startswith(("PASS", "FAIL"))
    file.unlink()
    assert cli("report", "out", "--lang", "zh").stdout.splitlines()[-1] == lines[-1]
    report = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert all(text in report for text in ("Line &lt;7&gt;", "设计一所", "2026-12-01", "工程编号"))


@pytest.mark.parametrize("name", get_command(app).commands)
def test_help_has_an_example_whose_flags_exist(name):
    text = CliRunner().invoke(app, [name, "--help"]).output
    example, rest = text.split("Example:\n")[1].split("\n", 1)
    assert all(word in rest.split() for word in example.split() if word.startswith("--"))
    assert rest.count("  --") < 15 or rest.split("Usual options:")[1].split("\n\n")[0].count("\n  --") < 24


def test_both_spellings_of_eurocode_serve_everywhere():
    assert make_case(spectrum="eurocode") == make_case(spectrum="eurocode8")
    assert make_case(code="eurocode") == make_case(code="Eurocode8")
    assert wallquake.pseudo_static(make_case(), 0.2, method="eurocode") == wallquake.pseudo_static(
        make_case(), 0.2, method="eurocode8"
    )
