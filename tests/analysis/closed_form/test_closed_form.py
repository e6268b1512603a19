import math

import numpy as np
import pytest
from conftest import ROOT, read_csv, shared
from hypothesis import assume, given
from hypothesis import strategies as st

import wallquake
from wallquake import (
    FiniteFill,
    NoSolutionError,
    Wedge,
    culmann,
    make_case,
    mononobe_okabe,
    pseudo_static,
    upper_bound_sliding,
)
from wallquake.postprocess.report.study.paper import paper_cases

SAND = Wedge(height=5, unit_weight=18, phi=30)
FLUID = 18 * 5**2 / 2


@pytest.mark.parametrize("row", read_csv(ROOT / "tests/data/di2010.csv"), ids=lambda row: row["case"])
def test_di_and_xu(row):
    keys = ("unit_weight", "phi", "batter", "slope", "delta", "cohesion", "adhesion", "surcharge", "crack")
    wedge = Wedge(height=row["height_m"], **{key: row[key] for key in keys})
    if row["case"].startswith("Ex3"):
        wedge = wedge.replace(slope=0, surface=[(3, 3 * math.tan(math.radians(20)))])
    found, source = culmann(wedge), "recomputed" if "as printed" in row["case"] else "printed"
    assert found.thrust_kn_m == pytest.approx(float(row[f"{source}_thrust"]), abs=0.1)
    assert found.angle_deg == pytest.approx(float(row[f"{source}_angle"]), abs=1)


@given(st.floats(1, 50), st.floats(0, 5), st.floats(0, 40))
def test_culmann_is_rankine_behind_a_smooth_upright_wall(phi, cohesion, surcharge):
    wedge, root = SAND.replace(phi=phi, cohesion=cohesion, surcharge=surcharge), math.tan(math.radians(45 - phi / 2))
    depth = np.linspace(0, 5, 20001)
    active = np.trapezoid(np.maximum((18 * depth + surcharge) * root**2 - 2 * cohesion * root, 0), depth)
    passive = (FLUID + 5 * surcharge) / root**2 + 10 * cohesion / root
    assert culmann(wedge).thrust_kn_m == pytest.approx(active, rel=1e-6)
    assert culmann(wedge.replace(passive=True)).thrust_kn_m == pytest.approx(passive, rel=1e-6)


@given(
    st.floats(20, 45), st.floats(0, 20), st.floats(0, 0.4), st.floats(-0.2, 0.2), st.floats(-20, 20), st.floats(-20, 20)
)
def test_culmann_is_coulomb_and_mononobe_okabe_without_cohesion(phi, delta, kh, kv, batter, slope):
    spare = phi - slope - math.degrees(math.atan2(kh, 1 - kv))
    assume(abs(spare) > 0.01)
    values = {"phi": phi, "delta": delta, "kh": kh, "kv": kv, "batter": batter, "slope": slope}
    if spare > 0:
        assert culmann(SAND.replace(**values)).thrust_kn_m == pytest.approx(FLUID * (1 - kv) * mononobe_okabe(**values))
    else:
        for method in (lambda: culmann(SAND.replace(**values)), lambda: mononobe_okabe(**values)):
            with pytest.raises(NoSolutionError):
                method()


def test_textbook_coefficients():
    assert mononobe_okabe(35, 0, 0.2) == pytest.approx(0.3956, abs=1e-4)
    assert mononobe_okabe(30, 30, 0.206) == pytest.approx(0.4782, abs=1e-4)
    assert culmann(SAND.replace(delta=20, passive=True)).thrust_kn_m / FLUID == pytest.approx(6.105, abs=1e-3)
    assert (wallquake.seed_whitman(18, 5, 0.2), wallquake.wood(18, 5, 0.2)) == pytest.approx((33.75, 90))


def test_strip_and_line_loads():
    assert culmann(SAND.replace(strips=[(0, 99, 10)])).thrust_kn_m == pytest.approx(FLUID / 3 + 50 / 3)
    assert culmann(SAND.replace(line_loads=[(20, 100)])).thrust_kn_m == pytest.approx(FLUID / 3)
    found, angle = culmann(SAND.replace(line_loads=[(2, 500)])), math.atan2(5, 2)  # the plane just takes the load in
    assert found.thrust_kn_m == pytest.approx((500 + 18 * 5) * math.tan(angle - math.radians(30)))


@pytest.mark.parametrize("crack", [True, False])
def test_a_fill_that_stands_says_so(crack):
    found = culmann(SAND.replace(cohesion=60, crack=crack))
    assert (found.thrust_kn_m, found.angle_deg) == (0, None)
    assert "stands by itself" in found.note


@pytest.mark.parametrize("row", read_csv(ROOT / "tests/data/liu2023.csv"), ids=lambda row: str(list(row.values())[:2]))
def test_liu(row):
    cohesion = float(row["cohesion"])
    fill = FiniteFill(cohesion=cohesion, bench_width=10 * float(row["bench_over_height"]))
    fitted = fill.replace(unit_weight=20, phi=18, adhesion=2 * cohesion / 3, base_adhesion=cohesion)
    assert upper_bound_sliding(fill).fs == pytest.approx(float(row["fs_section3_parameters"]), abs=0.002)
    assert upper_bound_sliding(fill).angle_deg == pytest.approx(float(row["angle_section3_parameters"]), abs=0.1)
    assert upper_bound_sliding(fitted).fs == pytest.approx(float(row["fs_fitted_parameters"]), abs=0.002)


def test_a_wide_bench_is_semi_infinite_fill():
    wide = upper_bound_sliding(FiniteFill(bench_width=1e4))
    assert (wide.fs, wide.exit) == (pytest.approx(upper_bound_sliding(FiniteFill(slope=0)).fs), "bench")
    rankine = FiniteFill(
        slope=0, cohesion=0, phi=30, delta=0, base_delta=math.degrees(math.atan(19.6 * 50 / 3 / 562.5))
    )
    assert upper_bound_sliding(rankine).fs == pytest.approx(1)


@pytest.mark.parametrize("site", paper_cases())
def test_yangs_pseudo_static_table(site):
    (height, foundation, pga), printed = site, paper_cases()[site]
    found = pseudo_static(make_case(height=height, foundation=foundation), pga, delta=17.5)
    kc = {3.87: 3.97, 1.67: 1.70, 1.73: 1.74}.get(printed["pseudo_static_kc"], printed["pseudo_static_kc"])
    ratios = found.kc / kc, found.ko / printed["pseudo_static_ko"]
    assert ratios == (pytest.approx((1.065, 1.065), abs=0.025) if pga == 0.2 else pytest.approx((1, 1), abs=0.02))


def test_an_upright_block_by_hand():
    case = make_case(wall={"outline": [(0, 0), (2, 0), (2, 4), (0, 4)], "friction": 0}, fill={"surcharge": 9})
    found, weight, soil = pseudo_static(case, 0), 8 * 2.4 * 9.80665, 1.9 * 9.80665 * 8 / 3
    assert found.kc == pytest.approx(0.7 * weight / (soil + 12))
    assert found.ko == pytest.approx(weight / (soil * 4 / 3 + 24))
    assert found.eccentricity_ratio == pytest.approx((soil * 4 / 3 + 24) / weight / 2)
    assert pseudo_static(case, wallquake.yield_acceleration(case), "full").kc == pytest.approx(1, abs=1e-4)


def test_methods_that_do_not_apply_say_so():
    stepped = make_case(wall={"outline": [(0, 0), (3, 0), (3, 2), (2, 2), (2, 4), (1, 4)]})
    layered = make_case(fill={"layers": [{"thickness": 1, "phi": 35}, {}]})
    for case, cause in ((stepped, "straight back"), (layered, "one soil"), (make_case(water={"behind": 1}), "dry")):
        with pytest.raises(NoSolutionError, match=cause):
            Wedge.of(case)
    assert Wedge.of(make_case(fill={"below_top": 1})).height == 3
    assert "does not apply" in pseudo_static(make_case(fill={"surface": [(0.1, 2)]}), 0.2).note
    assert "no solution" in pseudo_static(make_case(), 0.7, "full").note
    with pytest.raises(NoSolutionError, match="vertical back"):
        FiniteFill.of(make_case())


@pytest.mark.parametrize(("ky", "slides"), [(0.1, (0.7242, 0.6286)), (0.2, (0.1286, 0.0666))])
def test_slammers_kobe_values(cli, ky, slides):
    found = cli("newmark", shared("records", "Kobe_1995_TAK-090.csv"), "--pga", 0.4, "--ky", ky, "--reverse", "--json")
    assert (found["as_given_m"], found["displacement_m"]) == pytest.approx(slides, rel=0.02)


@pytest.mark.parametrize("silence", [0, 3000])
def test_a_rectangular_pulse(silence):
    pulse = np.append(np.full(501, 0.5), np.zeros(silence))
    exact = 9.80665 * (0.5 - 0.2) * 0.5**2 / 2 * 0.5 / 0.2
    assert wallquake.newmark_displacement(pulse, 0.001, 0.2) == pytest.approx(exact, rel=0.003)


def test_the_commands_and_their_figures(cli, tmp_path):
    wedge = ("--height", 10, "--unit-weight", 18.6, "--phi", 24, "--cohesion", 10)
    assert cli("thrust", *wedge, "--figure", "a.png", "--json")["thrust_kn_m"] == pytest.approx(273.1, abs=0.1)
    assert cli("sliding", "--figure", "b.png", "--json")["fs"] == pytest.approx(1.285, abs=0.001)
    swept = cli("sliding", "--sweep", "cohesion", 5, 25, "--figure", "c.png", "--json")["sweep"]
    assert swept[0]["fs"] == pytest.approx(0.5765, abs=0.002)
    found = cli("pseudo-static", "--height", 4, "--pga", 0.1, "--delta", 17.5, "--figure", "d.png", "--json")
    assert found["kc"] == pytest.approx(6.56, rel=0.02)
    assert list(found["methods"]) == ["railway", "full", "eurocode8", "aashto"]
    cli("synth", "wave.csv", "--pga", 0.6)
    assert cli("newmark", "wave.csv", "--figure", "e.png", "--json")["ky"] == wallquake.yield_acceleration(make_case())
    assert len(list(tmp_path.glob("?.png"))) == 5
    assert "no solution" in cli("thrust", *wedge, "--slope", 40).stdout
    assert cli("thrust", *wedge, "--slope", 40, "--json")["thrust_kn_m"] is None
    assert "--phi" in cli("thrust", "--height", 3, "--unit-weight", 18, status=2).stderr
