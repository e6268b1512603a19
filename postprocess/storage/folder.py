"""An output folder shows one job, and has one writer at a time.

A journal in the folder lists the files that we wrote. It is also the lock, which the system frees however we end.
"""

import contextlib
import errno
import json
import logging
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import metadata
from itertools import count
from pathlib import Path
from typing import IO, TYPE_CHECKING

from wallquake.models.errors import AnalysisError, InputError
from wallquake.models.messages import Message
from wallquake.postprocess.storage.unlisted import unlisted_files
from wallquake.postprocess.storage.writing import ensure_writable, keepers, refusal

if TYPE_CHECKING:
    from wallquake.models.results.history import History

JOURNAL, ASIDE, STORE = ".wallquake", "set-aside", "cases"
_INPUTS = ("*.toml", "surface.csv")  # a designed case and a site's motion are written to be read by the next job
_HEADING = {"format": "wallquake folder", "format_version": 1}


@contextmanager
def output_folder(folder: str | Path, of: "History | None" = None) -> Iterator[Path]:
    """A job that writes in `folder`, or with `of` one more view of that result, which may stand beside its others.

    Nothing happens before the first `ensure_writable` or write, so bad input leaves the folder as it was. Then the
    folder is locked, an earlier job's files are set aside, and all that this thread writes in it is listed. Stored
    cases stay, to be reused; so do files that may be this job's input. Within a job, this joins that job.
    """
    folder = Path(folder)
    outer = next((job for job in keepers.get() if isinstance(job, _Job) and job.holds(folder)), None)
    if outer:
        yield folder
        if of and outer.journal and not outer.of and _real(folder) == outer.top:
            outer.name(of)
        return
    job = _Job(folder, of)
    token = keepers.set((*keepers.get(), job))
    try:
        yield folder
    except AnalysisError:
        if not of and os.path.isdir(folder):  # the old result must not pass for this one
            ensure_writable(folder)
        raise
    finally:
        keepers.reset(token)
        job.close()


def _is_input(name: str) -> bool:
    """The cases of a table of sections are not, since an old one would pass for a row of the new table."""
    return "/" not in name and any(map(Path(name).match, _INPUTS))


class _Job:
    def __init__(self, folder: Path, of: "History | None") -> None:
        self.folder, self.top, self.of = folder, _real(folder), of
        self.journal: IO[bytes] | None = None
        self._ours: dict[str, str | None] = {}  # each with the release that wrote it
        self._release = metadata.version("wallquake")
        self._aside: Path | None = None

    def holds(self, path: Path) -> bool:
        return _real(path).is_relative_to(self.top)

    def enter(self, folder: Path) -> None:
        if self.journal or not self.holds(folder):
            return
        try:
            self.journal = _locked(self.folder / JOURNAL)
            self._begin(self.journal)
        except BaseException as error:
            self.close()
            if isinstance(error, OSError):
                raise refusal(self.folder / JOURNAL, "written", error) from None
            raise

    def admit(self, path: Path) -> None:
        if not self.holds(path.parent):
            return
        name = (_real(path.parent) / path.name).relative_to(self.top)
        if self._ours.get(name.as_posix()) != self._release and name.parent.name != STORE:
            if os.path.lexists(path):
                self._set_aside([name.as_posix()], f"the {name} that was there")
            self._ours[name.as_posix()] = self._release
            self._note({"file": name.as_posix(), "release": self._release})

    def name(self, of: "History") -> None:
        from wallquake.postprocess.storage.result_file import fingerprint

        self.of = of
        self._note({"result": fingerprint(of)})

    def close(self) -> None:
        if self.journal:
            self.journal.close()
            self.journal = None

    def _begin(self, journal: IO[bytes]) -> None:
        journal.seek(0)
        entries = list(_entries(journal.read()))
        listed = {str(entry["file"]): entry.get("release") for entry in entries if "file" in entry}
        found = {name for name in listed.keys() | unlisted_files(self.folder) if self._is_file(name)}
        same = self._same_job(found, next((entry["result"] for entry in entries if "result" in entry), None))
        self._ours = {name: listed.get(name) for name in sorted(same)}
        if earlier := sorted(name for name in found - same if not _is_input(name)):
            what = earlier[0] if len(earlier) == 1 else f"{len(earlier)} files"
            self._set_aside(earlier, f"{what} of an earlier job")
            if any(listed.get(name) != self._release for name in earlier):
                logging.getLogger("wallquake").warning(
                    "note: an earlier release made them, and its numbers and verdicts may differ; see docs/upgrading.md"
                )
        journal.truncate(0)
        self._note(_HEADING, *({"file": name, "release": release} for name, release in self._ours.items()))
        if self.of:
            self.name(self.of)

    def _same_job(self, found: set[str], shown: str | None) -> set[str]:
        """Of the files found, those that show this job's result. The journal says that they show `shown`."""
        if not self.of:
            return set()
        from wallquake.postprocess.storage.result_file import RESULT_NAME, fingerprint, stored_fingerprint

        mine, stored = fingerprint(self.of), stored_fingerprint(self.folder / RESULT_NAME)
        views = found - {RESULT_NAME} if (shown or stored) == mine else set()
        return views | ({RESULT_NAME} if stored == mine else set())

    def _is_file(self, name: str) -> bool:
        """In this folder, whatever a damaged journal or a link says."""
        path = self.folder / name
        return os.path.isfile(path) and _real(path.parent) / path.name == self.top / name and self.holds(path.parent)

    def _set_aside(self, names: list[str], what: str) -> None:
        """All or none."""
        if not self._aside:
            stamp = time.strftime("%Y-%m-%d_%H%M%S")
            places = (self.folder / ASIDE / (f"{stamp}_{n}" if n > 1 else stamp) for n in count(1))
            self._aside = next(place for place in places if not os.path.lexists(place))
        for done, name in enumerate(names):
            try:
                (self._aside / name).parent.mkdir(parents=True, exist_ok=True)
                (self.folder / name).rename(self._aside / name)
            except OSError as error:
                for moved in names[:done]:
                    (self._aside / moved).rename(self.folder / moved)
                self._prune(str((self._aside / each).relative_to(self.folder)) for each in names)
                if os.path.isfile(self.folder / ASIDE):
                    raise InputError(Message("folder.aside_is_file", folder=self.folder / ASIDE)) from None
                raise refusal(self.folder / name, "set aside", error) from None
        self._prune(names)
        logging.getLogger("wallquake").warning("note: set aside %s, in %s", what, self._aside)

    def _prune(self, names: Iterable[str]) -> None:
        """The folders that these files have left empty."""
        for room in sorted({room for name in names for room in Path(name).parents[:-1]}, reverse=True):
            with contextlib.suppress(OSError):
                (self.folder / room).rmdir()

    def _note(self, *entries: dict) -> None:
        assert self.journal
        self.journal.write("".join(json.dumps(entry) + "\n" for entry in entries).encode())


def _real(path: Path) -> Path:
    try:
        return Path(os.path.realpath(path))
    except ValueError:  # no such name can exist, as `ensure_writable` will say
        return path


def _entries(journal: bytes) -> Iterator[dict]:
    for line in journal.splitlines():
        with contextlib.suppress(ValueError):
            if isinstance(entry := json.loads(line), dict):
                yield entry


def _locked(path: Path) -> IO[bytes]:
    file = open(  # noqa: SIM115
        path, "a+b", buffering=0, opener=lambda name, flags: os.open(name, flags | getattr(os, "O_NOFOLLOW", 0), 0o666)
    )
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(2**30)  # a locked byte cannot be read, so it lies far beyond the text
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):  # any other is a network drive that has no locks
            file.close()
            raise InputError(Message("folder.in_use", folder=path.parent)) from None
    return file
