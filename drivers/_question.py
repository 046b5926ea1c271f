"""One request and the reading of its reply, without I/O: bytes in, an answer out."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from typing import Any, Generic, NamedTuple, TypeVar

from drivers._errors import DriverError
from drivers._raw import Raw

T = TypeVar("T")
ANONYMOUS = "anonymous"  # the shape of replies that do not say who sent them


class Question(ABC, Generic[T]):
    request: bytes
    reply_size: int  # in bytes, as far as it is known
    # Replies to questions of one shape could be taken for each other. None where they cannot.
    shape: Hashable = None
    # What falls silent when this goes unanswered, where that is not the whole instrument.
    source: Hashable = None
    # For an anonymous reply's sender: a question whose reply names it, and so needs no quiet period.
    roll_call: "Question[Any] | None" = None

    def start(self, earlier: bytes, flowing: bool) -> bytes:
        """The bytes to send. `earlier` is what came last on the line, and `flowing` whether it is still coming."""
        return self.request

    @abstractmethod
    def parse(self, data: bytes) -> T | None:
        """The answer in everything received since `start`; None while there is none."""

    def give_up(self, data: bytes) -> DriverError | None:
        """What was wrong with `data`, once time is up; None for mere silence."""
        if not (data := data.replace(self.request, b"", 1).strip(b"\x00\xff\r\n")):
            return None
        return DriverError("garbled", f"cannot read the reply {shown(data)}; check the profile, baud rate and format")


class Plan(NamedTuple):
    """How to read some points: the questions to ask, and how to turn their answers or errors into raw values."""

    questions: list[Question[Any]]
    decode: Callable[[list[Any]], dict[str, Raw]]


def shown(data: bytes, most: int = 40) -> str:
    """Text where it is text, or else hex; safe to print."""
    head, more = data[:most], "..." if len(data) > most else ""
    if all(32 <= byte < 127 or byte in b"\r\n\x1b" for byte in head):
        return f'"{repr(head)[2:-1]}{more}"'
    return head.hex(" ").upper() + more
