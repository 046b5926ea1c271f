"""Soil models, rigs, and the instrument's end of each protocol. Nothing here is promised to users."""

__all__: list[str] = []
