"""The ground's response: surface motion, spectra, and profiles with depth."""

import numpy as np
from matplotlib.figure import Figure

from wallquake.models.results.site_response import PERIODS, SiteResponse
from wallquake.postprocess.figures.style import BLUE, GREY, new_figure


def site_figure(site: SiteResponse) -> Figure:
    title = f"{site.depths[-1]:.3g} m of ground on a {site.case.analysis.base} base, {site.motion.name}"
    figure, axes = new_figure(f"{site.case.name}: {title}" if site.case.name else title, (11, 7.5), 2, 3)
    trace, spectra, (acceleration, strain, speed) = axes[0, 0], axes[0, 2], axes[1]
    trace.set_subplotspec(trace.get_gridspec()[0, :2])
    axes[0, 1].remove()
    given = "rigid base" if site.case.analysis.base == "rigid" else "outcrop"
    time = np.arange(len(site.surface.horizontal)) * site.surface.dt
    names = f"input ({given}), {site.input_pga:.3g} g", f"surface, {site.surface.pga:.3g} g"
    for motion, spectrum, colour, name in zip(
        (site.motion, site.surface), site.spectra, (GREY, BLUE), names, strict=True
    ):
        trace.plot(time, motion.horizontal, color=colour, linewidth=0.6, label=name)
        spectra.semilogx(PERIODS, spectrum, color=colour)
    trace.set(xlabel="Time, s", ylabel="Acceleration, g", xlim=(0, time[-1]))
    trace.legend(frameon=False, loc="upper right", fontsize=9)
    spectra.set(xlabel="Period, s", ylabel="Spectral acceleration at 5% damping, g", ylim=(0, None))
    spectra.xaxis.set_major_formatter("{x:g}")

    faces = site.depths.repeat(2)[1:-1]
    acceleration.plot(site.peak_acceleration, site.depths, color=BLUE)
    strain.plot(100 * site.peak_strain.repeat(2), faces, color=BLUE)
    speed.plot(site.vs.repeat(2), faces, color=GREY, label="at small strain")
    speed.plot(site.softened_vs.repeat(2), faces, color=BLUE, label="secant, at the peak strain")
    speed.legend(frameon=False, fontsize=9)
    for ax, label in zip(axes[1], ("Peak acceleration, g", "Peak shear strain, %", "Vs, m/s"), strict=True):
        ax.set(xlabel=label, xlim=(0, 1.05 * ax.get_xlim()[1]), ylim=(site.depths[-1], 0))
        for depth in site.depths[1:-1][np.diff(site.layer) != 0]:
            ax.axhline(depth, color=GREY, linewidth=0.5, linestyle=":")
    acceleration.set_ylabel("Depth below the top of the foundation, m")
    return figure
