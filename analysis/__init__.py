"""Case and mesh to History, and the closed-form methods."""
