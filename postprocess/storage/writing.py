"""Output files, written so that a failure never damages what was there."""

import contextlib
import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Literal, Protocol

from wallquake.models.errors import InputError
from wallquake.models.messages import Message


class Keeper(Protocol):
    """What looks after a job's folder. It is told of each folder and file before they are written."""

    def enter(self, folder: Path) -> None: ...

    def admit(self, path: Path) -> None: ...


keepers: ContextVar[tuple[Keeper, ...]] = ContextVar("keepers", default=())


def ensure_writable(folder: Path, *names: str) -> None:
    """Make the folder, and prove that files can be written in it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (probe := _partial(folder / "probe")).touch()  # not by tempfile, which on Windows retries a refusal for hours
        probe.unlink()
    except (OSError, ValueError) as error:
        cause = (
            Message("folder.file_in_way") if isinstance(error, FileExistsError) else getattr(error, "strerror", error)
        )
        raise InputError(Message("folder.unwritable", folder=folder, cause=cause)) from None
    for name in names:
        if os.path.isdir(folder / name):
            raise InputError(Message("folder.name_taken", folder=folder / name))
    for keeper in keepers.get():
        keeper.enter(folder)


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """A temporary file beside `path`, with its suffix, which replaces it once it is whole."""
    ensure_writable(path.parent, path.name)
    partial = _partial(path)
    try:
        yield partial
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        for keeper in keepers.get():
            keeper.admit(path)
        partial.replace(path)
    except OSError as error:
        raise refusal(path, "written", error) from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def _partial(path: Path) -> Path:
    return path.with_name(f".partial-{secrets.token_hex(6)}{path.suffix}")


def write_text(path: Path, text: str) -> None:
    """In UTF-8. Excel needs a byte-order mark to see that in a CSV file; one that is all ASCII goes without."""
    marked = path.suffix.lower() == ".csv" and not text.isascii()
    with atomic_path(path) as partial:
        partial.write_text(text, encoding="utf-8-sig" if marked else "utf-8", errors="replace", newline="")


def refusal(path: Path, done: Literal["read", "written", "set aside"], error: OSError) -> InputError:
    """Why a file cannot be read, written or moved, and the cure."""
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC)):
        why = Message("file.disk_full")
    elif isinstance(error, PermissionError) or error.errno == errno.EBUSY:  # Windows tells the two apart only at times
        why = Message("file.open_elsewhere")
    else:
        why = Message("file.system_says", cause=error.strerror or error)
    if done == "set aside":
        return InputError(Message("file.not_moved", path=path, why=why))
    return InputError(
        Message("file.not_read", path=path, why=why)
        if done == "read"
        else Message("file.not_written", path=path, why=why)
    )
