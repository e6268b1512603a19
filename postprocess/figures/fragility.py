"""Fragility curves with their bands."""

import textwrap

import numpy as np
from matplotlib.figure import Figure

from wallquake.postprocess.assessment.judging import check_title
from wallquake.postprocess.assessment.lognormal import CONFIDENCE, Curve
from wallquake.postprocess.figures.style import BLUE, new_figure


def fragility_figure(curves: dict[str, Curve], title: str) -> Figure:
    title = f"{title}\nDots: share that failed. Line: lognormal fit. Band: {CONFIDENCE:.0%} confidence."
    figure, axes = new_figure(title, (12, 6.3), 2, 4, sharey=True)
    for ax, (name, curve) in zip(axes.flat, curves.items(), strict=False):
        pga = np.linspace(curve.pgas[0] / 4, 1.05 * curve.pgas[-1], 200)
        ax.plot(curve.pgas, curve.shares, "ko", markersize=4)
        if curve.median is not None:
            ax.plot(pga, curve.probability(pga), color=BLUE)
        if curve.spread is not None:
            ax.fill_between(pga, *curve.band(pga), color=BLUE, alpha=0.2, linewidth=0)
        ax.text(0.5, 0.5, textwrap.fill(curve.note, 30), transform=ax.transAxes, ha="center", va="center", fontsize=8)
        median = "" if curve.median is None else f": median {curve.median:.2f} g"
        ax.set_title(("Any check" if name == "any" else check_title(name)) + median, fontsize=10)
        ax.set(xlabel="PGA, g", xlim=(0, pga[-1]), ylim=(-0.03, 1.03))
    for ax in axes[:, 0]:
        ax.set_ylabel("Probability of failing")
    for ax in axes.flat[len(curves) :]:
        ax.remove()
    return figure
