"""Failures that are not the user's input (which is `analysis.InputError`)."""

from analysis import InputError


class WorkError(Exception):
    """The work failed. The message says why, and what to do."""


class NotFound(InputError):
    """No rig or run has that name."""


class Conflict(InputError):
    """The request does not suit what the rig is doing now."""
