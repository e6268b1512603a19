"""Values: wall, materials, site, motion, criteria, case and history, and the readers of case and record files."""
