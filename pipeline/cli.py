"""The `wallquake` command."""

import sys
from importlib import metadata
from typing import Annotated

import typer

from wallquake.commands import hand_methods, inputs, many, single, verify
from wallquake.models.errors import InputError, WallquakeError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

for _command in (
    *(inputs.init, single.run, single.report, single.animate, single.export, inputs.record, inputs.synth),
    *(hand_methods.pseudo_static, hand_methods.thrust, hand_methods.sliding, hand_methods.newmark),
    *(many.study, many.reproduce, many.limit, many.fragility, verify.verify),
):
    app.command()(_command)


@app.callback(invoke_without_command=True)
def _root(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    """Seismic design of gravity retaining walls. Units are m, s, kN, kPa, degrees and g, per metre of wall."""
    if version:
        print(metadata.version("wallquake"))
        raise typer.Exit


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app(prog_name="wallquake")
    except WallquakeError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
