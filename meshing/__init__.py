"""Case to Mesh. The only place that knows gmsh."""
