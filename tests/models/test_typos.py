"""What people mistype gets a hint, and what they name stays as they wrote it."""

import json
import math
import os
import pickle
import sys
import warnings

import numpy as np
import pytest
from matplotlib.text import Text

import wallquake
from wallquake.cli import COMMANDS, app
from wallquake.commands.console import print_table
from wallquake.postprocess.figures import fonts
from wallquake.postprocess.figures.style import new_figure, rendered
from wallquake.study.plan import read_study
from wallquake.verification import BENCHMARKS
from wallquake.verification.finding import Benchmark


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        ("run --height 4,5", "--height: '4,5' is not a number; write numbers with a decimal point"),
        ("run --height=4m", "the number alone"),
        ("limit --pga 0.2g", "the number alone"),
        ("thrust --height 6 --unit-weight 19kN/m3 --phi 30", "the number alone"),
        ("sliding --sweep cohesion 5 20kPa", "the number alone"),
        ("run --trim 99%", "as a fraction"),
    ],
)
def test_a_flag_that_is_no_number(words, hint):
    with pytest.raises(wallquake.InputError, match=hint):
        app(words.split(), standalone_mode=False)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("[wall]\nheight = 4,5", "line 2.*decimal point"),
        ("[wall]\nheight = '4,5'", "wall.height.*decimal point"),
        ("[wall]\nheight = 4m", "the number alone"),
        ("[wall]\nheight = '4 米'", "the number alone"),
        ("[fill]\nphi = 35°", "the number alone"),
        ("[fill]\nsurface = [[0, 0], [2m, 1]]", "the number alone"),
        ("[analysis]\ndamping = 5%", "as a fraction"),
        ('[motion]\nrecord = "temp\\new.AT2"', r'"temp\\new.AT2": a backslash'),
        ('[motion]\nvertical_record = "up\\beijing.AT2"', "a backslash"),
        ('[motion]\nrecord = "C:\\Users\\a.AT2"', "a backslash"),
        ("heights = [4]\npgas = [0.2]\nfoundations = ['gravel']", "this is a study file.*wallquake study"),
        ("heights = 4", r"heights: unknown key"),
    ],
)
def test_a_slip_in_a_case_file(tmp_path, text, hint):
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    with pytest.raises(wallquake.InputError, match=hint):
        wallquake.make_case(tmp_path / "case.toml")


def test_a_case_file_given_for_a_study(tmp_path):
    (tmp_path / "case.toml").write_text("[wall]\nheight = 4")
    with pytest.raises(wallquake.InputError, match="give a case file to `wallquake run`"):
        read_study(tmp_path / "case.toml")


def test_the_api_takes_what_a_python_user_would_pass(tmp_path):
    (tmp_path / "case.toml").write_text("[wall]\nheight = 5")
    case = wallquake.make_case(height=np.int64(5))
    assert wallquake.pseudo_static(str(tmp_path / "case.toml"), np.float64(0.2)) == wallquake.pseudo_static(case, 0.2)
    assert wallquake.yield_acceleration(tmp_path / "case.toml") == wallquake.yield_acceleration(case)
    assert wallquake.wood(20, 5, [0.1, 0.2]) == pytest.approx([50, 100])
    assert wallquake.culmann({"height": 6, "unit_weight": 19, "phi": 30}).thrust_kn_m == pytest.approx(114)
    assert wallquake.make_case(wall={"outline": np.array([[0, 0], [2, 0], [2, 4], [0, 4]])}).wall.section.area == 8
    assert pickle.loads(pickle.dumps(wallquake.wood)) is wallquake.wood


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("newmark_displacement", ([0, 1, 0], -0.01, 0.1), "dt: -0.01"),
        ("newmark_displacement", ([0, math.nan, 0], 0.01, 0.1), "acceleration: nan"),
        ("newmark_displacement", (np.ones((9, 2)), 0.01, 0.1), "shape"),
        ("mononobe_okabe", (30, 0, math.nan), "kh: nan"),
        ("seed_whitman", (19, -6, 0.1), "height: -6"),
        ("pseudo_static", (None, "0.2g"), "the number alone"),
        ("pseudo_static", (None, [0.1, 0.2]), "one number"),
        ("culmann", ({"height": math.nan, "unit_weight": 19, "phi": 30},), "finite"),
    ],
)
def test_the_formulas_raise_our_own_errors(name, arguments, message):
    with pytest.raises(wallquake.InputError, match=message):
        getattr(wallquake, name)(*arguments)


@pytest.mark.parametrize("jobs", [-1, 0, 1.5])
def test_a_count_of_jobs_that_is_none(tmp_path, jobs):
    with pytest.raises(wallquake.InputError, match="jobs"):
        wallquake.reproduce(jobs=jobs, out=tmp_path)


def test_brackets_in_a_table_are_not_markup(capsys):
    print_table(("gravel [dense]", "a [/b]"), [("[red]x", "pass")])
    assert capsys.readouterr().out.split()[:4] == ["gravel", "[dense]", "a", "[/b]"]


def titled(title):
    figure, _ = new_figure(title, (3, 1))
    fonts._warn_once.cache_clear()
    return figure


def test_chinese_is_drawn_where_there_is_a_font():
    if not fonts._family_with("墙"):
        pytest.skip("this machine has no Chinese font")
    with warnings.catch_warnings(action="error"):
        rendered(figure := titled("挡土墙 $K12+300 \udcb5"))
    title = next(text for text in figure.findobj(Text) if "墙" in text.get_text())
    assert any(ord("墙") in fonts._characters(family) for family in title.get_fontfamily())


def test_without_a_font_one_warning_names_the_cure(monkeypatch):
    monkeypatch.setattr(fonts, "_family_with", lambda _: None)
    with pytest.warns(UserWarning, match="fonts-noto-cjk") as caught:
        rendered(titled("挡土墙"))
    assert len(caught) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="names are Unicode here")
def test_a_file_name_in_a_legacy_encoding_crashes_nothing(cli, tmp_path):
    name, time = os.fsdecode("地震[1]".encode("gbk")), np.arange(100) / 100
    np.savetxt(tmp_path / f"{name}.txt", np.c_[time, 0.3 * np.sin(9 * time)], header="time(s) acc(g)", comments="")
    cli("run", "--record", f"{name}.txt", "--engine", "native", "--mesh", "coarse", "--out", name)
    assert wallquake.load(tmp_path / name).history.case.motion.record.name == f"{name}.txt"


def test_help_shows_every_command_under_its_heading_and_cuts_nothing(capsys):
    app(["--help"], standalone_mode=False)
    shown = " ".join(capsys.readouterr().out.split())
    for heading, commands in COMMANDS.items():
        for command in commands:
            assert " ".join(command.__doc__.split("\n\n")[0].split()) in shown.partition(f"{heading}:")[2]


def test_verify_does_not_pass_when_it_ran_nothing(monkeypatch, capsys):
    monkeypatch.setitem(BENCHMARKS, "engines", lambda _: Benchmark([], skipped="no OpenSeesPy"))
    with pytest.raises(wallquake.AnalysisError, match="nothing is verified"):
        app(["verify", "--only", "engines", "--json"], standalone_mode=False)
    assert json.loads(capsys.readouterr().out)["passed"] is False
