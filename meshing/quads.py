"""Polygons to quadrilaterals, by gmsh."""

import math
import threading
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from wallquake.meshing.sizes import Size
from wallquake.models.errors import AnalysisError, MissingLibraryError
from wallquake.models.ground.polygons import Polygon
from wallquake.models.messages import Message
from wallquake.models.value import Floats, Ints, Point

# gmsh's algorithm, and whether to recombine. Subdivided triangles come last: they are poorer, but always convex.
_ATTEMPTS = ((8, True), (6, True), (6, False))
_ROUNDS = 3  # of those; after the first, elements shrink toward the places where one was flat or folded
_NEAR_TROUBLE, _GROWTH = 0.1, 0.2  # their size there in m, and its growth with distance
_QUADRANGLE = 3
_LEAST_CORNER_SINE = 0.02
_gmsh_lock = threading.Lock()  # gmsh is one global model


def quadrilaterals(polygons: Sequence[Polygon], size: Size) -> tuple[Floats, Ints, Ints]:
    """Nodes, anticlockwise quadrilaterals and each one's polygon. Polygons that share corners share nodes."""
    gmsh = _load_gmsh()
    fault = ""
    trouble: list[Point] = []

    def refined(x: float, y: float) -> float:
        return min([size(x, y), *(_NEAR_TROUBLE + _GROWTH * math.dist((x, y), spot) for spot in trouble)])

    for again, (algorithm, recombine) in product(range(_ROUNDS), _ATTEMPTS):
        with _gmsh_lock:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            try:
                nodes, quads, region = _generate(gmsh, polygons, refined if again else size, algorithm, recombine)
            except Exception as error:  # gmsh raises nothing more specific
                fault = Message("mesh.gmsh_says", cause=error)
                continue
            finally:
                gmsh.finalize()
        turning = np.bincount(region, corner_sines(nodes, quads).sum(axis=1))
        clockwise = turning[region] < 0  # whole polygons only: a lone clockwise element is folded over its neighbours
        quads[clockwise] = quads[clockwise, ::-1]
        worst = corner_sines(nodes, quads).min(axis=1)
        if worst.min() > _LEAST_CORNER_SINE:
            return nodes, quads, region
        x, y = nodes[quads[worst.argmin()]].mean(axis=0)
        trouble.append((x, y))
        fault = Message("mesh.folded", x=x, y=y)
    raise AnalysisError(Message("mesh.invalid", fault=fault))


def corner_sines(nodes: Floats, quads: Ints) -> Floats:
    """Each corner's Jacobian over the lengths of its two edges: 1 at a right angle, 0 or less where invalid."""
    ahead = np.roll(nodes[quads], -1, axis=1) - nodes[quads]
    ahead /= np.linalg.norm(ahead, axis=2, keepdims=True)
    behind = np.roll(ahead, 1, axis=1)
    return behind[..., 0] * ahead[..., 1] - behind[..., 1] * ahead[..., 0]


def _load_gmsh() -> Any:
    try:
        import gmsh
    except ImportError as error:
        raise MissingLibraryError(Message("mesh.no_gmsh", cause=error)) from None
    except OSError as error:
        raise MissingLibraryError(Message("mesh.no_library", cause=error)) from None
    return gmsh


def _generate(
    gmsh: Any, polygons: Sequence[Polygon], size: Size, algorithm: int, recombine: bool
) -> tuple[Floats, Ints, Ints]:
    """Mesh at twice the size and subdivide, which leaves only quadrilaterals."""
    options = {
        "General.Terminal": 0,
        "General.NumThreads": 1,
        "Mesh.Algorithm": algorithm,
        "Mesh.RecombineAll": recombine,
        "Mesh.SubdivisionAlgorithm": 1,
        "Mesh.MeshSizeExtendFromBoundary": 0,
        "Mesh.MeshSizeFromPoints": 0,
        "Mesh.LcIntegrationPrecision": 1e-4,
        "Mesh.Smoothing": 3,
    }
    for name, value in options.items():
        gmsh.option.setNumber(name, value)
    surfaces = _draw(gmsh.model.geo, polygons)
    gmsh.model.mesh.setSizeCallback(lambda _dim, _tag, x, y, _z, _size: (2 if recombine else 3) * size(x, y))
    gmsh.model.mesh.generate(2)

    cells = []
    for surface in surfaces:
        kinds, _, corners = gmsh.model.mesh.getElements(2, surface)
        if list(kinds) != [_QUADRANGLE]:
            raise ValueError(Message("mesh.not_quads"))
        cells.append(corners[0].reshape(-1, 4))
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    order = np.argsort(tags)
    quads = np.searchsorted(tags[order], np.concatenate(cells))
    return coordinates.reshape(-1, 3)[order, :2], quads, np.repeat(np.arange(len(cells)), [len(c) for c in cells])


def _draw(geo: Any, polygons: Sequence[Polygon]) -> list[int]:
    points = {point: geo.addPoint(*point, 0) for point in dict.fromkeys(p for polygon in polygons for p in polygon)}
    lines: dict[tuple[Point, Point], int] = {}
    surfaces = []
    for polygon in polygons:
        edges = list(zip(polygon, polygon[1:] + polygon[:1], strict=True))
        for a, b in edges:
            if (a, b) not in lines:
                lines[a, b] = geo.addLine(points[a], points[b])
                lines[b, a] = -lines[a, b]
        surfaces.append(geo.addPlaneSurface([geo.addCurveLoop([lines[edge] for edge in edges])]))
    geo.synchronize()
    return surfaces
