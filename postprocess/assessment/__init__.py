"""From a history to its measures, and from measures to verdicts."""
