"""Seismic design of gravity retaining walls."""
