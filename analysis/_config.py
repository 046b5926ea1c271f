"""Where the built-in YAML files are: beside the packages in a checkout, under another name in a wheel."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]
CONFIG = _ROOT / "soildaq-config" if (_ROOT / "soildaq-config").is_dir() else _ROOT / "config"
