"""Files to start from."""

from pathlib import Path
from typing import Annotated

import typer

from daq._commands.app import command


@command()
def init(folder: Annotated[Path, typer.Argument(metavar="[DIR]", show_default=False)] = Path()) -> None:
    """Write a commented lab file and a sheet for each test. Files that exist are kept."""
    from analysis import InputError
    from analysis._config import CONFIG
    from analysis._files import write_whole

    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file; name a folder")
    for template in sorted((CONFIG / "templates").iterdir()):
        if (path := folder / template.name).exists():
            print(f"kept  {path}")
        else:
            write_whole(path, template.read_text(encoding="utf-8"))
            print(f"wrote {path}")
    print(f"Describe your instruments in {folder / 'lab.yaml'}, then run `soildaq check`.")
    print("With no hardware, `soildaq simulate` in another terminal stands in for them.")
