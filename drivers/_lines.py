"""Instruments that answer in lines of text, when asked or in a stream."""

import re
from abc import abstractmethod
from collections.abc import Iterable
from typing import Any

from drivers._errors import DriverError
from drivers._profile import NUMBER, Point, Profile
from drivers._question import ANONYMOUS, Plan, Question
from drivers._raw import Raw, gap, reported
from drivers._registers import checked

LONGEST_LINE = 256
_NOISE = "".join(map(chr, (*range(32), *range(127, 256))))
_NUMBER = re.compile(NUMBER, re.ASCII)


class TextQuestion(Question[dict[str, Raw]]):
    """Takes whole lines only, and passes over those that answer something else."""

    def __init__(self, request: str, terminator: str, names: Iterable[str], echo: bool) -> None:
        self.request, self.names, self._echo = request.encode("latin-1"), tuple(names), echo
        self._end = re.compile(re.escape(terminator) if terminator.strip("\r\n") else "[\r\n]")
        self._command = self._end.split(request)[0].lstrip(_NOISE)
        self._unfinished = ""  # the line that was under way when the request went
        self._flowing = False

    @abstractmethod
    def read_line(self, line: str) -> dict[str, Raw]:
        """The points that this line answers."""

    def start(self, earlier: bytes, flowing: bool) -> bytes:
        self._unfinished = self._end.split(earlier.decode("latin-1"))[-1].lstrip(_NOISE)[-LONGEST_LINE:]
        self._flowing = flowing
        return self.request

    def parse(self, data: bytes) -> dict[str, Raw] | None:
        found: dict[str, Raw] = {}
        for line in self._lines(data):
            if len(line := line.lstrip(_NOISE)) <= LONGEST_LINE:
                found = self._after_echo(line) | found
                if len(found) == len(self.names):
                    return found
        return None

    def _lines(self, data: bytes) -> list[str]:
        if self._echo:
            data = data.partition(self.request)[2]
        lines = self._end.split(data.decode("latin-1"))[:-1]
        # The tail of a line can read as a smaller number.
        if lines and self._unfinished and (self._flowing or self.read_line(self._unfinished + lines[0])):
            return lines[1:]
        return lines

    def _after_echo(self, line: str) -> dict[str, Raw]:
        if self._echo or not self._command:
            return self.read_line(line)
        if line == self._command:
            return {}
        return self.read_line(line) or self.read_line(line.removeprefix(self._command).lstrip(_NOISE))


class _Reader:
    """Reads one point from a line."""

    def __init__(self, profile: Profile, point: Point) -> None:
        self._point = point
        self._reply = re.compile(profile.filled(point.reply, point))
        self._errors = [(re.compile(profile.filled(error, point)), means) for error, means in profile.errors.items()]
        self._units = {point.unit or "": 1.0} | profile.units
        self._unit = ""  # as last sent: some balances leave it out while they move

    def __call__(self, line: str) -> Raw | None:
        for error, meaning in self._errors:
            if error.fullmatch(line):
                return reported(meaning)
        if not (match := self._reply.fullmatch(line)):
            return None
        parts = match.groupdict("")
        if not _NUMBER.fullmatch(number := parts["value"].strip()):
            return None
        value = float(number.replace(" ", "")) * (-1 if "-" in parts.get("sign", "") else 1)
        if self._point.decimals not in (None, len(number.partition(".")[2])):
            return Raw(None, "wrong unit", f'"{number}" has not {self._point.decimals} decimals; check the inch/mm key')
        if "unit" in parts:
            self._unit = parts["unit"].strip() or self._unit
            if not self._unit:
                return Raw(None, "unstable", "it has not named its unit yet; let it come to rest")
            if self._unit not in self._units:
                known = " or ".join(filter(None, self._units))
                return Raw(None, "wrong unit", f"it reads in {self._unit!a}; switch it to {known}")
            value *= self._units[self._unit]
        return checked(self._point, value + 0.0, bool(parts.get("moving")))


class _Poll(TextQuestion):
    def __init__(self, profile: Profile, request: str, names: list[str], echo: bool) -> None:
        super().__init__(request, profile.terminator, names, echo)
        self._readers = {name: _Reader(profile, profile.points[name]) for name in names}
        sample = profile.points[names[0]].sends.format(value=0.0, size=0.0, sign="+", channel=1, address=1)
        self.reply_size = len(sample + profile.terminator)
        self.shape, self.source = request if profile.labelled else ANONYMOUS, request

    def read_line(self, line: str) -> dict[str, Raw]:
        return {name: raw for name, read in self._readers.items() if (raw := read(line))}


class _Stream(_Poll):
    """Waits for the next line that ends: one that ended before the poll would be an old value."""

    def __init__(self, profile: Profile, names: list[str]) -> None:
        super().__init__(profile, "", names, echo=False)
        self.shape = None
        self._starter = profile.start.encode("latin-1")
        self._earlier = b""

    def start(self, earlier: bytes, flowing: bool) -> bytes:
        self._earlier = earlier
        self.request = b"" if self._end.search(earlier.decode("latin-1")) else self._starter
        return self.request

    def _lines(self, data: bytes) -> list[str]:
        # The first line that a port hears may have lost its start.
        ended = len(self._end.findall(self._earlier.decode("latin-1")))
        return self._end.split((self._earlier + data).decode("latin-1"))[max(1, ended) : -1]


def text_plan(questions: list[TextQuestion]) -> Plan:
    def decode(answers: list[Any]) -> dict[str, Raw]:
        found: dict[str, Raw] = {}
        for question, answer in zip(questions, answers, strict=True):
            found |= dict.fromkeys(question.names, gap(answer)) if isinstance(answer, DriverError) else answer
        return found

    return Plan(list(questions), decode)


def plan_lines(profile: Profile, names: Iterable[str], echo: bool) -> Plan:
    if profile.streams:
        return text_plan([_Stream(profile, list(names))])
    asked: dict[str, list[str]] = {}
    for name in names:
        asked.setdefault(profile.filled(profile.points[name].request, profile.points[name]), []).append(name)
    return text_plan([_Poll(profile, request, sharing, echo) for request, sharing in asked.items()])
