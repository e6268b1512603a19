"""`design` against an exhaustive grid on four sites, and the time of a table of sections against that of one.

    python benchmarks/design.py grids [FOLDER]     time histories are kept in FOLDER, so a second run is quick
    python benchmarks/design.py table              the tutorial's site, at 6 m and from 3 to 10 m

The grid is every wall within the bounds. Each gets the rigid-body checks; those that pass get the rest from the
lightest up, as no wall after the first that passes can be the best.
"""

import re
import sys
import tempfile
import time
import tomllib
from pathlib import Path

from wallquake import Case, check
from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.situations import movement_checks, rigid_body_checks, slip_checks, strength_checks
from wallquake.analysis.design_check.verdict import movement_under
from wallquake.api.check_histories import shake, shakings_of
from wallquake.models.parts.bounds import Bounds
from wallquake.sizing.design import design
from wallquake.sizing.lattice import Lattice, Trial
from wallquake.study.runner import Runner

SOLVING = {"records": 2, "mesh": "coarse", "duration": 10.0}
BOUNDS = {
    "top_width": (0.4, 1.6),
    "face_batter": (0.25, 0.5),
    "back_batter": (0.05, 0.25),
    "base_slope": (0.15, 0.2),
    "step_width": 0.2,
    "step_height": 0.5,
}
SITES = {
    "5 m on hard rock, 0.4 g": {"height": 5, "foundation": "hard_rock", "pga": 0.4},
    "4 m on sandy clay, 10 kPa, 0.4 g": {
        "height": 4,
        "foundation": "sandy_clay",
        "pga": 0.4,
        "fill": {"surcharge": 10},
    },
    "3.5 m on gravel, sand at 10 degrees, 0.3 g": {
        "height": 3.5,
        "foundation": "gravel",
        "pga": 0.3,
        "fill": {"slope": 10, "phi": 35, "cohesion": 1},
    },
    "4 m on gravel, sand, a shallow toe, 0.3 g": {
        "wall": {"height": 4, "toe_depth": 0.5},
        "foundation": "gravel",
        "pga": 0.3,
        "fill": {"phi": 34, "cohesion": 0.5},
    },
}


def exhaustive(site: dict, folder: Path) -> tuple[float, int, int, int]:
    """The least area that passes; the walls in the grid, those that pass the rigid-body checks, and those shaken."""
    basis = Basis.of(None, "railway", **site, **SOLVING)
    lattice = Lattice(basis.case, Bounds(**BOUNDS))
    trials = [Trial(shape, top) for shape in lattice.every_shape() for top in range(len(lattice.tops))]
    cases = [case for case in map(lattice.case_of, trials) if case]
    standing = [
        c
        for c in cases
        if all(
            each.passed
            for kind in (rigid_body_checks, strength_checks)
            for each in kind(c, basis.code, basis.pga).checks
        )
    ]
    shaken = 0
    with Runner(folder, 1, None, None) as runner:
        for case in sorted(standing, key=lambda case: case.wall.section.area):
            shaken += 1
            movement = movement_under(basis.code, shakings_of(shake(basis, case, runner, basis.motions)))
            if all(each.passed for each in movement_checks(case, basis.code, movement)) and all(
                each.passed for each in slip_checks(case, basis.code, basis.pga).checks
            ):
                return case.wall.section.area, len(cases), len(standing), shaken
    return float("nan"), len(cases), len(standing), shaken


def grids(folder: Path) -> None:
    each = 2 * SOLVING["records"]
    for number, (name, site) in enumerate(SITES.items()):
        found = design(bounds=BOUNDS, jobs=1, out=folder / str(number), **site, **SOLVING)
        used = found.time_histories + each * bool(found.fresh)
        print(f"{name}: design {found.area_m2:.3f} m2, {found.governing}, {used} time histories", flush=True)
        print(
            f"  under new waves: {found.fresh.governing.label}, margin {found.fresh.governing.margin:+.0%}", flush=True
        )
        best, walls, standing, shaken = exhaustive(site, folder / str(number))
        print(
            f"  grid {best:.3f} m2, so {found.area_m2 / best - 1:+.1%}. Of its {walls} walls {standing} need time "
            f"histories, {each * standing} in all; lightest first, {each * shaken} reach the best",
            flush=True,
        )


def table() -> None:
    page = (Path(__file__).parents[1] / "docs/tutorial.md").read_text(encoding="utf-8")
    case = Case.model_validate(tomllib.loads(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1]))
    check(case, duration=1)  # which compiles
    seconds = []
    for heights in (None, "3:10"):
        started = time.perf_counter()
        found = design(case, bounds={"back_batter": 0, "top_width": (0.8, 2)}, heights=heights).summary()
        seconds.append(time.perf_counter() - started)
        print(f"{heights or 'one height'}: {seconds[-1]:.0f} s, {found['walls_shaken']} walls shaken", flush=True)
    print(f"{seconds[1] / seconds[0]:.1f} times as long")


if __name__ == "__main__":
    if sys.argv[1:] == ["table"]:
        table()
    else:
        with tempfile.TemporaryDirectory() as scratch:
            grids(Path(sys.argv[2] if sys.argv[2:] else scratch))
