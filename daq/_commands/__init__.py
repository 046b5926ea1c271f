"""The `soildaq` command. Each module here adds its commands when it is imported."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module

from analysis._errors import InputError
from daq._commands.app import app
from daq._errors import WorkError

# In the order of the work, which is how `--help` lists them.
MODULES = (
    *("demo", "init", "wiring", "check", "read", "calibrate", "simulate"),
    *("serve", "operate", "run", "weigh", "watch", "alert"),
    *("results", "sets", "exchange", "copy"),
)


def main() -> None:
    # The matrices are tiny, and idle BLAS threads spin on the cores that polling needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Collecting garbage among imports, and again at the exit, is a fifth of a short command's time.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace", line_buffering=True)
    for module in MODULES:
        import_module(f"{__name__}.{module}")
    try:
        app(prog_name="soildaq")
    except InputError as error:
        _fail(str(error), 2)
    except WorkError as error:
        _fail(str(error), 1)
    except OSError as error:
        _fail(f"{error.filename or 'error'}: {error.strerror or error}; check the path and its permissions", 1)


def _fail(message: str, status: int) -> None:
    print(message, file=sys.stderr)
    sys.exit(status)
