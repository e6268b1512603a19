"""All that needs translating, found in the source and the data files. `make catalogs` runs this."""

import ast
import re
import tomllib
from pathlib import Path
from typing import get_args

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from wallquake import Case
from wallquake.analysis.design_check.codes.code import Code
from wallquake.analysis.design_check.codes.reading import CODES, read_code
from wallquake.analysis.design_check.table import TITLES
from wallquake.app.controls.widgets import spelled
from wallquake.app.entries import every_entry
from wallquake.app.tasks import TASKS
from wallquake.models.messages import ENGLISH
from wallquake.models.parts import criteria, foundation, settings
from wallquake.models.parts.bounds import Bounds
from wallquake.models.results.design_check import MARKS
from wallquake.postprocess.assessment import judging
from wallquake.postprocess.language.catalog import LANGUAGES, catalog_path

ROOT = Path(__file__).parents[2]
SOURCES = sorted(
    file for top in ("models", "meshing", "analysis", "postprocess", "pipeline") for file in (ROOT / top).rglob("*.py")
)
# Here a string that starts as a sentence or a title does is shown to users, and needs no Label round it.
WORDED = (
    "analysis/closed_form",
    "analysis/design_check",
    "models/results",
    "pipeline/api/height_limit.py",
    "pipeline/app/controls",
    "pipeline/app/inputs",
    "pipeline/app/job.py",
    "pipeline/app/tasks.py",
    "pipeline/app/views",
    "postprocess/assessment/judging.py",
    "postprocess/assessment/presets.py",
    "postprocess/report/calculation",
    "postprocess/report/drawing",
)
TITLE = re.compile(r"(?!Content$|Finding$|Python$|CaseForm$|Job$|Tidier$)[A-Z](?:[a-z]{2}| [a-z]{2}|[a-z] [a-zA-Z])")
# Words that reach a report or the page as the value of a variable.
_HELD = (
    *("Static", "Seismic", "Movement", "Wall", "Fill", "OK", ".", ";", " (", ")", ": ", ", kPa", ", m"),
    *(
        "velocity",
        "displacement",
        "counts",
        "period",
        "gravity",
        "shaking",
        "compiling",
        "cases",
        "screening",
        "motions",
        "custom",
    ),
)


def strings(file):
    """Each string in the code, with its parent, but for docstrings."""
    for parent in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        for node in () if isinstance(parent, ast.Expr) else ast.iter_child_nodes(parent):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node, parent


def is_worded(file):
    return file.name != "__init__.py" and file.relative_to(ROOT).as_posix().startswith(WORDED)


def called(node):
    return getattr(node.func, "id", getattr(node.func, "attr", None)) if isinstance(node, ast.Call) else None


def labels():
    for file in SOURCES:
        for node, parent in strings(file):
            marked = called(parent) in ("Label", "t", "say") and parent.args[0] is node
            if marked or (is_worded(file) and TITLE.match(node.value) and not isinstance(parent, ast.JoinedStr)):
                yield node.value
    yield from (*_HELD, *TITLES, *CODES, *criteria.PRESETS, "native", *judging.TITLES, *MARKS, *Bounds.model_fields)
    yield from tomllib.loads((ROOT / "pipeline/app/presets.toml").read_text(encoding="utf-8"))
    for code in map(read_code, CODES):
        yield from (code.title, *(loading.name for loading in (*code.static, *code.seismic)))
        yield from (source for table in code.tables for _, source, _ in table.sources if re.search("[a-z]{2}", source))
    for model in (Case, Code, *(task.options for task in TASKS)):
        for entry in every_entry(model):
            yield from filter(None, (entry.field.title, entry.field.description))
            yield from (
                spelled(str(choice)) for choice in entry.choices if entry.kind == "choice" and model is not Code
            )
    yield from map(
        spelled, (*foundation.PRESETS, *criteria.PRESETS, *CODES, "my own", "fill", "foundation", "yours", "full")
    )
    yield from (spelling for name in foundation.PRESETS for spelling in (name, name.replace("_", " ")))
    for names in (settings.MeshName, settings.BaseName, settings.SidesName, settings.RayleighName):
        yield from (name.replace("_", " ") for name in get_args(names))


def template():
    found = Catalog()
    for code, english in ENGLISH.items():
        found.add(english, context=code)
    for label in labels():
        if re.search(r"[^\d\s]", label):
            found.add(label)
    return found


def catalog(lang):
    with catalog_path(lang).open("rb") as file:
        return read_po(file)


def wanting(entries):
    return [entry.context or entry.id for entry in entries if entry.id and (entry.fuzzy or not entry.string)]


if __name__ == "__main__":
    for lang in LANGUAGES.keys() - {"en"}:
        entries = catalog(lang)
        reworded = {entry.context: entry for entry in entries if entry.context}
        entries.update(template(), no_fuzzy_matching=True, update_creation_date=False)
        for entry in entries:
            if (old := reworded.get(entry.context)) and old.id != entry.id:
                entry.string, entry.flags = old.string, {*entry.flags, "fuzzy"}
        with catalog_path(lang).open("wb") as file:
            write_po(file, entries, width=None, ignore_obsolete=True)
        print(f"{catalog_path(lang).name}: {len(wanting(entries))} to translate", *wanting(entries), sep="\n")
