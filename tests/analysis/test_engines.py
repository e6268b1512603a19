import numpy as np
import pytest
from scipy import sparse

import wallquake
from wallquake.analysis.engines import start_engine
from wallquake.analysis.engines.native.factor import backward, factorise, forward
from wallquake.analysis.mechanics import plasticity
from wallquake.analysis.mechanics.assembly import build_model
from wallquake.analysis.mechanics.boundaries import shaking_stage
from wallquake.analysis.mechanics.elements import stiffness_matrix
from wallquake.analysis.mechanics.stage import Damping
from wallquake.analysis.stepping.driver import Driver, body_loading
from wallquake.meshing import build_mesh

CLASSICAL = Damping(10, 0.02)
RANDOM = np.random.default_rng(0)


@pytest.fixture(scope="module")
def model():
    case = wallquake.make_case(foundation="gravel", mesh="coarse")
    return build_model(case, build_mesh(case))


def test_the_factor_solves_its_matrix(model):
    matrix = model.stiffness + sparse.diags_array(1e5 * model.mass)
    factor = factorise(matrix, [np.array([3, 50, 7]), np.array([200])])
    load = RANDOM.normal(size=model.size)
    x = np.append(load, [0, 0])
    forward(factor, x, 0, len(factor.starts) - 1)
    backward(factor, x, 0, len(factor.starts) - 1)
    assert matrix @ x[:-2] == pytest.approx(load, abs=1e-9)


def test_the_kernels_and_the_matrix_have_the_same_stiffness(model):
    u, w = RANDOM.normal(size=(2, model.size))
    some = model.elements.only(np.arange(0, len(model.damping), 9))
    weights = RANDOM.uniform(size=len(some.area))
    expected = u @ stiffness_matrix(some, model.size, weights) @ (2 * u + 3 * w)
    assert plasticity.stiffness_product(some, weights, u, 2.0, w, 3.0) == pytest.approx(expected, rel=1e-10)


def test_contact_forces_obey_coulomb_under_violent_loads(model):
    engine = start_engine("native", model)
    engine.begin(shaking_stage(model, 0.005, CLASSICAL, rigid=True))
    for _ in range(200):
        assert engine.advance(model.weight + 20 * RANDOM.normal() * model.inertia(0))
        normal, shear = engine.contact.reshape(-1, 2).T
        assert normal == pytest.approx(
            model.contact_stiffness * (model.gaps @ engine.displacement)[::2].clip(0), abs=1e-4
        )
        assert (abs(shear) <= model.contact_friction * normal + 1e-6).all()


def test_the_updated_flexibility_is_that_of_the_present_state(model):
    engine = start_engine("native", model)
    engine.begin(shaking_stage(model, 0.005, CLASSICAL, rigid=True))
    contact, count = engine.plant.contact, len(engine.contact)
    free = contact.flexibility[:count, :count]
    for _ in range(30):
        engine.advance(model.weight + 20 * RANDOM.normal() * model.inertia(0))
        laws = sparse.block_diag([[[normal, 0], [coupled, shear]] for normal, coupled, shear in contact.law[0]])
        columns, rows = contact.waiting[0]
        kept = (contact.restrained[0] - columns.T @ rows)[:count, :count].T
        assert kept == pytest.approx(np.linalg.solve(np.eye(count) + free @ laws, free), abs=1e-9 * free.max())


def test_the_peak_is_the_state_of_its_step(model):
    driver, probes = Driver(model, start_engine("native", model)), model.inertia(0)[None]
    driver.begin("shaking", shaking_stage(model, 0.01, CLASSICAL, rigid=True), probes)
    state, seen = driver.state, []
    for push in 9 * np.sin(np.arange(60) / 4):
        log = driver.march(body_loading(np.array([model.weight, model.inertia(0)]), np.array([[1, push]])))
        fields = state.u, state.contact, state.soil.relief, state.soil.plastic_strain
        seen.append((log.probes[0, 0], [each.copy() for each in fields]))
    step = int(np.argmax([probe for probe, _ in seen]))
    assert 10 < state.peak.value[1] == step + 1 < len(seen) and state.peak.relief.any()
    for kept, then in zip(state.peak[1:], seen[step][1], strict=True):
        assert kept == pytest.approx(then, abs=1e-12)


def test_a_non_finite_step_is_an_error_that_says_when_and_where(model):
    driver = Driver(model, start_engine("native", model))
    driver.begin("shaking", shaking_stage(model, 0.01, CLASSICAL, rigid=True), np.zeros((1, model.size)))
    with pytest.raises(wallquake.AnalysisError, match=r"non-finite at 0.030 s of shaking, in region '.+' near x"):
        driver.march(body_loading(model.weight, np.array([0.1, 0.1, np.nan, 0.1])))
