"""`design` against exhaustive grids. The grids with real time histories are in benchmarks/design.py."""

import pytest

from wallquake import InputError, check, design, make_case
from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.situations import rigid_body_checks
from wallquake.models.parts.bounds import Bounds
from wallquake.models.results.design_check import CodeCheck
from wallquake.sizing.forecast import Forecast
from wallquake.sizing.lattice import Lattice, Trial, sizes_of
from wallquake.sizing.search import Search

SMALL = {"top_width": (0.4, 2), "face_batter": (0.1, 0.3), "back_batter": (0, 0.15), "base_slope": 0.1, "step_width": 0}
CLAY = {"preset": "sandy_clay", "phi": 0, "dilation": 0, "cohesion": 55}


def standing(basis, lattice):
    """The walls that pass the rigid-body checks, lightest first."""
    cases = [lattice.case_of(Trial(shape, top)) for shape in lattice.every_shape() for top in range(len(lattice.tops))]
    for case in sorted(filter(None, cases), key=lambda case: case.wall.section.area):
        if all(each.passed for each in rigid_body_checks(case, basis.code, basis.pga).checks):
            yield case


@pytest.mark.parametrize(
    ("code", "site"),
    [("railway", {"water": {"behind": 2}}), ("aashto", {"foundation": "gravel"}), ("railway", {"foundation": CLAY})],
)
def test_the_screen_finds_the_lightest_of_a_grid(code, site):
    basis = Basis.of(None, code, time_history=False, **site)
    lattice = Lattice(basis.case, Bounds(**SMALL))
    screen = Search(basis, lattice, None, lambda _: None, Forecast()).screen
    assert -screen.best(lambda _, wall: -wall.area)[1] == pytest.approx(
        next(standing(basis, lattice)).wall.section.area
    )
    assert len(screen.usages) < 150  # of 660


def test_a_slender_wall_is_found_where_a_wider_one_overloads_its_heel():
    site = {"wall": {"toe_depth": 0.5}, "foundation": "gravel", "pga": 0.3, "fill": {"phi": 34}}
    shape = {"face_batter": 0.4, "back_batter": 0.25, "base_slope": 0.2, "step_width": 0.2, "step_height": 0.5}
    found = design(bounds={**shape, "top_width": (0.4, 1)}, time_history=False, **site)
    assert (found.passed, found.sizes["top_width"]) == (True, 0.4)
    assert not check(found.case.replace(wall=found.case.wall.replace(top_width=0.6)), time_history=False).passed


@pytest.mark.parametrize("needed", [1.0, 1.2])
def test_the_search_learns_a_movement_that_its_prior_does_not_know(needed):
    basis = Basis.of(None, "railway", time_history=False)
    lattice = Lattice(basis.case, Bounds(**SMALL))

    def shake(case):
        tilt = (needed / case.wall.section.centroid[0]) ** 3 * (1 + 2 * case.wall.back_batter)
        return [CodeCheck("movement", "residual_tilt", tilt, 1, "", "user")]

    search = Search(basis, lattice, shake, lambda _: None, Forecast())
    found, best = (
        lattice.case_of(search.run(lambda case: shake(case)[0].usage)),
        next(case for case in standing(basis, lattice) if shake(case)[0].passed),
    )
    assert shake(found)[0].passed
    assert found.wall.section.area <= 1.03 * best.wall.section.area
    assert 1 < search.shaken <= 10


def test_the_rounded_wall_is_written_and_passes_check(tmp_path):
    case = make_case(wall={"height": 5, "friction": 0.3, "toe_depth": 0.8}, fill={"surcharge": 10}, pga=0.3)
    found = design(case, bounds={"back_batter": 0.12, "top_width": "0.62:3"}, time_history=False, out=tmp_path)
    again, sizes = check(tmp_path / "case.toml", time_history=False), dict(found.sizes)
    assert again.passed and again.summary()["checks"] == found.summary()["checks"]
    assert (again.case.wall.friction, again.case.wall.toe_depth, again.case.fill) == (0.3, 0.8, case.fill)
    assert sizes_of(again.case.wall) == pytest.approx(sizes, abs=1e-6)
    assert sizes.pop("back_batter") == 0.12 and sizes["top_width"] >= 0.65
    assert [size / 0.05 for size in sizes.values()] == pytest.approx([round(size / 0.05) for size in sizes.values()])
    assert found.saving == pytest.approx(1 - found.area_m2 / case.wall.section.area)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"bounds": {**SMALL, "top_width": (0.4, 0.5)}, "water": {"behind": 4}}, "Widen the bounds"),
        ({"bounds": SMALL, "code": "aashto", "pga": 1.2}, "No section can help"),
    ],
)
def test_where_nothing_passes_it_says_why(tmp_path, keywords, words):
    found = design(time_history=False, out=tmp_path, **keywords)
    assert (found.passed, found.area_m2) == (False, None)
    assert words in " ".join(found.sentences()) and found.governing in " ".join(found.sentences())
    assert not (tmp_path / "case.toml").exists()
    assert not check(tmp_path / "nearest-miss.toml", code=keywords.get("code", "railway"), time_history=False).passed


@pytest.mark.parametrize(
    "bounds",
    [{"top_width": (2, 1)}, {"top_width": "0.51:0.54"}, {"top_width": "0,5"}, {"top": 1}, {"base_slope": "a"}],
)
def test_bad_bounds_are_refused(bounds):
    with pytest.raises(InputError, match=r"bounds: (top|base)"):
        design(bounds=bounds, time_history=False)


def test_bounds_that_make_no_wall_are_refused():
    with pytest.raises(InputError, match="make a wall"):
        design(bounds={"top_width": 0.4, "face_batter": 0, "back_batter": 0.9, "step_width": 0}, time_history=False)


def test_a_wall_that_fails_on_the_finer_mesh_is_not_the_answer():
    basis = Basis.of(None, "railway", time_history=False)
    lattice = Lattice(basis.case, Bounds(**SMALL))

    def tilt(case):
        return (1 / case.wall.section.centroid[0]) ** 3

    def lightest(growth):
        search = Search(
            basis, lattice, lambda c: [CodeCheck("movement", "residual_tilt", tilt(c), 1, "", "user")], int, Forecast()
        )
        return lattice.case_of(search.run(lambda case: growth * tilt(case)))

    assert 1.2 * tilt(lightest(1)) > 1 >= 1.2 * tilt(lightest(1.2))


def test_the_command_confirms_by_time_histories_and_resumes(cli, tmp_path):
    flags = ("design", "--records", 1, "--mesh", "coarse", "--duration", 2, "--jobs", 1, "--back-batter", "-0.1:0.1")
    found = cli(*flags, "--json")
    assert (found["passed"], found["time_histories"], found["unseen_waves"]["passed"]) == (True, 2, True)
    names = [{each["name"] for each in part["movement"]["motions"]} for part in (found, found["unseen_waves"])]
    assert not names[0] & names[1]
    stored = {file: file.stat().st_mtime_ns for file in (tmp_path / "out/cases").iterdir()}
    assert f"has {found['area_m2']:.2f} m2" in cli(*flags).stdout
    assert stored == {file: file.stat().st_mtime_ns for file in (tmp_path / "out/cases").iterdir()}
    assert (tmp_path / "out/case.toml").exists() and (tmp_path / "out/report.html").exists()
