"""Benchmarks, for Linux: `python -m benchmarks [NAME...]`. Each module with a `measure` is one."""
