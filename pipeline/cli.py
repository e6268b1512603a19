"""The `wallquake` command."""

import gc
import io
import os
import sys
import threading
import warnings
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperGroup

from wallquake.commands import by_code, hand_methods, inputs, many, page, single, site, verify
from wallquake.commands.console import warn
from wallquake.commands.help import Command
from wallquake.models.errors import OUT_OF_MEMORY, InputError, WallquakeError, ran_out_of_memory
from wallquake.models.files.typos import number_hint
from wallquake.models.messages import Message

COMMANDS = {
    "Design a wall": (by_code.check, by_code.design, many.limit),
    "Get started": (inputs.init, page.app, by_code.code),
    "One earthquake": (single.run, single.report, single.animate, single.export),
    "Many cases": (many.fragility, many.study, many.reproduce),
    "Ground motion": (inputs.record, inputs.synth, site.site),
    "Hand methods": (hand_methods.pseudo_static, hand_methods.thrust, hand_methods.sliding, hand_methods.newmark),
    "The program itself": (verify.verify,),
}


class _Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Under their headings, each with the whole first paragraph of its help."""
        width = max(map(len, self.commands))
        for heading, commands in COMMANDS.items():
            names = [command.__name__.replace("_", "-") for command in commands]
            with formatter.section(heading):
                formatter.write_dl([(n.ljust(width), (self.commands[n].help or "").split("\n\n")[0]) for n in names])

    def invoke(self, ctx: Any) -> Any:
        """Where a flag's value is no number, say what is wrong with it."""
        words = [part for word in ctx.args for part in (word.split("=", 1) if word.startswith("--") else [word])]
        try:
            return super().invoke(ctx)
        except typer.BadParameter as error:
            for place, flag in enumerate(words):
                if error.param and flag in error.param.opts:
                    for word in words[place + 1 : place + 1 + error.param.nargs]:
                        if hint := number_hint(word):
                            raise InputError(Message("flag.not_a_number", flag=flag, word=word, hint=hint)) from None
            raise


app = typer.Typer(
    cls=_Commands, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)

for _group in COMMANDS.values():
    for _command in _group:
        app.command(cls=Command)(_command)


@app.callback(invoke_without_command=True)
def _root(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    """Seismic design of gravity retaining walls. Units are m, s, kN, kPa, degrees and g, per metre of wall."""
    if version:
        from importlib import metadata

        print(metadata.version("wallquake"))
        raise typer.Exit


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads cost time and memory, and our matrices are small
    gc.set_threshold(200_000)  # the libraries make a million objects as they load, and none is garbage
    warnings.showwarning = lambda message, *_, **__: warn([str(message)])
    usual = threading.excepthook  # a thread that only imports ahead may fail for memory; the main one then says so
    threading.excepthook = lambda fault: None if ran_out_of_memory(fault.exc_value) else usual(fault)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="wallquake", windows_expand_args=False)  # or wall[1].toml would be taken for a pattern
    except Exception as error:
        if ran_out_of_memory(error):
            _fail(OUT_OF_MEMORY, 1)
        if isinstance(error, WallquakeError):
            _fail(str(error), 2 if isinstance(error, InputError) else 1)
        if isinstance(error, OSError) and error.strerror:  # a library's own file, such as its cache, or our output
            _fail(f"{error.filename or 'the system says'}: {error.strerror}; check the disk and its free space", 1)
        raise
    finally:
        gc.freeze()  # nor need they be searched when Python ends


def _fail(message: str, status: int) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(status)
