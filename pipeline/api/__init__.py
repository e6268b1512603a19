"""The functions of the public API for one wall. `study` has those for many, and `sizing` has `design`."""
