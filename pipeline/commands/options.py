"""Arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

CaseFile = Annotated[Path | None, Argument(metavar="[CASE.toml]", help="A case file; flags override it.")]
ResultFile = Annotated[Path, Argument(metavar="FILE", help="A result.h5, or the folder of a result.")]
RecordFile = Annotated[Path, Argument(metavar="FILE", help="An accelerogram.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
Out = Annotated[Path, Option(help="Folder for the results.")]
FigureFile = Annotated[Path | None, Option(help="Draw a figure to this .png, .pdf or .svg file.")]

Height = Annotated[float | None, Option(help="Of the wall, heel to top, m.")]
Foundation = Annotated[str | None, Option(help="hard_rock, soft_rock, gravel or sandy_clay.")]
RockDepth = Annotated[float | None, Option(help="Put soft rock this many m under the heel; the PGA is then its own.")]
Criteria = Annotated[
    str | None, Option(help="A preset for one time history, and no design code: railway, paper or movement.")
]

Pga = Annotated[float | None, Option(help="Peak ground acceleration, g.")]
Units = Annotated[str | None, Option(help="Of a record that states none: g, m/s2, cm/s2, ...")]
Dt = Annotated[float | None, Option(help="Sample step of a record that states none, s.")]
Channel = Annotated[str | None, Option(help="Number or label; the first horizontal one by default.")]
Duration = Annotated[float | None, Option(help="Keep the motion's first seconds, after scaling.")]
Reverse = Annotated[bool | None, Option("--reverse/--no-reverse", help="Reverse the motion's sign.")]
Seed = Annotated[int | None, Option(help="Of the artificial wave.")]
Tg = Annotated[float | None, Option(help="Characteristic period of the design spectrum, s.")]
Baseline = Annotated[bool | None, Option("--baseline/--no-baseline", help="Correct a record's baseline.")]
Highpass = Annotated[float | None, Option(help="Filter corner, Hz; 0 for none.")]
Lowpass = Annotated[float | None, Option(help="Filter corner, Hz; 0 for none.")]
Trim = Annotated[float | None, Option(help="Keep this middle share of the Arias intensity, such as 0.99.")]
Match = Annotated[bool | None, Option("--match-spectrum", help="Match a record to the design spectrum.")]

Engine = Annotated[str | None, Option(help="opensees or native.")]
Mesh = Annotated[str | None, Option(help="coarse, default, fine or uniform.")]
Refine = Annotated[int | None, Option(metavar="N", help="Make every element N times smaller.")]
Base = Annotated[str | None, Option(help="compliant or rigid.")]
Sides = Annotated[str | None, Option(help="free_field, or viscous for dashpots alone.")]
Rayleigh = Annotated[str | None, Option(help="elastic, or classical, which also brakes permanent movement.")]
TimeStep = Annotated[float | None, Option(help="The solver's step, s.")]

Jobs = Annotated[int | None, Option(min=1, help="Cases at once; all cores by default.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
Records = Annotated[int | None, Option(min=1, metavar="N", help="Use N artificial waves.")]
RecordFiles = Annotated[list[Path] | None, Option(help="A record to use; repeat the flag for several.")]
Combine = Annotated[str | None, Option(help="How several records combine: worst or mean.")]
