"""One earthquake under every site."""

import numpy as np
import pytest
from walls import soil

import wallquake
from wallquake import make_case
from wallquake.models.parts.foundation import PRESETS

SOFT_ROCK = PRESETS["soft_rock"][0].model_dump()


@pytest.mark.parametrize(("depth", "thicknesses"), [(1, [1]), (2, [2]), (2.05, [2.05]), (4, [2, 2]), (9, [2, 3, 4])])
def test_rock_cuts_the_layers_or_the_last_reaches_it(depth, thicknesses):
    layers = [soil(30, 5, 2), soil(33, 5, 3), soil(36, 5, 1)]
    *upper, rock = make_case(foundation={"preset": "gravel", "layers": layers}, rock_depth=depth).foundation.strata
    assert [layer.thickness for layer in upper] == pytest.approx(thicknesses) and rock.material == PRESETS["soft_rock"][
        0
    ]


def test_it_is_the_site_that_its_layers_would_be():
    given = make_case(foundation="gravel", rock_depth=6, pga=0.1, duration=2, mesh="coarse", engine="native")
    layers = [PRESETS["gravel"][0].model_dump() | {"thickness": 6}, SOFT_ROCK]
    typed = given.replace(foundation={"preset": "gravel", "layers": layers})
    results = [wallquake.run(case).summary() for case in (given, typed)]
    assert results[0]["max_tilt"] == results[1]["max_tilt"] and results[0]["pga_applies"] == "rock"
    checks = [wallquake.check(case, time_history=False).summary() for case in (given, typed)]
    assert checks[0]["checks"] == checks[1]["checks"]
    assert all("check.pga_of_rock" in each["warning_codes"] for each in checks)
    assert given.foundation.name == "gravel"


def test_the_soil_amplifies_at_the_period_of_its_depth():
    found = wallquake.shake_site(foundation="gravel", rock_depth=12, pga=0.005)
    rock = wallquake.shake_site(foundation="soft_rock", pga=0.005)
    spectra = [abs(np.fft.rfft(each.surface.horizontal, 2**14)) for each in (found, rock)]
    frequencies = np.fft.rfftfreq(2**14, found.surface.dt)
    near = (frequencies > 1) & (frequencies < 5)
    peak = frequencies[near][np.convolve((spectra[0] / spectra[1])[near], np.ones(9), "same").argmax()]
    assert peak == pytest.approx(PRESETS["gravel"][0].shear_velocity / 48, rel=0.05)


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ({"foundation": "gravel"}, "surface"),
        ({"foundation": "hard_rock", "rock_depth": 3}, "rock"),
        ({"foundation": {"preset": "gravel", "layers": [soil(30, 5, 2), soil(35)]}}, "lowest_layer"),
        ({"foundation": "gravel", "base": "rigid"}, "rigid_base"),
    ],
)
def test_a_result_says_where_its_pga_applies(given, place):
    result = wallquake.check(make_case(**given), time_history=False)
    assert result.summary()["pga_applies"] == place and result.case.pga_note in result.how_sure()


def test_a_table_of_soil_beside_rock_warns_unless_they_share_an_earthquake(tmp_path):
    (file := tmp_path / "study.toml").write_text("heights = 3\nfoundations = ['soft_rock', 'gravel']\npgas = 0.1")
    quick = {"duration": 1, "mesh": "coarse", "jobs": 1, "out": tmp_path / "out"}
    apart, alike = (wallquake.run_study(file, rock_depth=depth, **quick).summary() for depth in (None, 5))
    assert "study.not_same_earthquake" in set(apart["warning_codes"]) - set(alike["warning_codes"])
    assert alike["pga_applies"] == {"soft_rock": "surface", "gravel": "rock"} and alike["reused"] == 1


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"as_published": True, "same_earthquake": True}, "two readings"),
        ({"same_earthquake": True, "base": "rigid"}, "means --base compliant"),
        ({"as_published": True, "rock_depth": 6}, "add --same-earthquake"),
        ({"same_earthquake": True, "rock_depth": -1}, "rock_depth"),
    ],
)
def test_readings_that_do_not_go_together_are_refused(keywords, words, tmp_path):
    with pytest.raises(wallquake.InputError, match=words):
        wallquake.reproduce(out=tmp_path / "out", **keywords)
