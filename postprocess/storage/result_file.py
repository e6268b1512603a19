"""A History as one self-describing HDF5 file. Its groups and names are the fields of History.

A field that is added to History, or to a value within it, has a default or may be None: older files then still open.
"""

import dataclasses
import hashlib
import io
import json
import os
import sys
import typing
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.models.parts.settings import EARLIER_MODEL
from wallquake.models.results.history import History
from wallquake.postprocess.storage.stored_text import packed, restored
from wallquake.postprocess.storage.writing import atomic_path, refusal

FORMAT, FORMAT_VERSION = "wallquake result", 3
RESULT_NAME = "result.h5"
_SEAL_SIZE = 512
_SHARING_VIOLATION = 32
_UNITS = {
    "s": "time dt solve_seconds",
    "kN/m, kN/m, kN m/m": "at_rest least most",
    "m": "level nodes length slide displacement top_movement heel_movement settlement fill_settlement",
    "g": "horizontal vertical ground_acceleration wall_acceleration wall_vertical_acceleration",
    "kPa": "stress",
    "Hz": "natural_frequency mesh_frequency",
    "kN/m": "thrust back_outward back_downward base_normal base_shear contact_normal contact_shear",
    "kN m/m": "thrust_moment back_overturning back_restoring base_moment",
    "kJ/m": "input gravity kinetic elastic plastic friction damping radiated",
}
_UNIT_OF = {name: unit for unit, names in _UNITS.items() for name in names.split()}
_CONVENTIONS = (
    "Per metre of wall. The toe is the origin, x points into the fill and y up. Tilt and slide are positive outward. "
    "Movements count from the state at rest, relative to the input motion. Stress is xx, yy, zz, xy, tension positive. "
    "Interface sides: 0 base, 1 back, 2 face, 3 seam. Text entries are JSON."
)


def write_history(history: History, path: Path) -> None:
    image = io.BytesIO()  # HDF5 crashes when the disk fills under it, so it never sees one
    with h5py.File(image, "w", userblock_size=_SEAL_SIZE, libver=("v108", "v108")) as file:
        file.attrs.update(format=FORMAT, format_version=FORMAT_VERSION, conventions=_CONVENTIONS)
        _write(file, None, history)
    body = image.getbuffer()[_SEAL_SIZE:]
    with atomic_path(path) as partial, partial.open("wb") as stored:
        stored.writelines((_seal(body), body))


def read_history(path: str | Path) -> History:
    path = Path(path) / RESULT_NAME if os.path.isdir(path) else Path(path)
    if not os.path.isfile(path):
        raise InputError(Message("result.missing", path=path, result_name=RESULT_NAME))
    try:
        image = path.read_bytes()
    except OSError as error:
        raise refusal(path, "read", error) from None
    try:
        with h5py.File(io.BytesIO(image), "r") as file:
            version = file.attrs.get("format_version")  # a number under HDF5's own checksum, so safe to read first
            if version is not None and version > FORMAT_VERSION:
                raise InputError(Message("result.newer", path=path, version=version, format_version=FORMAT_VERSION))
            sealed = image.startswith(FORMAT.encode()) or version not in (None, 1)
            if sealed and image[:_SEAL_SIZE] != _seal(memoryview(image)[_SEAL_SIZE:]):
                raise ValueError(Message("result.checksum"))
            if file.attrs.get("format") != FORMAT:
                raise InputError(Message("result.foreign", path=path))
            return _read(file, History, int(version))
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, AttributeError, OverflowError) as error:
        if _is_locked(path):
            raise InputError(Message("result.locked", path=path)) from None
        cause = (
            said if isinstance(said := str(error), Message) else (said or type(error).__name__).splitlines()[0][:120]
        )
        raise InputError(Message("result.damaged", path=path, cause=cause)) from None


def fingerprint(history: History) -> str:
    """Tells one solve from another, under whatever criteria it is checked."""
    return hashlib.sha256(history.series.tilt.tobytes() + repr(float(history.solve_seconds)).encode()).hexdigest()[:16]


def stored_fingerprint(path: Path) -> str | None:
    try:
        return fingerprint(read_history(path))
    except InputError:
        return None


def _seal(body: memoryview) -> bytes:
    """HDF5 leaves the first bytes of a file to its user. Ours hold a checksum of all the rest."""
    return f"{FORMAT}\nsha256 {hashlib.sha256(body).hexdigest()}\n".encode().ljust(_SEAL_SIZE, b"\0")


def _is_locked(path: Path) -> bool:
    try:
        if sys.platform == "win32":
            path.rename(path)  # which changes nothing, and is refused while the file is open
        else:
            import fcntl

            with path.open("rb") as file:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError) or getattr(error, "winerror", None) == _SHARING_VIOLATION
    return False


def _write(group: h5py.Group, name: str | None, value: Any) -> None:
    arrays = isinstance(value, dict) and any(isinstance(item, np.ndarray) for item in value.values())
    if arrays or dataclasses.is_dataclass(value):
        within = group.create_group(name) if name else group
        members = value if arrays else {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        for key, member in members.items():
            _write(within, key, member)
    elif value is not None:
        if isinstance(value, np.ndarray):
            packing = {"compression": "gzip", "compression_opts": 1, "shuffle": True}
            dataset = group.create_dataset(name, data=value, **(packing if value.size > 100 else {}))
        elif isinstance(value, int | float):
            dataset = group.create_dataset(name, data=value)
        else:
            plain = value.model_dump() if isinstance(value, Case) else value
            dataset = group.create_dataset(name, data=json.dumps(plain, indent=1, default=os.fspath))
            if isinstance(value, Message) or (isinstance(value, tuple) and value and isinstance(value[0], Message)):
                dataset.attrs["messages"] = json.dumps(packed(value))
        dataset.attrs["units"] = _UNIT_OF.get(str(name), "JSON" if dataset.dtype == object else "1")


def _read(entry: h5py.Group | h5py.Dataset, kind: Any, version: int) -> Any:
    if isinstance(entry, h5py.Group):
        shape = next((each for each in (kind, *typing.get_args(kind)) if dataclasses.is_dataclass(each)), None)
        if shape is None:
            return {key: _read(member, None, version) for key, member in entry.items()}
        hints = typing.get_type_hints(shape)
        absent = {name: None for name, hint in hints.items() if type(None) in typing.get_args(hint)}
        stored = {name: _read(entry[name], hint, version) for name, hint in hints.items() if name in entry}
        return typing.cast(Any, shape)(**absent | stored)
    value = entry[()]
    if isinstance(value, bytes):
        plain = json.loads(value)
        if kind is Case:
            return Case.model_validate(_migrated(plain, version))
        coded = json.loads(entry.attrs["messages"]) if "messages" in entry.attrs else plain
        if kind == tuple[Message, ...]:
            return tuple(map(restored, coded))
        if isinstance(plain, str) and (message := restored(coded)).code != "about.verbatim":
            return message  # the name of an artificial wave
        return tuple(plain) if isinstance(plain, list) else plain
    if not np.isfinite(value).all():
        raise ValueError(Message("result.non_finite", name=entry.name))
    return value if isinstance(value, np.ndarray) else value.item()


def _migrated(case: dict[str, Any], version: int) -> dict[str, Any]:
    """A stored case says how its history was computed, whatever the defaults have become since."""
    if version < 3:
        case["analysis"] = EARLIER_MODEL | case["analysis"]
    if version < 2:
        case["analysis"].setdefault("rayleigh", "classical")
        case["criteria"].setdefault("preset", "paper" if case["criteria"]["name"].startswith("paper") else "railway")
    return case
