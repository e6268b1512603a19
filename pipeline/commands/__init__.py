"""The commands. Each module adds its own through register(app), and imports heavy libraries only when run."""
