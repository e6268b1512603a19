import gc
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from conftest import ROOT
from record_files import WRITERS, G, columns, rows, shaking
from scipy.signal import lsim, resample_poly

from wallquake import InputError, make_case
from wallquake.models.earthquake import signal, spectrum
from wallquake.models.earthquake.artificial import artificial_wave
from wallquake.models.earthquake.design_spectra import Gb50011
from wallquake.models.earthquake.processing import for_sliding_block, ground_motion
from wallquake.models.earthquake.spectrum import response_spectrum
from wallquake.models.parts.motion import Motion

WAVE = artificial_wave(1, 0.4)


@pytest.mark.parametrize("seed", range(1, 8))
def test_the_artificial_wave_matches_its_spectrum_and_does_not_drift(seed):
    wave = artificial_wave(seed, 0.4)
    assert spectrum.misfit(wave, 0.02, Gb50011(0.4)) < 0.1
    assert abs(wave).max() == pytest.approx(1)
    assert signal.integral(signal.integral(wave, 0.02), 0.02)[-1] == pytest.approx(0, abs=1e-9)


def test_the_design_spectrum_at_its_corners():
    expected = np.array([0.45, 1, 1, 0.2**0.9, 0.2**0.9 - 0.02]) / 0.45
    assert Gb50011(0.4)(np.array([0, 0.1, 0.4, 2, 3])) == pytest.approx(expected)


EUROCODE_C = {"spectrum": "eurocode8", "ground_type": "c"}
AASHTO = {"spectrum": "aashto", "pga": 0.4, "sds": 1.0, "sd1": 0.5}


@pytest.mark.parametrize(
    ("keys", "periods", "expected"),
    [
        (
            {"spectrum": "GB 50111", "tg": 0.3},
            [0, 0.04, 0.1, 0.3, 0.6, 1.5, 3],
            [1, 1.5, 2.25, 2.25, 1.125, 0.45, 0.45],
        ),
        (EUROCODE_C, [0, 0.1, 0.2, 0.6, 1.2, 2, 4], [1, 1.75, 2.5, 2.5, 1.25, 0.75, 0.1875]),
        (EUROCODE_C | {"spectrum_type": 2}, [0.05, 0.1, 0.25, 1, 2.4], [1.75, 2.5, 2.5, 0.625, 0.75 / 2.4**2]),
        (AASHTO, [0, 0.05, 0.1, 0.5, 2], np.array([0.4, 0.7, 1, 1, 0.25]) / 0.4),
    ],
)
def test_the_other_design_spectra_and_their_waves(keys, periods, expected):
    motion = Motion(**keys | {"pga": 0.4})
    assert motion.design_spectrum(np.array(periods)) == pytest.approx(expected)
    ground = ground_motion(motion)
    assert ground.pga == pytest.approx(0.4)
    assert spectrum.misfit(ground.horizontal, ground.dt, motion.design_spectrum) < 0.06
    assert ["stands for ag S" in warning for warning in ground.warnings] == [True] * ("ground_type" in keys)


def test_another_pga_scales_the_whole_aashto_spectrum():
    assert Motion(**AASHTO).replace(pga=0.8).design_spectrum == Motion(**AASHTO).design_spectrum


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ground_type": "B"}, "ground_type is a key of"),
        (EUROCODE_C | {"tg": 0.5}, "tg is a key of"),
        ({"spectrum": "aashto", "pga": 0.3}, "needs sds, sd1"),
        (AASHTO | {"sds": 0.2}, "SDS must be"),
    ],
)
def test_a_spectrum_takes_its_own_keys(keys, message):
    with pytest.raises(InputError, match=message):
        make_case(**keys)


def test_an_artificial_wave_needs_no_scipy():
    code = "from wallquake.models.earthquake.processing import *; signal.resample(unscaled(Motion()).horizontal, 8, 1)"
    assert (
        subprocess.run([sys.executable, "-c", f"{code}; import sys; sys.exit('scipy' in sys.modules)"]).returncode == 0
    )


@pytest.mark.parametrize(("up", "down"), [(8, 1), (2, 5), (25, 16)])
def test_resampling_by_a_ratio_against_scipy(up, down):
    found = signal.resample(WAVE, up, down)
    assert found == pytest.approx(resample_poly(WAVE, up, down, window=("kaiser", 8.0))[: len(found)], abs=1e-12)


def test_a_cut_that_loses_strong_shaking_is_warned_of(tmp_path):
    (tmp_path / "late.txt").write_text(rows(np.concatenate([WAVE / 1000, WAVE]), 0.02))
    late = Motion(record=tmp_path / "late.txt", units="g", pga=0.8, duration=20)
    assert "keeps 0.09" in ground_motion(late).warnings[0]
    assert "of 33 s or more" in ground_motion(late).warnings[0]
    assert ground_motion(late.replace(duration=33)).warnings == ()


@pytest.mark.parametrize("period", [0.1, 0.5, 2.0])
def test_the_response_spectrum_against_integration_in_time(period):
    fine, omega = signal.resample(WAVE, 0.02, 0.002), 2 * np.pi / period
    response = lsim(([omega**2], [1, 0.1 * omega, omega**2]), fine, np.arange(len(fine)) * 0.002)[1]
    assert spectrum.response_spectrum(WAVE, 0.02, np.array([period]))[0] == pytest.approx(abs(response).max(), rel=0.03)


@pytest.mark.parametrize(("dt", "new_dt"), [(0.02, 0.0025), (0.001, 0.005), (0.0123457, 0.0025), (0.0001234, 0.005)])
def test_resampling_keeps_the_band_and_drops_what_would_alias(dt, new_dt):
    time = np.arange(0, 4, dt)
    given = np.sin(2 * np.pi * 9 * time) + (new_dt > dt) * np.sin(2 * np.pi * 170 * time)
    found = signal.resample(given, dt, new_dt)
    assert found[200:-200] == pytest.approx(np.sin(2 * np.pi * 9 * new_dt * np.arange(len(found)))[200:-200], abs=0.003)


def test_processing_removes_drift_and_states_each_step(tmp_path):
    (tmp_path / "a.txt").write_text(rows(0.3 * WAVE + 0.01 + np.linspace(0, 0.01, len(WAVE)), 0.02))
    motion = Motion(record=tmp_path / "a.txt", units="g", pga=0.4)
    ground = ground_motion(motion)
    assert ground.horizontal == pytest.approx(0.4 * WAVE, abs=0.006)
    assert signal.integral(signal.integral(ground.horizontal, 0.02), 0.02)[-1] == pytest.approx(0, abs=1e-9)
    assert [step.split()[0] for step in ground.steps] == ["Read", "Removed", "Applied", "Corrected", "Scaled"]
    assert ground_motion(motion.replace(duration=1, reverse=True)).horizontal == pytest.approx(-ground.horizontal[:51])
    assert ground_motion(motion.replace(trim=0.9)).duration < 12
    assert (
        spectrum.misfit(ground_motion(motion.replace(match_spectrum=True, tg=0.9)).horizontal, 0.02, Gb50011(0.9)) < 0.1
    )


def test_a_vertical_component(tmp_path, cli):
    (tmp_path / "three.v2").write_text(WRITERS["csmip"](200 * WAVE, 0.02))
    both = ground_motion(Motion(record=tmp_path / "three.v2", vertical_channel=1, pga=0.4, reverse=True))
    assert both.vertical == pytest.approx(-both.horizontal / 2, abs=1e-6)
    (tmp_path / "up.asc").write_text(WRITERS["esm"](200 * WAVE, 0.02).replace("HNN", "HNZ"))
    with pytest.raises(InputError, match="vertical component.*--channel 1"):
        ground_motion(Motion(record=tmp_path / "up.asc"))
    assert "applied horizontally" in ground_motion(Motion(record=tmp_path / "up.asc", channel=1)).warnings[0]
    assert "vertical" in cli("record", "up.asc").stderr


@pytest.mark.parametrize(
    ("title", "sign"),
    [("UD", 1), ("Up-Down", 1), ("竖向", 1), ("DWN", -1), ("Z (down)", -1), ("U(-)", -1), ("竖向(向下)", -1)],
)
def test_a_vertical_record_gives_its_vertical_channel_positive_upward(tmp_path, title, sign):
    other = np.roll(WAVE, 100)
    (path := tmp_path / "two.txt").write_text(f"NS  {title}\n" + columns("12.6f", WAVE, other), encoding="utf-8")
    motion = Motion(record=path, vertical_record=path, units="g", dt=0.02, baseline=False, highpass=0)
    assert ground_motion(motion).vertical == pytest.approx(sign * other, abs=1e-6)


def test_a_vertical_record_that_has_no_vertical_channel_is_refused(tmp_path):
    for name, share in (("north", 1), ("east", 0.5)):
        (tmp_path / name).write_text(f"t {name}\n" + rows(share * WAVE, 0.02))
    motion = Motion(record=tmp_path / "north", vertical_record=tmp_path / "east", units="g")
    with pytest.raises(InputError, match="no channel is labelled vertical"):
        ground_motion(motion)
    assert "applied vertically" in ground_motion(motion.replace(vertical_channel=1)).warnings[0]


@pytest.mark.parametrize(("sensor", "base", "count"), [("2", "compliant", 1), ("2", "rigid", 0), ("5", "compliant", 0)])
def test_a_borehole_record_is_warned_of_on_a_compliant_base(tmp_path, sensor, base, count):
    (tmp_path / "a").write_text(WRITERS["knet"](G * WAVE / 4, 0.02).replace("E-W", sensor))
    assert len(ground_motion(Motion(record=tmp_path / "a", pga=0.3)).warnings_on(base)) == count


def test_a_sliding_block_is_warned_of_an_offset_unless_it_is_removed():
    motion = Motion(record=ROOT / "tests/data/awkward_records/offset_newmark.txt", baseline=False)
    assert "offset of 0.09 g" in for_sliding_block(motion).warnings[-1]
    corrected = for_sliding_block(motion.replace(baseline=True))
    assert corrected.pga == pytest.approx(0.08, abs=0.005)
    assert "offset of" not in " ".join(corrected.warnings)


def test_intensity_of_a_sine():
    found = signal.intensity_measures(0.2 * np.cos(2 * np.pi * np.arange(1001) * 0.01), 0.01)
    expected = {"pgv_m_s": 0.2 * 9.80665 / (2 * np.pi), "arias_m_s": np.pi * 9.80665 / 10, "significant_duration_s": 9}
    assert found == pytest.approx(expected, rel=0.005)


def test_synth_writes_what_record_reads(cli, tmp_path):
    cli("synth", "w.csv", "--pga", 0.3)
    found = cli("record", "w.csv", "--figure", "w.png", "--json")
    assert (found["samples"], found["dt_s"], found["pga_g"]) == (1001, 0.02, pytest.approx(0.3))
    assert (tmp_path / "w.png").exists()
    assert "--force" in cli("synth", "w.csv", status=2).stderr


def test_a_spectrum_holds_no_memory_that_only_the_collector_frees():
    gc.collect()
    gc.disable()
    tracemalloc.start()
    try:
        for seed in range(5):
            response_spectrum(shaking(seed, 1000), 0.02, np.geomspace(0.1, 2, 60))
        assert tracemalloc.get_traced_memory()[0] < 10**6
    finally:
        tracemalloc.stop()
        gc.enable()
