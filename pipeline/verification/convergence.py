"""Permanent movement must belong to the wall, and not to the mesh, the step or the joints."""

import tomllib
from pathlib import Path
from typing import Any

from wallquake.analysis.design_check.numerical_error import numerical_error
from wallquake.api.run import Result, run
from wallquake.models.files.case_file import make_case
from wallquake.models.parts.settings import Analysis
from wallquake.verification.finding import Benchmark, Finding
from wallquake.verification.walls import SHORT

WALLS: dict[str, dict[str, Any]] = tomllib.loads(Path(__file__).with_name("twelve_walls.toml").read_text("utf-8"))


def shaken(wall: str, **changes: Any) -> Result:
    settings: dict[str, Any] = {"engine": "native", "duration": 12, "frames": 0} | changes
    return run(make_case(**WALLS[wall]), **settings)


def convergence(engine: str) -> Benchmark:
    """A wall on soil and one on rock. OpenSees takes the first, on the coarse mesh. Damping is only reported."""
    native = engine == "native"
    usual: dict[str, Any] = {} if native else {"engine": engine, **SHORT}
    variants: dict[str, dict[str, Any]] = {
        "as set": {},
        "refine = 2": {"refine": 2},
        "step / 2": {"time_step": Analysis().time_step / 2},
        "joints x 10": {"interface_factor": 10},
        "damping 2%": {"damping": 0.02},
        "damping 10%": {"damping": 0.1},
    }
    table: list[tuple[str, ...]] = [("Wall", "Variant", "Elements", "Displacement, mm", "Residual tilt, 1/1000")]
    findings = []
    for wall in [*WALLS][: 2 if native else 1]:
        results = {name: shaken(wall, **usual | changes) for name, changes in variants.items()}
        found = {name: result.summary() for name, result in results.items()}
        moved = {name: 1000 * each["displacement_m"] for name, each in found.items()}
        table += [
            (wall, name, str(each["elements"]), f"{moved[name]:.2f}", f"{1000 * each['residual_tilt']:.3f}")
            for name, each in found.items()
        ]
        stated = numerical_error(results["as set"].history.case)
        findings += [
            Finding.within(share, f"Displacement of {wall!r} with {name}, mm", moved["as set"], moved[name])
            for name, share in (("refine = 2", stated), ("step / 2", 0.05), ("joints x 10", 0.15))
        ]
    return Benchmark(findings, table=table)
