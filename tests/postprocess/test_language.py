"""Messages are values, and every one of them has its Chinese."""

import ast
import pickle
import re
from string import Formatter

import catalogs
import pytest
from catalogs import SOURCES, TITLE, called, is_worded, strings

import wallquake
from wallquake.models.messages import ENGLISH, Label, Message, by_code
from wallquake.postprocess.language import translate

CALLS = [(file, node) for file in SOURCES for node in ast.walk(ast.parse(file.read_text("utf-8"))) if called(node)]


def fields(template):
    return {part[1:] for part in Formatter().parse(template) if part[1]}


def test_the_catalog_has_every_entry_and_no_other():
    chinese = catalogs.catalog("zh")
    found, wanted = (
        {(each.context, each.id) for each in entries if each.id} for entries in (chinese, catalogs.template())
    )
    assert len(wanted) > 1000
    assert found == wanted, "run `make catalogs`"
    assert catalogs.wanting(chinese) == []
    assert [each.id for each in chinese if each.id and fields(each.string) != fields(each.id)] == []


def test_each_message_is_given_just_the_values_that_its_english_has():
    used = set()
    for file, call in CALLS:
        if called(call) in ("Message", "Label") and isinstance(call.args[0], ast.Constant):
            used.add(key := call.args[0].value)
            names, given = (
                fields(ENGLISH[key] if called(call) == "Message" else key),
                {each.arg for each in call.keywords},
            )
            assert not given and called(call) == "Label" or None in given or {name for name, *_ in names} == given, (
                file,
                key,
            )
    assert ENGLISH.keys() - used == set()


def test_no_sentence_is_put_together_outside_a_message():
    """An f-string has no entry in a catalog. mypy holds our own errors and warnings to this too."""
    built = [
        (file, node.value)
        for file in filter(is_worded, SOURCES)
        for node, parent in strings(file)
        if isinstance(parent, ast.JoinedStr)
    ]
    assert [each for each in built if TITLE.match(each[1].strip())] == []
    refusals = [
        (file, call.args[0])
        for file, call in CALLS
        if called(call) in ("ValueError", "NotARecordError") and "models" in file.parts
    ]
    assert [(file, each.lineno) for file, each in refusals if isinstance(each, ast.JoinedStr | ast.Constant)] == []


def test_a_message_keeps_its_numbers_and_a_users_words():
    (warning,) = (
        each for each in wallquake.check(water={"behind": 2}, time_history=False).warnings if "density" in each
    )
    assert (warning.code, translate(warning, "zh-CN")) == (
        "ground.no_saturated_density",
        "填土：未给出饱和密度，水下也采用天然密度",
    )
    named = pickle.loads(pickle.dumps(Message("motion.vertical_as_horizontal", subject="wall", channel="{top}")))
    assert translate(named, "zh") == "wall：竖向通道 {top} 被用作水平输入"
    assert translate("nobody has translated this", "zh") == "nobody has translated this"


def test_rewording_the_english_keeps_the_chinese(monkeypatch):
    monkeypatch.setitem(ENGLISH, "case.odd_pga", "is {pga:g} g meant?")
    reworded = Message("case.odd_pga", pga=2.0)
    assert reworded == "is 2 g meant?" and translate(reworded, "zh").startswith("PGA 2 g 不常见")


def test_an_error_has_the_code_of_its_cause_through_its_file_and_place(tmp_path):
    (tmp_path / "wall.toml").write_text("[fill]\ndensity = 19\n")
    with pytest.raises(wallquake.InputError) as raised:
        wallquake.make_case(tmp_path / "wall.toml")
    assert raised.value.code == "soil.density_unit"
    assert translate(str(raised.value), "zh").endswith(
        "wall.toml：fill：密度 19 像是 t/m³、kN/m³ 或 N/m³；请填 kg/m³，如 1900，或改填 unit_weight"
    )


def test_a_thousand_warnings_of_one_code_are_one_line():
    many = [Message("record.large_peak", unit="g", peak=3 + n / 100).about(f"{n}.txt") for n in range(1000)]
    first, other = by_code([*many, Message("record.one_sign")])
    assert (first.code, other.code) == ("record.large_peak", "record.one_sign")
    assert first.endswith("(likewise in 999 more: 1.txt; 2.txt; 3.txt; 4.txt; 5.txt; ...)")


def test_check_gives_each_code_once_beside_its_warnings():
    found = wallquake.check(pga=0.1, records=3, mesh="coarse", duration=1, jobs=1).summary()
    assert found["warning_codes"].count("motion.cut_short") == 1
    assert "likewise in 2 more" in found["warnings"][found["warning_codes"].index("motion.cut_short")]


@pytest.mark.parametrize("release", ["format1", "format2", None])
def test_a_stored_result_is_worded_in_chinese_whichever_release_stored_it(release, result, tmp_path):
    stored = wallquake.load(catalogs.ROOT / "tests/data" / release if release else result.save(tmp_path))
    said = [*stored.warnings, *stored.history.motion.steps, stored.history.motion.name]
    assert "about.verbatim" not in {each.code for each in said}
    assert not [each for each in said if re.search("[a-z]{3} [a-z]{2,} [a-z]", translate(each, "zh"))]
    assert release or [each.values for each in stored.warnings] == [each.values for each in result.warnings]


def test_a_label_with_no_values_may_hold_braces():
    assert translate(Label("{mine}"), "zh") == "{mine}"
