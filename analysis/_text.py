"""Users' files as text, in whichever encoding an editor or a spreadsheet saved them."""

import codecs
import re
from pathlib import Path

from analysis._errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16's, which it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 2**16
_ARABIC = "\u0621-\u06ff"
_ACCENTED = "À-ÖØ-öø-ÿŒœŠšŽžŸ"
# What a code page makes of text that was written in another: scripts mixed in a word, or signs among its letters.
_GARBLED = {
    "cp1252": re.compile(
        f"[{_ACCENTED}]{{4}}|(?<![A-Za-z{_ACCENTED}])[{_ACCENTED}]{{3}}(?![A-Za-z])|[^\\x00-\\x7f\\xa0]{{5}}"
        f"|[A-Za-z{_ACCENTED}][¹³¿¥£¯¾¼ƒ‚„†‡ˆ‰¤¦¨¬¸][a-z{_ACCENTED}]|ƒ|[‚ˆ¤¦¨¬¯¸][^\\x00-\\x7f]"
    ),
    "cp1256": re.compile(
        f"[{_ARABIC}][a-z{_ACCENTED}¢-ª¬-¹¼-¾ƒ‚„†‡ˆ‰]|[a-z{_ACCENTED}¢-ª¬-¯´-¹¼-¾ƒ‚„†‡ˆ‰][{_ARABIC}]"
        f"|[{_ACCENTED}]{{3}}|ƒ|[A-Z][{_ARABIC}](?![{_ARABIC}])|[\u064b-\u0652]{{3}}|(?<![{_ARABIC}])[\u064b-\u0652]"
    ),
}


def read_bytes(path: Path, *, limit: int) -> bytes:
    check_file(path, limit=limit)
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; check the path and its permissions") from None


def check_file(path: Path, *, limit: int) -> None:
    """Refuse what is not an ordinary file of at most `limit` bytes, without reading it."""
    try:
        size = path.stat().st_size
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}; check the path") from None
    if not path.is_file():
        raise InputError(f"{path}: {'a folder, ' if path.is_dir() else ''}not a file; check the path")
    if size > limit:
        raise InputError(f"{path}: larger than the limit of {limit // 2**20} MB; is it the right file?")


def read_text(path: Path, *, limit: int) -> str:
    """The text of a file of at most `limit` bytes, with "\\n" for every line end."""
    return decode(read_bytes(path, limit=limit), str(path))


def decode(data: bytes, name: str, *, encoding: str | None = None, words_matter: bool = True) -> str:
    """Where only the numbers matter, an unknown code page is no obstacle: all of them agree on ASCII."""
    encoding = next((marked for mark, marked in _MARKS if data.startswith(mark)), encoding or _wide(data))
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        found = None if encoding else _code_page(data, error.start)
        if found is None and (words_matter or encoding not in (None, "utf-8")):
            line = data.count(b"\n", 0, error.start) + 1
            what = f"not valid {encoding}" if encoding else "not UTF-8, UTF-16, Windows-1252 or Windows-1256"
            raise InputError(f"{name}:{line} the text is {what}; save the file as UTF-8") from None
        text = data.decode(found or "utf-8", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS ended files with Ctrl-Z
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise InputError(f"{name}:{line} holds a zero byte, so it is damaged or not text; is it the right file?")
    return text


def _wide(data: bytes) -> str | None:
    """UTF-16 without its mark has a zero beside every ASCII character."""
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) < max(2, len(data[:_SAMPLE]) // 10) or min(even, odd) > max(even, odd) // 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(data: bytes, start: int) -> str | None:
    """Western or Arabic, if the text makes words in one of them."""
    begin = max(0, start - _SAMPLE)
    sample = data[begin : start + _SAMPLE]
    high = len(re.findall(rb"[\x80-\xff]", sample))
    if sample.decode("utf-8", errors="replace").count("\ufffd") <= high / 2:
        return None  # UTF-8 with a stray byte
    arabic = sample.decode("cp1256")
    if re.search(f"[{_ARABIC}]{{2}}", arabic) and not _GARBLED["cp1256"].search(arabic):
        return "cp1256"
    western = sample.decode("cp1252", errors="replace")
    return None if "\ufffd" in western or _GARBLED["cp1252"].search(western) else "cp1252"
