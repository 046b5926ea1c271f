"""Failures on the wire."""


class DriverError(Exception):
    """A transaction failed. `quality` is the short reason stored with the gap; the message adds the remedy."""

    def __init__(self, quality: str, message: str) -> None:
        super().__init__(message)
        self.quality = quality
