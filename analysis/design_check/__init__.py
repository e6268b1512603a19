"""One wall against a design code: static, seismic and movement.

A check is one module in `checks/`, one line in `table.py`, and its limits in the files of `codes/`.
"""
