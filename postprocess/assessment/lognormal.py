"""The probability of failing a check against PGA: a lognormal curve fitted to pass-or-fail outcomes.

The fit is by maximum likelihood (Baker 2015, Earthquake Spectra 31(1)). The outcomes of one record, over all PGAs and
both polarities, are not independent, so the confidence band counts records and not outcomes: it uses the sandwich
covariance with the small-sample correction of Mancl and DeRouen (2001, Biometrics 57(1)), and Student's t.
"""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr, ndtr, stdtrit

from wallquake.models.messages import Message
from wallquake.models.value import Floats

Flags = NDArray[np.bool_]
CONFIDENCE = 0.90
LEAST_RECORDS = 3  # for a confidence band
_FALL = 0.4  # in the share that fails, from one PGA to a higher one
LEAST_PGA, MOST_PGA = 0.01, 1.2  # g, of those that are added


@dataclass(frozen=True, eq=False)
class Curve:
    """P(fail) = Phi(ln(PGA / median) / dispersion). Where no such curve fits, `note` says what the outcomes show."""

    pgas: Floats  # g, the levels that were run
    shares: Floats  # of the outcomes that failed at each level
    median: float | None = None  # g
    dispersion: float | None = None
    spread: Floats | None = None  # covariance of the probit line's intercept and slope, times t squared
    note: str = ""

    def probability(self, pga: Floats) -> Floats:
        return ndtr(_design(pga) @ self._line)

    def band(self, pga: Floats) -> tuple[Floats, Floats]:
        """The lower and upper confidence limits of the probability at each PGA."""
        design = _design(pga)
        half = np.sqrt(np.einsum("ij,jk,ik->i", design, np.asarray(self.spread), design))
        return ndtr(design @ self._line - half), ndtr(design @ self._line + half)

    @property
    def median_range(self) -> tuple[float, float] | None:
        """Where the band crosses one half (Fieller's interval); None if there is no band or it never closes."""
        if self.spread is None:
            return None
        form = np.outer(self._line, self._line) - self.spread
        if form[1, 1] <= 0:
            return None
        roots = np.sort(np.roots([form[1, 1], 2 * form[0, 1], form[0, 0]]).real)
        return (math.exp(roots[0]), math.exp(roots[1])) if abs(roots).max() < 10 else None

    def summary(self) -> dict[str, Any]:
        low, high = self.median_range or (None, None)
        return {
            "median_g": self.median,
            "median_low_g": low,
            "median_high_g": high,
            "dispersion": self.dispersion,
            "note": self.note,
        }

    @property
    def _line(self) -> Floats:
        if self.median is None or self.dispersion is None:
            raise ValueError(Message("study.no_curve", note=self.note))
        return np.array([-math.log(self.median), 1.0]) / self.dispersion


def fit_curve(pgas: Sequence[float], failed: Sequence[bool], records: Sequence[Hashable]) -> Curve:
    """Fit to outcomes given as three parallel lists."""
    pga, fails = np.asarray(pgas, dtype=float), np.asarray(failed, dtype=bool)
    levels = np.unique(pga)
    shares = np.array([fails[pga == level].mean() for level in levels])
    if note := _no_curve(pga, fails):
        return Curve(levels, shares, note=note)
    design = _design(pga)
    line = _most_likely(design, fails)
    if line[1] <= 0 or abs(line[0]) > 10 * line[1]:
        return Curve(levels, shares, note="Failures hardly rise with PGA, so no curve is fitted.")
    median, dispersion = math.exp(-line[0] / line[1]), float(1 / line[1])
    groups: dict[Hashable, list[int]] = {}
    for index, record in enumerate(records):
        groups.setdefault(record, []).append(index)
    notes = [] if levels[0] <= median <= levels[-1] else ["The median lies outside the PGAs that were run."]
    if (np.maximum.accumulate(shares) - shares).max() > _FALL:
        notes.append("Failures fall again at higher PGAs, so the curve fits badly.")
    if len(groups) < LEAST_RECORDS:
        notes.append(f"A confidence band needs at least {LEAST_RECORDS} records.")
        return Curve(levels, shares, median, dispersion, note=" ".join(notes))
    student = stdtrit(len(groups) - 1, (1 + CONFIDENCE) / 2)
    spread = student**2 * _covariance(design, fails, line, list(groups.values()))
    return Curve(levels, shares, median, dispersion, spread, " ".join(notes))


def wanted_pgas(curve: Curve, widen: bool) -> list[float]:
    """New levels that would give a curve: where passes turn to failures, and with `widen` beyond those run."""
    levels, shares = curve.pgas.tolist(), curve.shares
    below, above = max(levels[0] / 2, LEAST_PGA), min(1.5 * levels[-1], MOST_PGA)
    if curve.median is not None or not shares.any() or shares.min() == 1:
        beyond = [below] * bool(shares.min() > 0.5) + [above] * bool(shares.max() < 0.5)
        return [pga for pga in beyond if widen and not levels[0] <= pga <= levels[-1]]
    last_pass, first_fail = int(np.flatnonzero(shares < 1)[-1]), int(np.flatnonzero(shares > 0)[0])
    if last_pass > first_fail:
        return []
    padded = [below, *levels, above]
    if last_pass < first_fail:
        between = np.geomspace(levels[last_pass], levels[first_fail], 4)[1:-1].tolist()
    else:
        between = [math.sqrt(levels[last_pass] * padded[last_pass + side]) for side in (0, 2)]
    return sorted({float(f"{pga:.3g}") for pga in between} - set(levels))


def _no_curve(pga: Floats, fails: Flags) -> str:
    """In words, the outcomes for which the likelihood has no maximum."""
    if not fails.any():
        return f"No case fails, up to {pga.max():g} g."
    if fails.all():
        return f"Every case fails, from {pga.min():g} g up."
    last_pass, first_fail = pga[~fails].max(), pga[fails].min()
    if last_pass < first_fail:
        return f"Every case passes up to {last_pass:g} g and fails from {first_fail:g} g; add PGAs between them."
    if last_pass == first_fail:
        return f"Only {last_pass:g} g has both passes and failures, none fails below it; add PGAs around it."
    if pga[fails].max() <= pga[~fails].min():
        return "Cases fail at the lower PGAs and pass at the higher ones, so no curve is fitted."
    return ""


def _design(pga: Floats) -> Floats:
    return np.column_stack([np.ones(len(pga)), np.log(pga)])


def _scores(probit: Floats, fails: Flags) -> tuple[Floats, Floats, Floats]:
    """Each outcome's log-likelihood: its slope and curvature in the probit, and its expected curvature."""
    sign = np.where(fails, 1.0, -1.0)
    log_density = -(probit**2 + math.log(2 * math.pi)) / 2
    slope = sign * np.exp(log_density - log_ndtr(sign * probit))
    return slope, slope * (slope + probit), np.exp(2 * log_density - log_ndtr(probit) - log_ndtr(-probit))


def _most_likely(design: Floats, fails: Flags) -> Floats:
    """Newton's method; the log-likelihood is concave."""
    line = np.zeros(2)
    for _ in range(200):
        slope, curvature, _ = _scores(design @ line, fails)
        step = np.linalg.solve((design.T * curvature) @ design, design.T @ slope)
        line += step
        if abs(step).max() < 1e-10:
            break
    return line


def _covariance(design: Floats, fails: Flags, line: Floats, groups: list[list[int]]) -> Floats:
    """How far the line moves as each record is left out; in no direction less than for independent outcomes."""
    slope, _, weight = _scores(design @ line, fails)
    information = (design.T * weight) @ design
    without = np.array([information - (design[own].T * weight[own]) @ design[own] for own in groups])
    moves = np.einsum("gij,gj->gi", np.linalg.pinv(without), [design[own].T @ slope[own] for own in groups])
    root = np.linalg.cholesky(np.linalg.inv(information))
    whitened = np.linalg.solve(root, moves.T)
    ratios, directions = np.linalg.eigh(whitened @ whitened.T)
    return root @ (directions * np.maximum(ratios, 1.0)) @ directions.T @ root.T
