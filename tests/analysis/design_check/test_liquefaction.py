"""Liquefaction, against published values, case histories and closed forms."""

import csv
import math

import pytest
from conftest import ROOT
from walls import WATER, block, on, soil

from wallquake import InputError, check, design, make_case
from wallquake.analysis.closed_form.liquefaction import boulanger_idriss, gb50011, residual_strength
from wallquake.analysis.design_check.codes.reading import shipped_path

CODES = ("railway", "eurocode", "aashto")
WALL = block(4, 4, toe_depth=1, friction=0.3)


def sand(count=None, **more):
    return soil(33, saturated_density=2000, **({"n1_60": count, "spt": count - 1} if count else {}) | more)


def site(*layers, **tables):
    return on(*layers, **{"wall": WALL, "water": {"behind": 0, "front": 0}, **tables})


def checked(case, code="eurocode", pga=0.2, **keywords):
    return check(case, code=code, pga=pga, **{"time_history": False} | keywords)


def named(result, name):
    return next((each for each in result.checks if each.name == name), None)


def test_wildlife_1987():
    sheet = boulanger_idriss(4.6, 87, 54, 10.3, 30, 0.206, 6.54)
    printed = {"r_d": 0.9406, "N": 15.663, "CSR": 0.2029, "CRR": 0.1618, "MSF": 1.1212, "K_sigma": 1.0714, "F_L": 0.958}
    assert {key: sheet[key] for key in printed} == pytest.approx(printed, rel=1e-3)


def test_the_critical_counts_of_gb_50011():
    counts = [gb50011(depth, 1, 10, 0, 0.2, 1)["N_cr"] for depth in (1.4, 4, 5, 6, 7)]
    assert counts == pytest.approx([7.2, 12.11, 13.48, 14.68, 15.75], rel=1e-3)


def test_the_residual_strengths_of_idriss_and_boulanger():
    assert [residual_strength(1, n, 0, 30)["S_r"] for n in (5, 10, 15)] == pytest.approx(
        [0.059, 0.091, 0.127], abs=6e-4
    )
    assert residual_strength(1, 9, 10, 30)["N"] == 10 and residual_strength(1, 80, 0, 45)["S_r"] == pytest.approx(1)


def test_the_case_histories():
    """To call every site liquefied would catch all 118, with 112 false alarms."""
    with (ROOT / "tests/data/spt_case_histories.csv").open() as file:
        rows = [[float(value) for value in row.values()] for row in csv.DictReader(file)]
    called = [(boulanger_idriss(*row[2:7], row[1], row[0])["F_L"] < 1, row[7]) for row in rows]
    assert [called.count(pair) for pair in ((1, 1), (0, 1), (1, 0), (0, 0))] == [113, 5, 24, 88]


def test_a_case_has_the_stresses_and_the_depths_of_its_two_columns():
    result = checked(site(sand(12, fines=20, thickness=6), soil(0, 80)), magnitude=6.5)
    front, behind = (each.depths for each in result.liquefaction.columns)
    assert (front[0].depth, front[-1].depth, behind[0].depth, behind[-1].depth) == pytest.approx((1, 7, 4, 10))
    total = 9.80665 * (1.9 + 2.0 * 6)
    by_hand = boulanger_idriss(7, total, total - 6 * WATER, 12, 20, 0.2, 6.5)["F_L"]
    assert named(result, "liquefaction").value == pytest.approx(by_hand) == pytest.approx(front[-1].factor)


def test_the_index_of_gb_50011_is_its_integral():
    """With no blow count to speak of, it is the weight alone: 10 from 1 to 5 m, and 75 from there to 20."""
    result = checked(site(sand(spt=0)), "railway")
    assert (
        result.liquefaction.columns[0].severity == pytest.approx(115)
        and result.liquefaction.columns[0].grade == "severe"
    )


@pytest.mark.parametrize("code", CODES)
def test_loose_sand_fails_and_dense_sand_does_not(code):
    loose, dense = (checked(site(sand(count, thickness=5), soil(0, 150)), code) for count in (5, 35))
    assert not named(loose, "liquefaction").passed and not named(loose, "after_liquefaction").passed
    assert named(dense, "liquefaction").passed and not named(dense, "after_liquefaction") and not dense.gaps
    assert "ground.may_liquefy" not in dense.summary()["warning_codes"]
    kh = [result.load_cases[-1].kh for result in (loose, dense)]
    assert kh[0] == pytest.approx(kh[1] * (1.5 if code == "eurocode" else 1))


def test_movement_does_not_pass_on_ground_that_liquefies():
    result = checked(site(sand(5)), time_history=True)
    moved = [each for each in result.checks if each.situation == "movement"]
    assert moved and not any(each.passed for each in moved) and "pore pressure" in moved[0].note
    assert result.movement is None and result.governing.situation != "movement"


def test_liquefied_fill_presses_as_a_heavy_fluid():
    fill = {"saturated_density": 2000, "cohesion": 0, "n1_60": 4}
    result = checked(make_case(wall=block(6, 4), fill=fill, water={"behind": 4}))
    after, weight = named(result, "after_liquefaction"), 24 * 2.4 * 9.80665
    assert sum(force.outward for force in after.load_case.forces) == pytest.approx(2 * 9.80665 * 8, rel=1e-3)
    assert after.value == pytest.approx(0.7 * (weight - WATER * 4 * 3) / (2 * 9.80665 * 8), rel=1e-3)


def test_a_liquefied_layer_is_a_clay_of_its_residual_strength():
    case = site(soil(0, 90, 2), sand(6, thickness=0.8), soil(0, 150))
    result = checked(case)
    (part,) = result.liquefaction.residuals
    effective = 9.80665 * (1.9 + 0.9 * 2 + 1.0 * 0.4)
    strength = effective * math.exp(6 / 16 + (-10 / 21.2) ** 3 - 3)
    assert part.steps[-1].value == pytest.approx(strength)
    as_clay = case.foundation.replace(
        layers=[soil(0, 90, 2), soil(0, strength, 0.8, saturated_density=2000), soil(0, 150)]
    )
    alike = checked(case.replace(foundation=as_clay), "railway", 0)
    after = named(result, "after_liquefaction")
    assert dict(after.others).get("Global stability", after.value) == pytest.approx(
        named(alike, "global").value, rel=1e-3
    )


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("case", [on(sand(5), wall=WALL), site(soil(0, 90, n1_60=5, spt=4)), site(soil(20, 30))])
def test_a_dry_site_and_a_clay_site_have_no_such_check(case, code):
    result = checked(case, code)
    assert result.liquefaction is None and not any(
        "liquef" in each.name for each in (*result.checks, *result.exemptions)
    )


@pytest.mark.parametrize(("code", "given", "wanted"), [("railway", "n1_60", "spt"), ("aashto", "spt", "n1_60")])
def test_one_count_never_stands_in_for_the_other(code, given, wanted):
    result = checked(site(sand(30, thickness=2), sand(**{given: 30})), code)
    assert result.gaps[0].startswith(f"Liquefaction is not checked in layer 2: give {wanted},") and named(
        result, "liquefaction"
    )
    assert any(each["name"] == "liquefaction" for each in result.summary()["not_checked"])


def test_the_verdict_s_own_line_says_what_is_not_checked(cli):
    last = cli("check", ROOT / "examples/quay.toml", "--no-time-history").stdout.splitlines()[-1]
    assert last.startswith(("PASS", "FAIL")) and last.endswith(
        "Liquefaction is not checked in fill 1, fill 2: give spt, the raw blow count."
    )


@pytest.mark.parametrize("code", ["railway", "eurocode"])
def test_the_factor_does_not_follow_how_the_layers_are_typed(code):
    whole, split = site(sand(14)), site(sand(14, thickness=3.3), sand(14, density=1900.01))
    values = [named(checked(case, code, 0.05), "liquefaction").value for case in (whole, split)]
    assert values[0] == pytest.approx(values[1], rel=2e-3)


@pytest.mark.parametrize(
    ("more", "checks"), [({"clay": 13}, False), ({"clay": 12}, True), ({"clay": 13, "fines": 30}, True)]
)
def test_a_clayey_silt_is_exempt_under_the_railway_code(more, checks):
    assert bool(named(checked(site(sand(spt=30, **more)), "railway"), "liquefaction")) == checks


def test_what_is_taken_for_granted_is_said():
    assert sum("7.5" in line or "clean sand" in line for line in checked(site(sand(35))).how_sure()) == 2
    for layers, said in (
        ((sand(35),), False),
        ((sand(35, thickness=8), {"density": 2300, "vs": 800, "poisson": 0.2}), True),
    ):
        assert any("may shake harder" in line for line in checked(site(*layers)).how_sure()) == said
    assert "check.counts_alike" in checked(site(sand(n1_60=35, spt=35))).summary()["warning_codes"]


def test_a_code_file_with_no_rule_says_so(tmp_path):
    head, rest = shipped_path("railway").read_text(encoding="utf-8").split("[liquefaction]")
    (tmp_path / "old.toml").write_text(head + "[movement]" + rest.split("[movement]")[1], encoding="utf-8")
    assert "has no rule" in checked(site(sand(5)), tmp_path / "old.toml").gaps[0]


def test_design_says_that_the_ground_must_be_treated(tmp_path):
    found = design(site(sand(5)), code="eurocode", out=tmp_path)
    assert not found.passed and found.time_histories == 0 and "No section can help" in found.summary()["conclusions"][0]
    assert not (tmp_path / "case.toml").exists()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fill.fines": 0.3}, "in percent, as 30"),
        ({"fill.n1_60": 300}, "n1_60.*80"),
        ({"fill.fines": 20, "fill.clay": 30}, "of which it is a part"),
        ({"foundation.spt": 20}, "spt.*phi"),
        ({"motion.magnitude": 75}, "magnitude.*9.5"),
    ],
)
def test_bad_values_get_their_cure(changes, words):
    with pytest.raises(InputError, match=words):
        make_case(changes=changes)
