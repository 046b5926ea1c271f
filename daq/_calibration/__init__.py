"""Calibrating sensors and frames, zeroing, and correcting a run afterwards."""
