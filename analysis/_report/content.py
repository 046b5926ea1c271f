"""What a report says, apart from how it is shown. The PDF, the plots and the terminal all start from here.

All text is final: translated, converted and rounded. It may hold the subscript marks of `lettering`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path


@dataclass(frozen=True)
class Fact:
    name: str
    value: str
    symbol: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Facts:
    facts: Sequence[Fact]
    prose: bool = False  # the values are words, and need the room


@dataclass(frozen=True)
class Heading:
    name: str
    symbol: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Table:
    headings: Sequence[Heading]
    rows: Sequence[Sequence[str]]
    widths: Sequence[float] = ()  # for columns of prose, in proportion; without them the columns hold numbers


@dataclass(frozen=True)
class Note:
    text: str


class Pen(Enum):
    """What a line on a plot stands for. Each is told from the others without colour."""

    READINGS = auto()  # points joined in order
    POINTS = auto()  # points alone
    LEFT_OUT = auto()  # readings that were not used
    CURVE = auto()  # a line that belongs to a series, such as a Mohr circle
    FIT = auto()  # the line that gives the result
    CONSTRUCTION = auto()
    GUIDE = auto()
    PICK = auto()  # a point that a construction found


@dataclass(frozen=True)
class Line:
    pen: Pen
    x: Sequence[float]
    y: Sequence[float]
    label: str = ""
    series: int = 0  # which of its pen's looks it takes
    whole: bool = False  # the frame must hold it, though its pen's lines may run out


@dataclass(frozen=True)
class Axis:
    label: str
    logarithmic: bool = False
    downwards: bool = False
    from_zero: bool = False
    up_to: float | None = None


@dataclass(frozen=True)
class Plot:
    name: str  # of its file
    title: str
    x: Axis
    y: Axis
    lines: Sequence[Line]
    one_scale: bool = False  # so that circles are round and angles true
    wide: bool = False


@dataclass(frozen=True)
class Photograph:
    path: Path
    title: str


Block = Facts | Table | Note | Plot | Photograph


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    in_summary: bool = False  # the terminal shows it too


@dataclass(frozen=True)
class Findings:
    """The part of a report that differs from test to test."""

    method: str
    headlines: Sequence[Fact]
    main_plot: Plot | None
    sections: Sequence[Section]

    @property
    def plots(self) -> list[Plot]:
        others = [block for section in self.sections for block in section.blocks if isinstance(block, Plot)]
        return [self.main_plot, *others] if self.main_plot else others


@dataclass(frozen=True)
class Letterhead:
    laboratory: str | None = None
    address: str | None = None
    logo: Path | None = None


@dataclass(frozen=True)
class Remark:
    """A departure from the plain course of a test."""

    heading: str
    message: str
    when: str = ""
    whose: str = ""  # the specimen of a set


@dataclass(frozen=True)
class Report:
    title: str
    reference: str
    marks: Sequence[str]  # on every page: simulated, running, aborted
    sample: Sequence[Fact]
    findings: Findings
    photographs: Sequence[Photograph]
    traceability: Sequence[Section]
    remarks: Sequence[Remark]
    operator: str
    laboratory: str  # that made the run, for a letterhead that names none
