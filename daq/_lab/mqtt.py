"""The lab file's `mqtt` section."""

from analysis._fields import Model


class MqttSettings(Model):
    url: str = "mqtt://127.0.0.1:1883"
    embedded: bool = False
