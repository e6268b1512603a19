"""The 36 cases of Yang et al. (2023), as published, under waves of six Tg and seven seeds: 1,512 cases.

    python benchmarks/tg_grid.py --out out/tg

The paper's wave is unknown. The grid and the measure of nearness below were fixed before any of it was run. The nearest
Tg is fitted to the paper, so it proves nothing about the model, and is no default.
"""

import argparse
import math
from pathlib import Path
from statistics import fmean, median

from wallquake.commands.console import progress_display, warn
from wallquake.models.parts.settings import EARLIER_MODEL
from wallquake.postprocess.assessment.height_limits import grouped, height_limits
from wallquake.postprocess.report.study.comparison import COMPARED, difference, median_differences
from wallquake.postprocess.report.study.paper import AS_PUBLISHED, paper_cases
from wallquake.postprocess.report.study.scores import agreement
from wallquake.postprocess.storage.folder import output_folder
from wallquake.postprocess.storage.tables import write_csv
from wallquake.study.height_table import PAPER_STUDY
from wallquake.study.plan import read_study
from wallquake.study.runner import Runner

TGS, SEEDS = (0.2, 0.25, 0.3, 0.35, 0.4, 0.45), range(1, 8)


def values(runs, key):
    """By site. A case that collapsed has none."""
    sites = grouped((run for run in runs if run.outcome.measures), lambda run: run.site)
    return {site: [getattr(run.outcome.measures, key) for run in same] for site, same in sites.items()}


def distance(runs):
    """The mean of the relative median differences in Kc, Ko and e/B. The toe pressure follows from e/B."""
    off, usual = median_differences(runs), median(case["eccentricity_ratio"] for case in paper_cases().values())
    return fmean([off["kc"], off["ko"], off["eccentricity_ratio"] / usual])


def coverage(runs, key):
    """How many of the paper's values lie within our range, and the range's median width: a wide one holds anything."""
    ranges = [(min(ours), paper_cases()[site][key], max(ours)) for site, ours in values(runs, key).items()]
    width = median(
        difference(key, theirs + high - low, theirs) if high < math.inf else high for low, theirs, high in ranges
    )
    return sum(low <= theirs <= high for low, theirs, high in ranges), width


def summary(name, runs):
    criteria = runs[0].case.criteria
    singles = [agreement(each, height_limits(each, criteria, "worst")) for each in grouped(runs, wave).values()]
    row = {"tg_s": name, "cases": len(runs), "no_measures": sum(not run.outcome.measures for run in runs)}
    for key, off in median_differences(runs).items():
        row |= dict(zip((f"{key}_within", f"{key}_width", f"{key}_off"), (*coverage(runs, key), off), strict=True))
    for key in ("cells_equal", "verdicts_equal", "tilt_statements_equal"):
        row |= {f"{key}_{pick.__name__}": pick([each[key] for each in singles]) for pick in (min, median, max)}
    return row | {"distance": distance(runs)}


def wave(run):
    return run.case.motion.tg, run.case.motion.seed


def each_case(run):
    keys = (*COMPARED, "max_tilt", "residual_tilt", "displacement_m")
    row = dict(zip(("tg_s", "seed", "height_m", "foundation", "pga_g"), (*wave(run), *run.site), strict=True))
    found, judged = run.outcome.measures, run.assess()
    numbers = {key: found and float(f"{getattr(found, key):.3g}") for key in keys}
    return row | numbers | {"passed": bool(judged and judged.passed)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("out/tg"))
    parser.add_argument("--mesh", default="default")
    parser.add_argument("--jobs", type=int)
    given = parser.parse_args()
    study = read_study(PAPER_STUDY)
    waves = [{"tg": tg, "seed": seed} for tg in TGS for seed in SEEDS]
    study = study.replace(
        records=waves, analysis=study.analysis.replace(**AS_PUBLISHED, **EARLIER_MODEL, mesh=given.mesh)
    )
    with (
        output_folder(given.out),
        progress_display() as progress,
        Runner(given.out, given.jobs, None, progress) as runner,
    ):
        result = runner.run(study)
        rows = [summary(tg, runs) for tg, runs in grouped(result.runs, lambda run: wave(run)[0]).items()]
        write_csv(given.out / "tg_grid.csv", [*rows, summary("all", result.runs)])
        write_csv(given.out / "tg_grid_cases.csv", [each_case(run) for run in sorted(result.runs, key=wave)])
    warn([*result.warnings(), *(f"{run.title}: {run.outcome.error}" for run in result.runs if run.outcome.error)])
    print((given.out / "tg_grid.csv").read_text(encoding="utf-8"))
    print(f"Fitted Tg: {min(rows, key=lambda row: row['distance'])['tg_s']:g} s, on the {given.mesh} mesh.")
