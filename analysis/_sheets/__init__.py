"""Sheets: one format for a test to run and a test to analyse. Each test has a module here with a `Sheet`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, TypeVar

from analysis._config import CONFIG
from analysis._documents import Document, keyword
from analysis._errors import InputError, suggest
from analysis._sheets.common import BaseSheet

TESTS = ("oedometer", "triaxial", "unconfined", "direct_shear", "compaction", "field_density", "shrinkage")
DEFAULT_STANDARD = "pub-335a"
RUN_SUFFIX = ".soildaq"

S_co = TypeVar("S_co", bound=BaseSheet, covariant=True)
RunOpener = Callable[[Path], "Source[Any]"]


@dataclass(frozen=True)
class Source(Generic[S_co]):
    """A sheet, with what is needed to read its tables and to name a place in it."""

    sheet: S_co
    written: Document  # as the user wrote it
    standard: Document  # the defaults beneath it
    path: Path
    files: Mapping[str, str] = field(default_factory=dict)  # a run's tables, as the CSV text that `export` writes
    open_run: RunOpener | None = None  # run files belong to the daemon's package

    @property
    def folder(self) -> Path:
        return self.path.parent

    def error(self, at: tuple[str | int, ...], message: str) -> InputError:
        return self.written.over(self.standard).error(at, message)

    def open(self, name: str) -> Source[Any]:
        """Another sheet or a run, by a path relative to this one."""
        return open_source(self.folder / name, self.open_run)


def open_source(path: Path, open_run: RunOpener | None = None) -> Source[Any]:
    if path.suffix == RUN_SUFFIX and open_run:
        return open_run(path)
    return make_source(Document.read(path), path, open_run=open_run)


def make_source(
    written: Document,
    path: Path,
    *,
    standard: Document | None = None,
    files: Mapping[str, str] | None = None,
    open_run: RunOpener | None = None,
) -> Source[Any]:
    if isinstance(test := written.data.get("test"), str):
        test = keyword(test, TESTS)
        written = replace(written, data=written.data | {"test": test})
    if test not in TESTS:
        found = f'no test "{test}"' if test else "missing"
        raise written.error(("test",), f"{found}; {suggest(str(test), TESTS)}")
    if standard is None:
        standard = _standard(written, test, path.parent)
    else:
        # A run keeps its standard, which lacks any setting that came in a later version.
        standard = standard.over(Document(standard.name, _defaults(test).data))
    sheet = written.over(standard).validate(import_module(f"{__name__}.{test}").Sheet)
    return Source(sheet, written, standard, path, files or {}, open_run)


def _standard(sheet: Document, test: str, folder: Path) -> Document:
    """A standard is a sheet's defaults: a `common` section and one for each test, over the built-in ones."""
    name = str(sheet.data.get("standard") or DEFAULT_STANDARD)
    built_in = [path.name for path in (CONFIG / "standards").iterdir()]
    if name in built_in:
        paths = sorted((CONFIG / "standards" / name).glob("*.yaml")) if name != DEFAULT_STANDARD else []
    elif (folder / name).is_file():
        paths = [folder / name]
    else:
        raise sheet.error(("standard",), f'no standard or file "{name}"; {suggest(name, built_in)}')
    defaults = _layered(paths, test, _defaults(test))
    return Document(name, defaults.data, defaults.places)


def _defaults(test: str) -> Document:
    return deepcopy(_read_defaults(test))


@cache
def _read_defaults(test: str) -> Document:
    paths = [CONFIG / "standards" / DEFAULT_STANDARD / f"{part}.yaml" for part in ("common", test, "running")]
    return _layered(paths, test, Document(DEFAULT_STANDARD, {}))


def _layered(paths: list[Path], test: str, defaults: Document) -> Document:
    for document in map(Document.read, paths):
        for key in sorted(document.data.keys() - {"common", *TESTS}):
            raise document.error((key,), f"unknown section; {suggest(key, ('common', *TESTS))}")
        for section in ("common", test):
            if document.data.get(section) is not None:
                defaults = document.section(section).over(defaults)
    return defaults
