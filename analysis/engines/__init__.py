"""Engines integrate the elastic solids, interfaces and dashpots in time: loads in, displacements out."""
