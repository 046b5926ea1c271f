"""The lab file's `web` section."""

import re
from ipaddress import ip_address
from typing import Annotated

from pydantic import AfterValidator, Field

from analysis._fields import Model, OneOrMore


def _host(text: str) -> str:
    try:
        return str(ip_address(text.strip("[]")))
    except ValueError:
        if not re.fullmatch(r"[A-Za-z0-9_][A-Za-z0-9_.-]*", text):
            raise ValueError(f'found "{text}"; write a name or an address alone, with no http:// and no port') from None
        return text.lower().rstrip(".")


Host = Annotated[str, AfterValidator(_host)]


class WebSettings(Model):
    host: Host = "127.0.0.1"
    port: Annotated[int, Field(ge=0, le=65535)] = 8750  # 0 picks a free one
    names: Annotated[tuple[Host, ...], OneOrMore] = ()  # other names that browsers may use for this PC

    @property
    def private(self) -> bool:
        """Whether only this PC can reach it. A name beside a loopback address means a proxy, which others can."""
        return is_loopback(self.host) and not self.names


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
