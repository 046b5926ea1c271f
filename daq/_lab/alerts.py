"""The lab file's `alerts` section."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from analysis._fields import Duration, Model, OneOrMore


def check_url(url: str) -> str:
    # The URL holds a password, so the message does not repeat it.
    if not re.match(r"[A-Za-z][A-Za-z0-9]*://", url):
        raise ValueError(
            "this is not an apprise URL; write one like ntfys://HOST/TOPIC or mailtos://USER:PASSWORD@HOST"
        )
    return url


class AlertSettings(Model):
    urls: Annotated[tuple[Annotated[str, AfterValidator(check_url)], ...], OneOrMore] = ()
    on: Annotated[tuple[Literal["alarm", "waiting", "finished"], ...], OneOrMore] = ("alarm", "waiting", "finished")
    waiting_after: Duration = 60.0  # so that someone who stands beside the rig is not called
    interval: Annotated[Duration, Field(ge=1)] = 600.0  # the least between two alerts of one kind about one rig
