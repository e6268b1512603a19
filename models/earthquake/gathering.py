"""Where several records are taken: a folder, a pattern or a zip stands for the records in it."""

import os
import re
from collections.abc import Callable, Iterable
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

from wallquake.models.earthquake.records import containers
from wallquake.models.earthquake.records.channel import Hints, NotARecordError
from wallquake.models.earthquake.records.components import NoSuchChannelError, named_vertical, pointing
from wallquake.models.earthquake.records.dispatch import channels_in, superseded
from wallquake.models.earthquake.records.reading import blaming, record_of
from wallquake.models.errors import InputError
from wallquake.models.files.text import name_of, read_bytes
from wallquake.models.messages import Message, joined
from wallquake.models.parts.motion import Motion

Files = dict[Path, Callable[[], bytes]]
_PATTERN = re.compile(r"[*?\[]")


def each_record(motions: Iterable[Motion]) -> tuple[list[Motion], list[Message]]:
    """One motion for each record that these name, in order of name, and warnings of what was left out.

    Only a file that holds no horizontal acceleration is left out. One that is damaged or unclear is an error.
    """
    found, warnings = [], []
    for motion in motions:
        if motion.record is None or (files := _files(motion.record)) is None:
            found.append(motion)
            continue
        names = [path.as_posix() for path in files]
        reasons = {path: _why_not(path, read, motion, names) for path, read in files.items()}
        kept = [path for path, reason in reasons.items() if not reason]
        left = [(reason, [name_of(path) for path in reasons if reasons[path] == reason]) for reason in reasons.values()]
        why = dict(left).items()
        words = joined(
            Message("records.with_reason", names=_few(names), reason=reason) for reason, names in why if reason
        )
        if not kept and words:
            raise InputError(Message("records.only_others", record=motion.record, words=words))
        if not kept:
            raise InputError(Message("records.none", record=motion.record))
        if len(kept) > 1 and motion.vertical_record:
            raise InputError(Message("records.one_vertical", record=motion.record, count=len(kept)))
        found += [motion.model_copy(update={"record": path}) for path in kept]
        warnings += [Message("records.left_out", subject=motion.record, words=words)] * bool(words)
    return found, warnings


def _few(names: list[str]) -> str | list[str]:
    return Message("records.and_more", names=names[:5], count=len(names) - 5) if names[5:] else names


def _files(path: Path) -> Files | None:
    """None for a path that names one file."""
    if archive := containers.holder(path):
        inside = _unpacked(archive)
        if inside is None or path in inside:
            return None
        files = {each: read for each, read in inside.items() if path in each.parents or _fits(each, path, archive)}
    elif os.path.isdir(path):
        files = _each_of(_listed(path, "*"))
    elif os.path.exists(path) or not _PATTERN.search(str(path)):
        return _unpacked(path)
    else:
        folder = next((parent for parent in path.parents if os.path.isdir(parent)), Path())
        files = _each_of(each for each in _listed(folder, path.relative_to(folder).as_posix()) if not each.is_dir())
    if not files and not os.path.isdir(path):
        raise InputError(Message("records.no_match", path=path))
    return files


def _fits(member: Path, pattern: Path, archive: Path) -> bool:
    return fnmatchcase(*(each.relative_to(archive).as_posix().casefold() for each in (member, pattern)))


def _listed(folder: Path, pattern: str) -> list[Path]:
    try:
        found = sorted(folder.glob(pattern))
    except (OSError, ValueError, NotImplementedError) as error:
        raise InputError(Message("records.cannot_list", folder=folder / pattern, cause=error)) from None
    return [path for path in found if not containers.is_hidden(path.relative_to(folder).as_posix())]


def _each_of(paths: Iterable[Path]) -> Files:
    files: Files = {}
    for path in paths:
        files |= (path.suffix.casefold() == ".zip" and _unpacked(path)) or {path: partial(containers.content, path)}
    return files


def _unpacked(path: Path) -> Files | None:
    with blaming(path):
        if not containers.is_archive(data := read_bytes(path, containers.MAX_MB)):
            return None
        return {path / name: partial(bytes, content) for name, content in containers.members(data).items()}


def _why_not(path: Path, read: Callable[[], bytes], motion: Motion, names: list[str]) -> str:
    if os.path.isdir(path):
        return Message("records.is_folder")
    if superseded(path.as_posix(), names):
        return Message("records.uncorrected")
    hints = Hints(**{key: value for key, value in motion.reading.items() if key != "units"})
    with blaming(path, Message("records.leave_out")):
        try:
            channels = channels_in(read(), hints)
            if (
                len(channels) == 1
                and not pointing(channels[0])
                and named_vertical(name_of(path))
                and not motion.channel
            ):
                return Message("records.named_vertical")
            vertical = record_of(name_of(path), channels, motion.units, hints).vertical
        except NotARecordError:
            return Message("records.not_accelerogram")
        except NoSuchChannelError:
            return Message("records.no_channel", channel=motion.channel)
    return Message("records.vertical") if vertical and (not motion.channel or motion.channel.isdecimal()) else ""
