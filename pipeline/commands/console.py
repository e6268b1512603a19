"""Results go to standard output; progress and warnings go to standard error."""

import json
import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

_STYLES = {"pass": "green", "FAIL": "bold red"}


def print_json(values: dict[str, Any]) -> None:
    """Strict JSON: an unbounded number is null."""
    print(json.dumps(_bounded(values), allow_nan=False, indent=2))


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"warning: {message}", file=sys.stderr)


def print_table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Titles and cells are plain text, never markup, and never cut short."""
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    table = Table(
        *(Column(Text(title), overflow="fold") for title in titles),
        box=None,
        pad_edge=False,
    )
    for row in rows:
        table.add_row(*(Text(cell, style=_STYLES.get(cell, "")) for cell in row))
    print()
    Console(width=None if sys.stdout.isatty() else 200).print(table)


def verdict(passed: bool) -> str:
    return "pass" if passed else "FAIL"


@contextmanager
def progress_display() -> Iterator[Callable[[str, int, int], None]]:
    """A bar with the time left. Where standard error is not a terminal, a line every ten seconds."""
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    from wallquake.analysis.planning import COMPILING

    console, tasks, said, printed = Console(stderr=True), {}, set(), time.monotonic()
    columns = Progress.get_default_columns()
    with Progress(*columns, "left", console=console, transient=True, disable=not console.is_terminal) as bar:

        def report(stage: str, done: int, total: int) -> None:
            nonlocal printed
            if stage == COMPILING:
                if stage not in said:
                    console.print("Compiling the solver for this machine: once, some twenty seconds.", soft_wrap=True)
                said.add(stage)
                return
            if stage not in tasks:
                for task in bar.tasks:
                    bar.update(task.id, visible=False)
                tasks[stage] = bar.add_task(escape(stage), completed=done)
            bar.update(tasks[stage], completed=done, total=total)
            if not console.is_terminal and time.monotonic() > printed + 10:
                printed, left = time.monotonic(), bar.tasks[tasks[stage]].time_remaining
                print(f"{stage}: {done} of {total}" + (f", about {left:.0f} s left" if left else ""), file=sys.stderr)

        yield report


def _bounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _bounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_bounded(item) for item in value]
    return None if isinstance(value, float) and math.isinf(value) else value
