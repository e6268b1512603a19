"""docs/limits.md holds every limit. To renew its table of keys, paste what this prints:

PYTHONPATH=tests python tests/models/test_limits.py
"""

import re
import typing

from conftest import ROOT
from pydantic import BaseModel

import wallquake
from wallquake.analysis.planning import MAX_STEPS
from wallquake.meshing.build import MAX_ELEMENTS
from wallquake.models.parts.materials import Material
from wallquake.study.plan import MAX_CASES

NAMES = {"material": "`[wall.material]`", "layers": "A layer", "loads": "A strip"} | dict.fromkeys(
    ("static", "seismic", "movement"), "Own limits"
)
SIGNS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<", "min_length": "≥", "max_length": "≤"}


def within(annotation):
    yield annotation
    for part in typing.get_args(annotation):
        yield from within(part)


def ranges(table, name):
    """Each key's bounds. A material's are given once, for all its uses."""
    for key, field in table.model_fields.items():
        if table is not Material and issubclass(table, Material) and key in Material.model_fields:
            continue
        bounds = [(kind, getattr(rule, kind)) for rule in field.metadata for kind in SIGNS if hasattr(rule, kind)]
        text = ", ".join(f"{SIGNS[kind]}{bound:g}" for kind, bound in bounds)
        text = re.sub(r"≥(.*), ≤", r"\1…", text)
        if any(kind.endswith("length") for kind, _ in bounds):
            text += " characters" if str in within(field.annotation) else " items"
        if bounds:
            yield name, f"`{key}` {text}"
        for inner in within(field.annotation):
            if isinstance(inner, type) and issubclass(inner, BaseModel):
                yield from ranges(inner, NAMES.get(key, f"`[{key}]`"))


def rows():
    tables = {}
    for name, text in dict.fromkeys([*ranges(wallquake.Case, "The case"), *ranges(Material, "A material")]):
        tables.setdefault(name, []).append(text)
    return [f"| {name} | {'; '.join(texts)} |" for name, texts in tables.items()]


def test_the_manual_gives_every_limit():
    manual = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    assert [row for row in rows() if row not in manual] == []
    assert all(f"{limit:,}" in manual for limit in (MAX_STEPS, MAX_ELEMENTS, MAX_CASES))


if __name__ == "__main__":
    print(*rows(), sep="\n")
