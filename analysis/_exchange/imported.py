"""Another program's file as sheets."""

import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from analysis._documents import Document
from analysis._errors import InputError
from analysis._methods import analyse_source
from analysis._sheets import Source, make_source
from analysis._yaml import dump_yaml


@dataclass
class Imported:
    """One sheet and its tables."""

    name: str
    data: dict[str, Any]
    comments: list[str] = field(default_factory=list)
    tables: dict[str, str] = field(default_factory=dict)  # CSV text, by the name that the sheet gives it

    @property
    def text(self) -> str:
        lines = ("".join(c if c.isprintable() else " " for c in comment) for comment in self.comments)
        return "".join(f"# {line}\n" for line in lines) + dump_yaml(without_blanks(self.data))

    def fault(self, folder: Path) -> str | None:
        """Why it does not analyse, if it does not."""
        path = folder / f"{self.name}.yaml"
        try:
            source: Source[Any] = make_source(Document.parse(self.text, str(path)), path, files=self.tables)
            analyse_source(source)
        except InputError as error:
            return str(error)
        return None


def without_blanks(data: Any) -> Any:
    if isinstance(data, dict):
        kept = {key: without_blanks(value) for key, value in data.items()}
        return {key: value for key, value in kept.items() if value not in (None, "", {}, [])}
    return [without_blanks(item) for item in data] if isinstance(data, list) else data


def file_name(*words: str | None, taken: set[str]) -> str:
    """A name that is safe on every system, and that no other sheet of the import has."""
    text = unicodedata.normalize("NFC", "-".join(filter(None, words)))
    name = stem = re.sub(r"[^\w.]+", "-", text).replace("..", ".")[:70].strip("-.") or "sheet"
    count = 1
    while name.casefold() in taken:
        count += 1
        name = f"{stem}-{count}"
    taken.add(name.casefold())
    return name
