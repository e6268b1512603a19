"""A whole wall: its equilibrium, its energy, and what must not change its response."""

from functools import lru_cache
from typing import Any

import numpy as np

from wallquake.api.run import Result, run
from wallquake.models.errors import MissingLibraryError
from wallquake.models.parts.settings import Analysis
from wallquake.models.results.mesh import Side
from wallquake.verification.finding import Benchmark, Finding, Plot

SITES = {"rock": "hard_rock", "soil": "sandy_clay"}
SHORT = {"mesh": "coarse", "duration": 4.0}  # what OpenSees can do in seconds
AS_PUBLISHED = {"sides": "viscous", "base": "rigid", "rayleigh": "classical"}
_AT_DEPTH = {"max_tilt": "Peak tilt", "kc": "Kc", "ko": "Ko"}


@lru_cache(maxsize=32)
def _wall(engine: str, site: str, **changes: Any) -> Result:
    """The 4 m wall at 0.4 g under the artificial wave."""
    settings: dict[str, Any] = {"pga": 0.4} | (SHORT if engine == "opensees" else {}) | changes
    return run(height=4, foundation=SITES[site], engine=engine, frames=0, **settings)


def equilibrium(engine: str) -> Benchmark:
    findings = []
    for site in SITES:
        history = _wall(engine, site, pga=0.0, duration=1.0).history
        interface, rest = history.mesh.interface, history.static
        forces = rest.contact_shear[:, None] * interface.tangent - rest.contact_normal[:, None] * interface.normal
        carried, drift = forces[interface.side != Side.SEAM, 1].sum(), float(np.abs(history.series.tilt).max())
        findings += [
            Finding.within(
                0.005, f"Contact forces against the wall's weight on {site}", history.case.wall.weight, carried
            ),
            Finding(f"Tilt with no shaking on {site}", 0.0, drift, 1e-6),
        ]
    return Benchmark(findings)


def energy(engine: str) -> Benchmark:
    errors = {site: _wall(engine, site).history.energy.error for site in SITES}
    errors["soil, with viscous sides"] = _wall(engine, "soil", **AS_PUBLISHED).history.energy.error
    return Benchmark(
        [Finding(f"Energy not accounted for on {site}", 0.0, error, 0.02) for site, error in errors.items()]
    )


def width(engine: str) -> Benchmark:
    """Never on the coarse mesh, where meshing again for any new width moves the tilt as much as the sides may."""
    widths: tuple[dict[str, float], ...] = ({}, {"reach": 2 * Analysis().reach})
    tilts = {site: [_tilt(_wall(engine, site, mesh="default", **each)) for each in widths] for site in SITES}
    return Benchmark([Finding.within(0.05, f"Peak tilt on {site} at twice the width", *tilts[site]) for site in SITES])


def depth(engine: str) -> Benchmark:
    """Four times as much of a uniform half-space. At 0.4 g its deep soil may yield, so that is only reported."""
    findings, table = [], [("PGA, g", "Change at four times the depth: peak tilt", "Kc", "Ko")]
    for pga in (0.15, 0.4):
        usual, deep = (
            _wall(engine, "soil", pga=pga, mesh="default", depth=times * Analysis().depth).summary() for times in (1, 4)
        )
        tilt, kc, ko = (f"{deep[key] / usual[key] - 1:+.1%}" for key in _AT_DEPTH)
        table.append((f"{pga:g}", tilt, kc, ko))
        if pga == 0.15:
            findings += [
                Finding.within(0.05, f"{name} at four times the depth", usual[key], deep[key])
                for key, name in _AT_DEPTH.items()
            ]
    return Benchmark(findings, table=list(table))


def engines(engine: str) -> Benchmark:
    """OpenSees gives the expected values, and the native engine the computed ones."""
    findings, curves = [], {}
    for site in SITES:
        try:
            theirs, ours = _wall("opensees", site), _wall("native", site, **SHORT)
        except MissingLibraryError as error:
            if engine == "opensees":
                raise
            return Benchmark([], skipped=f"the engines were not compared: {error}")
        expected, computed = theirs.summary(), ours.summary()
        for key in ("max_tilt", "thrust_kn_m", "base_normal_kn_m", "lifted_length_m", "kc", "ko"):
            findings.append(Finding.within(0.02, f"Engines on {site}, {key}", expected[key], computed[key]))
        residuals = expected["residual_tilt"], computed["residual_tilt"]
        findings.append(Finding(f"Engines on {site}, residual_tilt", *residuals, max(0.05 * abs(residuals[0]), 5e-5)))
        steps = min(expected["steps"], computed["steps"])
        tilts = (1000 * result.history.series.tilt[:steps] for result in (ours, theirs))
        curves[site] = (ours.history.series.time[:steps], next(tilts), next(tilts))
    return Benchmark(findings, Plot("Native engine and OpenSees (dashed)", "Time, s", "Tilt, 1/1000", curves))


def _tilt(result: Result) -> float:
    return result.assessment.measures.max_tilt
