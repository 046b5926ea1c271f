"""The ASCII protocol of ADAM-4000 and I-7000 input modules."""

import re
from collections.abc import Iterable

from drivers._errors import DriverError
from drivers._lines import TextQuestion, text_plan
from drivers._profile import Point, Profile
from drivers._question import ANONYMOUS, Plan, Question
from drivers._raw import Raw, reported
from drivers._registers import checked

CHANNELS = 8
FIELD = 7  # characters
READ_ALL_FROM = 4  # channels; fewer take fewer bytes one by one
_FIELD = re.compile(r"[-+](?=[0-9.]{6}$)[0-9]+\.[0-9]*")
_OVER, _UNDER = "over range: check the sensor and the range", "under range: check the sensor and the range"
_NO_VALUE = {
    "+9999": _OVER,
    "+9999.9": _OVER,
    "-0000": _UNDER,
    "-9999.9": _UNDER,
    " " * FIELD: "disabled: switch the channel on in the module",
}


def with_checksum(text: str) -> str:
    return f"{text}{sum(text.encode('latin-1')) % 256:02X}"


def framed(text: str, checksum: bool) -> str:
    return (with_checksum(text) if checksum else text) + "\r"


class DconQuery(Question[str]):
    """Asks for a module's set-up ("2") or its name ("M"). These replies carry its address."""

    reply_size = 12

    def __init__(self, address: int, command: str, checksum: bool) -> None:
        self.request = framed(f"${address:02X}{command}", checksum).encode()
        self._reply, self._checksum = re.compile(rf"!{address:02X}[ -~]{{1,20}}(?=\r)"), checksum

    def parse(self, data: bytes) -> str | None:
        if not (match := self._reply.search(data.decode("latin-1"))):
            return None
        if not self._checksum:
            return match[0][3:]
        return match[0][3:-2] if match[0] == with_checksum(match[0][:-2]) else None


class _Read(TextQuestion):
    shape = ANONYMOUS

    def __init__(self, profile: Profile, names: list[str], whole: bool, echo: bool) -> None:
        self._points = {name: profile.points[name] for name in names}
        self._address, self._checksum, self._whole = f"{profile.address:02X}", profile.checksum, whole
        channel = "" if whole else f"{profile.points[names[0]].channel:X}"
        super().__init__(framed(f"#{self._address}{channel}", profile.checksum), "\r", names, echo)
        self.roll_call = DconQuery(profile.address, "2", profile.checksum)
        self.reply_size = 2 + FIELD * (CHANNELS if whole else 1) + 2 * profile.checksum

    def read_line(self, line: str) -> dict[str, Raw]:
        if self._checksum:
            if line != with_checksum(line[:-2]):
                if line.startswith(">") and len(line) == self.reply_size - 1:
                    return self._all(Raw(None, "checksum", "a reply was damaged; check the cable and its terminators"))
                return {}
            line = line[:-2]
        if line == f"?{self._address}":
            return self._all(Raw(None, "refused", "the module refused the request; check that it has this channel"))
        if not line.startswith(">"):
            return {}
        body, count = line[1:], CHANNELS if self._whole else 1
        if re.fullmatch(f"[0-9A-F]{{{4 * count}}}", body):
            return self._all(Raw(None, "wrong unit", "the module answers in hex; set it to engineering units"))
        fields = [body[at : at + FIELD] for at in range(0, len(body), FIELD)]
        if len(fields) != count or not all(field in _NO_VALUE or _FIELD.fullmatch(field) for field in fields):
            return {}
        return {name: _raw(point, fields[point.channel % count]) for name, point in self._points.items()}

    def _all(self, raw: Raw) -> dict[str, Raw]:
        return dict.fromkeys(self.names, raw)

    def give_up(self, data: bytes) -> DriverError | None:
        error = super().give_up(data)
        return error and DriverError(error.quality, f"{error}, and `checksum`")


def _raw(point: Point, field: str) -> Raw:
    return reported(_NO_VALUE[field]) if field in _NO_VALUE else checked(point, float(field) + 0.0)


def plan_dcon(profile: Profile, names: Iterable[str], echo: bool) -> Plan:
    names = list(names)
    if profile.read_all and len(names) >= READ_ALL_FROM:
        return text_plan([_Read(profile, names, True, echo)])
    return text_plan([_Read(profile, [name], False, echo) for name in names])
