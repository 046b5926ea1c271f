"""The lab file's `web` section."""

from typing import Annotated

from pydantic import Field

from analysis._fields import Model


class WebSettings(Model):
    host: str = "127.0.0.1"
    port: Annotated[int, Field(ge=0, le=65535)] = 8750  # 0 picks a free one
