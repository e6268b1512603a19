"""The command that proves the engines."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from wallquake.commands import options as o
from wallquake.commands.console import print_json, print_table, progress_display, verdict, warn
from wallquake.models.errors import AnalysisError
from wallquake.models.messages import Message


def verify(
    engine: o.Engine = "native",
    only: Annotated[list[str] | None, Option(help="Run this benchmark alone; repeatable.")] = None,
    out: Annotated[Path | None, Option(help="Draw verification.png in this folder.")] = None,
    json: o.Json = False,
) -> None:
    """Solve problems with known answers, and compare."""
    from wallquake.postprocess.storage.folder import output_folder
    from wallquake.postprocess.storage.writing import ensure_writable
    from wallquake.verification import run_benchmarks

    if out:
        ensure_writable(out)
    with progress_display() as progress:
        results = run_benchmarks((engine or "").casefold(), only, progress)
    warn(skipped := [result.skipped for result in results if result.skipped])
    findings = [finding for result in results for finding in result.findings]
    passed = bool(findings) and all(finding.passed for finding in findings)
    if out and findings:
        from wallquake.postprocess.figures.style import save_figure
        from wallquake.verification.figure import verification_figure

        with output_folder(out):
            save_figure(verification_figure([r.plot for r in results if r.plot], str(engine)), out / "verification.png")
    if json:
        benchmarks = [asdict(f) | {"passed": f.passed} for f in findings]
        print_json({"engine": engine, "passed": passed, "benchmarks": benchmarks, "skipped": skipped})
    elif findings:
        rows = [
            (f.name, f"{f.expected:.4g}", f"{f.computed:.4g}", f"{f.tolerance:.2g}", verdict(f.passed))
            for f in findings
        ]
        print_table(("Benchmark", "Expected", "Computed", "Tolerance", "Verdict"), rows)
        for result in filter(lambda result: result.table, results):
            print_table(result.table[0], result.table[1:])
        unrun = f"; {len(skipped)} of the {len(results)} benchmarks could not run" if skipped else ""
        print(f"The {engine} engine {'passes' if passed else 'FAILS'}{unrun}.")
    if not findings:
        raise AnalysisError(Message("verify.none_ran"))
    if not passed:
        raise Exit(1)
