"""Digests of the solver's source, so that nothing computed or compiled by other code is reused."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib import metadata, resources
from pathlib import Path

_LIBRARIES = ("wallquake", "numpy", "scipy", "numba", "gmsh", "openseespy", "pymetis")
_MODELS = ("backfill", "case", "foundation", "materials", "section", "signal", "value", "wall")


def digest(files: Iterable[Path]) -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files, key=lambda f: f.name))).hexdigest()[:12]


def solver_sources() -> list[Path]:
    here = Path(__file__).parent
    return sorted([*here.glob("*.py"), *here.glob("engines/*.py")])


@cache
def solver_version() -> str:
    """Changes with any code that lies between a case and its history."""
    meshing, models = (Path(str(resources.files(f"wallquake.{name}"))) for name in ("meshing", "models"))
    return digest([*solver_sources(), *meshing.glob("*.py"), *(f for f in models.glob("*.py") if f.stem in _MODELS)])


@cache
def library_versions() -> dict[str, str]:
    versions = {"solver": solver_version()}
    for name in _LIBRARIES:
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            versions[name] = "not installed"
    return versions
