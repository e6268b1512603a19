"""Digests of source code, so that nothing computed or compiled by other code is reused.

A digest covers a module and all that it imports of wallquake, however indirectly or lazily: no list is kept by hand.
"""

import hashlib
import re
from functools import cache
from importlib import metadata, util
from pathlib import Path

_LIBRARIES = ("wallquake", "numpy", "scipy", "numba", "gmsh", "openseespy")
_IMPORT = re.compile(r"^ *(?:from (wallquake[\w.]*) import (\([^)]*\)|.*)|import (wallquake[\w.]*))", re.MULTILINE)


@cache
def digest(*modules: str) -> str:
    return hashlib.sha256(repr(sorted(sources(*modules).items())).encode()).hexdigest()[:12]


def sources(*modules: str) -> dict[str, str]:
    """The text of these modules and of those that they import, by name. Nothing is imported to find them."""
    found: dict[str, str] = {}
    pending = list(modules)
    while pending:
        if (name := pending.pop()) not in found and (text := _source(name)) is not None:
            found[name] = text
            for package, members, whole in _IMPORT.findall(text):
                pending += [package or whole, *(f"{package}.{member}" for member in re.findall(r"\w+", members))]
    return found


@cache
def _source(name: str) -> str | None:
    """With \\n line ends, whatever the checkout has. None for a name that is not a module."""
    parts = name.split(".")
    spec = util.find_spec(".".join(parts[:2]))
    if not (spec and spec.origin):
        return None
    path = Path(spec.origin)
    for part in parts[2:]:
        if path.name != "__init__.py" or part not in {each.stem for each in path.parent.iterdir()}:
            return None
        path = path.with_name(part) / "__init__.py" if path.with_name(part).is_dir() else path.with_name(f"{part}.py")
    return path.read_text(encoding="utf-8") if path.is_file() else None


@cache
def library_versions() -> dict[str, str]:
    """`solver` changes with any code that lies between a case and its history."""
    versions = {"solver": digest("wallquake.meshing", "wallquake.analysis.simulation")}
    for name in _LIBRARIES:
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            versions[name] = "not installed"
    return versions
