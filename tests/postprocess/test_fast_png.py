"""The quick scales of a run's figures, against matplotlib's own."""

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from wallquake.postprocess.figures.fast_png import DPI, _Scales
from wallquake.postprocess.figures.style import new_figure


@pytest.mark.parametrize("limits", [(0, 21), (-0.0031, 0.0124), (250, -10), (-1.2, 0.3), (0, 2400)])
def test_ticks_stand_where_matplotlib_puts_them_and_read_the_same(limits):
    figure, ax = new_figure("", (6, 4))
    ax.set(xlim=limits, ylim=limits)
    figure.set_dpi(DPI)
    FigureCanvasAgg(figure).draw()
    for k, axis in enumerate((ax.xaxis, ax.yaxis)):
        shown = [(v, t) for v, t in zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)]
        shown = [(v, t.get_text()) for v, t in shown if min(limits) - 1e-9 <= v <= max(limits) + 1e-9]
        places, texts = zip(*_Scales(ax)._ticks(axis), strict=True)
        assert list(texts) == [text for _, text in shown]
        assert places == pytest.approx([ax.transData.transform((v, v))[k] for v, _ in shown])
