"""Whether the ground liquefies, and whether the wall stands if it does."""
