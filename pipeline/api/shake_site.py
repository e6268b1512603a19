"""One site and one earthquake, with no wall."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from wallquake.analysis.planning import check_steps
from wallquake.models.case import Case
from wallquake.models.earthquake.processing import ground_motion
from wallquake.models.files.case_file import doubts, make_case
from wallquake.models.parts.water import Water
from wallquake.models.results.site_response import PERIODS, SiteResponse
from wallquake.postprocess.storage.folder import output_folder
from wallquake.postprocess.storage.tables import write_csv
from wallquake.postprocess.storage.writing import ensure_writable

FILES = ("site.png", "surface.csv", "spectra.csv", "profile.csv")


def shake_site(
    case: Case | str | Path | None = None,
    *,
    out: str | Path | None = None,
    figure: str | Path | None = None,
    **overrides: Any,
) -> SiteResponse:
    """Shake the foundation's layers as level ground; `overrides` are those of `make_case`.

    With `out`, the figure and three tables are written to that folder. `figure` is a file for the figure alone.
    """
    case = make_case(case, **overrides)
    motion = ground_motion(case.motion)
    check_steps(case, motion.duration)

    from wallquake.analysis.site_column import respond, water_depth

    table = water_depth(case)
    alone = Case(foundation=case.foundation, motion=case.motion, water=Water(behind=None if table is None else -table))
    warnings = (*doubts(alone), *motion.warnings, *motion.warnings_on(case.analysis.base))
    with nullcontext() if out is None else output_folder(out):
        if out is not None:
            ensure_writable(Path(out), *FILES)
        site = respond(case, motion)
        site = replace(site, warnings=(*warnings, *site.warnings))
        if out is not None:
            _write_tables(site, Path(out))
            _draw(site, Path(out) / FILES[0])
        if figure is not None:
            _draw(site, Path(figure))
    return site


def _draw(site: SiteResponse, path: Path) -> None:
    from wallquake.postprocess.figures.ground_response import site_figure
    from wallquake.postprocess.figures.style import save_figure

    save_figure(site_figure(site), path)


def _write_tables(site: SiteResponse, folder: Path) -> None:
    """surface.csv can be read as a record."""
    surface = site.surface
    motion: dict[str, Any] = {
        "time (s)": surface.dt * np.arange(len(surface.horizontal)),
        "horizontal acceleration (g)": surface.horizontal,
    }
    if surface.vertical is not None:
        motion["vertical acceleration (g)"] = surface.vertical
    spectra = {"period_s": PERIODS, "input_sa_g": site.spectra[0], "surface_sa_g": site.spectra[1]}
    profile = {
        "top_m": site.depths[:-1],
        "bottom_m": site.depths[1:],
        "peak_acceleration_at_top_g": site.peak_acceleration[:-1],
        "peak_strain": site.peak_strain,
        "peak_stress_kpa": site.peak_stress,
        "vs_m_s": site.vs,
        "softened_vs_m_s": site.softened_vs,
    }
    tables: list[dict[str, Any]] = [motion, spectra, profile]
    for name, columns in zip(FILES[1:], tables, strict=True):
        write_csv(folder / name, [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)])
