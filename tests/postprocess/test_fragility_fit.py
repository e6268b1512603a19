import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import norm

from wallquake.postprocess.assessment.lognormal import CONFIDENCE, fit_curve

LEVELS = np.array([0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8])
MEDIAN, DISPERSION = 0.3, 0.4


def outcomes(rng, records, shared):
    """`shared` of the variance in capacity belongs to the record, the rest to the single run."""
    record, pga = np.repeat(np.arange(records), 2 * len(LEVELS)), np.tile(LEVELS, 2 * records)
    scatter = shared**0.5 * rng.normal(size=records)[record] + (1 - shared) ** 0.5 * rng.normal(size=len(pga))
    return pga, pga > MEDIAN * np.exp(DISPERSION * scatter), record


@pytest.mark.parametrize("shared", [0.0, 1.0])
def test_recovers_a_known_curve(shared):
    curve = fit_curve(*outcomes(np.random.default_rng(1), 5000, shared))
    assert curve.median == pytest.approx(MEDIAN, rel=0.02)
    assert curve.dispersion == pytest.approx(DISPERSION, rel=0.03)
    assert curve.probability(LEVELS) == pytest.approx(norm.cdf(np.log(LEVELS / MEDIAN) / DISPERSION), abs=0.02)


def test_agrees_with_a_direct_search_of_the_likelihood():
    pga, failed, record = outcomes(np.random.default_rng(2), 7, 0.5)
    best = minimize(
        lambda p: -norm.logcdf(np.where(failed, 1, -1) * np.log(pga / p[0]) / p[1]).sum(),
        [0.3, 0.5],
        method="Nelder-Mead",
        options={"xatol": 1e-7},
    )
    curve = fit_curve(pga, failed, record)
    assert [curve.median, curve.dispersion] == pytest.approx(best.x, rel=1e-4)


def test_band_keeps_its_confidence_when_a_record_decides_most_outcomes():
    rng = np.random.default_rng(3)
    by_record, as_independent = [], []
    for _ in range(300):
        pga, failed, record = outcomes(rng, 7, 0.9)
        for hits, groups in ((by_record, record), (as_independent, range(len(pga)))):
            curve = fit_curve(pga, failed, groups)
            if curve.spread is not None:
                low, high = curve.band(np.array([MEDIAN]))
                hits.append(low[0] < 0.5 < high[0])
    assert CONFIDENCE - 0.04 < np.mean(by_record) < 0.98
    assert np.mean(as_independent) < 0.8


def test_median_range_is_where_the_band_crosses_one_half():
    curve = fit_curve(*outcomes(np.random.default_rng(4), 10, 0.5))
    low, high = curve.band(np.array(curve.median_range))
    assert [high[0], low[1]] == pytest.approx([0.5, 0.5])


@pytest.mark.parametrize(
    ("failed", "words"),
    [
        ("00 00 00", "No case fails, up to 0.4 g"),
        ("11 11 11", "Every case fails, from 0.1 g"),
        ("00 00 11", "passes up to 0.2 g and fails from 0.4 g"),
        ("00 01 11", "Only 0.2 g has both"),
        ("00 00 01", "Only 0.4 g has both"),
        ("11 10 00", "fail at the lower PGAs"),
        ("10 10 10", "hardly rise"),
        ("11 01 10", "hardly rise"),
    ],
)
def test_outcomes_that_fix_no_curve_are_said_in_words(failed, words):
    curve = fit_curve([0.1, 0.1, 0.2, 0.2, 0.4, 0.4], [bit == "1" for bit in failed.replace(" ", "")], "ababab")
    assert words in curve.note
    assert curve.summary()["median_g"] is None


def test_two_records_give_a_curve_but_no_band():
    curve = fit_curve([0.1, 0.2, 0.3, 0.4] * 2, [0, 1, 1, 1, 0, 0, 0, 1], "aaaabbbb")
    assert 0.2 < curve.median < 0.3
    assert curve.median_range is None
    assert "at least 3 records" in curve.note
