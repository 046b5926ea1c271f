"""Failures on the wire."""


class DriverError(Exception):
    """A transaction failed. `quality` is the short reason stored with the gap; the message adds the remedy."""

    def __init__(self, quality: str, message: str) -> None:
        super().__init__(message)
        self.quality = quality


class Refusal(DriverError):
    """The instrument said no. Nothing more is on its way, so the line need not be kept quiet."""


class PortError(DriverError):
    """The port or the connection is at fault, not an instrument."""

    sent = False  # whether a request had gone, whose reply may come once the port is back
