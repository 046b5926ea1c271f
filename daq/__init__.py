"""The soildaq service. Only the names in `__all__` are promised to users."""

__all__: list[str] = []
