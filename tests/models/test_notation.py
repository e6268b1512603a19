"""The engineer's notation, and changing one key of a case."""

import math
import tomllib

import pytest

from wallquake import Case, InputError, make_case
from wallquake.models.files.case_file import doubts
from wallquake.models.files.case_writing import case_text
from wallquake.models.messages import codes

SOIL = {"density": 1900, "young_mpa": 30, "poisson": 0.3, "phi": 20, "cohesion": 20}


@pytest.mark.parametrize(
    ("key", "typed", "held", "value"),
    [
        ("wall.face_batter", "1:0.3", "wall.face_batter", 0.3),
        ("wall.back_batter", "１：－0.2", "wall.back_batter", -0.2),
        ("wall.base_slope", "0.1:1", "wall.base_slope", 0.1),
        ("wall.base_slope", "1:5", "wall.base_slope", 0.2),
        ("wall.friction_angle", 45, "wall.friction", 1),
        ("wall.material.unit_weight", 23, "wall.material.density", 23000 / 9.80665),
        ("fill.unit_weight", 19, "fill.density", 19000 / 9.80665),
        ("fill.saturated_unit_weight", 21, "fill.saturated_density", 21000 / 9.80665),
        ("fill.slope", "1:2", "fill.slope", math.degrees(math.atan(0.5))),
        ("foundation.allowable_eccentricity", "1/6", "foundation.allowable_eccentricity", 1 / 6),
        ("foundation.static_pressure", 400, "foundation.allowable_pressure", 600),
        ("code.seismic.eccentricity", "1/4", "code.seismic.eccentricity", 0.25),
    ],
)
def test_a_value_may_be_written_as_on_a_drawing(key, typed, held, value):
    found = case = make_case(changes={key: typed})
    for part in held.split("."):
        found = getattr(found, part)
    assert found == pytest.approx(value)
    written = tomllib.loads(case_text(case))
    assert written.pop("format_version") == 1 and Case.model_validate(written) == case
    assert max(map(len, case_text(case).split())) < 25 and "666666" not in case_text(case)


@pytest.mark.parametrize(
    ("site", "group", "period"), [("I0", 1, 0.2), ("ii", 2, 0.4), ("Ⅲ类", 3, 0.65), ("IV", 3, 0.9)]
)
def test_site_class_and_group_give_the_characteristic_period(site, group, period):
    assert make_case(site_class=site, group=group).motion.design_spectrum == make_case(tg=period).motion.design_spectrum


@pytest.mark.parametrize(
    "tables",
    [
        {"fill": {"density": 1900, "unit_weight": 19}},
        {"fill": {"saturated_density": 2100, "saturated_unit_weight": 21}},
        {"wall": {"friction": 0.4, "friction_angle": 20}},
        {"wall": {"material": {"density": 2400, "unit_weight": 24}}},
        {"foundation": {"preset": "gravel", "allowable_pressure": 500, "static_pressure": 400}},
        {"foundation": {"preset": "gravel", "density": 1900, "unit_weight": 19}},
        {"motion": {"tg": 0.4, "site_class": "II", "group": 2}},
    ],
)
def test_both_forms_of_one_value_are_refused(tables):
    with pytest.raises(InputError, match="give the same value; keep one"):
        make_case(**tables)


def test_a_density_given_as_a_unit_weight_is_refused():
    with pytest.raises(InputError, match=r"fill.*unit_weight.*from 1 to 100"):
        make_case(fill={"unit_weight": 1900})


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "wall.toml").write_text("[wall]\nheight = 6\nfriction = 0.3\n[fill]\ndensity = 2000")
    return path


def test_one_key_changes_and_the_rest_stay(file):
    case = make_case(file, changes={"wall.face_batter": 0.35, "fill.unit_weight": 18, "wall.friction": None})
    assert (case.wall.height, case.wall.face_batter, case.wall.friction) == (6, 0.35, 0.4)
    assert case.fill.unit_weight == pytest.approx(18)


def test_a_replaced_table_says_what_it_drops(file):
    with pytest.warns(UserWarning, match="no longer gives its height, friction"):
        assert make_case(file, wall={"face_batter": 0.35}).wall.height == 4


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wall.hieght": 5}, "did you mean height"),
        ({"fill.phi": 30}, "say which is meant"),
        ({"fill.layers.3.phi": 30}, "count from 1"),
        (["wall.height"], "takes a dict"),
    ],
)
def test_a_change_that_has_no_one_place_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        make_case(fill={"layers": [{"thickness": 1, "phi": 35}, {}]}, changes=changes)


@pytest.mark.parametrize(
    ("foundation", "warned"),
    [
        ({"preset": "hard_rock", "phi": 20, "cohesion": 20}, True),
        ({"base_friction": 0.7, "allowable_pressure": 2400, "allowable_eccentricity": 0.2, **SOIL}, True),
        ({"preset": "gravel", "phi": 0, "cohesion": 30, "dilation": 0}, True),
        ({"preset": "gravel", "phi": 35}, False),
        ({"base_friction": 0.3, "static_pressure": 200, "allowable_eccentricity": "1/6", **SOIL}, False),
    ],
)
def test_a_stronger_ground_s_values_are_not_kept_in_silence(foundation, warned):
    assert ("foundation.inherited" in codes(list(doubts(make_case(foundation=foundation))))) == warned


def test_a_layer_of_fill_that_is_thinner_than_typed_says_so():
    case = make_case(height=7, fill={"phi": 35, "layers": [{"thickness": 3, "phi": 40}]})
    assert codes(list(doubts(case))) == ["ground.layers_differ"]
