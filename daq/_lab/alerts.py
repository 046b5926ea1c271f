"""The lab file's `alerts` section."""

from analysis._fields import Model


class AlertSettings(Model):
    urls: tuple[str, ...] = ()
