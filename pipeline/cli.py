"""The `wallquake` command."""

import importlib
import pkgutil
import sys

import typer

from wallquake import commands
from wallquake.models.errors import InputError, WallquakeError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


@app.callback()
def _root() -> None:
    """Seismic design of gravity retaining walls."""


for _found in pkgutil.iter_modules(commands.__path__):
    _module = importlib.import_module(f"{commands.__name__}.{_found.name}")
    if hasattr(_module, "register"):
        _module.register(app)


def main() -> None:
    try:
        app()
    except WallquakeError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
