"""Writing an output whole or not at all."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from analysis._errors import InputError


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Give a scratch path that replaces `path` once the block has finished without an error."""
    if path.exists() and not path.is_file():  # the finished file would take its place
        raise InputError(f"{path}: is {'a folder' if path.is_dir() else 'a device or a pipe'}; name a file")
    target = path.resolve()  # a link stays one
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{uuid4().hex[:8]}-{path.name[-40:]}")
    try:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        if str(error.filename) == str(scratch):
            error.filename = str(path)
        raise
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_whole(path: Path, text: str) -> None:
    with whole_file(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def write_together(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """No file takes its place until all are written, so a full disk leaves the folder as it was."""
    with ExitStack() as stack:
        for name, content in files.items():
            scratch = stack.enter_context(whole_file(folder / name))
            scratch.write_bytes(content.encode() if isinstance(content, str) else content)
