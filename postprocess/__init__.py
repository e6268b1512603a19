"""History to checks, files and figures."""
