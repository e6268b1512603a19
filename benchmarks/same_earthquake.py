"""The reading with one earthquake, on waves and sites that had not been seen when it was chosen: 560 cases.

    python benchmarks/same_earthquake.py --out out/same

The seeds, the depths and the criteria below were fixed before any of it was run. The 3 m wall is for the survey alone.
"""

import argparse
from pathlib import Path

from wallquake.commands.console import print_table, progress_display, warn
from wallquake.postprocess.assessment.height_limits import grouped, height_limits
from wallquake.postprocess.report.study.comparison import failing_shares
from wallquake.postprocess.report.study.conclusions import conclusions
from wallquake.postprocess.report.study.paper import metres
from wallquake.postprocess.report.study.scores import agreement
from wallquake.postprocess.storage.folder import output_folder
from wallquake.study.height_table import PAPER_STUDY, one_earthquake
from wallquake.study.plan import read_study
from wallquake.study.runner import Runner

SEEDS, DEPTHS = range(4, 11), {"1.5 H": None, "6 m": 6, "12 m": 12}


def span(values, key=None):
    low, high = min(values, key=key), max(values, key=key)
    return str(low) if low == high else f"{low} to {high}"


def show(result, low):
    railway = {site: each["railway"] for site, each in result.pseudo_static.items()}
    waves = list(grouped(result.runs, lambda run: run.record).values())
    tables = [height_limits(runs, result.study.criteria, "worst") for runs in waves]
    cells = grouped((cell for table in tables for cell in table), lambda cell: (cell.pga, cell.foundation))
    names = [foundation.name for foundation in result.study.foundations]
    limits = {key: [cell.limit for cell in same] for key, same in cells.items()}
    rows = [(f"{pga:g}", *(span(limits[pga, n], metres) for n in names)) for pga in result.study.pgas]
    print_table(("PGA, g", *names), rows)
    scores = [agreement(runs, table) for runs, table in zip(waves, tables, strict=True)]
    for key in ("cells_equal", "verdicts_equal", "tilt_statements_equal"):
        print(key, [each[key] for each in scores], "blind guess", scores[0]["blind_guess"][key])
    tested = [list(conclusions(runs, railway)) for runs in waves]
    print("conclusions", span([sum(each.verdict == "found" for each in wave) for wave in tested]))
    for same in list(zip(*tested, strict=True))[:3]:
        print(same[0].claim, sum(sum(each.met) for each in same), "of", sum(len(each.met) for each in same))
    print("failing at 0.4 g", failing_shares(result.runs), "and at 3 m", failing_shares(low.runs))
    warn(f"{run.title}: {run.outcome.error}" for run in (*result.runs, *low.runs) if run.outcome.error)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("out/same"))
    parser.add_argument("--jobs", type=int)
    given = parser.parse_args()
    paper = read_study(PAPER_STUDY).replace(records=[{"seed": seed} for seed in SEEDS])
    with (
        output_folder(given.out),
        progress_display() as progress,
        Runner(given.out, given.jobs, None, progress) as runner,
    ):
        for name, depth in DEPTHS.items():
            study = one_earthquake(paper, depth)
            print(f"\nSoil {name} deep", flush=True)
            show(runner.run(study), runner.run(study.replace(heights=[3], pgas=[0.4])))
