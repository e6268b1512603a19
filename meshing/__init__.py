"""Case to Mesh. The only place that knows gmsh."""

from wallquake.meshing.build import build_mesh

__all__ = ["build_mesh"]
