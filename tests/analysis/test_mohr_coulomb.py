import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wallquake.analysis.mechanics.laws import law_of
from wallquake.analysis.mechanics.mohr_coulomb import excess, returned
from wallquake.models.parts.materials import FILL

LAW = np.array(law_of(FILL))
N_PHI, N_PSI = 3.0, math.tan(math.radians(45 + 15 / 2)) ** 2
UNCONFINED = 2 * 5 * math.sqrt(N_PHI)


def principal(xx, yy, zz, xy):
    return np.linalg.eigvalsh([[xx, xy, 0], [xy, yy, 0], [0, 0, zz]])


def plastic_strain(trial, stress):
    drop = np.subtract(trial[:3], stress[:3])
    return (drop * 1.3 - 0.3 * drop.sum()) / 35000


@pytest.mark.parametrize(
    ("trial", "equal"),
    [((-50, -400, -200, 0), None), ((-50, -400, -52, 0), (0, 2)), ((-50, -400, -398, 0), (1, 2))],
    ids=["face", "compression edge", "extension edge"],
)
def test_strength_and_dilation_are_the_closed_form(trial, equal):
    stress = returned(*map(float, trial), LAW)
    assert -stress[1] == pytest.approx(-N_PHI * stress[0] + UNCONFINED)
    flow = plastic_strain(trial, stress)
    assert flow[flow > 0].sum() / -flow[flow < 0].sum() == pytest.approx(N_PSI)
    if equal:
        assert stress[equal[0]] == pytest.approx(stress[equal[1]])
    else:
        assert flow[2] == pytest.approx(0, abs=1e-15)


def test_stretched_soil_ends_at_the_apex():
    apex = 5 / math.tan(math.radians(30))
    assert returned(100.0, 90.0, 60.0, 5.0, LAW)[:4] == pytest.approx((apex, apex, apex, 0))


@settings(max_examples=3000)
@given(
    st.tuples(*[st.floats(-1e4, 1e4)] * 4), st.floats(0, 55), st.floats(0, 1), st.floats(0.01, 100), st.floats(0, 0.49)
)
def test_no_stress_is_left_outside_the_surface(trial, phi, share, cohesion, poisson):
    law = np.array(law_of(FILL.replace(phi=phi, dilation=share * phi, cohesion=cohesion, poisson=poisson)))
    if excess(*trial, law[2], law[3]) <= 0:
        return
    stress = returned(*trial, law)[:4]
    low, _, high = principal(*stress)
    angle = math.radians(phi)
    assert high - low + (high + low) * math.sin(angle) == pytest.approx(2 * cohesion * math.cos(angle), abs=1e-6)
    assert (stress[0] - stress[1]) * trial[3] == pytest.approx((trial[0] - trial[1]) * stress[3], abs=1e-4)  # coaxial
