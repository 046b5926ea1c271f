"""Photographs and logos, made safe and small enough for the page."""

import io
import warnings
from pathlib import Path

import typst
from PIL import Image, ImageOps

LONGEST_SIDE = 1600  # pixels: 450 to the inch across half a page
MAX_SVG_BYTES = 8 * 2**20


class UnusablePicture(Exception):
    """The message is the reason."""


def read_picture(path: Path) -> bytes:
    """As JPEG or PNG, the right way up, or as the SVG that it is."""
    if not path.is_file():
        raise UnusablePicture("missing")
    try:
        return _vector(path) if path.suffix.lower() == ".svg" else _raster(path)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError, typst.TypstError):
        raise UnusablePicture("unreadable") from None


def _vector(path: Path) -> bytes:
    if path.stat().st_size > MAX_SVG_BYTES:
        raise ValueError("too large")
    text = path.read_text(encoding="utf-8")
    trial = b'#image(bytes(sys.inputs.picture), format: "svg")'
    typst.compile(trial, sys_inputs={"picture": text}, ignore_system_fonts=True)
    return text.encode()


def _raster(path: Path) -> bytes:
    with warnings.catch_warnings(action="ignore"), Image.open(path, formats=_FORMATS) as original:
        # A scanner's 16 bits of grey would be clipped to white.
        picture = original.convert("I").point(lambda grey: grey / 257) if original.mode.startswith("I;16") else original
        picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
        picture, output = ImageOps.exif_transpose(picture), io.BytesIO()
        if picture.has_transparency_data or original.format in ("PNG", "GIF", "BMP"):
            picture.convert("RGBA").save(output, "PNG")
        else:
            picture.convert("RGB").save(output, "JPEG", quality=88)
    return output.getvalue()


_FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "BMP", "GIF")
