"""Many cases: the study file, the runner that solves and stores them, and the searches built on it."""
