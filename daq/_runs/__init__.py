"""Run files: one SQLite file for each run."""
