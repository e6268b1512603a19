"""The left of the page, where the case is typed."""
