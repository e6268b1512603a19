"""Readers of record files: one module for each format, recognised by content."""

from wallquake.models.records.reading import Record, read_record

__all__ = ["Record", "read_record"]
