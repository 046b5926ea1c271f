"""Importing a file, whichever format it turns out to have."""

import re
from pathlib import Path

from analysis._errors import InputError
from analysis._exchange.ags4.sheets import ags4_sheets
from analysis._exchange.gdslab import gdslab_sheet
from analysis._files import write_together
from analysis._text import decode, read_bytes

MAX_BYTES = 256 * 2**20


def import_file(path: Path, folder: Path) -> tuple[list[Path], list[str]]:
    """The sheets written, and what the user should know of them."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file; name a folder for the sheets")
    data = read_bytes(path, limit=MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        raise InputError(f"{path}: a workbook or a zip archive; unpack an archive, and name a workbook in a sheet")
    text, notes = decode(data, str(path), words_matter=False), list[str]()
    del data
    if (garbled := text.find("\ufffd")) >= 0:
        line = text.count("\n", 0, garbled) + 1
        notes.append(f"{path}:{line} has letters of an unknown code page; save it as UTF-8 to keep them")
    if re.search(r'(?im)^ *"?GROUP"? *[,;\t]', text):
        sheets = ags4_sheets(text, path, notes)
    elif re.search(r'(?im)^ *"?Stage Number"? *[,;\t]', text[: 2**16]):
        sheets = [gdslab_sheet(text, path, notes)]
    elif re.search(r'(?m)^"\*\*\w{4}"', text):
        raise InputError(f"{path}: an AGS 3 file; ask its producer for AGS4, or convert it")
    else:
        raise InputError(
            f'{path}: neither AGS4 (no "GROUP" line) nor GDSLAB (no "Stage Number" header); to use a plain table, '
            "name it in a sheet"
        )
    files = {name: table for sheet in sheets for name, table in sheet.tables.items()}
    files |= {f"{sheet.name}.yaml": sheet.text for sheet in sheets}
    for name, content in files.items():
        if (target := folder / name).exists() and (target.is_dir() or target.read_bytes() != content.encode()):
            raise InputError(f"{target}: exists, and differs from what would be written; import into another folder")
    notes += [f"{fault} (mend the sheet before analysing it)" for sheet in sheets if (fault := sheet.fault(folder))]
    write_together(folder, files)
    return [folder / f"{sheet.name}.yaml" for sheet in sheets], notes
