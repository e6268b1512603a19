"""`check`: code files, the verdict, its working, and the movement situation."""

import math
import pickle
import re

import numpy as np
import pytest
from conftest import QUICK
from walls import BALANCED, FLUID, WEIGHT, block, tan

import wallquake
from wallquake import InputError, check, make_case, mononobe_okabe, pseudo_static
from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.codes.reading import CODES, read_code, shipped_path
from wallquake.analysis.design_check.situations import movement_checks, rigid_body_checks
from wallquake.models.results.design_check import MovementResult, Shaking
from wallquake.models.results.working import FUNCTIONS

LAYERS = [{"thickness": 1.5, "phi": 36}, {"saturated_density": 2100}]
AWKWARD = {
    "standard": make_case(foundation="gravel"),
    "wet and layered": make_case(
        wall={"height": 5, "top_width": 3},
        fill={"layers": LAYERS, "surcharge": 10, "below_top": 0.3},
        water={"behind": 2.5, "front": 2.2, "drainage": "free"},
        foundation="sandy_clay",
    ),
    "balance weight": make_case(
        wall={"outline": BALANCED}, fill={"surface": [(3, 0.5)], "surcharge": 8, "surcharge_width": 4}
    ),
    "steep": make_case(wall=block(4, 4, toe_depth=1), fill={"slope": 24}, foundation="gravel"),
}


def by_hand(case, code="railway", pga=0.2):
    return {each.label: each for each in rigid_body_checks(case, read_code(code), pga).checks}


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("name", AWKWARD)
def test_each_check_can_be_redone_from_its_steps_and_its_forces(name, code):
    rules = read_code(code)
    rules = rules.replace(base=rules.base.replace(passive_share=0.3, base_adhesion=5))
    for each in rigid_body_checks(AWKWARD[name], rules, 0.15).checks:
        known = {}
        for step in (*each.load_case.steps, *each.steps):
            assert step.symbol not in known
            known[step.symbol] = eval(step.formula, dict(FUNCTIONS), known) if step.formula else step.value
        assert [known[step.symbol] for step in each.steps[-2:]] == [each.value, each.limit]
        outward, downward, x, y = np.array([force[2:6] for force in each.load_case.forces]).T
        sums = outward.sum(), downward.sum(), outward @ y, downward @ x
        assert sums == pytest.approx([known[key] for key in ("H", "V", "M_o", "M_r")])


def test_railway_is_its_pseudo_static_method_against_its_limits():
    case = make_case(height=6, foundation="soft_rock")
    found = by_hand(case, pga=0.3)
    for situation, pga in (("static", 0), ("seismic", 0.3)):
        same = pseudo_static(case, pga)
        values = [found[f"{situation} {name}"].value for name in ("sliding", "overturning", "eccentricity")]
        assert values == pytest.approx([same.kc, same.ko, abs(same.eccentricity_ratio)])
    assert [each.limit for each in found.values()][:4] == pytest.approx([1.3, 1.6, 1 / 6, 1.3 * 1800 / 1.4])


def test_the_highest_wall_on_sandy_clay_fails_on_its_pressure_at_rest():
    found = by_hand(make_case(height=12, foundation="sandy_clay"), pga=0.15)["static pressure"]
    assert (found.passed, found.limit) == (False, pytest.approx(500))
    assert found.value == pytest.approx(584, rel=0.03)  # the finite elements' value


def test_eurocodes_partial_factors_by_hand():
    found = by_hand(make_case(wall=block(3, 4), fill={"surcharge": 10}, foundation="gravel"), "eurocode")
    weakened = mononobe_okabe(math.degrees(math.atan(tan(30) / 1.25)))
    first, second = 0.5 * WEIGHT / ((1.35 * FLUID + 1.5 * 40) / 3), 0.4 * WEIGHT / (weakened * (FLUID + 1.3 * 40))
    assert found["static sliding"].usage == pytest.approx(max(1.1 / first, 1 / second))
    assert sorted([found["static sliding"].value, found["static sliding"].others[0][1]]) == pytest.approx(
        [second, first]
    )
    overturning = weakened * (1.1 * FLUID * 4 / 3 + 1.5 * 40 * 2)
    assert found["static overturning"].value == pytest.approx(0.9 * WEIGHT * 1.5 / overturning)
    assert {found[f"seismic {name}"].load_case.kv > 0 for name in ("sliding", "pressure")} == {True, False}


def test_aashtos_pressure_is_uniform_on_soil_and_linear_on_rock():
    soil, rock = (by_hand(make_case(wall=block(3, 4), foundation=name), "aashto") for name in ("gravel", "soft_rock"))
    e = FLUID / 3 * 4 / 3 / WEIGHT
    assert soil["static pressure"].value == pytest.approx(WEIGHT / (3 - 2 * e))
    assert rock["static pressure"].value == pytest.approx(WEIGHT / 3 * (1 + 2 * e))
    assert (soil["static eccentricity"].limit, rock["static eccentricity"].limit) == pytest.approx((1 / 3, 0.45))
    assert "static overturning" not in soil


def test_a_surcharge_over_the_heel_is_not_counted_on():
    outline = [(0, 0), (3, 0), (3, 0.5), (1, 0.5), (1, 4), (0, 4)]
    found = by_hand(make_case(wall={"outline": outline}, fill={"surcharge": 20}))
    assert "no surcharge" in found["static sliding"].load_case.name
    (name, helped), plain = found["static sliding"].others[0], found["static sliding"].value
    assert (name, helped - plain) == ("Static", pytest.approx(0.7 * 20 * 2 / ((FLUID + 80) / 3)))


def test_a_fill_that_cannot_stand_fails_and_says_why():
    found = check(pga=0.9, code="aashto", fill={"phi": 20}, time_history=False)
    assert (found.passed, found.governing.value, found.governing.situation) == (False, None, "seismic")
    assert "no solution" in found.governing.note


def test_a_wall_that_needs_its_fill_to_stand_is_warned_of():
    slender, standard = (check(wall={"top_width": top}, time_history=False).warnings for top in (0.5, None))
    assert "cannot stand without its fill" in slender[0] and not standard


def test_rock_is_exempt_and_soil_is_not():
    rock, soil = (check(foundation=name, time_history=False) for name in ("hard_rock", "gravel"))
    only_on_soil = {each.name for each in soil.checks} - {each.name for each in rock.checks}
    assert only_on_soil == {"ground_sliding", "bearing", "global"} < {each.name for each in rock.exemptions}
    static, seismic = (each.value for each in soil.checks if each.name == "global")
    assert 0.8 * static < seismic < static
    assert pickle.loads(pickle.dumps(soil)).summary() == soil.summary()


@pytest.mark.parametrize("code", CODES)
def test_every_shipped_rule_has_a_source_and_a_mark(code):
    citations = check(code=code, time_history=False).citations
    assert len(citations) > 15
    assert all(each.mark != "user" and "toml" not in each.source for each in citations)


def test_a_changed_copy_no_longer_cites_the_code(tmp_path):
    text = shipped_path("railway").read_text(encoding="utf-8")
    (tmp_path / "same.toml").write_text(text, encoding="utf-8")
    assert read_code(tmp_path / "same.toml") == read_code("Railway").replace(name="same.toml")
    (tmp_path / "mine.toml").write_text(
        text.replace("sliding = { value = 1.1", "sliding = { value = 9"), encoding="utf-8"
    )
    found = check(code=tmp_path / "mine.toml", time_history=False)
    governing = found.governing
    assert (governing.label, governing.limit, governing.mark, governing.source) == (
        "seismic sliding",
        9,
        "user",
        "mine.toml",
    )
    assert found.code_title.endswith("(modified)")
    assert found.checks[0].mark == "second-hand"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sliding =", "slidng =", "static 1.slidng: unknown key; did you mean sliding"),
        ("value = 1.6", "value = -1", "static 1.overturning"),
        ('"1/4", ', "", "one for each of hard rock"),
        ('"1/4"', '"1/0"', "eccentricity"),
        ('mark = "text"', 'mark = "sure"', "unknown mark"),
        ("{ value = 0.25,", "{ valeu = 0.25,", "earthquake.kh: give a value"),
        ("displacement =", "# ", "no displacement limit"),
        ("[base]", "[wall]", "a case file"),
    ],
)
def test_a_faulty_code_file_is_refused(tmp_path, old, new, message):
    (tmp_path / "mine.toml").write_text(shipped_path("railway").read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=f"mine.toml.*{re.escape(message)}"):
        read_code(tmp_path / "mine.toml")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [({"code": "eurocod"}, "did you mean eurocode"), ({"lang": "fr"}, "language"), ({"records": 0}, "records")],
)
def test_bad_keywords_leave_no_folder(tmp_path, keywords, message):
    with pytest.raises(InputError, match=message):
        check(out=tmp_path / "out", **keywords)
    assert not (tmp_path / "out").exists()


def test_the_motions_follow_the_code_unless_the_user_chooses(tmp_path):
    def spectra(*arguments, **keywords):
        return [(each.spectrum, each.ground_type) for each in Basis.of(None, *arguments, **keywords).motions]

    assert spectra("railway") == [("gb50111", None)] * 7
    assert spectra("eurocode", records=1) + spectra("eurocode", records=1, foundation="gravel") == [
        ("eurocode8", "A"),
        ("eurocode8", "D"),
    ]
    assert spectra("eurocode", records=1, spectrum="gb50011") == [("gb50011", None)]
    assert "--sds" in Basis.of(None, "aashto").warnings[0]
    assert not Basis.of(None, "aashto", pga=0.3, sds=0.7, sd1=0.4).warnings
    for name in ("a.txt", "b.txt"):
        np.savetxt(tmp_path / name, 0.3 * np.sin(np.arange(300) / 4))
    assert Basis.of(None, "railway", tmp_path / "a.txt", units="g", dt=0.02).pga == pytest.approx(0.3, rel=1e-3)
    assert len(Basis.of(None, "railway", tmp_path, 1, units="g", dt=0.02, pga=0.2).motions) == 3
    with pytest.raises(InputError, match="--pga"):
        Basis.of(None, "railway", tmp_path, units="g", dt=0.02)


@pytest.mark.parametrize(("code", "limit"), [("railway", 0.06), ("eurocode", 0.2 * 0.4), ("aashto", 0.05)])
def test_a_motion_counts_by_its_worse_polarity_and_a_collapse_fails(code, limit):
    basis = Basis.of(None, code, pga=0.4)

    def displacement(combine, *values):
        shakings = tuple(Shaking(None, None, value, 0, 0, None) for value in values)
        return next(movement_checks(basis.case, basis.code, MovementResult(shakings, combine, None, "")))

    assert displacement("mean", 0.01, 0.02, 0.04, 0.0).value == pytest.approx(0.03)
    assert (displacement("worst", 0.01, 0.02, 0.04, 0.0).value, displacement("mean", 0, 0).limit) == (
        0.04,
        pytest.approx(limit),
    )
    assert not displacement("mean", 0, 0, 0, math.inf).passed


def test_the_movement_is_that_of_run_and_the_command_reports_it(cli, tmp_path):
    (tmp_path / "wet.toml").write_text("[water]\nbehind = 2\n")
    flags = ("--pga", 0.5, "--records", 1, "--mesh", "coarse", "--duration", 4, "--jobs", 1)
    found = cli("check", "wet.toml", *flags, "--json")
    same = wallquake.run(tmp_path / "wet.toml", pga=0.5, spectrum="gb50111", reverse=True, **QUICK).summary()
    motions = found["movement"]["motions"]
    assert motions[1]["displacement_m"] == pytest.approx(same["displacement_m"], rel=1e-3)
    assert found["checks"][-2]["value"] == max(each["displacement_m"] for each in motions) > 0
    assert found["movement"]["newmark_m"]["worst"] >= 0
    assert found["passed"] == all(each["passed"] for each in found["checks"])
    assert all({"situation", "name", "value", "limit", "margin", "source"} < set(each) for each in found["checks"])
    assert (tmp_path / "out/report.html").exists()


def test_the_worst_history_is_kept_and_is_that_of_a_second_solve(tmp_path, monkeypatch):
    given = {"wall": {"height": 6, "top_width": 1.8}, "pga": 0.4, "records": 2, "jobs": 1, "out": tmp_path, **QUICK}
    with monkeypatch.context() as patch:
        patch.setattr("wallquake.study.runner.Runner.map", None)
        kept = check(**given).movement.worst
    again = check(**given).movement.worst  # from the stored outcomes, which have no history
    assert kept.case == again.case and kept.series.tilt == pytest.approx(again.series.tilt, abs=1e-9)


def test_the_commands_copy_a_code_and_use_it(cli):
    cli("code", "aashto", "mine.toml")
    assert "exists" in cli("code", "aashto", "mine.toml", status=2).stderr
    printed = cli("check", "--code", "mine.toml", "--no-time-history", "--passive-share", 0.5).stdout
    assert "PASS. Governing" in printed


def test_limit_applies_the_same_checks(tmp_path):
    ground = {"preset": "hard_rock", "allowable_pressure": 600}
    site = {"foundation": ground, "pga": 0.2, "code": "eurocode", "time_history": False}
    found = wallquake.find_limit(out=tmp_path, **site)
    assert 2 < found.cell.height < 12
    allowed, higher = (check(height=found.cell.height + more, **site) for more in (0, 0.25))
    assert (allowed.passed, higher.passed, higher.governing.label) == (True, False, found.summary()["governing"])
