import re
from pathlib import Path

import pytest
from conftest import ROOT

from wallquake import Case, InputError, make_case
from wallquake.models.files.case_file import doubts, template

CLEAN = 'name = "挡墙（甲）"\n[wall]\nheight = 6.5\n[foundation]\npreset = "gravel"\n[motion]\npga = 0.3\n'


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **flags):
        (tmp_path / "工程 1.toml").write_bytes(text.encode(encoding))
        return make_case(tmp_path / "工程 1.toml", **flags)

    return read


def test_the_template_and_the_docs_name_every_key():
    manual = (ROOT / "docs" / "case-file.md").read_text(encoding="utf-8")
    for table in Case.model_json_schema()["$defs"].values():
        for key in table["properties"]:
            assert re.search(rf"\b{key}\b", template()), key
            assert re.search(rf"\b{key}\b", manual), key


def test_the_templates_commented_values_are_the_defaults(read):
    bare, full = read(template()), read(re.sub(r"(?m)^# (\w+ = )", r"\1", template()))
    assert full.wall.section == bare.wall.section
    assert full.analysis.replace(engine=None, soil_interface=None, rock_interface=None) == bare.analysis
    assert (full.fill.material, full.foundation.layers) == (bare.fill.material, bare.foundation.layers)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "gbk"])
@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("[wall]\nheight", "[Wall]\nHEIGHT").replace("gravel", "Gravel"),
        CLEAN.replace(" = 6.5", "　＝　６．５").replace('"gravel"', "“碎石土”").replace("[motion]", "【motion】"),
    ],
)
def test_files_as_people_save_them(read, saved, encoding):
    assert read(saved, encoding) == read(CLEAN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[wall]\nhieght = 4", "wall.hieght: unknown key; did you mean height"),
        ("[walls]\nheight = 4", "did you mean wall"),
        ("[wall]\npga = 0.4", r"belongs under \[motion\]"),
        ("[foundation]\npreset = 'gravel'\ncohesoin = 4", "did you mean cohesion"),
        ("foundation = 'gravell'", "did you mean gravel"),
        ("[foundation]\ndensity = 2000\nvs = 300\npoisson = 0.3", "base_friction: this value is missing"),
        ("[wall]\nheight = -4", "wall.height: -4 is not allowed"),
        ("[wall]\nheight = nan", "finite"),
        ("[wall]\nheight = 4,5", "line 2.*decimal point"),
        ("[wall]\noutline = [[0, 0], [2, 0], [0, 4], [2, 4.5]]", "crosses itself|toe, then the heel"),
        ("[fill]\ndilation = 35", "dilation 35 is above"),
        ("[fill]\nyoung_mpa = 35e6", "looks like Pa"),
        ("[fill]\nvs = 1e200", "fill.vs: 1e.200 is beyond any real value"),
        ("[fill]\ndensity = 1.9", "looks like t/m3"),
        ("[motion]\npga = 400", "400 gal is 0.408 g"),
        ("[motion]\nhighpass = 1e-9", "too low for a filter"),
        ("[motion]\npga = true", "no meaning"),
        ('[motion]\nrecord = "C:\\data\\a.at2"', "single quotes"),
        ("format_version = 2", "upgrade wallquake"),
    ],
)
def test_faults_name_the_file_the_place_and_the_cure(read, text, message):
    with pytest.raises(InputError, match=f"工程 1.toml: .*({message})"):
        read(text)


def test_odd_values_are_questioned(read):
    assert list(doubts(read(CLEAN))) == []
    assert len(list(doubts(read("[fill]\nyoung_mpa = 35000\ncohesion = 5000\n[motion]\npga = 1.96")))) == 3


def test_flags_override_and_paths_are_relative_to_the_file(read, tmp_path):
    text = CLEAN + "record = 'sub\\a.txt'\nunits = 'gal'\n"
    assert read(text).motion.record == tmp_path / "sub" / "a.txt"
    case = read(text, height=5, foundation="硬质岩", record="b.at2")
    assert (case.wall.height, case.foundation.name, case.motion.pga) == (5, "hard_rock", 0.3)
    assert (case.motion.record, case.motion.units) == (Path("b.at2"), None)


@pytest.mark.parametrize(
    ("fill", "message"),
    [
        ({"layers": [{"thickness": 0.1}] * 21}, "fill.layers: there are 21, over the limit of 20; join"),
        (
            {"model": "hysteretic", "curve": "darendeli"},
            r"fill.curve: 'darendeli' .* takes pairs of strain .* and G/G0",
        ),
        ({"surface": [1, 2]}, r"takes pairs of \(x, y\)"),
        ({"layers": 3}, "it should be a list"),
    ],
)
def test_a_list_of_the_wrong_size_or_shape_is_explained_in_plain_words(fill, message):
    with pytest.raises(InputError, match=message):
        make_case(fill=fill)
