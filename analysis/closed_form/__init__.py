"""Closed-form methods."""
