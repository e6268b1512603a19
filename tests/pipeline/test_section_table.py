"""A table of sections by height."""

import csv
from itertools import pairwise

import ezdxf
import pytest
from distributed import LocalCluster

from wallquake import InputError, check, design, make_case
from wallquake.sizing.by_height import heights_of

SITE = {"wall": {"toe_depth": 1}, "foundation": {"preset": "gravel", "static_pressure": 190}}
SITE["fill"] = {"phi": 35, "loads": [{"pressure": 60, "offset": 0.3, "width": 3}]}
BOUNDS = {
    "back_batter": (0, 0.1),
    "base_slope": 0.1,
    "face_batter": (0.2, 0.3),
    "step_width": (0, 0.2),
    "step_height": 0.5,
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("table")


@pytest.fixture(scope="module")
def table(folder):
    return design(
        make_case(**SITE), heights="2,3,5,14", bounds=BOUNDS, time_history=False, dxf=True, docx=True, out=folder
    )


def test_it_is_one_family_that_never_shrinks_and_says_where_it_ends(table, folder):
    with (folder / "sections.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [(float(row["height_m"]), row["passed"]) for row in rows] == [
        (2, "true"),
        (3, "true"),
        (5, "true"),
        (14, "false"),
    ]
    assert not rows[-1]["area_m2"] and table.highest_m == 5 and not table.passed
    assert len({(row["face_batter"], row["back_batter"], row["base_slope"]) for row in rows[:-1]}) == 1
    for lower, upper in pairwise(rows[:-1]):
        assert all(float(lower[key]) <= float(upper[key]) for key in lower if key.endswith(("_m", "_m2")))
    assert "Nothing passes above 5 m." in (folder / "report.html").read_text(encoding="utf-8")
    assert len(ezdxf.readfile(folder / "wall.dxf").modelspace().query('*[layer=="WALL"]')) == 3
    assert (folder / "sections.svg").read_text(encoding="utf-8").count("<polygon") == 3


def test_each_section_passes_from_its_file_and_a_narrower_one_does_not(table, folder):
    least = 0.4
    for each in table.passing:
        case = make_case(folder / "sections" / f"{each.case.wall.height:g}m.toml")
        assert (
            case.wall.toe_depth == 1
            and check(case, time_history=False).summary()["margin"] == each.check.governing.margin > 0
        )
        if (top := case.wall.top_width) > least:
            assert not check(case, time_history=False, changes={"wall.top_width": top - 0.05}).passed
        least = top


@pytest.mark.slow
def test_a_cluster_gives_the_same_table(tmp_path):
    given = {"foundation": "gravel", "pga": 0.2, "records": 1, "mesh": "coarse", "duration": 4, "heights": "3,4"}
    given["bounds"] = BOUNDS | {"back_batter": 0, "face_batter": 0.3}
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        remote = design(**given, scheduler=cluster.scheduler_address, out=tmp_path)
    assert remote.summary()["time_histories"] and remote.rows() == design(**given, jobs=1).rows()
    assert design(**given, out=tmp_path).rows() == remote.rows()


def test_a_second_table_leaves_no_section_of_the_first(tmp_path):
    for heights in ([3], [4]):
        design(make_case(**SITE), heights=heights, bounds=BOUNDS, time_history=False, out=tmp_path)
    assert [path.name for path in (tmp_path / "sections").iterdir()] == ["4m.toml"]


def test_time_histories_decide_and_a_second_run_solves_none(cli, tmp_path):
    words = [
        "design",
        "--heights",
        "3,4",
        "--pga",
        0.2,
        "--records",
        1,
        "--duration",
        2,
        "--mesh",
        "coarse",
        "--jobs",
        1,
    ]
    words += ["--back-batter", 0, "--face-batter", "1:0.3", "--base-slope", 0, "--step-width", 0, "--json"]
    first = cli(*words)
    stored = {path: path.stat().st_mtime_ns for path in (tmp_path / "out/cases").iterdir()}
    assert first["passed"] and first["time_histories"] >= 4 and cli(*words) == first
    assert stored == {path: path.stat().st_mtime_ns for path in (tmp_path / "out/cases").iterdir()}


@pytest.mark.parametrize(
    ("given", "heights"),
    [
        ("3:6", [3, 4, 5, 6]),
        ("5，3, 4", [3, 4, 5]),
        ("3:4:0.5", [3, 3.5, 4]),
        ("3:4.5", [3, 4, 4.5]),
        (range(2, 4), [2, 3]),
        ("7", [7]),
    ],
)
def test_heights_as_they_are_typed(given, heights):
    assert heights_of(given) == heights


@pytest.mark.parametrize(
    "given", ["", "6:3", "3:30", "3:4:0", "3:4:-1", "a", "3:4,5", "1:2:3:4", "1:20:1e-9", "nan", [], "3:inf"]
)
def test_bad_heights_get_their_form(given):
    with pytest.raises(InputError, match="as 3,4,5 or as 3:10"):
        heights_of(given)


def test_a_height_that_the_site_does_not_fit_is_named():
    with pytest.raises(InputError, match=r"2 m wall.*water\.behind"):
        design(make_case(water={"behind": 3}), heights="2:4", time_history=False)
