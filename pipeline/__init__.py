"""Seismic design of gravity retaining walls.

The names in `__all__` are the public API, and are kept from release to release. Each is imported on first use.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wallquake.analysis.closed_form import FiniteFill, Wedge
    from wallquake.api.check import check
    from wallquake.api.formulas import (
        culmann,
        mononobe_okabe,
        newmark_displacement,
        pseudo_static,
        seed_whitman,
        upper_bound_sliding,
        wood,
        yield_acceleration,
    )
    from wallquake.api.height_limit import find_limit
    from wallquake.api.run import Result, load, run
    from wallquake.api.shake_site import shake_site
    from wallquake.app.server import serve
    from wallquake.models.case import Case
    from wallquake.models.earthquake.records import read_record
    from wallquake.models.errors import AnalysisError, CollapseError, InputError, NoSolutionError, WallquakeError
    from wallquake.models.files.case_file import make_case
    from wallquake.models.results.site_response import SiteResponse
    from wallquake.sizing.design import design
    from wallquake.study.fragility import fit_fragility
    from wallquake.study.height_table import reproduce, run_study

__all__ = [
    "AnalysisError",
    "Case",
    "CollapseError",
    "FiniteFill",
    "InputError",
    "NoSolutionError",
    "Result",
    "SiteResponse",
    "WallquakeError",
    "Wedge",
    "check",
    "culmann",
    "design",
    "find_limit",
    "fit_fragility",
    "load",
    "make_case",
    "mononobe_okabe",
    "newmark_displacement",
    "pseudo_static",
    "read_record",
    "reproduce",
    "run",
    "run_study",
    "seed_whitman",
    "serve",
    "shake_site",
    "upper_bound_sliding",
    "wood",
    "yield_acceleration",
]

_HOMES = {
    "analysis.closed_form": "FiniteFill Wedge",
    "api.run": "Result load run",
    "app.server": "serve",
    "api.check": "check",
    "api.formulas": "culmann mononobe_okabe newmark_displacement pseudo_static "
    "seed_whitman upper_bound_sliding wood yield_acceleration",
    "models.case": "Case",
    "models.earthquake.records": "read_record",
    "models.errors": "AnalysisError CollapseError InputError NoSolutionError WallquakeError",
    "models.files.case_file": "make_case",
    "models.results.site_response": "SiteResponse",
    "api.shake_site": "shake_site",
    "sizing.design": "design",
    "study.fragility": "fit_fragility",
    "study.height_table": "reproduce run_study",
    "api.height_limit": "find_limit",
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(importlib.import_module(f"wallquake.{home}"), name)
    raise AttributeError(f"module 'wallquake' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
