"""The commands that make and inspect inputs."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from wallquake.commands import options as o
from wallquake.commands.console import print_json, warn
from wallquake.commands.motion_flags import PROCESSING, READING, SPECTRUM, takes
from wallquake.models.errors import InputError
from wallquake.models.messages import Message, codes
from wallquake.postprocess.storage.writing import write_text

Force = Annotated[bool, Option("--force", help="Replace the file if it exists.")]


def init(file: Annotated[Path, Argument(metavar="[CASE.toml]")] = Path("case.toml"), force: Force = False) -> None:
    """Write a commented case file to start from."""
    from wallquake.models.files.case_file import template

    _write_new(file, template(), force)
    print(f"Wrote {file}. Edit it, then: wallquake check {file}")


@takes(READING, PROCESSING, SPECTRUM)
def record(file: o.RecordFile, figure: o.FigureFile = None, json: o.Json = False, **flags: Any) -> None:
    """Describe a record, and plot its traces and spectrum."""
    from wallquake.models.earthquake.processing import as_motion, processed
    from wallquake.models.earthquake.records import read_record
    from wallquake.models.earthquake.signal import intensity_measures
    from wallquake.models.files.case_file import make_case

    motion = make_case(record=file, **flags).motion
    raw = read_record(file, **motion.reading)
    ground = processed(as_motion(raw), motion)
    vertical = [Message("record.vertical_shown", channel=raw.channel)]
    warn(warnings := [*ground.warnings, *ground.warnings_on("compliant"), *vertical * raw.vertical])
    measures = intensity_measures(ground.horizontal, ground.dt)
    _draw(ground, motion.design_spectrum, figure)
    if json:
        head = {"format": raw.format, "samples": len(raw.acceleration), "dt_s": raw.dt, "pga_g": raw.pga}
        channels = {"units": raw.unit, "channel": raw.channel, "channels": raw.channels, "vertical": raw.vertical}
        duration = (len(raw.acceleration) - 1) * raw.dt
        print_json(
            {
                **head,
                "duration_s": duration,
                **channels,
                **measures,
                "steps": ground.steps,
                "warnings": warnings,
                "warning_codes": codes(warnings),
            }
        )
        return
    print(*ground.steps, *[f"The file's channels are {'; '.join(raw.channels)}."] * (len(raw.channels) > 1), sep="\n")
    print(
        f"\nPGA              {raw.pga:.4g} g ({ground.pga:.4g} g after processing)",
        f"PGV              {measures['pgv_m_s']:.3g} m/s",
        f"Arias intensity  {measures['arias_m_s']:.3g} m/s",
        f"Duration         {ground.duration:.2f} s ({measures['significant_duration_s']:.2f} s from 5 to 95% of Arias)",
        sep="\n",
    )


@takes(SPECTRUM)
def synth(
    file: Annotated[Path | None, Argument(metavar="[WAVE.csv]", help="wave.csv by default.")] = None,
    pga: o.Pga = None,
    seed: o.Seed = None,
    out: Annotated[Path | None, Option(help="The file to write, in place of the argument.")] = None,
    force: Force = False,
    figure: o.FigureFile = None,
    json: o.Json = False,
    **spectrum: Any,
) -> None:
    """Write an artificial wave that matches a design spectrum."""
    from wallquake.models.earthquake.processing import ground_motion
    from wallquake.models.earthquake.spectrum import misfit
    from wallquake.models.files.case_file import make_case

    if pga == 0:
        raise InputError(Message("flag.zero_pga"))
    motion, file = make_case(pga=pga, seed=seed, **spectrum).motion, out or file or Path("wave.csv")
    ground = ground_motion(motion)
    warn(ground.warnings)
    rows = "".join(f"{i * ground.dt:.2f},{value:.9g}\n" for i, value in enumerate(ground.horizontal))
    _write_new(file, f"time (s),acceleration (g)\n{rows}", force)
    _draw(ground, motion.design_spectrum, figure)
    if json:
        found = {"samples": len(ground.horizontal), "dt_s": ground.dt, "pga_g": ground.pga}
        print_json({"file": str(file), **found, "misfit": misfit(ground.horizontal, ground.dt, motion.design_spectrum)})
    else:
        print(*ground.steps, f"Wrote {file}", sep="\n")


def _write_new(file: Path, text: str, force: bool) -> None:
    if file.exists() and not force:
        raise InputError(Message("file.exists_force", file=file))
    write_text(file, text)


def _draw(ground: Any, design: Any, figure: Path | None) -> None:
    if figure:
        from wallquake.postprocess.figures.motion import motion_figure
        from wallquake.postprocess.figures.style import save_figure

        save_figure(motion_figure(ground, design), figure)
