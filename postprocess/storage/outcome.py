"""What a study keeps of one case: enough to judge it under any criteria and to draw the report."""

import json
import zipfile
import zlib
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np

from wallquake.models.messages import Message
from wallquake.models.results.history import History
from wallquake.models.results.sections import SectionEnvelope
from wallquake.models.value import Floats
from wallquake.postprocess.assessment.measures import Measures, measure
from wallquake.postprocess.assessment.profiles import Profiles, profiles
from wallquake.postprocess.storage.stored_text import packed, restored
from wallquake.postprocess.storage.writing import atomic_path

FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False)
class Outcome:
    """It has measures, or a `collapse`, or an `error`."""

    measures: Measures | None = None
    profiles: Profiles | None = None
    cells: Floats | None = (
        None  # near the wall: (elements, 4, 4), each corner's x and y, and its move at the worst moment
    )
    solve: dict[str, float] = field(default_factory=dict)
    warnings: tuple[Message, ...] = ()
    collapse: Message | None = None
    error: Message | None = None
    sections: SectionEnvelope | None = None
    history: History | None = None  # a worker sends that of each block's largest displacement; it is never stored

    @property
    def displacement(self) -> float:
        return abs(self.measures.displacement_m) if self.measures else 0.0


def outcome_of(history: History) -> Outcome:
    mesh, height = history.mesh, history.case.wall.height
    corners = np.concatenate([mesh.nodes, history.worst.displacement], axis=1)[mesh.quads]
    x, y = corners[..., 0], corners[..., 1]
    near = ((x > -height) & (x < 2.5 * height) & (y > -0.8 * height)).any(axis=1)
    solve = {
        "solve_seconds": history.solve_seconds,
        "elements": len(mesh.quads),
        "missed_steps": history.missed_steps,
        "energy_error": history.energy.error,
    }
    cells = corners[near].astype(np.float32)
    return Outcome(measure(history), profiles(history), cells, solve, history.warnings, sections=history.sections)


def write_outcome(outcome: Outcome, path: Path) -> None:
    plain = {"solve": outcome.solve, "warnings": packed(outcome.warnings), "collapse": packed(outcome.collapse)}
    arrays: dict[str, Any] = {}
    if outcome.measures and outcome.profiles:
        plain["measures"], arrays = asdict(outcome.measures), {"cells": outcome.cells, **asdict(outcome.profiles)}
    if outcome.sections:
        arrays |= asdict(outcome.sections)
    with atomic_path(path) as partial:
        np.savez_compressed(partial, format_version=FORMAT_VERSION, json=json.dumps(plain), **arrays)


def read_outcome(path: Path) -> Outcome | None:
    """None if the file is missing, damaged or of another format: the case is then solved again."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            if stored["format_version"] != FORMAT_VERSION:
                return None
            plain = json.loads(str(stored["json"]))
            if plain["collapse"]:
                return Outcome(collapse=restored(plain["collapse"]))
            along = Profiles(**{each.name: stored[each.name] for each in fields(Profiles)})
            cuts = [stored[each.name] for each in fields(SectionEnvelope) if each.name in stored]
            return Outcome(
                Measures(**plain["measures"]),
                along,
                stored["cells"],
                plain["solve"],
                tuple(map(restored, plain["warnings"])),
                sections=SectionEnvelope(*cuts) if cuts else None,
            )
    except (OSError, ValueError, KeyError, TypeError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return None
