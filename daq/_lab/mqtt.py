"""The lab file's `mqtt` section."""

from typing import Any, Self
from urllib.parse import urlsplit

from pydantic import field_validator, model_validator

from analysis._fields import Model

PORTS = {"mqtt": 1883, "mqtts": 8883}
NO_SECRETS = "a password is not written here; give `username`, and `password_env` or `password_file`"


class MqttSettings(Model):
    url: str = "mqtt://127.0.0.1:1883"  # of the broker, or where the embedded one listens
    embedded: bool = False
    username: str | None = None
    password_env: str | None = None
    password_file: str | None = None
    ca_file: str | None = None  # instead of the system's authorities
    cert_file: str | None = None
    key_file: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _no_password(cls, data: Any) -> Any:
        if isinstance(data, dict) and "password" in data:
            raise ValueError(NO_SECRETS)
        return data

    @field_validator("url")
    @classmethod
    def _broker_url(cls, url: str) -> str:
        # No message repeats the url, which may hold a password.
        if "@" in url:
            raise ValueError(NO_SECRETS)
        try:
            parts = urlsplit(url)
            plain = parts.scheme in PORTS and parts.path in ("", "/") and not (parts.query or parts.fragment)
            if plain and parts.hostname and parts.hostname.encode("idna") and (parts.port or 0) >= 0:
                return url
        except ValueError:
            pass
        raise ValueError('not a broker\'s address; write "mqtt://HOST:1883", or "mqtts://HOST:8883" for TLS')

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.password_env and self.password_file:
            raise ValueError("give password_env or password_file, not both")
        if (self.password_env or self.password_file) and not self.username:
            raise ValueError("a password needs a `username`; add it")
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs its `cert_file`; add it")
        if (self.ca_file or self.cert_file) and not self.tls:
            raise ValueError('certificates are for TLS; begin the url with "mqtts://"')
        if self.embedded and (self.tls or self.username):
            raise ValueError("the embedded broker has no TLS or passwords; use a broker such as Mosquitto for them")
        if self.port == 0 and not self.embedded:
            raise ValueError("port 0 is for the embedded broker; give the port that the broker listens on")
        return self

    @property
    def tls(self) -> bool:
        return urlsplit(self.url).scheme == "mqtts"

    @property
    def host(self) -> str:
        return urlsplit(self.url).hostname or ""

    @property
    def port(self) -> int:
        parts = urlsplit(self.url)
        return PORTS[parts.scheme] if parts.port is None else parts.port
