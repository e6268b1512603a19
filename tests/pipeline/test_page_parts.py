"""What stands behind the page, with no browser: drafts, uploads and workspaces."""

import tomllib

import numpy as np
import pytest
from pydantic import Field

from wallquake import Case, InputError, check, make_case
from wallquake.analysis.design_check.codes.reading import shipped_path
from wallquake.app.draft import Draft
from wallquake.app.entries import Entry, entries, entry_at, every_entry, typed
from wallquake.app.tasks import CHECK, REPRODUCE, SHAKE
from wallquake.app.uploads import plain_name, portable_text
from wallquake.app.workspace import CODE, PRESETS, RECORD, Workspace, Workspaces
from wallquake.models.notation import other_forms_of
from wallquake.models.parts.materials import HYSTERETIC_KEYS, LIQUEFACTION_KEYS, MATERIAL_KEYS
from wallquake.models.parts.motion import RECORD_KEYS
from wallquake.models.parts.wall_material import STRENGTH_KEYS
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
    type_in(workspace.draft, "motion.units", "gal")
    workspace.attach(RECORD, "b.txt", b"2")
    assert workspace.case.motion.units is None
    workspace.step(back=True)
    assert workspace.case.motion.units == "cm/s2" and workspace.case.motion.record.read_bytes() == b"1"


def test_the_form_is_drawn_anew_in_the_step_that_outdates_it(workspace):
    drawn = []
    workspace.redraw_form = lambda: drawn.append((workspace.case.wall.height, bool(workspace.draft.given(RECORD))))
    workspace.open_case("a.toml", b"[wall]\nheight = 7")
    workspace.attach(RECORD, "a.txt", b"1")
    workspace.step(back=True)
    workspace.step(back=False)
    assert drawn == [(7, False), (7, True), (7, False), (7, True)]


def test_an_opened_case_does_not_take_an_earlier_record_of_the_same_name(workspace):
    workspace.attach(RECORD, "a.txt", b"1")
    workspace.open_case("other.toml", b"[motion]\nrecord = 'other/a.txt'")
    assert workspace.awaited == {RECORD: "a.txt"}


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
    workspace.draft.set(CODE, "eurocode")
    workspace.options[CHECK].set(("time_history",), False)
    request = workspace.request(CHECK)
    assert CHECK.command_line(request.keywords) == "wallquake check case.toml --no-time-history"
    assert tomllib.loads(portable_text(request.case))["code"] == {"name": "eurocode"}


FULL = {
    "wall": {"height": 5, "top_width": 1.5},
    "fill": {"slope": 5, "surcharge": 5, "layers": [{"thickness": 2, "phi": 33}, {}]},
    "foundation": {"preset": "gravel", "front_slope": 5, "layers": [{"thickness": 5}, {}]},
    "water": {"behind": 1, "front": 0.5},
    "code": {"name": "eurocode", "passive_share": 0.2},
}
FULL["fill"]["loads"] = [{"pressure": 10, "offset": 1, "width": 2}]
for _layer in FULL["foundation"]["layers"]:
    _layer |= {"density": 2000, "young_mpa": 80, "poisson": 0.3, "phi": 35}
TEXTS = {
    "outline": "0 0\n3 0\n3 5\n2 5",
    "surface": "2 0\n9 1",
    "curve": "1e-6 1\n1e-2 0.2",
    "grade": "C30",
    "units": "gal",
}
SOIL_ALONE = (
    *LIQUEFACTION_KEYS,
    "saturated_density",
    "saturated_unit_weight",
    "phi",
    "cohesion",
    "dilation",
    "model",
    *HYSTERETIC_KEYS,
)
NUMBERS = ("0.5", "0.125", "0.01", "1", "2", "7", "19", "21", "250", "2100", "200000", "0.001")
WITH = {  # what a key needs beside it
    **{key: {"model": "hysteretic"} for key in HYSTERETIC_KEYS},
    "ocr": {"model": "hysteretic", "plasticity_index": 10},
    "pressure_exponent": {"model": "hysteretic", "reference_pressure": 100},
    **{key: dict.fromkeys(STRENGTH_KEYS, 1.5) for key in STRENGTH_KEYS},
    **{key: {"spectrum": "eurocode8"} for key in ("ground_type", "spectrum_type")},
    **{key: {"spectrum": "aashto", "site_pga": 0.2, "sds": 0.6, "sd1": 0.3} for key in ("site_pga", "sds", "sd1")},
    **{
        "site_class": {"group": 2},
        "group": {"site_class": "II"},
        "surface": {"slope": None},
        "outline": {"top_width": None},
    },
}


def fields():
    """Each input of the form, with the first of a list for all."""
    for entry in every_entry(Case):
        place = [part for key in entry.place for part in ([key, 0] if key in ("layers", "loads") else [key])]
        of_wall = place[:2] == ["wall", "material"]
        unseen = entry.key in MATERIAL_KEYS and place[:-1] == ["fill"] or (of_wall and entry.key in SOIL_ALONE)
        if not (entry.model or entry.kind == "file" or unseen):
            yield pytest.param(Entry(tuple(place), entry.field), id=".".join(entry.place))


@pytest.mark.parametrize("entry", list(fields()))
def test_every_field_is_saved_and_opened_again(workspace, entry):
    workspace.start_from(FULL)
    draft, table = workspace.draft, entry.place[:-1]
    if entry.key in RECORD_KEYS:
        workspace.attach(RECORD, "a.txt", b"1")
    draft.change({(*table, key): None for key in other_forms_of(entry.key)})
    draft.change({(*table, key): value for key, value in WITH.get(entry.key, {}).items()})
    before = workspace.case
    texts = [TEXTS[entry.key]] if entry.key in TEXTS else ["aashto"] if entry.place == CODE else NUMBERS
    for value in {"flag": [True, False], "choice": entry.choices}.get(entry.kind) or map(entry.parsed, texts):
        draft.set(entry.place, value)
        if workspace.case not in (None, before):
            break
    else:
        pytest.fail(f"no value was taken: {workspace.faults}")
    saved = portable_text(typed_in := workspace.case)
    workspace.open_case("saved.toml", saved.encode())
    for place, name in workspace.awaited.items():
        workspace.attach(place, name, b"1")
    assert portable_text(workspace.case) == saved
    assert workspace.case.replace(motion={}) == typed_in.replace(motion={})
    assert workspace.case.motion.model_dump(exclude={"record"}) == typed_in.motion.model_dump(exclude={"record"})


def test_a_code_file_is_part_of_the_case(workspace, tmp_path):
    text = shipped_path("railway").read_text(encoding="utf-8").replace("value = 1.6,", "value = 9.5,")
    workspace.attach(CODE, "firm.toml", text.encode())
    (tmp_path / "firm.toml").write_text(text, encoding="utf-8")
    (saved := tmp_path / "saved.toml").write_text(portable_text(workspace.case), encoding="utf-8")
    assert check(saved, time_history=False).governing.limit == 9.5
    workspace.open_case("saved.toml", saved.read_bytes())
    assert workspace.case is None and workspace.awaited == {CODE: "firm.toml"}


@pytest.mark.parametrize("key", ["wall.height", "motion.pga"])
def test_an_emptied_height_or_pga_takes_no_default(workspace, key):
    type_in(workspace.draft, key, "")
    assert workspace.case is None and workspace.faults == {tuple(key.split(".")): "this value is needed"}


def test_an_opened_file_keeps_its_soils_but_none_behind_another(workspace):
    tables = {"fill": {"unit_weight": 19, "cohesion": 0, "layers": [{"thickness": 1, "phi": 40}, {"phi": 33}]}}
    tables["foundation"] = {"preset": "hard_rock", "phi": 20, "cohesion": 20}
    workspace.start_from(tables)
    given, held = make_case(**tables), workspace.draft.tables
    assert workspace.case.fill.strata == given.fill.strata and workspace.case.foundation == given.foundation
    assert list(held["fill"]) == ["layers"] and held["fill"]["layers"][1]["unit_weight"] == 19
    assert "preset" not in held["foundation"] and held["foundation"]["allowable_eccentricity"] == "1/3"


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
