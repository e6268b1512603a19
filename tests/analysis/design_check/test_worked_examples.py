"""Published examples, as other people transcribed them. Feet and pounds are turned into metres and kN."""

import numpy as np
import pytest
from conftest import shared
from walls import MASONRY, PLAIN, block, density, tan

from wallquake import Wedge, culmann, make_case, pseudo_static
from wallquake.analysis.design_check.checks.pressure import pressures
from wallquake.analysis.design_check.checks.section import COMPRESSION, SHEAR
from wallquake.analysis.design_check.checks.sliding import sliding
from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.analysis.design_check.codes.rules import Base, Earthquake, SectionRules
from wallquake.analysis.design_check.definition import Trial
from wallquake.analysis.design_check.rigid_body.bearing_capacity import ultimate_pressure
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.forces import SeismicAction
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.analysis.design_check.rigid_body.placing import Placing
from wallquake.analysis.design_check.strength.cuts import above
from wallquake.api.check import check
from wallquake.models.results.working import Sheet

FOOT, PCF, PSF, PLF = 0.3048, 16.01846, 0.04788026, 0.01459390  # in m, kg/m3, kPa and kN/m


def jra(**fill):
    """A sheet to the JRA 2012 guideline, ten times as large."""
    wall = {"outline": [(0, 0), (6.55, 0), (4, 8.5), (0, 8.5)], "material": {"density": density(23)}}
    ground = {"preset": "hard_rock", "base_friction": 0.6}
    return make_case(wall=wall, fill={"density": density(19), **fill}, foundation=ground)


@pytest.mark.parametrize(
    ("fill", "kh", "delta", "printed"),
    [
        ({}, 0, 20, (3.036, 2.989, 0.070, 30.459)),
        ({}, 0.16, 15, (3.937, 1.486, 0.137, 43.338)),
        ({"below_top": 2.7}, 0, 20, (1.413, 5.907, 0.053, 25.368)),
    ],
)
def test_jra(fill, kh, delta, printed):
    found = pseudo_static(jra(**fill), kh, "full", delta=delta)
    assert (found.thrust_kn_m / 100, found.kc) == pytest.approx(printed[:2], rel=0.002)
    assert 0.655 * found.eccentricity_ratio == pytest.approx(printed[2], abs=0.0006)  # it has three decimals
    assert found.pressure_at_toe_kpa / 10 == pytest.approx(printed[3], rel=0.005)


def test_jra_with_uplift_alone():
    """No water does this, so the sheet's water on the face is taken off again."""
    loads = Loads(RigidBody.of(jra().replace(water={"front": 83.3 / 9.80665, "behind": 0})), PLAIN, delta=20)
    loads.forces = [force for force in loads.forces if force.symbol != "Uf"]
    loads.add_up()
    assert sliding(loads, Base()).value == pytest.approx(2.317, rel=0.002)
    assert loads["e"] / 10 == pytest.approx(0.059, abs=0.0006)
    assert pressures(loads, Base())["p_toe"] / 10 == pytest.approx(22.129, rel=0.005)


def test_fhwa_gec11_e4():
    case = make_case(
        wall=block(18 * FOOT, 25.64 * FOOT, material={"density": 125 * PCF}),
        fill={"density": 125 * PCF, "surcharge": 250 * PSF},
        foundation={"preset": "hard_rock", "base_friction": tan(30)},
    )
    found = pseudo_static(case, 0)
    assert (found.ko, found.eccentricity_ratio) == pytest.approx((3.598, 0.139), rel=0.002)
    aashto = read_code("aashto")
    of_soil = aashto.replace(static=[aashto.static[0].replace(wall=1.0)])  # the block is soil, which keeps its weight
    factored = [check(case, code=code, time_history=False).checks[0].value for code in (of_soil, aashto)]
    assert factored == pytest.approx([1.37, 0.9 * 1.37], rel=0.003)


def test_ebeling_and_morrison_9():
    fill = {"density": 120 * PCF, "phi": 35, "slope": 5, "slope_width": 100}
    body = RigidBody.of(make_case(wall=block(3, 20 * FOOT), fill=fill))
    assert Loads(body, PLAIN, SeismicAction(Earthquake(), 0.2, -0.1343 / 0.2))["P_e"] / PLF == pytest.approx(
        11009, rel=0.002
    )


def test_das_cantilever():
    outline = [(0, 0), (4, 0), (4, 0.7), (1.4, 0.7), (1.4, 6.7), (0.9, 6.7), (0.7, 0.7), (0, 0.7)]
    ground = {"density": density(19), "phi": 20, "cohesion": 40, "dilation": 0, "base_friction": tan(40 / 3)}
    case = make_case(
        wall={"outline": outline, "toe_depth": 1.5, "material": {"density": density(23.58)}},
        fill={"density": density(18), "slope": 10},
        foundation={"preset": "gravel", **ground},
    )
    options = {"base_adhesion": 80 / 3, "passive_share": 1, "front_soil": "foundation"}
    found, loads = pseudo_static(case, 0, **options), Loads(RigidBody.of(case), PLAIN)
    passive = sliding(loads, Base(**options))["P_p"]
    assert (found.thrust_kn_m, loads["V"], passive) == pytest.approx((161.4, 470.45, 215), rel=0.002)
    assert (found.ko, found.kc, found.pressure_at_toe_kpa) == pytest.approx((2.98, 2.73, 189.2), rel=0.005)
    assert (4 * found.eccentricity_ratio, found.pressure_at_heel_kpa) == pytest.approx((0.406, 45.9), rel=0.01)


def test_caltrans_7_2():
    layers = [{"thickness": 4 * FOOT, "density": 130 * PCF, "phi": 37}, {"density": 102.4 * PCF}]
    case = make_case(wall=block(6, 30 * FOOT), fill={"layers": layers}, water={"behind": 20 * FOOT})
    found = pseudo_static(case, 0)
    assert found.water_thrust_kn_m / PLF == pytest.approx(12480, rel=0.001)
    assert (found.thrust_kn_m + found.water_thrust_kn_m) / PLF == pytest.approx(24611, rel=0.002)


def capacity(method, phi, cohesion, weight, width, depth):
    given = {"phi_g": phi, "c_g": cohesion, "gamma_g": weight, "B_e": width, "D_f": depth, "q_0": weight * depth}
    ultimate_pressure(sheet := Sheet({**given, "N_g": 1, "T_g": 0, "alpha_g": 0}), method, depth_factors=True)
    return sheet


def test_bearing_capacities():
    strip = capacity("vesic", 35, 0, 17, 2, 1)  # Gunaratne's footing is square, so its terms take Vesic's shape factors
    assert (1 + tan(35)) * strip["q_q"] + 0.6 * strip["q_gamma"] == pytest.approx(1574.8, rel=0.001)
    assert capacity("meyerhof", 0, 90, 19, 4, 1.5)["q_u"] == pytest.approx(526, rel=0.001)


def test_eurocode8_on_the_standard_wall():
    found = pseudo_static(make_case(), 0.4, "eurocode8")
    assert (found.thrust_kn_m, found.kc, found.ko) == pytest.approx((64.8, 1.25, 0.99), rel=0.003)


@pytest.mark.parametrize(
    ("water", "theta"), [({}, 12.5), ({"behind": 4}, 23.6), ({"behind": 4, "drainage": "free"}, 19.2)]
)
def test_eurocodes_three_cases_of_water(water, theta):
    case = make_case(wall=block(3, 4), fill={"density": density(16), "saturated_density": density(20)}, water=water)
    loads = Loads(RigidBody.of(case), PLAIN, SeismicAction(Earthquake(), 0.2, 0.5))
    assert loads["theta_e"] == pytest.approx(theta, abs=0.05)
    westergaard = 7 / 12 * 0.2 * 9.80665 * 16 * ("drainage" in water)
    assert pseudo_static(case, 0.2, "full").hydrodynamic_kn_m == pytest.approx(westergaard)


def test_the_thrust_of_a_broken_slope_acts_above_a_third():
    """Planes parallel to the critical one put it at 2.63 m, for Ko 3.07. We take the worst plane at every depth."""
    outline = [(0, 0), (4.047, -0.809), (2.585, 6.5), (1.925, 6.5), (0.425, 0.5), (0.125, 0.5)]
    fill = {"density": 1937.46, "phi": 35, "cohesion": 0, "surface": [(3, 2), (8, 2)]}
    case = make_case(wall={"outline": outline, "material": {"density": 2345.35}}, fill=fill)
    found, wedge = pseudo_static(case, 0, delta=17.5), Wedge.of(case).replace(delta=17.5)
    depths = np.linspace(0, 7.309, 41)
    thrusts = [0, *(culmann(wedge.replace(height=depth)).thrust_kn_m for depth in depths[1:])]
    height = found.thrust_height_ratio * 7.309
    assert (found.thrust_kn_m, height) == pytest.approx((244.3, 2.66), rel=0.002)
    assert height == pytest.approx(np.trapezoid(thrusts, depths) / thrusts[-1], rel=0.001)
    loads = Loads(RigidBody.of(case), PLAIN, delta=17.5)
    lower = height - 2.63
    restoring, overturning = loads["M_r"] + loads["V_Pa"] * 0.2 * lower, loads["M_o"] - loads["H_Pa"] * lower
    assert restoring / overturning == pytest.approx(3.07, rel=0.003)
    assert loads["L"] / 2 - (restoring - overturning) / loads["N"] == pytest.approx(0.476, rel=0.005)


def test_jra_with_a_load_set_back_at_its_true_size():
    wall = {"outline": [(0, 0), (0.655, 0), (0.4, 0.85), (0, 0.85)], "material": {"density": density(23)}}
    fill = {"density": density(19), "below_top": 0.27, "loads": [{"pressure": 10, "offset": 0.081, "width": 3}]}
    case = make_case(wall=wall, fill=fill, foundation={"preset": "hard_rock", "base_friction": 0.6})
    found, loads = pseudo_static(case, 0, delta=20), Loads(RigidBody.of(case), PLAIN, delta=20)
    assert (found.thrust_kn_m, found.kc, loads["alpha_af"]) == pytest.approx((3.568, 2.610, 58.875), rel=0.005)


def test_das_8_3():
    found = pseudo_static(shared("reference", "examples", "das_8_3.toml"), 0, base_adhesion=20)
    values = found.thrust_kn_m, found.ko, found.kc, 3.4 * found.eccentricity_ratio, found.pressure_at_toe_kpa
    assert values == pytest.approx((125.25, 2.47, 1.06, 0.481, 200.19), rel=0.005)


def test_a_railway_wall_with_a_second_failure_plane():
    outline = [(0, 0), (4.4, 0), (4.4, 0.5), (1.9, 0.5), (1.9, 8.5), (1.5, 8.5), (1.5, 0.5), (0, 0.4)]
    train = {"pressure": 58.9, "offset": 4, "width": 3.2, "live": False}
    case = make_case(
        wall={"outline": outline, "material": {"density": density(25)}},
        fill={"density": density(19), "phi": 35, "surface": [(3, 2)], "loads": [train]},
        foundation="gravel",
    )
    found, loads = pseudo_static(case, 0), Loads(RigidBody.of(case), PLAIN)
    assert (loads["epsilon_a"], 90 - loads["alpha_af"]) == pytest.approx((15.331, 25.812), abs=0.06)
    assert (loads["H_Pa"], loads["V_Pa"], loads["z_a"]) == pytest.approx((307.4, 370.3, 3.0), rel=0.005)
    assert (found.kc, found.ko, found.pressure_at_toe_kpa) == pytest.approx((1.13, 2.28, 267), rel=0.005)


def test_colorado_example_11():
    """Its stem has Coulomb's thrust with the wall's friction. `check` takes a stem over a heel in Rankine's state."""
    feet = [(0, 0), (10, 0), (10, 1.25), (4.5, 1.25), (4.25, 16.25), (2.75, 16.25), (2.75, 1.25), (0, 1.25)]
    wall = {"outline": [(FOOT * x, FOOT * y) for x, y in feet], "toe_depth": 3.25 * FOOT}
    case = make_case(
        wall=wall | {"material": {"density": 150 * PCF}}, fill={"density": 130 * PCF, "phi": 34, "surcharge": 260 * PSF}
    )
    kip, body = 1000 * PLF, RigidBody.of(case, toe_soil=True)
    loads = Loads(body, PLAIN, delta=22.67, placing=Placing(False, False))
    assert [loads[key] / kip for key in ("H_Pa", "V_Pa", "V_Wt1")] == pytest.approx([4.03, 1.68, 0.72], rel=0.01)
    stem = RigidBody.on(case, above(body, round(1.25 * FOOT, 9)).ground)
    service, strength = (Loads(stem, each, delta=22.67) for each in (PLAIN, read_code("aashto").static[0]))
    assert (service["M_o"] / kip / FOOT, strength["H"] / kip) == pytest.approx((24.59, 6.88), rel=0.01)


def section(check, code, material, **sums):
    """One check's formula, on a section with these forces."""
    case = make_case(wall={"material": material})
    loads = Loads(RigidBody.of(case), PLAIN)
    width, normal, e = sums["B"], sums["N"], sums["e"]
    loads.values |= {**sums, "L": width, "M_r": normal * (width / 2 - e), "M_o": 0}
    trial = Trial(case, loads.body, Base(), PLAIN, None, section=code, thorough=False)
    trial._cuts.update(dict.fromkeys(case.wall.section.kinks, loads))
    return {step.symbol: step.value for step in check.work(trial, 1).steps}


def test_a_section_in_lizhengs_form():
    rules = SectionRules(grades=[25], compressive_mpa=[10.115], tensile_mpa=[1], shear_mpa=[1], stress="uniform")
    found = section(COMPRESSION, rules, {}, B=4.8, N=771.11, e=2.4 - 1435.08 / 771.11)
    width = 771.11 / found["sigma_c"]
    assert (width, width * found["sigma_clim"]) == pytest.approx((3.722, 37649), rel=0.001)


def test_a_masonry_section():
    sums, rules = {"B": 1.4, "N": 160.28, "e": 0.05, "T": 60.01}, read_code("railway").section
    assert section(COMPRESSION, rules, MASONRY, **sums)["sigma_c"] == pytest.approx(139.02, rel=0.001)
    assert section(SHEAR, rules, MASONRY, **sums)["tau_m"] == pytest.approx(-2.93, rel=0.002)
