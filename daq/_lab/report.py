"""The lab file's `report` section."""

from pathlib import Path
from typing import Literal

from analysis._documents import Document
from analysis._fields import Model


class ReportSettings(Model):
    laboratory: str | None = None
    address: str | None = None
    logo: str | None = None
    units: Literal["si", "kgf", "us"] = "si"
    language: str = "en"  # a built-in one, or a file


def read_report_settings(lab: Path) -> ReportSettings:
    """That section alone: a report does not need the instruments to be in order."""
    document = Document.read(lab)
    settings = document.section("report").validate(ReportSettings) if document.data.get("report") else ReportSettings()
    name = document.data.get("name")
    return settings.model_copy(update={"laboratory": settings.laboratory or (name if isinstance(name, str) else None)})
