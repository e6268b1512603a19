"""One module for each check. Its `CHECK` is listed in `table.py`."""
