"""What stands behind the page, with no browser: drafts, uploads and workspaces."""

import tomllib

import numpy as np
import pytest
from pydantic import Field

from wallquake import Case, InputError, make_case
from wallquake.app.draft import Draft
from wallquake.app.entries import entries, entry_at, typed
from wallquake.app.tasks import CHECK, REPRODUCE, SHAKE
from wallquake.app.uploads import plain_name, portable_text
from wallquake.app.workspace import PRESETS, RECORD, Workspace, Workspaces
from wallquake.models.value import Value


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace", "en")


def type_in(draft, key, text):
    place = tuple(int(part) if part.isdigit() else part for part in key.split("."))
    draft.set(place, entry_at(Case, place).parsed(text))
    return {".".join(map(str, place)): words for place, words in draft.faults.items()}


def test_a_new_key_brings_its_own_label_and_limits():
    class Table(Value):
        key_depth: float | None = Field(default=None, gt=0, le=3, title="Depth of the key, m")

    (entry,) = entries(Table)
    assert (entry.label, entry.kind, entry.limits) == ("Depth of the key, m", "number", "> 0, ≤ 3")


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("wall.height", "45", "give a value ≥ 0.5, ≤ 20"),
        ("wall.height", "4,5", "decimal point"),
        ("wall.height", "4m", "no unit"),
        ("wall.height", "nan", "give a number"),
        ("wall.toe_depth", "3.9", "buries the wall"),
        ("wall.outline", "0 0\n2", "two numbers to a line"),
        ("wall.outline", "0 0\n2 0", "at least 3"),
        ("wall.outline", "abc", "two numbers to a line"),
        ("wall.material.density", "24", "give kg/m3"),
        ("fill.phi", "10", "dilation 15 is above"),
        ("fill.young_mpa", "35000000", "give MPa"),
        ("fill.below_top", "3.9", "next to no fill"),
        ("water.behind", "5", "over the top"),
        ("motion.pga", "196", "196 gal is 0.2 g"),
        ("motion.seed", "1.5", "whole number"),
    ],
)
def test_a_bad_value_is_explained_at_its_own_key(workspace, key, text, words):
    faults = type_in(workspace.draft, key, text)
    assert list(faults) == [key] and words in faults[key]
    assert workspace.case is None and workspace.request(SHAKE) is None and workspace.request(REPRODUCE)
    assert not type_in(workspace.draft, key, "")


def test_every_fault_is_shown_at_once(workspace):
    workspace.draft.set(("fill", "layers"), [{}, {"phi": 35}])
    assert list(workspace.draft.faults) == [("fill", "layers", 0, "thickness")]
    type_in(workspace.draft, "motion.pga", "-1")
    assert set(type_in(workspace.draft, "wall.height", "0.1")) == {
        "wall.height",
        "motion.pga",
        "fill.layers.0.thickness",
    }


def test_what_a_chinese_keyboard_types_is_read(workspace):
    assert not type_in(workspace.draft, "wall.height", "５。５")
    assert not type_in(workspace.draft, "fill.surface", "3，0\n\n9\t－3\n")
    assert (workspace.case.wall.height, workspace.case.fill.surface) == (5.5, ((3, 0), (9, -3)))
    assert typed(workspace.draft.given(("fill", "surface"))) == "3, 0\n9, -3"


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_saved_and_opened_unchanged(workspace, name):
    workspace.start_from(PRESETS[name])
    before = workspace.case
    workspace.open_case("saved.toml", portable_text(before).encode())
    assert workspace.case == before and before.analysis.engine == "native"


def test_the_sizes_shown_as_defaults_draw_the_same_wall():
    for given in ({"height": 7}, {"height": 5, "base_width": 3, "top_width": 0.8, "back_batter": -0.1}):
        wall = make_case(wall=given).wall
        sizes = {key: size for key, size in wall.sizes.items() if key != "base_width"}
        again = make_case(wall={"height": wall.height, **sizes}).wall
        assert np.array(again.section.vertices) == pytest.approx(np.array(wall.section.vertices))


@pytest.mark.parametrize("form", ["{}", "../../../{}", "{}/*"])
def test_a_path_in_an_opened_case_is_not_followed(workspace, tmp_path, form):
    (private := tmp_path / "private.txt").write_text("0.1\n0.2\n")
    workspace.open_case("a.toml", f"[motion]\nrecord = '{form.format(private)}'\nunits = 'g'".encode())
    assert workspace.case is None and workspace.request(SHAKE) is None and list(workspace.awaited) == [RECORD]
    workspace.attach(RECORD, workspace.awaited[RECORD], b"0.3\n")
    assert workspace.case.motion.record.is_relative_to(workspace.folder) and workspace.case.motion.units == "g"
    assert private.read_text() == "0.1\n0.2\n"


def test_another_record_does_not_inherit_the_unit_of_the_last(workspace):
    workspace.attach(RECORD, "a.txt", b"1")
    first = workspace.case.motion.record
    type_in(workspace.draft, "motion.units", "gal")
    workspace.attach(RECORD, "b.txt", b"2")
    assert workspace.case.motion.units is None and not first.exists()


def test_an_opened_case_does_not_take_an_earlier_record_of_the_same_name(workspace):
    workspace.attach(RECORD, "a.txt", b"1")
    workspace.open_case("other.toml", b"[motion]\nrecord = 'other/a.txt'")
    assert workspace.awaited == {RECORD: "a.txt"} and not list(workspace.folder.rglob("a.txt"))


def test_two_records_of_one_name_stay_two_in_the_saved_case(workspace):
    workspace.attach(RECORD, "a.txt", b"1")
    workspace.attach(("motion", "vertical_record"), "A.txt", b"2")
    motion = tomllib.loads(portable_text(workspace.case))["motion"]
    assert (motion["record"], motion["vertical_record"]) == ("a.txt", "vertical_record_A.txt")


@pytest.mark.parametrize(
    ("name", "plain"),
    [("../../a.txt", "a.txt"), ("C:\\x\\汶川.dat", "汶川.dat"), ("..", "record"), ("NUL.txt", "_NUL.txt"), ("*", "_")],
)
def test_an_upload_cannot_choose_its_place(name, plain):
    assert plain_name(name) == plain


@pytest.mark.parametrize("data", [b"", b"\x00\x01", b"[wall]\nheight = 40", b"[wall]\nhieght = 4"])
def test_a_bad_case_file_leaves_the_form_as_it_was(workspace, data):
    before = workspace.case
    with pytest.raises(InputError, match=r"mine\.toml: "):
        workspace.open_case("mine.toml", data)
    assert workspace.case == before


def test_the_command_line_names_what_the_page_chose(workspace):
    workspace.code = "eurocode"
    workspace.options[CHECK].set(("time_history",), False)
    line = CHECK.command_line(workspace.request(CHECK).keywords)
    assert line == "wallquake check case.toml --code eurocode --no-time-history"


def test_closed_tabs_are_not_kept_for_ever(tmp_path):
    workspaces = Workspaces(tmp_path)
    kept, closed = workspaces.enter("open", "en"), workspaces.enter("closed", "en")
    closed.attach(RECORD, "a.txt", b"1")
    workspaces.leave("closed")
    assert workspaces.enter("closed", "en") is closed
    workspaces.leave("closed")
    for tab in map(str, range(30)):
        workspaces.enter(tab, "en")
        workspaces.leave(tab)
    assert workspaces.enter("open", "en") is kept and not closed.folder.exists()


def test_a_thinned_trace_keeps_its_peaks():
    from wallquake.app.controls.charts import points

    values = np.zeros(50_001)
    values[[12_345, 12_346]] = 0.7, -0.4
    thinned = np.array(points(np.arange(len(values)), values))
    assert len(thinned) <= 2000 and (thinned[:, 1].min(), thinned[:, 1].max()) == (-0.4, 0.7)


def test_a_default_is_never_a_value_from_before():
    draft = Draft(Case, {"wall": {"height": 5}})
    draft.set(("wall", "friction"), -1.0)
    draft.set(("wall", "height"), None)
    draft.set(("foundation",), {"preset": "gravel"})
    assert draft.value is None and draft.default(("wall", "height")) is None
    assert draft.default(("foundation", "layers", 0, "young_mpa")) == 100
