"""The lab file's `report` section."""

from analysis._fields import Model


class ReportSettings(Model):
    laboratory: str | None = None
